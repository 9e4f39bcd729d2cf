package texture

import "github.com/relief/relief/math32"

// Wrap says what lies outside a texture along one axis.
type Wrap uint8

// The wrap modes.
const (
	Repeat Wrap = iota // The texture again.
	Mirror             // The texture again, reversed every other time.
	Clamp              // The texel at the edge.
	Border             // The sampler's border colour.
)

// Filter says how the texels of one level are blended.
type Filter uint8

// The filters.
const (
	Bilinear Filter = iota // The four nearest texels.
	Nearest                // The nearest texel.
	Bicubic                // A Catmull-Rom spline through the sixteen nearest texels.
)

// MipMode says how mip levels are chosen.
type MipMode uint8

// The mip modes.
const (
	MipLinear  MipMode = iota // Blend the two nearest levels.
	MipNearest                // Take the nearest level.
	MipNone                   // Always take level 0.
)

// Sampler says how a texture is read, on the CPU and on the GPU alike. The zero
// value repeats and filters trilinearly.
type Sampler struct {
	WrapU, WrapV, WrapW Wrap
	// Mag filters where a texel covers more than a pixel, and Min elsewhere.
	Mag, Min Filter
	Mip      MipMode
	// Anisotropy is the most samples along a slanted footprint, up to 16. 1
	// turns it off. 0 is off on the CPU, and the renderer's default on the GPU.
	Anisotropy int
	// BorderColor is linear.
	BorderColor math32.Color4
}
