package main

import (
	"errors"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
)

const helmet = "gltf/DamagedHelmet/DamagedHelmet.glb"

// helmetView is the view of checks/frames, in the flags that the viewer and the Filament peer share.
var helmetView = []string{
	"--size", "1280x720", "--eye", "1.5,0.8,3.2", "--target", "0,0,0", "--fov", "35",
	"--sun", "-2,1.6,1", "--sun-intensity", "3", "--msaa", "4", "--ao", "off", "--bench", "1",
}

func (b *bench) firstFrameJob(model, environment string) job {
	args := slices.Concat([]string{b.viewer(), model, "--env", environment, "--background", "0,0,0", "--env-shadows", "off"}, helmetView)
	return job{args: args, coldCache: true}
}

// firstFrame returns the median time from a process's start to its first frame.
func (rs runs) firstFrame() (quantity, error) {
	var failure error
	ms := rs.median(func(r result) float64 {
		var said struct {
			FirstFrame float64 `json:"first_frame_ms"`
		}
		if err := r.lastLineJSON(&said); err != nil || said.FirstFrame <= 0 {
			failure = errors.Join(errors.New("no first_frame_ms"), err)
		}
		return said.FirstFrame
	})
	return quantity{ms, " ms"}, failure
}

// raceToFirstFrame compares first frames, and returns the runs.
func (b *bench) raceToFirstFrame(work string, ours job, other string, theirs job, want target) (ourRuns, theirRuns runs, err error) {
	if ourRuns, theirRuns, err = b.inTurns(ours, theirs); err != nil {
		return nil, nil, err
	}
	ourTime, ourErr := ourRuns.firstFrame()
	theirTime, theirErr := theirRuns.firstFrame()
	if err := errors.Join(ourErr, theirErr); err != nil {
		return nil, nil, err
	}
	b.compare(work, ourTime, other, theirTime, want)
	return ourRuns, theirRuns, nil
}

func (b *bench) bakeGarden() (string, error) {
	baked := b.temp("garden.ktx2")
	return baked, b.runAll(command(b.bake(), "env", b.data(garden), "--size", "256", "-o", baked))
}

func (b *bench) startup() error {
	if err := b.need("xvfb-run", b.peer("filament"), b.peer("garden")); err != nil {
		return err
	}
	environment, err := b.bakeGarden()
	if err != nil {
		return err
	}
	ours := b.firstFrameJob(b.data(helmet), environment)
	filament := command(slices.Concat([]string{"xvfb-run", "-a", b.peer("filament"), b.data(helmet), "--env", b.peer("garden/garden_ibl.ktx")}, helmetView)...)
	ourRuns, theirRuns, err := b.raceToFirstFrame("First frame of DamagedHelmet, empty pipeline cache", ours, "Filament", filament, atMost(0.7))
	if err != nil {
		return err
	}
	b.compare("Its peak memory", ourRuns.memory(), "Filament", theirRuns.memory(), atMost(1))

	// Mesa keeps compiled shaders of its own, for both. A new machine has none.
	ours.env = []string{"MESA_SHADER_CACHE_DISABLE=true"}
	filament.env = ours.env
	_, _, err = b.raceToFirstFrame("The same without Mesa's shader cache", ours, "Filament", filament, target{})
	return err
}

func (b *bench) bakedModels() error {
	if err := b.need(); err != nil {
		return err
	}
	environment, err := b.bakeGarden()
	if err != nil {
		return err
	}
	baked := b.temp("baked.glb")
	for _, source := range []string{"gltf/Avocado/Avocado.gltf", "obj/spider.obj", helmet} {
		before, after := b.temp("source.png"), b.temp("baked.png")
		if err := b.runAll(
			command(b.bake(), "model", b.data(source), "-o", baked),
			command(b.viewer(), b.data(source), "--screenshot", before),
			command(b.viewer(), baked, "--screenshot", after),
		); err != nil {
			return err
		}
		decibels, err := psnr(before, after)
		if err != nil {
			return err
		}
		b.add("Screenshot of baked "+filepath.Base(source)+" against its source's", quantity{decibels, " dB"}, atLeast(38))
	}
	_, _, err = b.raceToFirstFrame("First frame of DamagedHelmet and its environment, baked",
		b.firstFrameJob(baked, environment), "unbaked", b.firstFrameJob(b.data(helmet), b.data(garden)), atMost(0.5))
	return err
}

// psnr compares the colours of two PNG files of one size.
func psnr(pathA, pathB string) (float64, error) {
	a, errA := readPNG(pathA)
	b, errB := readPNG(pathB)
	if err := errors.Join(errA, errB); err != nil {
		return 0, err
	}
	square := func(x, y uint32) float64 { return math.Pow((float64(x)-float64(y))/0xffff, 2) }
	size, sum := a.Bounds().Size(), 0.0
	for y := range size.Y {
		for x := range size.X {
			r1, g1, b1, _ := a.At(x, y).RGBA()
			r2, g2, b2, _ := b.At(x, y).RGBA()
			sum += square(r1, r2) + square(g1, g2) + square(b1, b2)
		}
	}
	return -10 * math.Log10(sum/float64(3*size.X*size.Y)), nil
}

func readPNG(path string) (image.Image, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	picture, err := png.Decode(file)
	return picture, errors.Join(err, file.Close())
}

// judgeScenes runs a check that prints our figure and Filament's for each scene, and then their mean ratio.
func (b *bench) judgeScenes(work string, check job, scenePattern, unit string, each, mean target) error {
	r, err := b.run(check)
	if err != nil {
		return err
	}
	scenes, sceneErr := r.find(scenePattern)
	summary, summaryErr := r.find(`geometric mean #`)
	if err := errors.Join(sceneErr, summaryErr); err != nil {
		return err
	}
	logs := 0.0
	for _, scene := range scenes {
		b.compare(work+": "+scene[1], quantity{scene.number(2), unit}, "Filament", quantity{scene.number(3), unit}, each)
		logs += math.Log(scene.number(2) / scene.number(3))
	}
	// The check rounds its mean to two places, which could hide a miss.
	ratio := math.Exp(logs / float64(len(scenes)))
	if math.Abs(ratio-summary[0].number(1)) > 0.011 {
		return fmt.Errorf("the scenes that were read give a mean of %.3f, but the check says:\n%s", ratio, r.output)
	}
	b.add(work+": geometric mean", times(ratio), mean)
	return nil
}

func (b *bench) fidelity() error {
	if err := b.need(); err != nil {
		return err
	}
	return b.judgeScenes("Picture error", command(b.check("fidelity"), b.viewer()), `^(\S+) +error +# +Filament +#`, "", atMost(1), atMost(0.6))
}

func (b *bench) frames() error {
	if err := b.need("xvfb-run", b.peer("filament"), b.peer("garden")); err != nil {
		return err
	}
	for _, c := range []struct {
		msaa, effects string
		each, mean    target
	}{
		{"4", "off", atMost(0.9), atMost(0.65)},
		{"1", "off", atMost(0.9), atMost(0.65)},
		{"4", "on", target{}, atMost(0.9)},
	} {
		work := fmt.Sprintf("Frame, MSAA %s, effects %s", c.msaa, c.effects)
		check := command(b.check("frames"), b.viewer(), "--msaa", c.msaa, "--effects", c.effects)
		if err := b.judgeScenes(work, check, `^(\S+) +frame +# ms, Filament +#`, " ms", c.each, c.mean); err != nil {
			return err
		}
	}
	return nil
}
