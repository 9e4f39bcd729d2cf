package passes_test

import (
	"log"
	"os"

	"github.com/relief/relief/engine"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/passes"
)

// halve shows the picture at half its resolution, by way of an image of its own.
type halve struct{ down, up filter }

func (h *halve) AddTo(p *passes.Picture) {
	small := p.Graph.Desc(p.Color)
	small.Name, small.Width, small.Height = "small", max(p.Width/2, 1), max(p.Height/2, 1)
	reduced := h.down.add(p.Graph, p.Color, p.Graph.Create(small))
	p.Color = h.up.add(p.Graph, reduced, p.Color)
}

// filter runs a shader that reads one image over all of another.
type filter struct {
	shader *passes.Shader
	images [1]graph.Image
}

func (f *filter) add(g *graph.Graph, from, to graph.Image) graph.Image {
	pass := g.AddPass("filter", f)
	f.images[0] = from
	pass.Sample(from)
	return pass.Color(to, graph.Write{Load: graph.Overwrite})
}

func (f *filter) Record(c *graph.Context) error {
	return f.shader.Draw(c, passes.Call{Images: f.images[:]})
}

func ExamplePass() {
	r, err := engine.New(engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	code, err := os.ReadFile("copy.frag.spv") // color = texture(source, uv);
	if err != nil {
		log.Fatal(err)
	}
	shader, err := passes.NewShader(passes.ShaderOptions{Name: "copy", Fragment: code})
	if err != nil {
		log.Fatal(err)
	}
	r.AddPass(passes.AfterToneMap, &halve{filter{shader: shader}, filter{shader: shader}})
}
