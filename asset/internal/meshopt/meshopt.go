// Package meshopt decodes the buffer views of EXT_meshopt_compression, as the
// appendices of that extension's specification describe them.
package meshopt

import (
	"errors"
	"fmt"

	"github.com/relief/relief/asset/internal/text"
)

// Stream is a compressed buffer view. Its fields are the extension's.
type Stream struct {
	Mode, Filter  string
	Count, Stride int
	Data          []byte
}

var errLength = errors.New("the compressed data is not as long as its contents need")

// Check reports whether s is possible, without decoding it. If it is, it takes
// Count·Stride bytes, which is at most 64 times as many as its Data.
func (s Stream) Check() error {
	var header byte
	var least int
	var fits bool
	switch s.Mode {
	case "ATTRIBUTES":
		fits = s.Stride > 0 && s.Stride <= 256 && s.Stride%4 == 0
		header, least = 0xa0, 1+s.Count/64*s.Stride+max(s.Stride, attributeTail)
	case "TRIANGLES":
		fits = (s.Stride == 2 || s.Stride == 4) && s.Count%3 == 0
		header, least = 0xe1, 1+s.Count/3+triangleTail
	case "INDICES":
		fits = s.Stride == 2 || s.Stride == 4
		header, least = 0xd1, 1+s.Count+indexTail
	default:
		return fmt.Errorf("mode %s is unknown", text.Quote(s.Mode))
	}
	switch filter, known := filters[s.Filter]; {
	case !fits:
		return fmt.Errorf("mode %s cannot hold %d elements of %d bytes", s.Mode, s.Count, s.Stride)
	case !known:
		return fmt.Errorf("filter %s is unknown", text.Quote(s.Filter))
	case filter.apply != nil && (s.Mode != "ATTRIBUTES" || !filter.fits(s.Stride)):
		return fmt.Errorf("filter %s does not suit mode %s with elements of %d bytes", s.Filter, s.Mode, s.Stride)
	case len(s.Data) < least:
		return fmt.Errorf("claims %d elements, but %d compressed bytes cannot hold them", s.Count, len(s.Data))
	case s.Data[0] != header:
		return fmt.Errorf("the compressed data starts with %#x, not %#x", s.Data[0], header)
	}
	return nil
}

// Decode returns the bytes of a stream that has passed Check.
func (s Stream) Decode() ([]byte, error) {
	out := make([]byte, s.Count*s.Stride)
	decode := map[string]func([]byte, int, []byte) error{"ATTRIBUTES": decodeAttributes, "TRIANGLES": decodeTriangles, "INDICES": decodeIndices}[s.Mode]
	if err := decode(out, s.Stride, s.Data[1:]); err != nil {
		return nil, err
	}
	if apply := filters[s.Filter].apply; apply != nil {
		for at := 0; at < len(out); at += s.Stride {
			apply(out[at : at+s.Stride])
		}
	}
	return out, nil
}

// cursor reads bytes. Past their end it reads zeros, and remembers that it did.
type cursor struct {
	data    []byte
	overrun bool
}

func (c *cursor) take(n int) []byte {
	if n > len(c.data) {
		c.data, c.overrun = nil, true
		return make([]byte, n)
	}
	taken := c.data[:n]
	c.data = c.data[n:]
	return taken
}

func (c *cursor) varint() (value uint32) {
	for shift := 0; shift < 35; shift += 7 {
		b := c.take(1)[0]
		if value |= uint32(b&0x7f) << shift; b < 0x80 {
			break
		}
	}
	return value
}

// finish reports whether the bytes were used exactly.
func (c *cursor) finish() error {
	if c.overrun || len(c.data) > 0 {
		return errLength
	}
	return nil
}

func unzigzag[T uint8 | uint32](v T) T { return v>>1 ^ -(v & 1) }
