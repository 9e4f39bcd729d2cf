package jpeg

import (
	"context"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/texture"
)

func (f *frame) format() texture.Format {
	if len(f.components) == 1 {
		return texture.R8
	}
	return texture.RGBA8SRGB
}

// picture turns what the scans have left into texels.
func (d *decoder) picture(ctx context.Context) (*texture.Texture, error) {
	for i := range d.components {
		c := &d.components[i]
		err := parallel.For(ctx, len(c.blocks)/c.stride, func(y int) {
			for x := range c.stride {
				c.reconstruct(&c.blocks[y*c.stride+x], x, y)
			}
		})
		if err != nil {
			return nil, err
		}
		c.blocks, c.nonzero = nil, nil
	}
	t := texture.New(d.format(), d.width, d.height)
	const rowsPerJob = 128
	return t, parallel.Ranges(ctx, d.height, rowsPerJob, func(start, end int) {
		var rows [4][]byte
		buffers := make([]byte, len(d.components)*(d.width+1))
		for y := start; y < end; y++ {
			for i := range d.components {
				rows[i] = d.upsample(&d.components[i], y, buffers[i*(d.width+1):][:d.width+1])[:d.width]
			}
			d.combine(t.Row(0, 0, y), rows)
		}
	})
}

// upsample returns a component's samples for row y of the image, perhaps in
// buffer. Halved axes are interpolated, and for rarer ratios samples are repeated.
func (f *frame) upsample(c *component, y int, buffer []byte) []byte {
	near := c.row(y * c.down / f.mostDown)
	far := near
	if f.mostDown == 2*c.down {
		far = c.row(y/2 - 1 + y%2*2)
	}
	switch {
	case f.mostAcross == c.across && f.mostDown != 2*c.down:
		return near
	case f.mostAcross == 2*c.across:
		double(buffer, near, far)
	case f.mostAcross == c.across:
		for x := range near {
			buffer[x] = byte((3*int(near[x]) + int(far[x]) + 1 + y%2) >> 2)
		}
	default:
		for x := range f.width {
			buffer[x] = near[x*c.across/f.mostAcross]
		}
	}
	return buffer
}

// isYCbCr reports whether the first three components are luma and chroma.
func (d *decoder) isYCbCr() bool {
	c := d.components
	switch {
	case len(c) == 3 && d.jfif:
		return true
	case d.adobe:
		return d.adobeTransform != 0
	}
	return len(c) == 3 && [3]byte{c[0].id, c[1].id, c[2].id} != [3]byte{'R', 'G', 'B'}
}

// combine makes a row of texels from a row of each component.
func (d *decoder) combine(dst []byte, rows [4][]byte) {
	if len(d.components) == 1 {
		copy(dst, rows[0])
		return
	}
	var invert byte
	if d.isYCbCr() {
		fromYCbCr(dst, rows[0], rows[1], rows[2])
		invert = 0xff
	} else {
		for x := range d.width {
			dst[4*x], dst[4*x+1], dst[4*x+2], dst[4*x+3] = rows[0][x], rows[1][x], rows[2][x], 0xff
		}
	}
	// CMYK is stored as the light that each ink lets through, but YCCK codes the inks themselves.
	for x, black := range rows[3] {
		for i := 4 * x; i < 4*x+3; i++ {
			dst[i] = byte((int(dst[i]^invert)*int(black) + 127) / 255)
		}
	}
}
