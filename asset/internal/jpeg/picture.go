package jpeg

import (
	"context"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/pages"
)

func (f *frame) format() texture.Format {
	if len(f.components) == 1 {
		return texture.R8
	}
	return texture.RGBA8SRGB
}

// picture returns the texels that the scans have left.
func (d *decoder) picture(ctx context.Context) (*texture.Texture, error) {
	if d.texels != nil {
		return d.texels, nil
	}
	t := texture.New(d.format(), d.width, d.height)
	const unitRowsPerJob = 32
	err := parallel.Ranges(ctx, d.unitsDown, unitRowsPerJob, func(start, end int) {
		b := d.newBand(t)
		for unitRow := max(start-1, 0); unitRow < end; unitRow++ {
			for i := range b.planes {
				b.planes[i].reconstructKept(unitRow)
			}
			if unitRow >= start {
				b.store(unitRow)
			}
		}
	})
	for _, c := range d.components {
		pages.Release(geom.Cast[byte](c.blocks))
	}
	return t, err
}

// band turns rows of units into texels. It holds only the samples of the last
// two, which stay in the cache.
type band struct {
	*decoder
	planes []plane
	result *texture.Texture
}

// plane is a band's part of a component.
type plane struct {
	*component
	samples []byte
	wide    []byte // A row, once it is upsampled.
}

func (d *decoder) newBand(result *texture.Texture) *band {
	b := &band{decoder: d, result: result}
	for i := range d.components {
		c := &d.components[i]
		b.planes = append(b.planes, plane{c, make([]byte, 2*64*c.stride*c.down), make([]byte, d.width+1)})
	}
	return b
}

// store writes the texels of a row of units. Its last ones are blended with the
// next row, and so wait for that.
func (b *band) store(unitRow int) {
	start, end := max(8*b.mostDown*unitRow-1, 0), 8*b.mostDown*(unitRow+1)-1
	if unitRow == b.unitsDown-1 {
		end = b.height
	}
	var rows [4][]byte
	for y := start; y < end; y++ {
		for i := range b.planes {
			rows[i] = b.upsample(&b.planes[i], y)[:b.width]
		}
		b.combine(b.result.Row(0, 0, y), rows)
	}
}

// blockRow returns the samples from the start of a row of blocks.
func (p *plane) blockRow(y int) []byte { return p.samples[y%(2*p.down)*64*p.stride:] }

// row returns the samples of a row, or of the nearest one that there is.
func (p *plane) row(y int) []byte {
	y = min(max(y, 0), p.height-1)
	return p.blockRow(y / 8)[y%8*8*p.stride:][:p.width]
}

// reconstruct stores the samples of the block in column x of a blockRow. A flat
// block is one with no coefficient but its first.
func (p *plane) reconstruct(row []byte, x int, b *block, flat bool) {
	if flat {
		inverseFlat(row[8*x:], 8*p.stride, b[0], p.quantization[0])
	} else {
		inverseDCT(row[8*x:], 8*p.stride, b, p.quantization)
	}
}

func (p *plane) reconstructKept(unitRow int) {
	for y := unitRow * p.down; y < (unitRow+1)*p.down; y++ {
		row := p.blockRow(y)
		for x := range p.stride {
			i := y*p.stride + x
			p.reconstruct(row, x, &p.blocks[i], p.nonzero[i] == 0)
		}
	}
}

// upsample returns a component's samples for row y of the image. Halved axes are
// interpolated, and for rarer ratios samples are repeated.
func (f *frame) upsample(c *plane, y int) []byte {
	near, buffer := c.row(y*c.down/f.mostDown), c.wide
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
