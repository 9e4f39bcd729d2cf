package engine

import (
	"slices"
	"time"

	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/vk"
)

// Stats describes the last frame.
type Stats struct {
	// Device is the GPU's name.
	Device string
	// Draws, Instances and Triangles count what the cameras saw, before any
	// tessellation. Shadow maps and ambient occlusion draw some of it again.
	Draws, Instances, Triangles int
	// ShadowMaps is how many were drawn, rather than kept.
	ShadowMaps int
	// CPU is the time from updating the scene to submitting the frame.
	CPU time.Duration
	// Memory is the bytes of device memory that the renderer holds, and Objects
	// the number of buffers, images, pipelines and descriptor sets.
	Memory  int64
	Objects int
	// Passes is the device's time for each pass of the last frame that it
	// finished, with Settings.TimePasses. Passes of one name are summed.
	Passes []PassTime
}

// PassTime is how long the device took over a pass.
type PassTime struct {
	Name string
	Time time.Duration
}

// Stats describes the last frame. It allocates only for Passes.
func (r *Renderer) Stats() Stats {
	stats, usage := r.stats, r.device.Usage()
	stats.Device, stats.Memory, stats.Objects = r.device.Info().Name, usage.Bytes, usage.Objects
	for _, timing := range r.device.Timings() {
		if i := slices.IndexFunc(stats.Passes, func(p PassTime) bool { return p.Name == timing.Name }); i >= 0 {
			stats.Passes[i].Time += timing.Time
		} else {
			stats.Passes = append(stats.Passes, PassTime(timing))
		}
	}
	return stats
}

func (r *Renderer) count(draws []draw.Draw) {
	r.stats.Draws += len(draws)
	for _, d := range draws {
		r.stats.Instances += d.Count
		if d.Mesh.Topology == vk.PrimitiveTopologyTriangleList {
			r.stats.Triangles += d.Count * d.Mesh.Count / 3
		}
	}
}
