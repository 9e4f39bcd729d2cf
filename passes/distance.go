package passes

import (
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/vk"
)

// Distance derives the picture's distances from its depth. The graph culls the
// pass unless a game's own reads them.
func (s *standard) Distance(p *Picture) {
	shader := "depth"
	if s.graph.Desc(p.Depth).Samples > 1 {
		shader = "depth_samples"
	}
	recorder, pass := s.filter("distance", shader, p.Depth)
	m := &p.Projection
	recorder.push = [16]float32{m[10], m[14], m[11], m[15]}
	distance := s.graph.Create(gpu.ImageDesc{Name: "distance", Format: vk.FormatR32Sfloat, Width: p.Width, Height: p.Height})
	p.Distance = pass.Color(distance, graph.Write{Load: graph.Overwrite})
}
