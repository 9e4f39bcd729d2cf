package resident

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/math32"
)

func vector(c math32.Color, w float32) math32.Vector4 { return math32.Vec4(c.R, c.G, c.B, w) }

// withSeed carries a seed as two halves, which floats hold exactly.
func withSeed(x float32, seed uint32, w float32) math32.Vector4 {
	return math32.Vec4(x, float32(seed&0xffff), float32(seed>>16), w)
}

// relief decides where normals come from, and what the heights do.
func (p *packer) relief(m *model.Material, options Options) {
	relief := model.Relief{Mode: model.ReliefNormal}
	if m.Relief != nil {
		relief = *m.Relief
	}
	if options.Override {
		relief.Mode = options.Relief
	}
	heights := relief.HeightMap != nil
	vectors := relief.VectorMap != nil && relief.Mode == model.ReliefDisplace
	switch {
	case relief.Mode > model.ReliefDisplace:
		p.fail(fmt.Errorf("relief mode %d is unknown", relief.Mode))
	case relief.Depth < 0:
		p.fail(fmt.Errorf("its relief's depth %g is negative", relief.Depth))
	case relief.Mode == model.ReliefFlat:
		return
	case m.NormalMap != nil && (relief.Mode != model.ReliefBump || !heights):
		p.addMap(draw.NormalMap, m.NormalMap, normalMips)
	default:
		p.trait(draw.HeightNormals, heights || vectors)
	}
	// Bombed heights are too dear to march, and only tilt the normal.
	p.trait(draw.Parallax, heights && relief.Mode == model.ReliefParallax && relief.HeightMap.Bombing == nil)
	source := relief.HeightMap
	if vectors {
		source = relief.VectorMap
		p.addMap(draw.VectorMap, source, dataMips)
	} else {
		p.addMap(draw.HeightMap, source, dataMips)
	}
	if relief.Mode != model.ReliefDisplace || source == nil || source.Texture == nil {
		return
	}
	if source.Projection != nil || source.Bombing != nil {
		p.fail(errors.New("displacement needs a map that is laid on by uvs, with no projection or bombing"))
	}
	p.trait(draw.Displaced, true)
	p.displacement = displacement{source: *source, revision: source.Texture.Revision(), depth: relief.Depth, vectors: vectors}
}

func (p *packer) specular(m *model.Material) {
	if s := m.Specular; s != nil {
		p.look.Features[draw.Specular] = p.extra(vector(s.Color, s.Strength))
		p.addMap(draw.SpecularMap, s.StrengthMap, dataMips)
		p.addMap(draw.SpecularColorMap, s.ColorMap, colorMips)
	}
	if s := m.SpecularGlossiness; s != nil {
		p.look.Features[draw.Glossiness] = p.extra(vector(s.Specular, s.Glossiness))
		p.addMap(draw.GlossinessMap, s.Map, colorMips)
	}
}

func (p *packer) clearcoat(c *model.Clearcoat) {
	if c == nil {
		return
	}
	p.look.Features[draw.Clearcoat] = p.extra(math32.Vec4(c.Strength, c.Roughness, c.NormalScale, 0))
	p.addMap(draw.ClearcoatMap, c.StrengthMap, dataMips)
	p.addMap(draw.ClearcoatRoughnessMap, c.RoughnessMap, dataMips)
	p.addMap(draw.ClearcoatNormalMap, c.NormalMap, normalMips)
}

func (p *packer) transmission(t *model.Transmission) {
	if t == nil || t.Strength == 0 {
		return
	}
	var absorption math32.Vector4 // Beer's law, for each metre.
	if t.AttenuationDistance > 0 {
		of := func(left float32) float32 {
			return -float32(math.Log(float64(max(left, 1e-6)))) / t.AttenuationDistance
		}
		absorption = math32.Vec4(of(t.AttenuationColor.R), of(t.AttenuationColor.G), of(t.AttenuationColor.B), 0)
	}
	p.look.Features[draw.Transmission] = p.extra(math32.Vec4(t.Strength, t.Thickness, 0, 0), absorption)
	p.addMap(draw.TransmissionMap, t.StrengthMap, dataMips)
	p.addMap(draw.ThicknessMap, t.ThicknessMap, dataMips)
}

func (p *packer) solids(m *model.Material) {
	p.trait(draw.ObjectSpace, m.Solid != nil || m.Volume != nil)
	if s := m.Solid; s != nil {
		p.fail(s.Validate())
		p.look.Features[draw.Solid] = p.extra(withSeed(float32(s.Pattern), s.Seed, float32(s.Octaves)),
			math32.Vec4(s.Scale, s.Gain, s.Distortion, 0), vector(s.Low, 0), vector(s.High, 0))
	}
	if v := m.Volume; v != nil {
		box := cmp.Or(v.Box, math32.Box3{}.Grow(0.5))
		size := box.Size()
		if min(size.X, size.Y, size.Z) <= 0 {
			p.fail(errors.New("its volume's box is flat"))
		}
		scale := math32.Vec3(1/size.X, 1/size.Y, 1/size.Z)
		p.look.Features[draw.Volume] = p.extra(scale.Extend(0), box.Min.Mul(scale).Negate().Extend(0))
	}
}

func (p *packer) layers(layers []model.Layer) {
	if len(layers) > draw.MaxLayers {
		p.fail(fmt.Errorf("it has %d layers, but %d is the most", len(layers), draw.MaxLayers))
		return
	}
	for i, layer := range layers {
		if layer.Map == nil || layer.Mode > model.LayerBlend {
			p.fail(fmt.Errorf("layer %d has no map, or an unknown mode", i))
			return
		}
		role := draw.FirstLayer + draw.Role(i)
		p.addMap(role, layer.Map, texture.MipOptions{Kind: texture.KindColor})
		p.look.Maps[role] |= uint32(layer.Mode) << draw.MapLayerModeShift
	}
}

// projection returns its bits of a map's code.
func (p *packer) projection(projection *model.Projection) uint32 {
	if projection == nil {
		return 0
	}
	if projection.Kind > model.ProjectReflection || projection.Size < 0 {
		p.fail(errors.New("a map's projection has an unknown Kind or a negative Size"))
		return 0
	}
	p.trait(draw.ObjectSpace, true)
	shrink := 1 / cmp.Or(projection.Size, 1)
	into := math32.Compose(math32.Vector3{}, projection.Rotation.Normalize().Inverse(), math32.Vec3(shrink, shrink, shrink)).
		Mul(math32.Translation(projection.Center.Negate()))
	p.extra(into.Row(0), into.Row(1), into.Row(2))
	return uint32(projection.Kind+1) << draw.MapProjectionShift
}

// bombing returns its bits of a map's code.
func (p *packer) bombing(b *procedural.Bombing, normals bool) uint32 {
	if b == nil {
		return 0
	}
	p.fail(b.Validate())
	ids := withSeed(float32(b.Mode), b.Seed, 0)
	if normals || b.Normals {
		ids.W = 1
	}
	p.extra(ids, math32.Vec4(b.Size, b.Density, b.Shrink, b.Rotation))
	return draw.MapBombed
}
