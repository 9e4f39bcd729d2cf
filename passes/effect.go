package passes

import (
	"errors"
	"fmt"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/spv"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/shaders/spirv"
	"github.com/relief/relief/vk"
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

	name          string
	code          []byte
	readsDistance bool

	color, distance graph.Image
	// These belong to device, which destroys them.
	device    *gpu.Device
	layout    *gpu.SetLayout
	pipelines map[gpu.Target]*gpu.Pipeline
}

// NewEffect returns the effect of a fragment shader in SPIR-V. The name shows in
// errors, timings and the graph.
func NewEffect(name string, fragment []byte) (*Effect, error) {
	e := &Effect{name: name, code: fragment}
	module, err := spv.Parse(fragment)
	if err == nil {
		err = e.check(module)
	}
	if err != nil {
		return nil, fmt.Errorf("effect %q: %w", name, err)
	}
	return e, nil
}

func (e *Effect) check(m *spv.Module) error {
	only := func(variables []spv.Variable, kind string) bool {
		return len(variables) == 1 && variables[0].Location == 0 && variables[0].Type == kind
	}
	switch {
	case m.Stage != "Fragment":
		return fmt.Errorf("it is a %s shader, not a fragment shader", m.Stage)
	case len(m.Inputs) > 0 && !only(m.Inputs, "vec2"):
		return errors.New("its only input may be a vec2 at location 0")
	case !only(m.Outputs, "vec4"):
		return errors.New("its only output must be a vec4 at location 0")
	case m.PushConstantSize > gpu.PushBytes:
		return fmt.Errorf("its push constants take %d bytes, but there are %d", m.PushConstantSize, gpu.PushBytes)
	}
	for _, b := range m.Bindings {
		if b.Set != 0 || b.Binding > 1 || b.Type != "sampler2D" || b.Count != 1 {
			return fmt.Errorf("it has a %s at %v, but may only have a sampler2D at bindings 0 and 1 of set 0", b.Type, b.Slot)
		}
		e.readsDistance = e.readsDistance || b.Binding == 1
	}
	return nil
}

// AddTo implements Pass.
func (e *Effect) AddTo(p *Picture) {
	pass := p.Graph.AddPass(e.name, effectRecorder{e})
	if e.color, e.distance = p.Color, p.Color; e.readsDistance || p.Distance == (graph.Image{}) {
		e.distance = p.Distance // At InScene there is none, and the graph reports the misuse.
	}
	pass.Sample(e.color)
	pass.Sample(e.distance)
	result := p.Graph.Desc(p.Color)
	result.Name, result.Usage = e.name, 0
	p.Color = pass.Color(p.Graph.Create(result), graph.Write{Load: graph.Overwrite})
}

type effectRecorder struct{ *Effect }

func (e effectRecorder) Record(c *graph.Context) error {
	pipeline, err := e.pipeline(c)
	if err != nil {
		return err
	}
	const edge = vk.SamplerAddressModeClampToEdge
	resources := [2]gpu.Resource{{Image: c.Image(e.color)}, {Image: c.Image(e.distance)}}
	for i, filter := range [2]vk.Filter{vk.FilterLinear, vk.FilterNearest} {
		desc := gpu.SamplerDesc{Mag: filter, Min: filter, NoMips: true, Wrap: [3]vk.SamplerAddressMode{edge, edge, edge}}
		if resources[i].Sampler, err = e.device.Sampler(desc); err != nil {
			return err
		}
	}
	set, err := c.Frame.Set(e.layout, resources[:]...)
	if err != nil {
		return err
	}
	commands := c.Frame.Commands()
	commands.BindPipeline(pipeline)
	commands.BindSet(0, set)
	commands.Push(draw.Bytes(&e.Params))
	commands.Draw(3, 1, 0, 0)
	return nil
}

func (e *Effect) pipeline(c *graph.Context) (_ *gpu.Pipeline, err error) {
	if device := c.Frame.Device(); e.device != device {
		image := gpu.Binding{Type: vk.DescriptorTypeCombinedImageSampler}
		if e.layout, err = device.NewSetLayout(image, image); err != nil {
			return nil, err
		}
		e.device, e.pipelines = device, map[gpu.Target]*gpu.Pipeline{}
	}
	if e.pipelines[c.Target] == nil {
		e.pipelines[c.Target], err = e.device.NewPipeline(gpu.PipelineDesc{
			Name: e.name, Vertex: spirv.Get("screen.vert"), Fragment: e.code, Sets: []*gpu.SetLayout{e.layout},
			Topology: vk.PrimitiveTopologyTriangleList, Target: c.Target,
		})
	}
	return e.pipelines[c.Target], err
}
