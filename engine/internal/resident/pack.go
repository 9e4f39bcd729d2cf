package resident

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/math32"
)

// packer turns a material into its look, its numbers and its textures. It runs
// for each material in each frame, which is how edits are noticed, so it keeps its memory.
type packer struct {
	look draw.Look
	// block is a draw.MaterialBlock, and then the extras.
	block []math32.Vector4
	slots []slot
	// displacement is set if the material moves its mesh's surface.
	displacement displacement
	err          error
}

// slot is one sampler of a material.
type slot struct {
	texture *texture.Texture
	sampler texture.Sampler
	mips    texture.MipOptions
}

const blockVectors = 4

func (p *packer) fail(err error) { p.err = cmp.Or(p.err, err) }

// extra adds numbers, and returns where they start.
func (p *packer) extra(vectors ...math32.Vector4) uint32 {
	p.block = append(p.block, vectors...)
	return uint32(len(p.block) - len(vectors) - blockVectors)
}

func (p *packer) trait(trait draw.Traits, on bool) {
	if on {
		p.look.Traits |= trait
	}
}

func (p *packer) pack(m *model.Material, options Options) error {
	*p = packer{block: p.block[:0], slots: p.slots[:0]}
	ior := cmp.Or(m.IOR, 1.5)
	if ior < 1 {
		return fmt.Errorf("its IOR %g is below 1", ior)
	}
	block := draw.MaterialBlock{
		BaseColor: m.BaseColor, Emissive: m.Emissive, AlphaCutoff: m.AlphaCutoff,
		Metallic: m.Metallic, Roughness: m.Roughness, NormalScale: m.NormalScale, OcclusionStrength: m.OcclusionStrength,
		Reflectance: (ior - 1) * (ior - 1) / ((ior + 1) * (ior + 1)), IOR: ior,
	}
	if m.Relief != nil {
		block.Depth = m.Relief.Depth
	}
	p.block = append(p.block, draw.Cast[math32.Vector4](draw.Bytes(&block))...)
	p.extra(math32.Vector4{}) // No feature starts at 0, which means none.

	p.trait(draw.Mask, m.Alpha == model.Mask)
	p.trait(draw.Blend, m.Alpha == model.Blend || m.ShadowCatcher)
	p.trait(draw.DoubleSided, m.DoubleSided)
	p.trait(draw.Unlit, m.Unlit)
	p.trait(draw.Flat, m.FlatShaded)
	p.trait(draw.ShadowCatcher, m.ShadowCatcher)
	p.trait(draw.Custom|draw.ObjectSpace, m.Shader != nil)

	base := texture.MipOptions{Kind: texture.KindColor, IgnoreAlpha: m.Alpha == model.Opaque}
	if m.Alpha == model.Mask {
		base.AlphaCutoff = math32.Clamp(m.AlphaCutoff, 0, 1)
	}
	p.addMap(draw.BaseColorMap, m.BaseColorMap, base)
	p.addMap(draw.MetallicRoughnessMap, m.MetallicRoughnessMap, dataMips)
	p.addMap(draw.OcclusionMap, m.OcclusionMap, dataMips)
	if a, b := m.OcclusionMap, m.MetallicRoughnessMap; a != nil && b != nil && *a == *b {
		p.look.Maps[draw.OcclusionMap] = p.look.Maps[draw.MetallicRoughnessMap]
	}
	p.addMap(draw.EmissiveMap, m.EmissiveMap, colorMips)
	p.relief(m, options)
	p.specular(m)
	p.clearcoat(m.Clearcoat)
	p.transmission(m.Transmission)
	p.solids(m)
	p.layers(m.Layers)

	p.look.MapCount, p.look.ExtraCount = uint32(len(p.slots)), uint32(len(p.block)-blockVectors)
	if slices.ContainsFunc(p.block, func(v math32.Vector4) bool { return !v.IsFinite() }) {
		p.fail(errors.New("it holds a number that is not finite"))
	}
	return p.err
}

var (
	colorMips  = texture.MipOptions{Kind: texture.KindColor, IgnoreAlpha: true}
	dataMips   = texture.MipOptions{Kind: texture.KindData}
	normalMips = texture.MipOptions{Kind: texture.KindNormal}
)

// addMap gives a map, unless it is nil, a role.
func (p *packer) addMap(role draw.Role, m *model.Map, mips texture.MipOptions) {
	switch {
	case m == nil:
		return
	case m.Texture == nil:
		p.fail(errors.New("one of its maps has no texture"))
		return
	case m.UVSet < 0 || m.UVSet >= draw.MaxUVSets:
		p.fail(fmt.Errorf("a map uses uv set %d, but there are only 0 to %d", m.UVSet, draw.MaxUVSets-1))
		return
	}
	index := slices.IndexFunc(p.slots, func(s slot) bool { return s.texture == m.Texture && s.sampler == m.Sampler })
	if index < 0 {
		mips.WrapU, mips.WrapV = m.Sampler.WrapU, m.Sampler.WrapV
		index, p.slots = len(p.slots), append(p.slots, slot{m.Texture, m.Sampler, mips})
	}
	code, start := draw.MapPresent|uint32(index)|uint32(m.UVSet)<<draw.MapUVSetShift, p.extra()
	if m.Sampler.Mag == texture.Bicubic {
		code |= draw.MapBicubic
	}
	if m.Texture.Format.Channels() == 2 {
		code |= draw.MapTwoChannels
	}
	if m.Transform != (model.UVTransform{}) {
		t := m.Transform.Matrix()
		code |= draw.MapTransformed
		p.extra(math32.Vec4(t[0], t[3], t[6], 0), math32.Vec4(t[1], t[4], t[7], 0))
	}
	code |= p.projection(m.Projection) | p.bombing(m.Bombing, mips.Kind == texture.KindNormal)
	if p.extra() > start {
		code |= start << draw.MapExtraShift
	}
	p.look.Maps[role] = code
}
