package passes

import (
	"fmt"

	"github.com/relief/relief/graph"
	"github.com/relief/relief/math32"
)

// Effect is a Pass that replaces the picture with what a fragment shader makes
// of it. Add it at BeforeToneMap or AfterToneMap, to one renderer at a time.
// The shader may declare any of the first four of these, and needs the last:
//
//	layout(location = 0) in vec2 uv;                 // (0, 0) at the top left
//	layout(binding = 0) uniform sampler2D picture;   // Picture.Color
//	layout(binding = 1) uniform sampler2D distances; // Picture.Distance
//	layout(push_constant) uniform Params { vec4 params[8]; };
//	layout(location = 0) out vec4 color;
type Effect struct {
	// Params are the shader's push constants. They may change for each frame.
	Params [8]math32.Vector4

	shader *Shader
	images [2]graph.Image
}

// NewEffect returns the effect of a fragment shader in SPIR-V. The name shows in
// errors, timings and the graph.
func NewEffect(name string, fragment []byte) (*Effect, error) {
	shader, err := NewShader(ShaderOptions{Name: name, Fragment: fragment})
	if err != nil {
		return nil, err
	}
	e := &Effect{shader: shader}
	for i, slot := range shader.slots {
		if slot.Type != "" && (i >= len(e.images) || slot.Type != "sampler2D") {
			return nil, fmt.Errorf("shader %q: it has a %s at %v, but an effect may only have a sampler2D at bindings 0 and 1", name, slot.Type, slot.Slot)
		}
	}
	return e, nil
}

// AddTo implements Pass.
func (e *Effect) AddTo(p *Picture) {
	name := e.shader.options.Name
	pass := p.Graph.AddPass(name, effectRecorder{e})
	e.images = [2]graph.Image{p.Color, p.Distance}
	pass.Sample(p.Color)
	if len(e.shader.slots) > 1 || p.Distance == (graph.Image{}) { // At InScene there is none, and the graph reports the misuse.
		pass.Sample(p.Distance)
	}
	result := p.Graph.Desc(p.Color)
	result.Name, result.Usage = name, 0
	p.Color = pass.Color(p.Graph.Create(result), graph.Write{Load: graph.Overwrite})
}

type effectRecorder struct{ *Effect }

func (e effectRecorder) Record(c *graph.Context) error {
	return e.shader.Draw(c, Call{Params: e.Params, Images: e.images[:]})
}
