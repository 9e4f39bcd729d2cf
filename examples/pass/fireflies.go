package main

import (
	_ "embed"
	"slices"

	"github.com/relief/relief/graph"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/passes"
)

//go:generate glslc -O firefly.vert -o firefly.vert.spv
//go:embed firefly.vert.spv
var fireflyVertex []byte

//go:generate glslc -O firefly.frag -o firefly.frag.spv
//go:embed firefly.frag.spv
var fireflyFragment []byte

// fireflies is a pass that draws among the scene's surfaces, which hide what is behind them.
type fireflies struct {
	places []math32.Vector3
	shader *passes.Shader
	call   passes.Call
}

func newFireflies(count int) (*fireflies, error) {
	shader, err := passes.NewShader(passes.ShaderOptions{
		Name: "firefly", Vertex: fireflyVertex, Fragment: fireflyFragment, Blend: true, DepthTest: true,
	})
	return &fireflies{places: make([]math32.Vector3, count), shader: shader}, err
}

// AddTo tells the graph what the pass uses. The graph does the rest: barriers, loads and stores.
func (f *fireflies) AddTo(p *passes.Picture) {
	p.DrawInto(p.Graph.AddPass("fireflies", f))

	data := f.call.Data[:0]
	for _, matrix := range [...]math32.Matrix4{p.View, p.Projection} {
		for column := range slices.Chunk(matrix[:], 4) {
			data = append(data, math32.Vec4(column[0], column[1], column[2], column[3]))
		}
	}
	for _, place := range f.places {
		data = append(data, place.Extend(0.12))
	}
	f.call = passes.Call{Vertices: 6, Instances: len(f.places), Data: data}
	f.call.Params[0] = math32.Vec4(5, 6, 0.6, 0).Scale(p.Exposure)
}

// Record is called when the graph runs the pass.
func (f *fireflies) Record(c *graph.Context) error { return f.shader.Draw(c, f.call) }

// fly puts each firefly on a looping path of its own.
func (f *fireflies) fly(time float32) {
	for i := range f.places {
		n := float32(i)
		f.places[i] = math32.Vec3(4*math32.Sin(1.7*n+0.2*time), 1.2+math32.Sin(2.9*n+0.5*time), 7*math32.Sin(4.1*n+0.1*time)-3)
	}
}
