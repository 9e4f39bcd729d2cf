package model

import "github.com/relief/relief/math32"

// ReliefMode says how a height map is shown.
type ReliefMode uint8

// The relief modes. Normal, parallax and displacement take their normals from
// the material's normal map, or from the heights if it has none.
const (
	ReliefParallax ReliefMode = iota // Marches the heights along the view and light rays.
	ReliefFlat                       // Ignores the height map and the normal map.
	ReliefBump                       // Tilts the normal by the heights' slope.
	ReliefNormal                     // Tilts the normal by the normal map.
	ReliefDisplace                   // Moves the surface, and so its outline and shadow.
)

// Relief gives a surface depth (RELIEF_materials_height).
type Relief struct {
	Mode ReliefMode
	// HeightMap has height in red. White lies on the mesh, and black Depth below it.
	HeightMap *Map
	// Depth is in the mesh's own units, however the uvs are scaled.
	Depth float32
	// VectorMap, if set, takes HeightMap's place in ReliefDisplace. A texel c
	// moves the surface by Depth·(2c - 1) along tangent, bitangent and normal.
	VectorMap *Map
}

// Specular scales and tints a non-metal's reflection (KHR_materials_specular).
type Specular struct {
	Strength float32
	// StrengthMap is read from alpha.
	StrengthMap *Map
	Color       math32.Color
	ColorMap    *Map
}

// SpecularGlossiness takes the place of metalness and roughness, and makes the
// base colour a diffuse colour (KHR_materials_pbrSpecularGlossiness).
type SpecularGlossiness struct {
	Specular   math32.Color
	Glossiness float32
	// Map has the specular colour in RGB and the glossiness in alpha.
	Map *Map
}

// Clearcoat is a layer of varnish (KHR_materials_clearcoat).
type Clearcoat struct {
	Strength float32
	// StrengthMap is read from red.
	StrengthMap *Map
	Roughness   float32
	// RoughnessMap is read from green.
	RoughnessMap *Map
	NormalMap    *Map
	NormalScale  float32
}

// Transmission lets light through, as glass does (KHR_materials_transmission
// and KHR_materials_volume).
type Transmission struct {
	Strength float32
	// StrengthMap is read from red.
	StrengthMap *Map
	// Thickness is in the mesh's units. With 0 the wall is thin and bends no light.
	Thickness float32
	// ThicknessMap is read from green.
	ThicknessMap *Map
	// AttenuationColor is what white light becomes over AttenuationDistance
	// metres inside. With a distance of 0 nothing is absorbed.
	AttenuationColor    math32.Color
	AttenuationDistance float32
}

// LayerMode says how a layer joins the colour under it.
type LayerMode uint8

// The layer modes.
const (
	LayerMultiply LayerMode = iota // As a detail or light map does.
	LayerAdd                       // Brightens.
	LayerBlend                     // Covers by its alpha, as a label does.
)

// Layer is one more texture on a material's base colour.
type Layer struct {
	Map  *Map
	Mode LayerMode
}
