package passes

import (
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/vk"
)

// occlusionReach is how far ambient occlusion looks, as a share of the
// picture's height. Going by the screen suits scenes of any size.
const occlusionReach = 0.45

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

	step := func(name, shader string, format vk.Format) graph.Image {
		_, pass := s.shade(name, shader, &inputs)
		return pass.Color(image(name, gpu.ImageDesc{Format: format}), graph.Write{Load: graph.Overwrite})
	}
	inputs.Occlusion = step("occlusion", "occlusion", draw.RadianceFormat)
	inputs.Occlusion = step("occlusion across", "blur_across", draw.RadianceFormat)
	in.Occluders = step("occlusion down", "blur_down", draw.OccluderFormat)
}
