package passes

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/spv"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/vk"
)

// Call is one draw with a Shader. The zero value draws one triangle.
type Call struct {
	// Vertices is 3, and Instances 1, if it is zero.
	Vertices, Instances int
	// Params are the push constants.
	Params [8]math32.Vector4
	// Data fills the block. Zeros follow it, if the block is longer.
	Data []math32.Vector4
	// Images has at index i the image for a sampler at binding i, which the pass
	// must have declared with Sample. Only fragment stages may read them. They are
	// clamped, and filtered unless they hold depths or 32-bit numbers.
	Images []graph.Image
}

// Draw records a call, from a graph.Recorder. It keeps none of the call's slices.
func (s *Shader) Draw(c *graph.Context, call Call) error {
	if err := s.draw(c, &call); err != nil {
		return fmt.Errorf("shader %q: %w", s.options.Name, err)
	}
	return nil
}

func (s *Shader) draw(c *graph.Context, call *Call) error {
	if call.Vertices < 0 || call.Instances < 0 {
		return fmt.Errorf("%d vertices in %d instances are impossible", call.Vertices, call.Instances)
	}
	if err := s.useDevice(c.Frame.Device()); err != nil {
		return err
	}
	pipeline, err := s.pipeline(c.Target)
	if err != nil {
		return err
	}
	commands := c.Frame.Commands()
	commands.BindPipeline(pipeline)
	if s.layout != nil {
		set, err := s.set(c, call)
		if err != nil {
			return err
		}
		commands.BindSet(0, set)
	}
	commands.Push(draw.Bytes(&call.Params))
	commands.Draw(cmp.Or(call.Vertices, 3), cmp.Or(call.Instances, 1), 0, 0)
	return nil
}

func (s *Shader) set(c *graph.Context, call *Call) (gpu.Set, error) {
	data, declared := draw.Cast[byte](call.Data), 16
	for _, slot := range s.slots {
		declared = max(declared, slot.Size)
	}
	block, memory, err := c.Frame.Alloc(max(len(data), declared))
	if err != nil {
		return gpu.Set{}, err
	}
	clear(memory[copy(memory, data):])

	s.resources = s.resources[:0]
	for i, slot := range s.slots {
		resource := gpu.Resource{Range: block}
		switch {
		case isSampler(slot) && i >= len(call.Images):
			return gpu.Set{}, fmt.Errorf("the call has no image for binding %d", i)
		case isSampler(slot):
			if resource, err = sampled(c.Frame.Device(), c.Image(call.Images[i]), slot.Type); err != nil {
				return gpu.Set{}, fmt.Errorf("binding %d: %w", i, err)
			}
		case slot.Size > 0 && slot.Type == spv.UniformBuffer:
			resource.Range.Size = slot.Size // Uniform ranges have a low limit.
		}
		s.resources = append(s.resources, resource)
	}
	return c.Frame.Set(s.layout, s.resources...)
}

// sampled pairs an image with the best sampler that it allows.
func sampled(device *gpu.Device, image *gpu.Image, samplerType string) (_ gpu.Resource, err error) {
	if image == nil {
		return gpu.Resource{}, errors.New("the pass did not declare its image")
	}
	desc := image.Desc()
	needed := samplerTypes[desc.Shape]
	if desc.Samples > 1 {
		needed = multisampledType
	}
	if needed != samplerType {
		return gpu.Resource{}, fmt.Errorf("image %q needs a %s, not a %s", desc.Name, needed, samplerType)
	}
	const edge = vk.SamplerAddressModeClampToEdge
	sampler := gpu.SamplerDesc{Wrap: [3]vk.SamplerAddressMode{edge, edge, edge}}
	if wide := desc.Format >= vk.FormatR32Uint && desc.Format <= vk.FormatR32g32b32a32Sfloat; !wide && !desc.IsDepth() {
		sampler.Mag, sampler.Min, sampler.Mip = vk.FilterLinear, vk.FilterLinear, vk.SamplerMipmapModeLinear
	}
	resource := gpu.Resource{Image: image}
	resource.Sampler, err = device.Sampler(sampler)
	return resource, err
}
