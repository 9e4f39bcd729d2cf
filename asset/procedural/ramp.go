package procedural

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Stop is a linear colour at a place from 0 to 1 along a Ramp.
type Stop struct {
	Position float32
	Color    math32.Color4
}

// Ramp is a 1D texture: stops in order of position, blended in linear light and
// weighted by alpha. Two stops at one position make a sharp edge.
type Ramp []Stop

// Validate returns an error if r is empty, or names its first impossible stop.
func (r Ramp) Validate() error {
	if len(r) == 0 {
		return errors.New("a ramp needs a stop")
	}
	var previous float32
	for i, stop := range r {
		if err := cmp.Or(within("its position", stop.Position, previous, 1), finite("it", stop.Color)); err != nil {
			return fmt.Errorf("stop %d of the ramp: %w", i+1, err)
		}
		previous = stop.Position
	}
	return nil
}

// At returns the colour at x. The first and last stops reach on outward. An
// empty ramp is transparent.
func (r Ramp) At(x float32) math32.Color4 {
	next := slices.IndexFunc(r, func(s Stop) bool { return s.Position > x })
	switch {
	case len(r) == 0:
		return math32.Color4{}
	case next < 0:
		return r[len(r)-1].Color
	case next == 0:
		return r[0].Color
	}
	a, b := r[next-1], r[next]
	return raster.Straight(raster.Premultiplied(a.Color).Lerp(raster.Premultiplied(b.Color), (x-a.Position)/(b.Position-a.Position)))
}

// Texture draws r from left to right. Here a Height of 0 means 1, and Tile and
// the options' own Ramp play no part. A format of one channel holds red.
func (r Ramp) Texture(ctx context.Context, options Options) (*texture.Texture, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	options.Height = cmp.Or(options.Height, 1)
	t, err := options.newTexture(0)
	if err != nil {
		return nil, err
	}
	return raster.Fill(ctx, t, options.Progress, func(x, _, _ int) math32.Color4 {
		return r.At((float32(x) + 0.5) / float32(t.Width))
	})
}
