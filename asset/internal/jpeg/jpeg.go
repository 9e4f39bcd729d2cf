// Package jpeg decodes baseline and progressive JPEG images (ITU-T T.81) straight
// into textures.
//
// It differs from image/jpeg in being several times as fast, and in smoothing
// subsampled colour as browsers do, which normal maps need. Colour profiles and
// EXIF orientation are not applied.
package jpeg

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
)

// The markers, each of which follows a byte 0xff.
const (
	markerBaseline     = 0xc0
	markerExtended     = 0xc1
	markerProgressive  = 0xc2
	markerHuffman      = 0xc4
	markerArithmetic   = 0xc9 // The first of them.
	markerLastFrame    = 0xcf
	markerRestart      = 0xd0 // The first of eight.
	markerStart        = 0xd8
	markerEnd          = 0xd9
	markerScan         = 0xda
	markerQuantization = 0xdb
	markerInterval     = 0xdd
	markerJFIF         = 0xe0
	markerAdobe        = 0xee
)

var errTruncated = errors.New("the file is truncated")

type decoder struct {
	data   []byte // What is left of the file.
	limits limits.Limits

	frame
	dc, ac          [4]*huffman
	quantization    [4]*[64]float32
	restartInterval int
	scans           int
	bits            bitReader
	texels          *texture.Texture // Set once a scan has held the whole image.

	jfif, adobe    bool
	adobeTransform byte
}

// Decode reads an image as R8 if it is grey, and otherwise as RGBA8SRGB.
func Decode(ctx context.Context, data []byte, l limits.Limits) (*texture.Texture, error) {
	return (&decoder{data: data, limits: l}).decode(ctx)
}

func (d *decoder) decode(ctx context.Context) (*texture.Texture, error) {
	for size := len(d.data); ; {
		marker, found := d.nextMarker()
		if !found || marker == markerEnd {
			if !d.complete(found) {
				return nil, errTruncated
			}
			return d.picture(ctx)
		}
		if marker >= markerRestart && marker <= markerStart {
			continue // It has no segment.
		}
		start := size - len(d.data) - 2
		if err := d.readSegment(ctx, marker); err != nil {
			return nil, fmt.Errorf("segment at byte %d: %w", start, err)
		}
	}
}

// nextMarker skips to just after the next marker, over any stray bytes.
func (d *decoder) nextMarker() (marker byte, found bool) {
	for {
		_, d.data, _ = bytes.Cut(d.data, []byte{0xff})
		if len(d.data) == 0 {
			return 0, false
		}
		if marker = d.data[0]; marker >= markerBaseline && marker != 0xff {
			d.data = d.data[1:]
			return marker, true
		}
	}
}

func (d *decoder) readSegment(ctx context.Context, marker byte) error {
	if len(d.data) < 2 || len(d.data) < int(binary.BigEndian.Uint16(d.data)) {
		return errTruncated
	}
	end := max(binary.BigEndian.Uint16(d.data), 2)
	body := d.data[2:end]
	d.data = d.data[end:]
	switch marker {
	case markerBaseline, markerExtended, markerProgressive:
		return d.readFrame(body, marker == markerProgressive)
	case markerHuffman:
		return d.readHuffman(body)
	case markerQuantization:
		return d.readQuantization(body)
	case markerScan:
		return d.readScan(ctx, body)
	case markerInterval:
		if len(body) != 2 {
			return errors.New("the restart interval is malformed")
		}
		d.restartInterval = int(binary.BigEndian.Uint16(body))
	case markerJFIF:
		d.jfif = d.jfif || bytes.HasPrefix(body, []byte("JFIF\x00"))
	case markerAdobe:
		if len(body) >= 12 && bytes.HasPrefix(body, []byte("Adobe")) {
			d.adobe, d.adobeTransform = true, body[11]
		}
	default:
		if marker < markerArithmetic {
			return errors.New("lossless and hierarchical JPEG are not supported")
		}
		if marker <= markerLastFrame {
			return errors.New("arithmetic coding is not supported")
		}
	}
	return nil
}

func (d *decoder) readQuantization(body []byte) error {
	for len(body) > 0 {
		size, id := int(body[0]>>4)+1, body[0]&15
		if size > 2 || id > 3 || len(body) < 1+64*size {
			return errors.New("a quantisation table is malformed")
		}
		table := new([64]float32)
		for k, position := range zigzag {
			step := uint16(body[1+k])
			if size == 2 {
				step = binary.BigEndian.Uint16(body[1+2*k:])
			}
			table[position] = float32(step)
		}
		d.quantization[id], body = table, body[1+64*size:]
	}
	return nil
}

// zigzag gives the place in a block of each coefficient, in the order of the file:
// along the diagonals, turning at each end.
var zigzag = func() (order [64]uint8) {
	k := 0
	for diagonal := range 15 {
		for i := max(diagonal-7, 0); i <= min(diagonal, 7); i++ {
			x, y := i, diagonal-i
			if diagonal%2 == 1 {
				x, y = y, x
			}
			order[k] = uint8(8*y + x)
			k++
		}
	}
	return order
}()
