// Package passes holds the passes of a frame, one to a file, and what a game
// needs to add its own: Effect for a filter over the picture, and Pass, Picture
// and Shader for anything else.
package passes

import (
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/shaders/spirv"
	"github.com/relief/relief/vk"
)

// standard adds Relief's own passes to a graph.
type standard struct {
	kit       *draw.Kit
	graph     *graph.Graph
	pipelines map[pipelineKey]*gpu.Pipeline

	lists   pool[draw.List]
	screens pool[screen]
	mips    pool[mips]
	lines   lines
	overlay overlay
}

func init() {
	draw.ProvidePasses(func(kit *draw.Kit, g *graph.Graph) draw.Passes[*Picture] {
		return &standard{kit: kit, graph: g, pipelines: map[pipelineKey]*gpu.Pipeline{}}
	})
}

// Reset empties the graph, and makes the recorders of its passes free again.
func (s *standard) Reset() {
	s.graph.Reset()
	s.lists.used, s.screens.used, s.mips.used = 0, 0, 0
}

// pool hands out values that stay in place, and reuses them from frame to frame.
type pool[T any] struct {
	items []*T
	used  int
}

func (p *pool[T]) next() *T {
	if p.used == len(p.items) {
		p.items = append(p.items, new(T))
	}
	p.used++
	return p.items[p.used-1]
}

// addList adds a pass that draws meshes. The draws must stay as they are until the graph has run.
func (s *standard) addList(name string, purpose draw.Purpose, in *draw.Inputs, draws []draw.Draw) graph.Pass {
	list := s.lists.next()
	list.Inputs, list.Purpose, list.Draws = *in, purpose, draws
	pass := s.graph.AddPass(name, list)
	in.Declare(pass)
	return pass
}

// pipelineKey names a pipeline of a pass that draws no meshes.
type pipelineKey struct {
	// shader is the name of the fragment shader, without its ending.
	shader    string
	constants [3]uint32
	target    gpu.Target
}

// pipeline returns a pipeline, which finish completes if it has to be made. It
// starts as one that covers the screen.
func (s *standard) pipeline(key pipelineKey, finish func(*gpu.PipelineDesc)) (*gpu.Pipeline, error) {
	if pipeline := s.pipelines[key]; pipeline != nil {
		return pipeline, nil
	}
	desc := gpu.PipelineDesc{
		Name: key.shader, Vertex: spirv.Get("screen.vert"), Fragment: spirv.Get(key.shader + ".frag"),
		Constants: append([]uint32(nil), key.constants[:]...), Topology: vk.PrimitiveTopologyTriangleList, Target: key.target,
	}
	finish(&desc)
	pipeline, err := s.kit.Device.NewPipeline(desc)
	if err == nil {
		s.pipelines[key] = pipeline
	}
	return pipeline, err
}
