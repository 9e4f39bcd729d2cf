package env

import (
	"context"
	"slices"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/half"
	"github.com/relief/relief/math32"
)

// rowsPerJob is enough work to be worth handing to another core.
const rowsPerJob = 16

// eachRow calls body with the bytes in t of each row of a's projection, and
// with room for its texels.
func (a arrangement) eachRow(ctx context.Context, t *texture.Texture, body func(row int, stored []byte, backward bool, buffer []math32.Color4)) error {
	width, height := a.projection.extent()
	return parallel.Ranges(ctx, height, rowsPerJob, func(start, end int) {
		buffer := make([]math32.Color4, width)
		for row := start; row < end; row++ {
			at, y := place{}, row
			if a.net != nil {
				at, y = a.net.faces[row/width], row%width
			}
			if at.upsideDown {
				y = width - 1 - y
			}
			body(row, t.Row(0, at.image, at.row*width+y)[t.Format.Size(at.column*width, 1):], at.upsideDown, buffer)
		}
	})
}

// leftHanded reports whether a's faces must be flipped on their way to or from
// the world. Faces that join up as a cube map's do, and look right from inside,
// belong to a left-handed world.
func (a arrangement) leftHanded() bool { return a.net != nil && a.layout != Cube }

// read returns the light in level 0 of t, and its mirror image if asked.
func (a arrangement) read(ctx context.Context, t *texture.Texture, mirror bool) (picture, error) {
	p := newPicture(a.projection)
	grey := t.Format.Channels() == 1
	err := a.eachRow(ctx, t, func(row int, stored []byte, backward bool, buffer []math32.Color4) {
		t.Format.Decode(buffer, stored)
		if backward || mirror && a.net == nil {
			slices.Reverse(buffer)
		}
		texels := p.texels[row*len(buffer):]
		for x, c := range buffer {
			if grey {
				c.G, c.B = c.R, c.R
			}
			texels[x] = math32.RGB(radiance(c.R), radiance(c.G), radiance(c.B))
		}
	})
	if a.net != nil && mirror != a.leftHanded() {
		cube{cubeMap{a.size}, p.texels}.flipZ()
	}
	return p, err
}

// radiance takes what cannot be light as black, and infinity, which is what a
// sun becomes in half floats, as the largest of those.
func radiance(x float32) float32 {
	// No file of real light comes near this, and sums of it still fit a float32.
	const most = 1e15
	switch {
	case x > 0 && x <= most:
		return x
	case x > most && math32.IsFinite(x):
		return most
	case x > most:
		return half.Max
	}
	return 0
}

// write stores p, which it uses up, as level 0 of t.
func (a arrangement) write(ctx context.Context, t *texture.Texture, p picture) error {
	if a.leftHanded() {
		cube{cubeMap{a.size}, p.texels}.flipZ()
	}
	return a.eachRow(ctx, t, func(row int, stored []byte, _ bool, buffer []math32.Color4) {
		encode(t.Format, stored, p.texels[row*len(buffer):], buffer)
	})
}

// encode stores as many texels as buffer holds.
func encode(format texture.Format, stored []byte, texels []math32.Color, buffer []math32.Color4) {
	for x := range buffer {
		buffer[x] = texels[x].WithAlpha(1)
	}
	format.Encode(stored, buffer)
}

// addLevel appends c, which it may change to fit half floats, to a cube texture.
func (c cube) addLevel(ctx context.Context, t *texture.Texture) error {
	if err := c.fitHalves(ctx); err != nil {
		return err
	}
	t.AddLevel()
	level := t.Levels[len(t.Levels)-1]
	return parallel.Ranges(ctx, 6*c.size, rowsPerJob, func(start, end int) {
		buffer := make([]math32.Color4, c.size)
		for row := start; row < end; row++ {
			encode(t.Format, level[t.Format.Size(c.size, row):], c.texels[row*c.size:], buffer)
		}
	})
}
