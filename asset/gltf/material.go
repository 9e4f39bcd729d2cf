package gltf

import (
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// material returns the material that an index refers to, or glTF's default
// one if it is absent.
func (r *reader) material(index *value) *model.Material {
	return once(r.materials, r.entry("materials", index), func(source *value) *model.Material {
		m := &model.Material{}
		binding{source, r, nil}.material(m)
		r.doc.materials[m] = index.Int(noIndex)
		return m
	})
}

const noIndex = -1

func (b binding) material(m *model.Material) {
	b.name(&m.Name)
	b.flag("doubleSided", &m.DoubleSided)
	bindChoice(b, "alphaMode", &m.Alpha, "OPAQUE", "MASK", "BLEND")
	if b.reader != nil || m.Alpha == model.Mask {
		b.number("alphaCutoff", &m.AlphaCutoff, 0.5)
	}
	// The older workflow has the base colour in its extension, and leaves the
	// usual members to readers that lack it.
	if !feature(b, extSpecularGlossiness, &m.SpecularGlossiness, func(b binding, s *model.SpecularGlossiness) {
		b.baseColor("diffuseFactor", "diffuseTexture", m)
		b.color("specularFactor", 1, &s.Specular)
		b.fraction("glossinessFactor", &s.Glossiness, 1)
		b.texture("specularGlossinessTexture", &s.Map)
	}) {
		b.metallicRoughness(m)
	}
	b.scaledTexture("normalTexture", &m.NormalMap, "scale", &m.NormalScale)
	b.scaledTexture("occlusionTexture", &m.OcclusionMap, "strength", &m.OcclusionStrength)
	b.emission(m)
	if _, unlit := b.extension(extUnlit, m.Unlit); b.reader != nil {
		m.Unlit = unlit
	}
	b.indexOfRefraction(&m.IOR)
	feature(b, extSpecular, &m.Specular, binding.specular)
	feature(b, extClearcoat, &m.Clearcoat, binding.clearcoat)
	feature(b, extHeight, &m.Relief, binding.relief)
	if feature(b, extTransmission, &m.Transmission, binding.transmission) {
		b.volume(m.Transmission)
	}
}

// feature binds an extension to an optional part of a material, and reports
// whether it is there.
func feature[T any](b binding, name string, field **T, bind func(binding, *T)) bool {
	extension, there := b.extension(name, *field != nil)
	if there {
		if *field == nil {
			*field = new(T)
		}
		bind(extension, *field)
	}
	return there
}

func (b binding) baseColor(factorKey, textureKey string, m *model.Material) {
	color, alpha := m.BaseColor.RGB(), m.BaseColor.A
	if b.color(factorKey, 1, &color, &alpha); b.reader != nil {
		m.BaseColor = color.WithAlpha(alpha)
	}
	b.texture(textureKey, &m.BaseColorMap)
}

func (b binding) metallicRoughness(m *model.Material) {
	const key = "pbrMetallicRoughness"
	had, pbr := b.object.Get(key) != nil, b.child(key)
	pbr.baseColor("baseColorFactor", "baseColorTexture", m)
	pbr.fraction("metallicFactor", &m.Metallic, 1)
	pbr.fraction("roughnessFactor", &m.Roughness, 1)
	pbr.texture("metallicRoughnessTexture", &m.MetallicRoughnessMap)
	if b.writer != nil && !had {
		b.object.DeleteEmpty(key)
	}
}

// emission binds a radiance to a colour of at most 1 and a strength.
func (b binding) emission(m *model.Material) {
	b.texture("emissiveTexture", &m.EmissiveMap)
	var color math32.Color
	stored := binding{object: b.object}
	stored.color("emissiveFactor", 0, &color)
	strength := float32(b.object.Get("extensions", extEmissiveStrength, "emissiveStrength").Float(1))
	radiance := color.Scale(strength)
	if !math32.Vec3(radiance.R, radiance.G, radiance.B).IsFinite() {
		b.object.Failf("the emissive colour is not finite")
	}
	if b.reader != nil {
		m.Emissive = radiance
	}
	if m.Emissive == radiance {
		return
	}
	strength = max(m.Emissive.R, m.Emissive.G, m.Emissive.B, 1)
	b.color("emissiveFactor", 0, &math32.Color{R: m.Emissive.R / strength, G: m.Emissive.G / strength, B: m.Emissive.B / strength})
	if extension, there := b.extension(extEmissiveStrength, strength > 1); there {
		extension.number("emissiveStrength", &strength, 1)
	}
}

func (b binding) indexOfRefraction(field *float32) {
	// glTF's 0 stands for an infinite index, and a Material's for the default.
	const infinite = 1e6
	extension, there := b.extension(extIOR, *field != 0)
	if !there {
		return
	}
	ior := *field
	if ior == infinite {
		ior = 0
	}
	if extension.number("ior", &ior, 1.5); b.reader != nil {
		if *field = ior; ior == 0 {
			*field = infinite
		}
	}
}

func (b binding) specular(s *model.Specular) {
	b.fraction("specularFactor", &s.Strength, 1)
	b.texture("specularTexture", &s.StrengthMap)
	b.numbers("specularColorFactor", 1, &s.Color.R, &s.Color.G, &s.Color.B)
	b.texture("specularColorTexture", &s.ColorMap)
}

func (b binding) clearcoat(c *model.Clearcoat) {
	b.fraction("clearcoatFactor", &c.Strength, 0)
	b.texture("clearcoatTexture", &c.StrengthMap)
	b.fraction("clearcoatRoughnessFactor", &c.Roughness, 0)
	b.texture("clearcoatRoughnessTexture", &c.RoughnessMap)
	b.scaledTexture("clearcoatNormalTexture", &c.NormalMap, "scale", &c.NormalScale)
}

func (b binding) transmission(t *model.Transmission) {
	b.fraction("transmissionFactor", &t.Strength, 0)
	b.texture("transmissionTexture", &t.StrengthMap)
}

func (b binding) volume(t *model.Transmission) {
	volume, there := b.extension(extVolume, b.has(extVolume) || t.Thickness != 0 || t.ThicknessMap != nil || t.AttenuationDistance != 0)
	if there || b.reader != nil {
		volume.number("thicknessFactor", &t.Thickness, 0)
		volume.texture("thicknessTexture", &t.ThicknessMap)
		volume.color("attenuationColor", 1, &t.AttenuationColor)
		volume.positive("attenuationDistance", &t.AttenuationDistance)
	}
}

func (b binding) relief(r *model.Relief) {
	checkVersion(b.object)
	mode := r.Mode
	if mode == model.ReliefFlat || mode == model.ReliefNormal {
		b.writer.lost.Addf("%s: the relief modes flat and normal, which become bump", b.object.Path())
		mode = model.ReliefBump
	}
	if bindChoice(b, "mode", &mode, "parallax", "", "bump", "", "displace"); b.reader != nil {
		r.Mode = mode
	}
	b.number("depth", &r.Depth, 0)
	b.texture("heightTexture", &r.HeightMap)
	b.texture("vectorTexture", &r.VectorMap)
}
