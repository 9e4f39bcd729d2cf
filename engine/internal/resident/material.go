package resident

import (
	"fmt"
	"slices"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/vk"
)

type materialKey struct {
	material *model.Material
	options  Options
}

// Material is a material on the GPU.
type Material struct {
	lease
	draw.Material
	// Serial changes whenever the material or one of its textures does.
	Serial uint64

	source       *model.Material
	frame        uint64
	err          error
	displacement displacement
	// shader is the code that program was linked from.
	shader  []byte
	program *draw.Program

	now, next contents
	// Each frame in flight has a copy, so that an edit never waits for the device.
	copies [gpu.FramesInFlight]materialCopy
}

// contents is what a material's set holds. The buffers' places in resources are left empty.
type contents struct {
	block, params []math32.Vector4
	resources     []gpu.Resource
	// textures is the sum of their serials.
	textures uint64
}

func (c *contents) equal(d *contents) bool {
	return c.textures == d.textures && slices.Equal(c.block, d.block) && slices.Equal(c.params, d.params) && slices.Equal(c.resources, d.resources)
}

type materialCopy struct {
	serial        uint64
	look          *draw.Look
	set           gpu.Set
	block, params *gpu.Buffer
}

func (m *Material) release() {
	for i := range m.copies {
		m.copies[i].release()
	}
}

func (c *materialCopy) release() {
	c.set.Release()
	c.block.Release()
	c.params.Release()
	*c = materialCopy{}
}

// Material makes a material, as it is now, resident for this frame.
func (c *Cache) Material(m *model.Material, options Options) (*Material, error) {
	e := find(c, c.materials, materialKey{m, options})
	if e.frame != c.frame {
		e.source, e.frame = m, c.frame
		if e.err = c.update(e, m, options); e.err != nil {
			e.err = In("material", m.Name, e.err)
		}
	}
	return e, e.err
}

func (c *Cache) update(e *Material, m *model.Material, options Options) (err error) {
	p := &c.packer
	if err := p.pack(m, options); err != nil {
		return err
	}
	if c.kit.Lavapipe && p.look.ChoosesOwnLevels() { // Its anisotropic filter ignores them.
		for i := range p.slots {
			p.slots[i].sampler.Anisotropy = 1
		}
	}
	e.next = contents{block: append(e.next.block[:0], p.block...), params: e.next.params[:0], resources: append(e.next.resources[:0], gpu.Resource{})}
	if err := c.gatherTextures(&e.next, p.slots, m.Volume, options); err != nil {
		return err
	}
	if m.Shader != nil {
		if p.look.Program, err = c.gatherShader(e, m.Shader, options); err != nil {
			return fmt.Errorf("its shader: %w", err)
		}
	}
	if e.Look == nil || *e.Look != p.look || !e.now.equal(&e.next) {
		e.Look, e.Serial, e.now, e.next = c.kit.Intern(&p.look), serial.Add(1), e.next, e.now
	}
	e.displacement = p.displacement
	current := &e.copies[c.slot]
	if current.serial != e.Serial {
		if err := c.write(current, e); err != nil {
			current.release()
			return err
		}
	}
	e.Set = current.set
	return nil
}

func (c *Cache) gather(into *contents, s slot, shape gpu.Shape, options Options) error {
	t, err := c.Texture(s.texture, Use{Shape: shape, Mipped: s.sampler.Mip != texture.MipNone, Mips: s.mips})
	if err != nil {
		return err
	}
	sampler, err := c.Sampler(s.sampler, options.Anisotropy)
	into.resources, into.textures = append(into.resources, gpu.Resource{Image: t.Image, Sampler: sampler}), into.textures+t.Serial
	return err
}

func (c *Cache) gatherTextures(into *contents, slots []slot, volume *model.Volume, options Options) error {
	for _, s := range slots {
		if err := c.gather(into, s, gpu.Flat, options); err != nil {
			return err
		}
	}
	if len(slots) == 0 {
		into.resources = append(into.resources, gpu.Resource{Image: c.kit.White, Sampler: c.kit.Nearest})
	}
	if volume != nil {
		return c.gather(into, slot{volume.Texture, volume.Sampler, colorMips}, gpu.Volume, Options{})
	}
	into.resources = append(into.resources, gpu.Resource{Image: c.kit.WhiteVolume, Sampler: c.kit.Nearest})
	return nil
}

func (c *Cache) gatherShader(e *Material, shader *model.Shader, options Options) (_ *draw.Program, err error) {
	if len(shader.Params) > draw.CustomParams || len(shader.Maps) > draw.CustomMaps {
		return nil, fmt.Errorf("it has %d params and %d maps, but %d and %d are the most", len(shader.Params), len(shader.Maps), draw.CustomParams, draw.CustomMaps)
	}
	if code := shader.SPIRV; e.program == nil || len(code) != len(e.shader) || &code[0] != &e.shader[0] {
		if e.program, err = c.kit.Link(code); err != nil {
			return nil, err
		}
		e.shader = code
	}
	next := &e.next
	next.params, next.resources = append(next.params, shader.Params...), append(next.resources, gpu.Resource{})
	for i := range draw.CustomMaps {
		if i >= len(shader.Maps) || shader.Maps[i] == nil {
			next.resources = append(next.resources, gpu.Resource{Image: c.kit.White, Sampler: c.kit.Nearest})
		} else if err := c.gather(next, slot{shader.Maps[i].Texture, shader.Maps[i].Sampler, dataMips}, gpu.Flat, options); err != nil {
			return nil, err
		}
	}
	return e.program, nil
}

// write brings one copy up to date. No running frame uses it.
func (c *Cache) write(current *materialCopy, e *Material) error {
	if current.look != e.Look {
		current.release()
		if err := c.create(current, e); err != nil {
			return err
		}
	}
	// next is free until the next update, and lends its memory.
	e.next.resources = append(e.next.resources[:0], e.now.resources...)
	resources := e.next.resources
	resources[0].Range = current.block.All()
	if err := fill(current.block, e.now.block); err != nil {
		return err
	}
	if current.params != nil {
		resources[len(resources)-1-draw.CustomMaps].Range = current.params.All()
		if err := fill(current.params, e.now.params); err != nil {
			return err
		}
	}
	current.serial = e.Serial
	return current.set.Write(resources...)
}

func fill(buffer *gpu.Buffer, vectors []math32.Vector4) error {
	memory := buffer.Bytes()
	clear(memory[copy(memory, draw.Cast[byte](vectors)):])
	return buffer.Flush()
}

func (c *Cache) create(current *materialCopy, e *Material) error {
	layout, err := c.kit.MaterialLayout(e.Look)
	if err != nil {
		return err
	}
	current.look = e.Look
	if current.set, err = layout.NewSet(); err != nil {
		return err
	}
	desc := gpu.BufferDesc{Name: "material", Size: 16 * len(e.now.block), Usage: vk.BufferUsageUniformBufferBit, Memory: gpu.SharedMemory}
	if current.block, err = c.kit.Device.NewBuffer(desc); err != nil || e.Look.Program == nil {
		return err
	}
	desc.Size = 16 * draw.CustomParams
	current.params, err = c.kit.Device.NewBuffer(desc)
	return err
}
