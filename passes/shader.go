package passes

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/spv"
	"github.com/relief/relief/shaders/spirv"
	"github.com/relief/relief/vk"
)

// ShaderOptions configures NewShader.
type ShaderOptions struct {
	// Name shows in errors and in debuggers.
	Name string
	// Vertex and Fragment are SPIR-V. With no Vertex, three vertices cover the
	// attachments and give a vec2 at location 0, with (0, 0) at the top left.
	Vertex, Fragment []byte
	Topology         mesh.Topology
	// Blend lays premultiplied colour over the attachment, and so adds it where alpha is 0.
	Blend bool
	// DepthTest leaves out what lies behind the depth attachment. DepthWrite does so too, and updates it.
	DepthTest, DepthWrite bool
	// CullBack leaves out triangles that face away.
	CullBack bool
}

// Shader is what a game's own Pass draws with, on one renderer at a time. Its
// stages may declare push constants and, in set 0, up to 16 bindings: samplers,
// and one uniform or read-only storage block. Call says what fills them. There
// are no vertex attributes: index the block by gl_VertexIndex or gl_InstanceIndex.
type Shader struct {
	options ShaderOptions
	// slots is indexed by binding. One that neither stage declares has no type.
	slots   []spv.Binding
	outputs int

	// These belong to device, which destroys them.
	device    *gpu.Device
	layout    *gpu.SetLayout
	pipelines map[gpu.Target]*gpu.Pipeline
	resources []gpu.Resource
}

const maxSlots = 16

// samplerTypes names the samplers that can be fed, by the shape of their images.
var samplerTypes = [...]string{gpu.Flat: "sampler2D", gpu.Array: "sampler2DArray", gpu.Cube: "samplerCube", gpu.Volume: "sampler3D"}

const multisampledType = "sampler2DMS"

// NewShader checks that two stages fit each other and the rules of Shader.
func NewShader(options ShaderOptions) (*Shader, error) {
	if options.Vertex == nil {
		options.Vertex = spirv.Get("screen.vert")
	}
	s := &Shader{options: options}
	if err := s.reflect(); err != nil {
		return nil, fmt.Errorf("shader %q: %w", options.Name, err)
	}
	return s, nil
}

func (s *Shader) reflect() error {
	vertex, err := s.addStage("Vertex", s.options.Vertex)
	if err != nil {
		return err
	}
	fragment, err := s.addStage("Fragment", s.options.Fragment)
	switch {
	case err != nil:
		return err
	case s.options.Topology > mesh.Points:
		return fmt.Errorf("topology %d is unknown", s.options.Topology)
	case len(vertex.Inputs) > 0:
		return fmt.Errorf("it has a vertex attribute at location %d, but nothing feeds those", vertex.Inputs[0].Location)
	}
	for _, in := range fragment.Inputs {
		if !slices.ContainsFunc(vertex.Outputs, func(out spv.Variable) bool { return out.Location == in.Location && out.Type == in.Type }) {
			return fmt.Errorf("its fragment stage reads a %s at location %d, which its vertex stage does not write", in.Type, in.Location)
		}
	}
	s.outputs = len(fragment.Outputs)
	return nil
}

func (s *Shader) addStage(stage string, code []byte) (*spv.Module, error) {
	m, err := spv.Parse(code)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", stage, err)
	case m.Stage != stage:
		return nil, fmt.Errorf("%s holds a %s shader", stage, m.Stage)
	case m.PushConstantSize > gpu.PushBytes:
		return nil, fmt.Errorf("its push constants take %d bytes, but there are %d", m.PushConstantSize, gpu.PushBytes)
	}
	for _, b := range m.Bindings {
		if err := s.addBinding(b); err != nil {
			return nil, fmt.Errorf("its %s at %v: %w", b.Type, b.Slot, err)
		}
	}
	return m, nil
}

func (s *Shader) addBinding(b spv.Binding) error {
	switch {
	case b.Set != 0 || b.Binding >= maxSlots || b.Count != 1:
		return fmt.Errorf("only single bindings below %d in set 0 are fed", maxSlots)
	case !isBlock(b) && b.Type != multisampledType && !slices.Contains(samplerTypes[:], b.Type):
		return errors.New("only blocks and samplers of colours are fed")
	case isBlock(b) && slices.ContainsFunc(s.slots, func(other spv.Binding) bool { return isBlock(other) && other.Slot != b.Slot }):
		return errors.New("only one block is fed")
	}
	for len(s.slots) <= int(b.Binding) {
		s.slots = append(s.slots, spv.Binding{})
	}
	slot := &s.slots[b.Binding]
	if cmp.Or(slot.Type, b.Type) != b.Type {
		return fmt.Errorf("the other stage has a %s there", slot.Type)
	}
	b.Size = max(b.Size, slot.Size)
	*slot = b
	return nil
}

func isBlock(b spv.Binding) bool { return b.Type == spv.UniformBuffer || b.Type == spv.StorageBuffer }

func isSampler(b spv.Binding) bool { return b.Type != "" && !isBlock(b) }

// useDevice starts afresh on a device that is new.
func (s *Shader) useDevice(device *gpu.Device) (err error) {
	if s.device == device {
		return nil
	}
	bindings := make([]gpu.Binding, len(s.slots))
	for i, slot := range s.slots {
		switch {
		case isSampler(slot):
			bindings[i].Type = vk.DescriptorTypeCombinedImageSampler
		case slot.Type == spv.UniformBuffer:
			bindings[i].Type = vk.DescriptorTypeUniformBuffer
		default: // A gap is fed the block too.
			bindings[i].Type = vk.DescriptorTypeStorageBuffer
		}
	}
	if s.layout = nil; len(bindings) > 0 {
		if s.layout, err = device.NewSetLayout(bindings...); err != nil {
			return err
		}
	}
	s.device, s.pipelines = device, map[gpu.Target]*gpu.Pipeline{}
	return nil
}

func (s *Shader) pipeline(target gpu.Target) (pipeline *gpu.Pipeline, err error) {
	if pipeline = s.pipelines[target]; pipeline != nil {
		return pipeline, nil
	}
	o, colors := &s.options, slices.Index(append(target.Colors[:], vk.FormatUndefined), vk.FormatUndefined)
	switch depth := o.DepthTest || o.DepthWrite; {
	case s.outputs != colors:
		return nil, fmt.Errorf("it writes %d colours, but the pass has %d colour attachments", s.outputs, colors)
	case (depth || colors == 0) && target.Depth == vk.FormatUndefined:
		return nil, errors.New("it needs a depth attachment, but the pass has none")
	}
	desc := gpu.PipelineDesc{
		Name: o.Name, Vertex: o.Vertex, Fragment: o.Fragment, Topology: draw.Topology(o.Topology),
		Target: target, Blend: o.Blend, DepthWrite: o.DepthWrite,
	}
	if s.layout != nil {
		desc.Sets = []*gpu.SetLayout{s.layout}
	}
	if o.DepthTest || o.DepthWrite {
		desc.DepthTest = vk.CompareOpGreaterOrEqual
	}
	if o.CullBack {
		desc.Cull = vk.CullModeBackBit
	}
	s.pipelines[target], err = s.device.NewPipeline(desc)
	return s.pipelines[target], err
}
