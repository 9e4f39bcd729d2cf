package env

import (
	"context"
	"errors"
	"slices"

	"github.com/relief/relief/internal/half"
	"github.com/relief/relief/math32"
)

var errTooBright = errors.New("the environment as a whole is brighter than half floats can hold (65504): scale it down")

func brightest(c math32.Color) float32 { return max(c.R, c.G, c.B) }

// fitHalves widens whatever is too bright for half floats until it fits, with
// its energy and its colour kept.
func (c cube) fitHalves(ctx context.Context) error {
	for i := range c.texels {
		if brightest(c.texels[i]) <= half.Max {
			continue
		}
		centre, _ := c.centre(i)
		for radius, fits := c.pitch(), false; !fits; radius *= 1.2 {
			if radius > 4*math32.Pi {
				return errTooBright
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			centre, fits = c.spill(append(c.within(centre, radius), i))
		}
	}
	return nil
}

// spill shares what some of the texels have too much among those that have
// room, if there is enough room. It returns the centre of that excess.
func (c cube) spill(texels []int) (centre math32.Vector3, fits bool) {
	slices.Sort(texels)
	texels = slices.Compact(texels)
	var excess patchSum
	var room float32
	for _, i := range texels {
		direction, area := c.centre(i)
		if level := brightest(c.texels[i]); level > half.Max {
			excess.add(patch{direction, area, c.texels[i].Scale((level - half.Max) / level * area)})
		} else {
			room += (half.Max - level) * area
		}
	}
	if brightest(excess.energy) > room {
		return excess.patch().centre, false
	}
	full := math32.RGB(half.Max, half.Max, half.Max)
	for _, i := range texels {
		texel := c.texels[i]
		if level := brightest(texel); level > half.Max {
			texel = texel.Scale(half.Max / level)
		} else {
			texel = texel.Add(excess.energy.Scale((half.Max - level) / room))
		}
		c.texels[i] = darker(texel, full) // Rounding may have gone over.
	}
	return excess.patch().centre, true
}
