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

// occlusionPixels is how many pixels a picture may have before ambient occlusion halves its sides.
const occlusionPixels = 1 << 18

// Occlusion draws the opaque surfaces again, finds how they hide the sky
// from each other and light each other, and adds the result to the inputs.
func (s *standard) Occlusion(in *draw.Inputs, opaque []draw.Draw) {
	g, width, height := s.graph, int(in.View.Size.X), int(in.View.Size.Y)
	if width*height > occlusionPixels {
		width, height = (width+1)/2, (height+1)/2
	}
	image := func(name string, desc gpu.ImageDesc) graph.Image {
		desc.Name, desc.Width, desc.Height = name, width, height
		return g.Create(desc)
	}
	inputs := *in
	inputs.LampMaps = graph.Image{}
	inputs.View.OcclusionRadius = occlusionReach * float32(height)

	pass := s.addList("occluders", draw.ForOccluders, &inputs, opaque)
	inputs.Occluders = pass.Color(image("occluders", gpu.ImageDesc{Format: draw.OccluderFormat}), graph.Write{Load: graph.Clear})
	depth := pass.Depth(image("occluder depth", gpu.ImageDesc{Format: s.kit.DepthFormat}), graph.Write{Load: graph.Clear})
	inputs.Cascades = graph.Image{}

	step := func(name, shader string, format vk.Format) graph.Image {
		recorder, pass := s.shade(name, shader, &inputs)
		recorder.depthTest, depth = onSurfaces, pass.Depth(depth, graph.Write{})
		return pass.Color(image(name, gpu.ImageDesc{Format: format}), graph.Write{Load: graph.Clear})
	}
	inputs.Occlusion = step("occlusion", "occlusion", draw.RadianceFormat)
	inputs.Occlusion = step("occlusion across", "blur_across", draw.RadianceFormat)
	in.Occluders = step("occlusion down", "blur_down", draw.OccluderFormat)
}
