package passes

import (
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/shaders/spirv"
	"github.com/relief/relief/vk"
)

// Lines draws debug lines, each from one end to the next.
func (s *standard) Lines(p *Picture, in *draw.Inputs, ends []draw.LineEnd) {
	s.lines = lines{s, draw.Inputs{Kit: in.Kit, View: in.View, Lighting: in.Lighting}, ends}
	p.DrawInto(s.graph.AddPass("lines", &s.lines))
}

type lines struct {
	*standard
	inputs draw.Inputs
	ends   []draw.LineEnd
}

func (l *lines) Record(c *graph.Context) error {
	constants := [3]uint32{2: uint32(draw.Lighting(0).With(l.inputs.Lighting.Curve(), 0))}
	pipeline, err := l.pipeline(pipelineKey{"lines", constants, c.Target}, func(desc *gpu.PipelineDesc) {
		desc.Vertex, desc.Sets = spirv.Get("lines.vert"), []*gpu.SetLayout{l.kit.ViewLayout}
		desc.Streams = []gpu.VertexStream{vectorStream(2, false)}
		desc.Topology, desc.DepthTest = vk.PrimitiveTopologyLineList, vk.CompareOpGreaterOrEqual
	})
	if err != nil {
		return err
	}
	set, err := l.inputs.ViewSet(c)
	if err != nil {
		return err
	}
	if err := bindVertices(c, draw.Cast[byte](l.ends)); err != nil {
		return err
	}
	commands := c.Frame.Commands()
	commands.BindPipeline(pipeline)
	commands.BindSet(0, set)
	commands.Draw(len(l.ends), 1, 0, 0)
	return nil
}

// vectorStream describes vertices or instances that consist of some vec4s.
func vectorStream(vectors int, perInstance bool) gpu.VertexStream {
	stream := gpu.VertexStream{Stride: 16 * vectors, PerInstance: perInstance}
	for i := range vectors {
		stream.Attributes = append(stream.Attributes, gpu.VertexAttribute{Location: i, Format: vk.FormatR32g32b32a32Sfloat, Offset: 16 * i})
	}
	return stream
}

// bindVertices copies vertices into the frame's memory, and binds them.
func bindVertices(c *graph.Context, vertices []byte) error {
	where, memory, err := c.Frame.Alloc(len(vertices))
	if err == nil {
		copy(memory, vertices)
		c.Frame.Commands().BindVertices(0, where)
	}
	return err
}
