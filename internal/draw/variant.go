// Package draw is the language between engine and passes: meshes and materials
// on the GPU, lists of draws, and the Go twins of what the shaders read.
package draw

import "slices"

// Geometry says which vertex attributes a draw has, and what moves them.
// These bits, and the others in this file, are those of shaders/include/variant.glsl.
type Geometry uint32

// The bits of Geometry.
const (
	Normals Geometry = 1 << iota
	Tangents
	Colors
	Skin
	Skin8
	Rigid
	Morph
	Deform
	Wire
	Mirrored
	// Backs and Fronts each draw one side of a double-sided surface. Shaders do not see them.
	Backs
	Fronts

	uvShift          = 12
	uvMask  Geometry = 15 << uvShift
)

// UVSets returns the bits for a number of uv sets.
func UVSets(count int) Geometry { return Geometry(count) << uvShift }

func (g Geometry) uvSets() int { return int(g & uvMask >> uvShift) }

// Traits are a material's switches.
type Traits uint32

// The bits of Traits.
const (
	Mask Traits = 1 << iota
	Blend
	DoubleSided
	Unlit
	Flat
	HeightNormals
	Parallax
	Displaced
	ObjectSpace
	Custom
	ShadowCatcher
)

// Lighting is what a view's light consists of, and how it is shown.
type Lighting uint32

// The bits of Lighting. The lowest three count the suns.
const (
	ShadowedSun        Lighting = 1 << 3 // Shifted by the sun's index.
	SoftSun            Lighting = 1 << 7 // Likewise.
	Lamps              Lighting = 1 << 11
	LampShadows        Lighting = 1 << 12
	Occlusion          Lighting = 1 << 13
	UniformEnvironment Lighting = 1 << 14
	Coverage           Lighting = 1 << 15

	curveShift = 16
	debugShift = 20

	// sunsOnly keeps what the occluder pass and the sky need.
	sunsOnly = 1<<7 - 1 | UniformEnvironment
)

// Curve is a tone map.
type Curve uint32

// The curves.
const (
	KeepRadiance Curve = iota
	Neutral
	ACES
	Clip
)

// With returns l with a tone map and a debug view.
func (l Lighting) With(curve Curve, debugView int) Lighting {
	return l | Lighting(curve)<<curveShift | Lighting(debugView)<<debugShift
}

// KeepingRadiance returns l with no tone map.
func (l Lighting) KeepingRadiance() Lighting { return l &^ (3 << curveShift) }

// Suns returns how many suns there are.
func (l Lighting) Suns() int { return int(l & 7) }

// Curve returns l's tone map.
func (l Lighting) Curve() Curve { return Curve(l >> curveShift & 3) }

// ForSky returns l without what the sky does not depend on.
func (l Lighting) ForSky() Lighting { return (l & (7 | UniformEnvironment)).With(l.Curve(), 0) }

// Feature indexes Look.Features.
type Feature int

// The features that have numbers of their own.
const (
	Specular Feature = iota
	Glossiness
	Clearcoat
	Transmission
	Solid
	Volume
	features
)

// Role indexes Look.Maps.
type Role int

// The roles that a map can play.
const (
	BaseColorMap Role = iota
	MetallicRoughnessMap
	NormalMap
	OcclusionMap
	EmissiveMap
	HeightMap
	VectorMap
	SpecularMap
	SpecularColorMap
	GlossinessMap
	ClearcoatMap
	ClearcoatRoughnessMap
	ClearcoatNormalMap
	TransmissionMap
	ThicknessMap
	FirstLayer
	roles = FirstLayer + MaxLayers
)

// MaxLayers is how many layers a material can have, and MaxUVSets how many uv sets a mesh.
const (
	MaxLayers = 8
	MaxUVSets = 8
)

// The bits of a map's code, as in shaders/include/material.glsl. The lowest five are its slot.
const (
	MapUVSetShift      = 5
	MapProjectionShift = 8
	MapTransformed     = 1 << 11
	MapBicubic         = 1 << 12
	MapBombed          = 1 << 13
	MapTwoChannels     = 1 << 14
	MapLayerModeShift  = 16
	MapExtraShift      = 20
	MapPresent         = 1 << 31
)

// Look is all of a material that is compiled into its shaders. Materials that
// differ only in numbers and textures have equal looks, and share pipelines.
type Look struct {
	Traits     Traits
	MapCount   uint32
	ExtraCount uint32
	// Features gives where each feature's numbers start among the extras, or 0 if it is off.
	Features [features]uint32
	Maps     [roles]uint32
	// Program is set for a material with a shader of its own.
	Program *Program
}

// Translucent reports whether the look must be drawn after what is behind it.
func (l *Look) Translucent() bool { return l.Traits&Blend != 0 || l.Features[Transmission] != 0 }

// SeenThroughItself reports whether a body's far side shows through its near one.
func (l *Look) SeenThroughItself() bool { return l.Traits&(Blend|DoubleSided) == Blend|DoubleSided }

// CutsShadow reports whether the look's shadow depends on its alpha.
func (l *Look) CutsShadow() bool { return l.Traits&(Mask|Blend) != 0 || l.Discards() }

// Discards reports whether a game's shader cuts holes in the look.
func (l *Look) Discards() bool { return l.Program != nil && l.Program.discards }

// reduced returns the look with only its colour and displacement,
// which is all that shadows and occluders show.
func (l *Look) reduced() Look {
	r := *l
	r.Traits &^= HeightNormals | Parallax
	r.Features = [features]uint32{Solid: l.Features[Solid], Volume: l.Features[Volume]}
	for role := range FirstLayer {
		displaces := l.Traits&Displaced != 0 && (role == HeightMap || role == VectorMap)
		if role != BaseColorMap && !displaces {
			r.Maps[role] = 0
		}
	}
	return r
}

// ChoosesOwnLevels reports whether a map is read at a level, or with gradients, that its uvs do not give.
func (l *Look) ChoosesOwnLevels() bool {
	return l.Traits&(Parallax|Displaced) != 0 || slices.ContainsFunc(l.Maps[:], func(code uint32) bool { return code&(7<<MapProjectionShift|MapBombed) != 0 })
}

func (l *Look) usesUVs() bool { return l.Maps != [roles]uint32{} || l.Program != nil }

// constants lists the specialization constants by their ids.
func (l *Look) constants(geometry Geometry, lighting Lighting) []uint32 {
	list := []uint32{uint32(geometry), uint32(l.Traits), uint32(lighting), max(l.MapCount, 1), max(l.ExtraCount, 1)}
	return append(append(list, l.Features[:]...), l.Maps[:]...)
}
