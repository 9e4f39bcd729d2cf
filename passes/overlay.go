package passes

import (
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/shaders/spirv"
	"github.com/relief/relief/vk"
)

// Overlay lays rectangles over an image, in order. Each shows the texture with the same index.
func (s *standard) Overlay(into graph.Image, quads []draw.Quad, textures []gpu.Resource) graph.Image {
	s.overlay = overlay{s, quads, textures}
	return s.graph.AddPass("overlay", &s.overlay).Color(into, graph.Write{})
}

type overlay struct {
	*standard
	quads    []draw.Quad
	textures []gpu.Resource
}

func (o *overlay) Record(c *graph.Context) error {
	pipeline, err := o.pipeline(pipelineKey{shader: "overlay", target: c.Target}, func(desc *gpu.PipelineDesc) {
		desc.Vertex, desc.Sets = spirv.Get("overlay.vert"), []*gpu.SetLayout{o.kit.ImageLayout}
		desc.Streams = []gpu.VertexStream{vectorStream(3, true)}
		desc.Topology, desc.Blend = vk.PrimitiveTopologyTriangleStrip, true
	})
	if err != nil {
		return err
	}
	if err := bindVertices(c, draw.Cast[byte](o.quads)); err != nil {
		return err
	}
	commands := c.Frame.Commands()
	commands.BindPipeline(pipeline)
	size := [2]float32{float32(c.Width), float32(c.Height)}
	commands.Push(draw.Bytes(&size))
	for first, end := 0, 0; first < len(o.quads); first = end {
		for end < len(o.quads) && o.textures[end] == o.textures[first] {
			end++
		}
		set, err := c.Frame.Set(o.kit.ImageLayout, o.textures[first])
		if err != nil {
			return err
		}
		commands.BindSet(0, set)
		commands.Draw(4, end-first, 0, first)
	}
	return nil
}
