// Package tga reads Truevision TGA images: true colour, grey and colour-mapped,
// plain or run-length coded.
package tga

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
)

const (
	headerSize = 18

	typeMapped = 1
	typeColor  = 2
	typeGrey   = 3
	typeCoded  = 8 // Added to one of the above.

	alphaBitsMask = 0x0f
	rightToLeft   = 0x10
	topToBottom   = 0x20
	interleaved   = 0xc0

	longestRun = 128
)

var errTruncated = errors.New("the file is truncated")

type header struct {
	IDLength, HasMap, Type uint8
	MapFirst, MapLength    uint16
	MapBits                uint8
	X, Y, Width, Height    uint16
	Bits, Descriptor       uint8
}

// readHeader also reports whether the header is possible, since TGA has no signature.
func readHeader(data []byte) (h header, ok bool) {
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil {
		return h, false
	}
	isColor := func(bits uint8) bool { return bits == 15 || bits == 16 || bits == 24 || bits == 32 }
	if h.HasMap > 1 || h.HasMap == 1 && !isColor(h.MapBits) || h.Width == 0 || h.Height == 0 || h.Descriptor&interleaved != 0 {
		return h, false
	}
	switch h.Type &^ typeCoded {
	case typeMapped:
		return h, h.HasMap == 1 && (h.Bits == 8 || h.Bits == 16)
	case typeColor:
		return h, isColor(h.Bits)
	case typeGrey:
		return h, h.Bits == 8 || h.Bits == 16
	}
	return h, false
}

// Is reports whether data starts with a possible TGA header. Ask it last.
func Is(data []byte) bool {
	_, ok := readHeader(data)
	return ok
}

// Decode reads an image as R8 if it is grey, and otherwise as RGBA8SRGB.
func Decode(data []byte, l limits.Limits) (*texture.Texture, error) {
	h, ok := readHeader(data)
	if !ok {
		return nil, errors.New("not a TGA file")
	}
	d := decoder{header: h, size: int(h.Bits+7) / 8}
	if err := d.readColorMap(data); err != nil {
		return nil, err
	}
	format := texture.RGBA8SRGB
	if h.Type&^typeCoded == typeGrey && h.Bits == 8 {
		format = texture.R8
	}
	image := claim.Image{
		Width: int(h.Width), Height: int(h.Height), TexelBytes: float64(format.Size(1, 1)),
		FileBytes: len(d.data) / d.size, TexelsPerByte: 1,
	}
	if h.Type&typeCoded != 0 {
		image.FileBytes, image.TexelsPerByte = len(d.data)/(1+d.size), longestRun
	}
	if err := image.Check(l); err != nil {
		return nil, err
	}
	t := texture.New(format, image.Width, image.Height)
	for line := range t.Height {
		y := t.Height - 1 - line
		if h.Descriptor&topToBottom != 0 {
			y = line
		}
		if err := d.readRow(t.Row(0, 0, y), format.Size(1, 1)); err != nil {
			return nil, fmt.Errorf("row %d of %d: %w", line+1, t.Height, err)
		}
	}
	// Many programs leave an alpha channel that they do not use at 0.
	for i := 3; format != texture.R8 && d.seen>>24 == 0 && i < len(t.Levels[0]); i += 4 {
		t.Levels[0][i] = 0xff
	}
	return t, nil
}

type decoder struct {
	header
	data     []byte
	size     int // Of a stored texel.
	colorMap []uint32
	left     int  // Texels left in the packet, which may go on in the next row.
	repeats  bool // The packet is one texel, repeated.
	seen     uint32
}

func (d *decoder) readColorMap(data []byte) error {
	size := int(d.MapBits+7) / 8
	start := headerSize + int(d.IDLength)
	end := start + int(d.HasMap)*int(d.MapLength)*size
	if end > len(data) {
		return fmt.Errorf("%w in its header", errTruncated)
	}
	for entry := range slices.Chunk(data[start:end], max(size, 1)) {
		d.colorMap = append(d.colorMap, d.color(entry))
	}
	d.data = data[end:]
	return nil
}

func (d *decoder) readRow(row []byte, texelBytes int) error {
	width := int(d.Width)
	for x := range width {
		stored, err := d.next()
		if err != nil {
			return err
		}
		if d.Descriptor&rightToLeft != 0 {
			x = width - 1 - x
		}
		if texelBytes == 1 {
			row[x] = stored[0]
			continue
		}
		rgba, err := d.texel(stored)
		if err != nil {
			return err
		}
		d.seen |= rgba
		binary.LittleEndian.PutUint32(row[4*x:], rgba)
	}
	return nil
}

// next returns the bytes of the next texel.
func (d *decoder) next() ([]byte, error) {
	if d.Type&typeCoded != 0 && d.left == 0 && len(d.data) > 0 {
		d.left, d.repeats, d.data = int(d.data[0]%longestRun)+1, d.data[0] >= longestRun, d.data[1:]
	}
	if len(d.data) < d.size {
		return nil, errTruncated
	}
	stored := d.data[:d.size]
	if d.left--; !d.repeats || d.left == 0 {
		d.data = d.data[d.size:]
	}
	return stored, nil
}

// texel returns a stored texel as RGBA, with red in the low byte.
func (d *decoder) texel(stored []byte) (uint32, error) {
	switch d.Type &^ typeCoded {
	case typeGrey:
		return uint32(stored[0])*0x010101 | uint32(stored[1])<<24, nil
	case typeMapped:
		index := int(stored[0]) - int(d.MapFirst)
		if len(stored) == 2 {
			index += int(stored[1]) << 8
		}
		if index < 0 || index >= len(d.colorMap) {
			return 0, fmt.Errorf("colour %d is not in the map of %d", index+int(d.MapFirst), len(d.colorMap))
		}
		return d.colorMap[index], nil
	}
	return d.color(stored), nil
}

func (d *decoder) color(bgra []byte) uint32 {
	alpha := uint32(0xff)
	if len(bgra) == 2 {
		packed := uint32(binary.LittleEndian.Uint16(bgra))
		widen := func(shift int) uint32 { return (packed>>shift&31*255 + 15) / 31 }
		if d.Descriptor&alphaBitsMask != 0 {
			alpha *= packed >> 15
		}
		return widen(10) | widen(5)<<8 | widen(0)<<16 | alpha<<24
	}
	if len(bgra) == 4 {
		alpha = uint32(bgra[3])
	}
	return uint32(bgra[2]) | uint32(bgra[1])<<8 | uint32(bgra[0])<<16 | alpha<<24
}
