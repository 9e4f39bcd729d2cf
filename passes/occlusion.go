package passes

import (
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
)

// occlusionReach is how far ambient occlusion looks, as a share of the
// picture's height. Going by the screen suits scenes of any size.
const occlusionReach = 0.3

// Occlusion draws the opaque surfaces at half size, finds how they hide the sky
// from each other and light each other, and adds the result to the inputs.
func (s *standard) Occlusion(in *draw.Inputs, opaque []draw.Draw) {
	g := s.graph
	image := func(name string, desc gpu.ImageDesc) graph.Image {
		desc.Name, desc.Width, desc.Height = name, (int(in.View.Size.X)+1)/2, (int(in.View.Size.Y)+1)/2
		return g.Create(desc)
	}
	inputs := *in
	inputs.LampMaps = graph.Image{}
	inputs.View.OcclusionRadius = occlusionReach * in.View.Size.Y / 2

	pass := s.addList("occluders", draw.ForOccluders, &inputs, opaque)
	inputs.Occluders = pass.Color(image("occluders", gpu.ImageDesc{Format: draw.OccluderFormat}), graph.Write{Load: graph.Clear})
	pass.Depth(image("occluder depth", gpu.ImageDesc{Format: s.kit.DepthFormat}), graph.Write{Load: graph.Clear})
	inputs.Cascades = graph.Image{}

	for _, step := range [...]struct {
		name, shader string
		vertical     uint32
	}{{"occlusion", "occlusion", 0}, {"occlusion across", "blur", 0}, {"occlusion down", "blur", 1}} {
		recorder, pass := s.shade(step.name, step.shader, &inputs)
		recorder.constants[0] = step.vertical
		inputs.Occlusion = pass.Color(image(step.name, gpu.ImageDesc{Format: draw.RadianceFormat}), graph.Write{Load: graph.Overwrite})
	}
	in.Occlusion, in.Occluders = inputs.Occlusion, inputs.Occluders
}
