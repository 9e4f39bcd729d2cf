// Package raster makes textures texel by texel, on all cores.
package raster

import (
	"context"
	"fmt"
	"sync"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// New returns a texture with one level of zeros, a volume unless depth is 0.
// The limits also count scratch, the bytes a texel that the caller will need.
func New(format texture.Format, width, height, depth, scratch int, l limits.Limits) (*texture.Texture, error) {
	switch {
	case format.Channels() == 0 || format.Compressed():
		return nil, fmt.Errorf("cannot draw in %v: choose an uncompressed format", format)
	case depth < 0:
		return nil, fmt.Errorf("depth %d is negative", depth)
	case depth > l.OrDefault().ImageSide:
		return nil, fmt.Errorf("depth %d is %w of %d texels a side", depth, limits.ErrExceeded, l.OrDefault().ImageSide)
	}
	size := claim.Image{Width: width, Height: height, Count: int64(depth), TexelBytes: float64(format.Size(1, 1) + scratch)}
	if err := size.Check(l); err != nil {
		return nil, err
	}
	t := &texture.Texture{Format: format, Width: width, Height: height, Depth: depth}
	t.AddLevel()
	return t, nil
}

// CheckSource returns an error unless t is a flat image whose texels can be read.
func CheckSource(t *texture.Texture) error {
	switch err := t.Validate(); {
	case err != nil:
		return err
	case t.Format.Compressed():
		return fmt.Errorf("the texture is %v: decode it first", t.Format)
	case t.ImageCount(0) > 1:
		return fmt.Errorf("the texture has %d images, but must be a single flat one", t.ImageCount(0))
	}
	return nil
}

// Fill sets each texel of level 0 to a linear colour, and returns t unless it is
// cancelled. Progress, which may be nil, counts rows.
func Fill(ctx context.Context, t *texture.Texture, progress func(done, total int), color func(x, y, z int) math32.Color4) (*texture.Texture, error) {
	rows := t.Height * t.ImageCount(0)
	advance := Counter(rows, progress)
	err := parallel.For(ctx, rows, func(i int) {
		y, z := i%t.Height, i/t.Height
		row := make([]math32.Color4, t.Width)
		for x := range row {
			row[x] = color(x, y, z)
		}
		t.Format.Encode(t.Row(0, z, y), row)
		advance(1)
	})
	if err != nil {
		return nil, err
	}
	return t, nil
}

// Counter returns a function by which goroutines add to the work that is done.
// It tells progress, which may be nil, one call at a time.
func Counter(total int, progress func(done, total int)) (advance func(n int)) {
	if progress == nil {
		return func(int) {}
	}
	var mu sync.Mutex
	done := 0
	return func(n int) {
		mu.Lock()
		defer mu.Unlock()
		done += n
		progress(done, total)
	}
}

// Premultiplied returns c with its colour weighted by its alpha, for blending.
func Premultiplied(c math32.Color4) math32.Color4 { return c.RGB().Scale(c.A).WithAlpha(c.A) }

// Straight undoes Premultiplied. With no alpha there is no colour.
func Straight(c math32.Color4) math32.Color4 {
	if c.A < 1e-9 {
		return math32.Color4{}
	}
	return c.RGB().Scale(1 / c.A).WithAlpha(c.A)
}
