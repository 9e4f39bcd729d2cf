package png

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/relief/relief/asset/texture"
)

// pass is a lattice of texels that is stored as an image of its own.
type pass struct{ x, y, stepX, stepY int }

var (
	wholeImage = []pass{{0, 0, 1, 1}}
	adam7      = []pass{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}
)

func (f *file) readTexels(ctx context.Context, t *texture.Texture) error {
	stream, err := inflate(f.compressed)
	if err != nil {
		return err
	}
	if len(t.Levels[0]) > aheadBuffers*aheadSize {
		ahead := newReadAhead(stream)
		defer ahead.stop()
		stream = ahead
	}
	passes := wholeImage
	if f.Interlace == 1 {
		passes = adam7
	}
	for _, p := range passes {
		if err := f.readPass(ctx, stream, t, p); err != nil {
			return err
		}
	}
	return nil
}

func (f *file) readPass(ctx context.Context, stream io.Reader, t *texture.Texture, p pass) error {
	width := (t.Width - p.x + p.stepX - 1) / p.stepX
	if width == 0 {
		return nil
	}
	length, texelBytes := (width*f.texelBits()+7)/8, t.Format.Size(1, 1)
	filtered, row, above := paddedRow(1+length), paddedRow(length), paddedRow(length)
	expand, texels := f.expander(), make([]byte, width*texelBytes)
	for y := p.y; y < t.Height; y += p.stepY {
		if err := ctx.Err(); err != nil {
			return err
		}
		switch _, err := io.ReadFull(stream, filtered); {
		case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
			return fmt.Errorf("%w at row %d of %d", errTruncated, y+1, t.Height)
		case err != nil:
			return fmt.Errorf("row %d of %d: %w", y+1, t.Height, err)
		case filtered[0] > filterPaeth:
			return fmt.Errorf("row %d of %d: there is no filter %d", y+1, t.Height, filtered[0])
		}
		unfilter(filtered[0], row, filtered[1:], above, (f.texelBits()+7)/8)
		if dst := t.Row(0, 0, y); p.stepX == 1 {
			expand(dst, row)
		} else {
			expand(texels, row)
			for x := range width {
				copy(dst[(p.x+x*p.stepX)*texelBytes:], texels[x*texelBytes:][:texelBytes])
			}
		}
		row, above = above, row
	}
	return nil
}

// expander returns the function that fills dst with the texels of a stored row.
func (f *file) expander() func(dst, row []byte) {
	switch plain := f.transparency == nil; {
	case f.Depth == 8 && plain && (f.ColorType == grey || f.ColorType == rgba):
		return func(dst, row []byte) { copy(dst, row) }
	case f.Depth == 8 && plain && f.ColorType == rgb:
		return addAlpha
	case f.Depth == 16 && plain && (f.ColorType == grey || f.ColorType == rgba):
		return swapBytes
	case f.Depth <= 8 && plain && f.ColorType == grey:
		return f.expandGrey
	case f.Depth <= 8 && (f.ColorType == grey || f.ColorType == indexed):
		colors := f.colors()
		return func(dst, row []byte) {
			for x := range len(dst) / 4 {
				*(*[4]byte)(dst[4*x:]) = colors[f.packed(row, x)]
			}
		}
	}
	return f.expandChannels
}

func swapBytes(dst, row []byte) {
	for i := 0; i < len(dst); i += 2 {
		binary.LittleEndian.PutUint16(dst[i:], binary.BigEndian.Uint16(row[i:]))
	}
}

// packed returns value x of a row of at most 8 bits a texel.
func (f *file) packed(row []byte, x int) byte {
	bit := x * int(f.Depth)
	return row[bit>>3] << (bit & 7) >> ((8 - f.Depth) & 7)
}

// greyStep is what one step of a grey of at most 8 bits is worth in 8.
func (f *file) greyStep() byte { return 0xff / (0xff >> (8 - f.Depth)) }

func (f *file) expandGrey(dst, row []byte) {
	step := f.greyStep()
	for x := range dst {
		dst[x] = f.packed(row, x) * step
	}
}

// colors returns the colour of each index or grey. An index beyond the palette is black.
func (f *file) colors() *[256][4]byte {
	colors := new([256][4]byte)
	for i := range colors {
		c := &colors[i]
		c[3] = 0xff
		if f.ColorType == grey {
			value := byte(i) * f.greyStep()
			c[0], c[1], c[2] = value, value, value
			if i == int(f.transparency[1]) {
				c[3] = 0
			}
			continue
		}
		if 3*i+3 <= len(f.palette) {
			copy(c[:3], f.palette[3*i:])
		}
		if i < len(f.transparency) {
			c[3] = f.transparency[i]
		}
	}
	return colors
}

// expandChannels makes RGBA of grey, grey and alpha, or RGB, in 8 or 16 bits.
func (f *file) expandChannels(dst, row []byte) {
	size, channels := int(f.Depth)/8, channelsOf[f.ColorType]
	for len(dst) > 0 {
		var c [4]uint16
		keyed := f.transparency != nil
		for i := range channels {
			c[i] = uint16(row[0])<<8 | uint16(row[size-1]) // An 8-bit value twice over.
			keyed = keyed && string(row[:size]) == string(f.transparency[2*i+2-size:][:size])
			row = row[size:]
		}
		alpha := uint16(0xffff)
		if keyed {
			alpha = 0
		} else if channels == 2 {
			alpha = c[1]
		}
		if channels < 3 {
			c[1], c[2] = c[0], c[0]
		}
		if size == 1 {
			dst[0], dst[1], dst[2], dst[3] = byte(c[0]), byte(c[1]), byte(c[2]), byte(alpha)
		} else {
			binary.LittleEndian.PutUint64(dst, uint64(c[0])|uint64(c[1])<<16|uint64(c[2])<<32|uint64(alpha)<<48)
		}
		dst = dst[4*size:]
	}
}
