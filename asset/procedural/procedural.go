// Package procedural makes textures from a seed: noise, marble and wood,
// scattered stamps, fields with a given spectrum, and ramps.
//
// [Solid] and [Bombing] also run in the renderer's shaders. They rest on one
// 32-bit hash and no tables, so both sides draw the same picture.
package procedural

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Options say what texture to make. It has one level, is one unit wide, and
// has square texels.
type Options struct {
	// Width of 0 means 512, and Height of 0 means Width.
	Width, Height int
	// Depth, if it is not 0, makes a volume of so many slices.
	Depth int
	// Format must be uncompressed. 0 means RGBA8SRGB. A format of one channel
	// holds a pattern's value as it is, with no colours: use R16 for heights.
	Format texture.Format
	// Tile makes opposite sides match. It may stretch the pattern a little.
	Tile bool
	// Ramp, if it is not empty, colours the value of a Solid or a Spectrum.
	Ramp   Ramp
	Limits limits.Limits
	// Progress, if it is not nil, is told how much is done, by one goroutine at a time.
	Progress func(done, total int)
}

// newTexture returns the empty texture. Scratch is the bytes a texel that making it takes.
func (o *Options) newTexture(scratch int) (*texture.Texture, error) {
	width := cmp.Or(o.Width, 512)
	return raster.New(cmp.Or(o.Format, texture.RGBA8SRGB), width, cmp.Or(o.Height, width), o.Depth, scratch, o.Limits)
}

// palette returns what turns a value from 0 to 1 into a texel.
func (o *Options) palette(low, high math32.Color) (func(value float32) math32.Color4, error) {
	switch {
	case o.Format.Channels() == 1 && len(o.Ramp) > 0:
		return nil, fmt.Errorf("%v holds values, so it takes no ramp", o.Format)
	case o.Format.Channels() == 1:
		return func(value float32) math32.Color4 { return math32.Color4{R: value} }, nil
	case len(o.Ramp) > 0:
		return o.Ramp.At, o.Ramp.Validate()
	}
	return func(value float32) math32.Color4 { return low.Lerp(high, value).WithAlpha(1) }, nil
}

// within returns an error that names a parameter unless it is from low to high.
func within[T int | float32](name string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return fmt.Errorf("%s is %v, but must be from %v to %v", name, value, low, high)
}

func finite(name string, c math32.Color4) error {
	if math32.Vec3(c.R, c.G, c.B).IsFinite() && math32.IsFinite(c.A) {
		return nil
	}
	return errors.New(name + " is not a finite colour")
}

func saturate(x float32) float32 { return math32.Clamp(x, 0, 1) }

func fract(x float32) float32 { return x - math32.Floor(x) }

// smoothstep is GLSL's.
func smoothstep(from, to, x float32) float32 {
	t := saturate((x - from) / (to - from))
	return t * t * (3 - 2*t)
}
