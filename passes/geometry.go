package passes

import (
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/math32"
)

// Geometry starts a picture: it clears its colour to a background, which is
// exposed radiance, gives it depth, and shades the opaque surfaces.
func (s *standard) Geometry(p *Picture, in *draw.Inputs, opaque []draw.Draw, background math32.Color4) {
	depth := gpu.ImageDesc{Name: "depth", Format: s.kit.DepthFormat, Width: p.Width, Height: p.Height, Samples: s.graph.Desc(p.Color).Samples}
	alpha := math32.Clamp(background.A, 0, 1)
	shown := toneMap(in.Lighting.Curve(), background.RGB()).Scale(alpha)

	pass := s.addList("geometry", draw.ForGeometry, in, opaque)
	p.Color = pass.Color(p.Color, graph.Write{Load: graph.Clear, Value: [4]float32{shown.R, shown.G, shown.B, alpha}})
	p.Depth = pass.Depth(s.graph.Create(depth), graph.Write{Load: graph.Clear})
}

// Translucent shades blended surfaces and glass, which must be sorted from far
// to near. If glass says so, they can see a copy of the picture so far.
func (s *standard) Translucent(p *Picture, in *draw.Inputs, draws []draw.Draw, glass bool) {
	inputs := *in
	if glass {
		inputs.Behind = s.behind(p)
	}
	p.DrawInto(s.addList("translucent", draw.ForGeometry, &inputs, draws))
}

// Resolve averages the picture's samples, into an image with one sample a pixel.
func (s *standard) Resolve(p *Picture, into graph.Image) graph.Image {
	pass := s.graph.AddPass("resolve", nil)
	p.DrawInto(pass)
	return pass.Resolve(into)
}
