package model

import (
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Material is glTF's metallic-roughness material. Each map multiplies the
// factor beside it. Start from NewMaterial: the zero value is black.
//
// A nil map or feature costs nothing. A material may be edited between frames.
type Material struct {
	Name string

	BaseColor    math32.Color4
	BaseColorMap *Map

	Metallic, Roughness float32
	// MetallicRoughnessMap has roughness in green and metalness in blue.
	MetallicRoughnessMap *Map

	// NormalMap is in tangent space, with green up. If its format has two
	// channels, the third is derived.
	NormalMap   *Map
	NormalScale float32

	// OcclusionMap darkens the environment's light by its red channel.
	OcclusionMap      *Map
	OcclusionStrength float32

	// Emissive is radiance, and may exceed 1.
	Emissive    math32.Color
	EmissiveMap *Map

	Alpha AlphaMode
	// AlphaCutoff is the least alpha that Mask draws.
	AlphaCutoff float32

	// IOR is the index of refraction, which sets how much a non-metal
	// reflects. 0 means 1.5.
	IOR float32

	// DoubleSided draws the backs of triangles too.
	DoubleSided bool
	// Unlit shows the base colour as it is.
	Unlit bool
	// FlatShaded ignores the mesh's normals.
	FlatShaded bool
	// ShadowCatcher shows nothing but the shadows that fall on the surface.
	ShadowCatcher bool

	Relief             *Relief
	Specular           *Specular
	SpecularGlossiness *SpecularGlossiness
	Clearcoat          *Clearcoat
	Transmission       *Transmission
	// Solid and Volume multiply the base colour by a texture that fills the mesh's space.
	Solid  *procedural.Solid
	Volume *Volume
	// Shader changes the surface with a game's own code.
	Shader *Shader
	// Layers are laid over the base colour in order; 8 at most.
	Layers []Layer
}

// NewMaterial returns a white, opaque non-metal of middling roughness.
func NewMaterial() *Material {
	return &Material{BaseColor: math32.RGBA(1, 1, 1, 1), Roughness: 0.5, NormalScale: 1, OcclusionStrength: 1, AlphaCutoff: 0.5}
}

// AlphaMode says what a material's alpha does.
type AlphaMode uint8

// The alpha modes.
const (
	Opaque AlphaMode = iota // Nothing.
	Mask                    // Cuts the surface out where it is below AlphaCutoff.
	Blend                   // Lets what is behind show through.
)

// Map is a texture and the way it is laid on a surface. The texture's format
// decides its colour space.
type Map struct {
	Texture *texture.Texture
	Sampler texture.Sampler
	// UVSet indexes the mesh's uv sets.
	UVSet     int
	Transform UVTransform
	// Projection, if set, makes the uvs in place of UVSet.
	Projection *Projection
	// Bombing, if set, scatters the texture at random.
	Bombing *procedural.Bombing
}

// UVTransform scales uvs, turns them counter-clockwise and then moves them, as
// KHR_texture_transform does. The zero value changes nothing.
type UVTransform struct {
	Offset   math32.Vector2
	Rotation float32
	// Scale means (1, 1) if both components are zero.
	Scale math32.Vector2
}

// Matrix returns t as a matrix on (u, v, 1).
func (t UVTransform) Matrix() math32.Matrix3 {
	scale := t.Scale
	if scale == (math32.Vector2{}) {
		scale = math32.Vec2(1, 1)
	}
	sin, cos := math32.Sin(t.Rotation), math32.Cos(t.Rotation)
	return math32.Matrix3{cos * scale.X, -sin * scale.X, 0, sin * scale.Y, cos * scale.Y, 0, t.Offset.X, t.Offset.Y, 1}
}
