package passes

import (
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
)

// Environment draws the sky where no surface is. discs has a bit for each sun that shows in it.
func (s *standard) Environment(p *Picture, in *draw.Inputs, discs uint32) {
	inputs := *in
	inputs.Cascades, inputs.LampMaps, inputs.Occlusion, inputs.Occluders = graph.Image{}, graph.Image{}, graph.Image{}, graph.Image{}
	recorder, pass := s.shade("environment", "environment", &inputs)
	recorder.constants[2], recorder.push[0] = uint32(in.Lighting.ForSky()), float32(discs)
	recorder.depthTest = onBackground
	p.DrawInto(pass)
}
