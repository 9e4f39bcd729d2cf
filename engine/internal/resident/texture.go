package resident

import (
	"context"
	"errors"
	"fmt"
	"weak"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/vk"
)

// Texture is a texture on the GPU.
type Texture struct {
	lease
	Image *gpu.Image
	// Serial changes with the contents.
	Serial uint64

	revision uint64
	mipped   bool
	err      error
}

func (t *Texture) release() { t.Image.Release() }

// Use says what a texture must be, and how mips are made for one that has none.
type Use struct {
	Shape  gpu.Shape
	Mipped bool
	Mips   texture.MipOptions
}

// Texture makes a texture resident.
func (c *Cache) Texture(t *texture.Texture, use Use) (*Texture, error) {
	if t == nil {
		return nil, errors.New("its texture is nil")
	}
	if ShapeOf(t) != use.Shape {
		names := [...]string{gpu.Flat: "a 2D texture", gpu.Array: "an array", gpu.Cube: "a cube", gpu.Volume: "a 3D texture"}
		return nil, fmt.Errorf("texture %q is %s, where %s is needed", t.Name, names[ShapeOf(t)], names[use.Shape])
	}
	if len(c.targets) > 0 && c.textures[t] == nil {
		if target := c.targets[weak.Make(t)]; target != nil {
			return c.refresh(target, t, Use{Mipped: true}, targetUsage)
		}
	}
	return c.refresh(find(c, c.textures, t), t, use, 0)
}

const targetUsage = vk.ImageUsageColorAttachmentBit | vk.ImageUsageTransferSrcBit

// Target makes a texture resident as one that can be drawn into.
func (c *Cache) Target(t *texture.Texture) (*Texture, error) {
	if ShapeOf(t) != gpu.Flat || t.Format != texture.RGBA8SRGB && t.Format != texture.RGBA8 && t.Format != texture.RGBA16F {
		return nil, fmt.Errorf("texture %q cannot be drawn into: it must be 2D, and RGBA8SRGB, RGBA8 or RGBA16F", t.Name)
	}
	if plain := c.textures[t]; plain != nil {
		plain.release()
		delete(c.textures, t)
	}
	return c.refresh(find(c, c.targets, weak.Make(t)), t, Use{Mipped: true}, targetUsage)
}

// DrawnInto notes that a target's contents have changed.
func (t *Texture) DrawnInto() { t.Serial = serial.Add(1) }

// ShapeOf returns how shaders see a texture.
func ShapeOf(t *texture.Texture) gpu.Shape {
	switch {
	case t.Layers > 1:
		return gpu.Array
	case t.Cube:
		return gpu.Cube
	case t.Depth > 0:
		return gpu.Volume
	}
	return gpu.Flat
}

func (c *Cache) refresh(e *Texture, t *texture.Texture, use Use, usage vk.ImageUsageFlags) (*Texture, error) {
	if e.Serial == 0 || e.revision != t.Revision() || use.Mipped && !e.mipped {
		use.Mipped = use.Mipped || e.mipped
		e.Serial, e.revision, e.mipped = serial.Add(1), t.Revision(), use.Mipped
		if e.err = c.upload(e, t, use, usage); e.err != nil {
			e.err = In("texture", t.Name, e.err)
		}
	}
	return e, e.err
}

func (c *Cache) upload(e *Texture, source *texture.Texture, use Use, usage vk.ImageUsageFlags) error {
	t, err := adapt(c.kit, source, use)
	if err != nil {
		return err
	}
	desc := gpu.ImageDesc{
		Name: source.Name, Format: vk.Format(t.Format), Shape: use.Shape, Width: t.Width, Height: t.Height,
		Layers: t.ImageCount(0), Levels: len(t.Levels), Samples: 1, Usage: usage | vk.ImageUsageSampledBit | vk.ImageUsageTransferDstBit,
	}
	if e.Image == nil || e.Image.Desc() != desc {
		e.Image.Release()
		if e.Image, err = c.kit.Device.NewImage(desc); err != nil {
			return err
		}
	}
	return e.Image.Upload(t.Levels)
}

// adapt returns t as the device can filter it, with mips if they are wanted.
func adapt(kit *draw.Kit, t *texture.Texture, use Use) (_ *texture.Texture, err error) {
	device := kit.Device
	if err := t.Validate(); err != nil {
		return nil, err
	}
	filters := func() bool { return device.Supports(vk.Format(t.Format), vk.FormatFeatureSampledImageFilterLinearBit) }
	// Few devices take compressed volumes, and lavapipe decodes a whole BC7 block for each texel that it reads.
	slow := (t.Format == texture.BC7 || t.Format == texture.BC7SRGB) && kit.Lavapipe
	if t.Format.Compressed() && (!filters() || t.Depth > 0 || slow) {
		if t, err = bc.Decode(t); err != nil {
			return nil, err
		}
	}
	if use.Mipped && len(t.Levels) == 1 && !t.Format.Compressed() {
		if t, err = t.WithMips(context.Background(), use.Mips); err != nil {
			return nil, err
		}
	}
	if !filters() { // Every device filters half floats.
		if t, err = t.Convert(map[int]texture.Format{1: texture.R16F, 2: texture.RG16F, 4: texture.RGBA16F}[t.Format.Channels()]); err != nil {
			return nil, err
		}
	}
	// A texture that is too large for the device starts at a smaller level.
	for use.Shape == gpu.Flat && len(t.Levels) > 1 && max(t.Width, t.Height) > int(device.Info().Limits.MaxImageDimension2D) {
		width, height, _ := t.LevelSize(1)
		t = &texture.Texture{Format: t.Format, Width: width, Height: height, Levels: t.Levels[1:]}
	}
	return t, nil
}

// Sampler returns the device's twin of a sampler.
func (c *Cache) Sampler(s texture.Sampler, anisotropy int) (vk.Sampler, error) {
	if max(s.WrapU, s.WrapV, s.WrapW) > texture.Border || max(s.Mag, s.Min) > texture.Bicubic || s.Mip > texture.MipNone {
		return 0, errors.New("its sampler has an unknown mode")
	}
	filters := [...]vk.Filter{texture.Bilinear: vk.FilterLinear, texture.Nearest: vk.FilterNearest, texture.Bicubic: vk.FilterLinear}
	desc := gpu.SamplerDesc{Mag: filters[s.Mag], Min: filters[s.Min], NoMips: s.Mip == texture.MipNone, Anisotropy: s.Anisotropy}
	if s.Mip == texture.MipLinear {
		desc.Mip = vk.SamplerMipmapModeLinear
	}
	// Anisotropy would blur a texture that asks to be blocky.
	if s.Anisotropy == 0 && s.Mag != texture.Nearest && s.Min != texture.Nearest && !desc.NoMips {
		desc.Anisotropy = anisotropy
	}
	for axis, wrap := range [...]texture.Wrap{s.WrapU, s.WrapV, s.WrapW} {
		desc.Wrap[axis] = [...]vk.SamplerAddressMode{
			vk.SamplerAddressModeRepeat, vk.SamplerAddressModeMirroredRepeat, vk.SamplerAddressModeClampToEdge, vk.SamplerAddressModeClampToBorder,
		}[wrap]
		if wrap == texture.Border {
			desc.Border = [4]float32{s.BorderColor.R, s.BorderColor.G, s.BorderColor.B, s.BorderColor.A}
		}
	}
	return c.kit.Device.Sampler(desc)
}
