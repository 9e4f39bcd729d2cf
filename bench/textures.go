package main

import (
	"errors"
	"fmt"
	"path/filepath"
)

const (
	avocado     = "gltf/Avocado/Avocado_baseColor.png"
	avocadoSide = 2048
	garden      = "environments/chinese_garden_1k.hdr"
)

func (b *bench) bakeTexture(source string, flags ...string) job {
	return command(append([]string{b.bake(), "texture", source, "-o", b.temp("out.ktx2"), "--kind", "color"}, flags...)...)
}

// race times one of our commands beside a peer's.
func (b *bench) race(work string, ours job, peer string, theirs job, want target) error {
	ourRuns, theirRuns, err := b.inTurns(ours, theirs)
	if err == nil {
		b.compare(work, ourRuns.time(), peer, theirRuns.time(), want)
	}
	return err
}

func (b *bench) textureTime() error {
	if err := b.need("vips", b.peer("bc7enc")); err != nil {
		return err
	}
	source := b.data(avocado)
	return errors.Join(
		b.race("2048² PNG to RGBA8, all levels", b.bakeTexture(source, "--format", "rgba8", "--filter", "box"),
			"vips", command("vips", "tiffsave", source, b.temp("out.tif"), "--pyramid", "--tile"), atMost(1)),
		b.race("2048² PNG to BC7, all levels", b.bakeTexture(source, "--format", "bc7"),
			"bc7enc, level 0", command(b.peer("bc7enc"), "-q", "-g", "-U", "-u1", source, b.temp("out.dds")), atMost(1)),
	)
}

func (b *bench) environmentTime() error {
	if err := b.need("cmgen"); err != nil {
		return err
	}
	return b.race("Panorama to a 256² environment", command(b.bake(), "env", b.data(garden), "--size", "256", "-o", b.temp("out.ktx2")),
		"cmgen", command("cmgen", "-q", "-f", "ktx", "-x", b.temp("cmgen"), b.data(garden)), atMost(0.25))
}

func (b *bench) textureMemory() error {
	if err := b.need("vips"); err != nil {
		return err
	}
	large := b.temp("large.png")
	if err := b.runAll(command("vips", "replicate", b.data(avocado), large+"[compression=1]", "4", "4")); err != nil {
		return err
	}
	for i, source := range []string{b.data(avocado), large} {
		side := avocadoSide << (2 * i)
		decoded := float64(side*side) * 4 / 1e6
		for _, format := range []string{"rgba8", "bc7"} {
			r, err := b.run(b.bakeTexture(source, "--format", format))
			if err != nil {
				return err
			}
			b.add(fmt.Sprintf("Peak memory, %d² to %s", side, format), quantity{r.megabytes, " MB"}, under(4*decoded+50))
		}
	}
	return nil
}

// textureGrade is the verdict of checks/texture: over several files, the mean PSNR and the worst drift.
type textureGrade struct {
	PSNR, Drift float64
}

func (b *bench) gradeTextures(sources []string, flags ...string) (textureGrade, error) {
	var all textureGrade
	for _, source := range sources {
		if err := b.runAll(b.bakeTexture(source, flags...)); err != nil {
			return all, err
		}
		r, err := b.run(command(b.check("texture"), source, b.temp("out.ktx2")))
		if err != nil {
			return all, err
		}
		var one textureGrade
		if err := r.lastLineJSON(&one); err != nil {
			return all, err
		}
		all.PSNR += one.PSNR / float64(len(sources))
		all.Drift = max(all.Drift, one.Drift)
	}
	return all, nil
}

func (b *bench) textureQuality() error {
	if err := b.need("vips"); err != nil {
		return err
	}
	sources, _ := filepath.Glob(b.data("textures/*.png"))
	if len(sources) == 0 {
		return fmt.Errorf("no PNG in %s", b.data("textures"))
	}
	for _, c := range []struct {
		format string
		want   target
	}{{"bc7", atLeast(45.3)}, {"bc1", atLeast(36)}} {
		grade, err := b.gradeTextures(sources, "--format", c.format)
		if err != nil {
			return err
		}
		b.add("Mean PSNR of "+c.format, quantity{grade.PSNR, " dB"}, c.want)
	}

	odd := b.temp("odd.png")
	if err := b.runAll(command("vips", "crop", sources[0], odd, "0", "0", "501", "333")); err != nil {
		return err
	}
	for _, c := range []struct {
		filter string
		want   target
	}{{"box", under(0.01)}, {"kaiser", under(0.04)}, {"lanczos", under(0.04)}} {
		grade, err := b.gradeTextures(append(sources, odd), "--format", "rgba8", "--filter", c.filter)
		if err != nil {
			return err
		}
		b.add("Worst drift of mips, "+c.filter+" filter", quantity{grade.Drift, ""}, c.want)
	}
	return nil
}
