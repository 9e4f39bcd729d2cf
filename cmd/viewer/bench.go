package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/relief/relief/cmd/viewer/internal/show"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
)

// benchResult is the last line that --bench prints. All but the first are medians.
type benchResult struct {
	FirstFrame  float64 `json:"first_frame_ms"`
	Frame       float64 `json:"frame_ms"`
	CPU         float64 `json:"cpu_ms"`
	Allocations float64 `json:"allocs_per_frame"`
}

// bench draws one orbit about the camera's target, each frame complete before the next, and prints what that took.
func bench(ctx context.Context, s *show.Show, r *engine.Renderer, frames int, firstFrame time.Duration, stdout io.Writer) error {
	var whole, cpu, allocations []float64
	var before, after runtime.MemStats
	rig := s.Rig()
	camera := rig.Camera()
	arm := camera.Eye.Sub(camera.Target)
	for i := range frames {
		if !rig.Flat {
			turn := math32.AxisAngle(rig.Up.Normalize(), 2*math32.Pi*float32(i)/float32(frames))
			camera.Eye = camera.Target.Add(turn.Rotate(arm))
			rig.Set(camera)
		}
		runtime.ReadMemStats(&before)
		start := time.Now()
		if err := cmp.Or(ctx.Err(), drawWhole(s, r, nil)); err != nil {
			return err
		}
		took := time.Since(start)
		runtime.ReadMemStats(&after)
		whole, cpu = append(whole, milliseconds(took)), append(cpu, milliseconds(r.Stats().CPU))
		allocations = append(allocations, float64(after.Mallocs-before.Mallocs))
	}
	for _, pass := range r.Stats().Passes {
		if _, err := fmt.Fprintf(stdout, "%-18s %8.2f ms\n", pass.Name, milliseconds(pass.Time)); err != nil {
			return err
		}
	}
	return json.NewEncoder(stdout).Encode(benchResult{milliseconds(firstFrame), median(whole), median(cpu), median(allocations)})
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}
