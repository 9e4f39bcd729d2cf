// Package bmp reads Windows bitmaps. Unlike x/image/bmp, it also reads those
// with 16 bits, channel masks or run-length coding, which image editors write.
package bmp

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
)

const (
	fileHeaderSize = 14
	coreSize       = 12 // Of the second header: OS/2's,
	infoSize       = 40 // the usual one,
	withAlphaSize  = 56 // and the least that has a mask for alpha.

	plain      = 0
	runs8      = 1
	runs4      = 2
	masked     = 3
	maskedRGBA = 6
)

var errTruncated = errors.New("the file is truncated")

// header is both headers, with the masks that follow or are part of the second.
type header struct {
	Signature          [2]byte
	_                  [2]uint32
	TexelsOffset, Size uint32
	Width, Height      int32 // A negative height means that rows run from the top.
	_                  uint16
	Bits               uint16
	Compression        uint32
	_                  [5]uint32
	Masks              [4]uint32
}

// Decode reads an image as RGBA8SRGB.
func Decode(data []byte, l limits.Limits) (*texture.Texture, error) {
	h, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	stored := data[h.TexelsOffset:]
	image := claim.Image{
		Width: int(h.Width), Height: max(int(h.Height), -int(h.Height)), TexelBytes: 4,
		FileBytes: len(stored), TexelsPerByte: 8 / float64(h.Bits),
	}
	if h.hasRuns() {
		image.TexelsPerByte = 1 << 15 // Two bytes can end a row.
	}
	if err := image.Check(l); err != nil {
		return nil, err
	}
	// Runs can skip any number of texels, so read all once before allocating for them.
	d := decoder{header: h, t: &texture.Texture{Height: image.Height}, palette: h.readPalette(data)}
	if h.hasRuns() {
		if err := d.readRuns(stored); err != nil {
			return nil, err
		}
	}
	t := texture.New(texture.RGBA8SRGB, image.Width, image.Height)
	d.t = t
	if h.hasRuns() {
		err = d.readRuns(stored)
	} else {
		err = d.readRows(stored)
	}
	if err != nil {
		return nil, err
	}
	// Many programs leave an alpha channel that they do not use at 0.
	for i := 3; !d.hasAlpha && i < len(t.Levels[0]); i += 4 {
		t.Levels[0][i] = 0xff
	}
	return t, nil
}

func readHeader(data []byte) (h header, err error) {
	padded := make([]byte, binary.Size(h))
	copy(padded, data)
	if _, err := binary.Decode(padded, binary.LittleEndian, &h); err != nil {
		return h, err
	}
	if h.Size == coreSize { // Its fields have 16 bits.
		h.Width, h.Height, h.Bits, h.Compression = h.Width&0xffff, int32(uint32(h.Width)>>16), uint16(h.Height>>16), plain
	}
	depths := map[uint32][]uint16{plain: {1, 2, 4, 8, 16, 24, 32}, runs8: {8}, runs4: {4}, masked: {16, 32}, maskedRGBA: {16, 32}}
	switch {
	case int64(len(data)) < max(int64(h.TexelsOffset), fileHeaderSize+coreSize):
		return h, errTruncated
	case h.Size != coreSize && h.Size < infoSize || int64(h.TexelsOffset) < fileHeaderSize+int64(h.Size):
		return h, errors.New("the header is malformed")
	case !slices.Contains(depths[h.Compression], h.Bits):
		return h, fmt.Errorf("compression %d with %d bits a texel is not supported", h.Compression, h.Bits)
	case h.Compression == masked && h.Size < withAlphaSize:
		h.Masks[3] = 0
	case h.Compression == plain && h.Bits == 16:
		h.Masks = [4]uint32{0x7c00, 0x3e0, 0x1f, 0}
	case h.Compression == plain && h.Bits == 32 && h.Size >= withAlphaSize:
		h.Masks = [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}
	case h.Compression == plain:
		h.Masks = [4]uint32{0xff0000, 0xff00, 0xff, 0}
	}
	return h, nil
}

func (h *header) hasRuns() bool { return h.Compression == runs8 || h.Compression == runs4 }

// readPalette returns the colours between the headers and the texels. The rest are black.
func (h *header) readPalette(data []byte) (palette [256][4]byte) {
	entries, size := data[fileHeaderSize+h.Size:h.TexelsOffset], 4
	if h.Size == coreSize {
		size = 3
	}
	for i := range min(len(entries)/size, len(palette)) {
		palette[i] = [4]byte{entries[i*size+2], entries[i*size+1], entries[i*size]}
	}
	return palette
}

type decoder struct {
	header
	t        *texture.Texture
	palette  [256][4]byte
	hasAlpha bool
}

// row returns a row of the texture, counted in the order of the file.
func (d *decoder) row(line int) []byte {
	if d.Height > 0 {
		line = d.t.Height - 1 - line
	}
	return d.t.Row(0, 0, line)
}

func (d *decoder) readRows(stored []byte) error {
	length := (d.t.Width*int(d.Bits) + 7) / 8
	for line := range d.t.Height {
		if len(stored) < length {
			return fmt.Errorf("%w at row %d of %d", errTruncated, line+1, d.t.Height)
		}
		row := d.row(line)
		for x := range d.t.Width {
			*(*[4]byte)(row[4*x:]) = d.texel(stored, x)
		}
		stored = stored[min((length+3)&^3, len(stored)):]
	}
	return nil
}

func (d *decoder) texel(stored []byte, x int) (rgba [4]byte) {
	bit := x * int(d.Bits)
	stored = stored[bit/8:]
	var packed uint32
	switch d.Bits {
	case 16:
		packed = uint32(binary.LittleEndian.Uint16(stored))
	case 24:
		return [4]byte{stored[2], stored[1], stored[0]}
	case 32:
		packed = binary.LittleEndian.Uint32(stored)
	default:
		return d.palette[stored[0]<<(bit%8)>>(8-d.Bits)]
	}
	for i, mask := range d.Masks {
		shift := bits.TrailingZeros32(mask)
		value, top := uint64(packed&mask>>shift), uint64(mask>>shift)
		if top != 0xff && top != 0 {
			value = (value*0xff + top/2) / top
		}
		rgba[i] = byte(value)
	}
	d.hasAlpha = d.hasAlpha || rgba[3] != 0
	return rgba
}

// readRuns reads pairs of a count and an index. Texels that the file skips stay black.
func (d *decoder) readRuns(stored []byte) error {
	const endOfRow, endOfImage, move = 0, 1, 2 // What can follow a count of 0. More is a count of literals.
	x, line := 0, 0
	put := func(texel [4]byte) {
		if x < d.t.Width {
			*(*[4]byte)(d.row(line)[4*x:]) = texel
		}
		x++
	}
	for line < d.t.Height {
		if len(stored) < 2 {
			return fmt.Errorf("%w at row %d of %d", errTruncated, line+1, d.t.Height)
		}
		count, code, rest := int(stored[0]), int(stored[1]), stored[2:]
		literalBytes := (code*int(d.Bits) + 15) / 16 * 2
		switch {
		case count > 0:
			for i := range count {
				put(d.texel(stored[1:], i%(8/int(d.Bits))))
			}
		case code == endOfRow:
			x, line = 0, line+1
		case code == endOfImage:
			return nil
		case code == move && len(rest) >= 2:
			x, line, rest = x+int(rest[0]), line+int(rest[1]), rest[2:]
		case code > move && len(rest) >= literalBytes:
			for i := range code {
				put(d.texel(rest, i))
			}
			rest = rest[literalBytes:]
		default:
			rest = nil
		}
		stored = rest
	}
	return nil
}
