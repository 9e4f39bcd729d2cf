package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image/png"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
	"golang.org/x/sync/errgroup"
)

func headless(ctx context.Context, o *options, stdout, stderr io.Writer) (err error) {
	var r *engine.Renderer
	var m *model.Model
	world := scene.New()
	var group errgroup.Group
	group.Go(func() (err error) {
		m, err = asset.Loader{}.LoadModel(ctx, o.path)
		return err
	})
	group.Go(func() (err error) {
		r, err = engine.New(o.engine)
		return err
	})
	group.Go(func() (err error) {
		if v, notColor := parseVector(o.env); notColor == nil {
			world.Environment = env.Uniform(math32.RGB(v.X, v.Y, v.Z))
		} else if o.env != "" {
			world.Environment, err = asset.Loader{}.LoadEnvironment(ctx, o.env, env.Options{})
		}
		return err
	})
	err = group.Wait()
	if r != nil {
		defer func() {
			if closed := r.Close(); !errors.Is(err, engine.ErrValidation) {
				err = errors.Join(err, closed)
			}
		}()
	}
	if err != nil {
		return err
	}
	for _, warning := range m.Warnings {
		_, _ = fmt.Fprintln(stderr, "viewer: warning:", warning)
	}
	r.Settings, world.Background = o.settings, o.background
	if o.sun != nil {
		world.Sun = scene.Sun{Direction: *o.sun}
	} else if o.env != "" {
		world.Sun = scene.Sun{}
	}
	world.Sun.Intensity = *o.sunIntensity
	node := world.Add(m)
	if playback, err := node.Play("", scene.PlayOptions{Loop: true}); err == nil {
		playback.Time = o.time
	}
	camera := scene.Camera{FOV: math32.Radians(o.fov)}.Frame(node.Bounds(), float32(o.size.X)/float32(o.size.Y))
	if o.target != nil {
		camera.Target = *o.target
	}
	if o.eye != nil {
		camera.Eye = *o.eye
	}
	if err := errors.Join(r.Draw(world, camera), r.Wait()); err != nil {
		return err
	}
	first := time.Since(started)
	if o.dumpGraph != "" {
		dot, err := r.Graphviz()
		if err != nil {
			return err
		}
		_, _ = io.WriteString(stdout, dot)
	}
	if o.screenshot != "" {
		img, err := r.Image()
		if err != nil {
			return err
		}
		if err := asset.WriteFile(ctx, o.screenshot, func(w io.Writer) error { return png.Encode(w, img) }); err != nil {
			return err
		}
	}
	if o.bench > 0 {
		return bench(r, world, camera, o.bench, first, stdout)
	}
	return nil
}

// bench draws one orbit about the camera's target, and prints the medians.
func bench(r *engine.Renderer, world *scene.Scene, camera scene.Camera, frames int, first time.Duration, stdout io.Writer) error {
	milliseconds := func(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
	var whole, cpu, allocations []float64
	var before, after runtime.MemStats
	arm := camera.Eye.Sub(camera.Target)
	for i := range frames {
		camera.Eye = camera.Target.Add(math32.AxisAngle(math32.Vec3(0, 1, 0), 2*math32.Pi*float32(i)/float32(frames)).Rotate(arm))
		runtime.ReadMemStats(&before)
		start := time.Now()
		if err := errors.Join(r.Draw(world, camera), r.Wait()); err != nil {
			return err
		}
		took := time.Since(start)
		runtime.ReadMemStats(&after)
		whole, cpu = append(whole, milliseconds(took)), append(cpu, milliseconds(r.Stats().CPU))
		allocations = append(allocations, float64(after.Mallocs-before.Mallocs))
	}
	for _, pass := range r.Stats().Passes {
		_, _ = fmt.Fprintf(stdout, "%-18s %8.2f ms\n", pass.Name, milliseconds(pass.Time))
	}
	median := func(values []float64) float64 {
		slices.Sort(values)
		return values[len(values)/2]
	}
	return json.NewEncoder(stdout).Encode(struct {
		First       float64 `json:"first_frame_ms"`
		Frame       float64 `json:"frame_ms"`
		CPU         float64 `json:"cpu_ms"`
		Allocations float64 `json:"allocs_per_frame"`
	}{milliseconds(first), median(whole), median(cpu), median(allocations)})
}
