// Package hdr reads and writes Radiance pictures (.hdr), in which a texel is
// three 8-bit mantissas and the exponent that they share.
package hdr

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

const (
	// exponentBias includes the 8 bits of the mantissa.
	exponentBias = 128 + 8
	// Only scan lines of these lengths can be run-length coded channel by channel.
	shortestCodedLine, longestCodedLine = 8, 0x7fff
)

var (
	errTruncated = errors.New("the file is truncated")
	signature    = regexp.MustCompile(`^#\?[A-Z]`)
	resolution   = regexp.MustCompile(`^([-+])([XY])\s+(\d{1,9})\s+([-+])([XY])\s+(\d{1,9})$`)
)

// Is reports whether data starts as a Radiance picture does.
func Is(data []byte) bool { return signature.Match(data) }

// header says how the scan lines lie in the picture.
type header struct {
	lines, length int
	columns       bool // The scan lines are columns.
	flipLines     bool
	flipTexels    bool
	xyz           bool
}

// Decode reads a picture as RGBA32F. Like most programs, it takes the values as
// they are stored, whatever EXPOSURE the header records.
func Decode(data []byte, l limits.Limits) (*texture.Texture, error) {
	h, data, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	width, height := h.length, h.lines
	if h.columns {
		width, height = height, width
	}
	if err := (claim.Image{Width: width, Height: height, TexelBytes: 16}).Check(l); err != nil {
		return nil, err
	}
	// Runs can stand for any number of texels, so read all once before allocating for them.
	line := make([][4]byte, h.length)
	starts := make([][]byte, h.lines)
	for i := range starts {
		starts[i] = data
		if data, err = readLine(line, data); err != nil {
			return nil, fmt.Errorf("scan line %d of %d: %w", i+1, h.lines, err)
		}
	}
	t := texture.New(texture.RGBA32F, width, height)
	colors := make([]math32.Color4, h.length)
	for i, start := range starts {
		if _, err := readLine(line, start); err != nil {
			return nil, err
		}
		h.place(t, i, line, colors)
	}
	return t, nil
}

func readHeader(data []byte) (h header, rest []byte, err error) {
	for ended := false; ; {
		line, rest, found := bytes.Cut(data, []byte("\n"))
		if !found {
			return h, nil, fmt.Errorf("%w in its header", errTruncated)
		}
		line, data = bytes.TrimSpace(line), rest
		format, isFormat := bytes.CutPrefix(line, []byte("FORMAT="))
		switch format = bytes.TrimSpace(format); {
		case len(line) == 0:
			ended = true
		case ended:
			return h, data, h.parseResolution(line)
		case !isFormat || string(format) == "32-bit_rle_rgbe":
		case string(format) == "32-bit_rle_xyze":
			h.xyz = true
		default:
			return h, nil, fmt.Errorf("format %.40q is not supported", format)
		}
	}
}

func (h *header) parseResolution(line []byte) (err error) {
	m := resolution.FindStringSubmatch(string(line))
	if m == nil || m[2] == m[5] {
		return fmt.Errorf("%.40q is not a size such as -Y 512 +X 1024", line)
	}
	backward := func(sign, axis string) bool { return sign+axis == "+Y" || sign+axis == "-X" }
	h.columns, h.flipLines, h.flipTexels = m[2] == "X", backward(m[1], m[2]), backward(m[4], m[5])
	if h.lines, err = strconv.Atoi(m[3]); err != nil {
		return err
	}
	h.length, err = strconv.Atoi(m[6])
	return err
}

// place stores scan line i in t, by way of colors.
func (h *header) place(t *texture.Texture, i int, line [][4]byte, colors []math32.Color4) {
	for x, texel := range line {
		scale := scales[texel[3]]
		c := math32.RGBA(float32(texel[0])*scale, float32(texel[1])*scale, float32(texel[2])*scale, 1)
		if h.xyz {
			c = fromXYZ(c)
		}
		if h.flipTexels {
			x = h.length - 1 - x
		}
		colors[x] = c
	}
	if h.flipLines {
		i = h.lines - 1 - i
	}
	if !h.columns {
		t.Format.Encode(t.Row(0, 0, i), colors)
		return
	}
	for y, c := range colors {
		t.Set(0, 0, i, y, c)
	}
}

// scales holds what a mantissa is worth at each exponent. Exponent 0 means black.
var scales = func() (table [256]float32) {
	for exponent := 1; exponent < len(table); exponent++ {
		table[exponent] = float32(math.Ldexp(1, exponent-exponentBias))
	}
	return table
}()

func fromXYZ(c math32.Color4) math32.Color4 {
	mix := func(x, y, z float64) float32 {
		return float32(min(max(x*float64(c.R)+y*float64(c.G)+z*float64(c.B), 0), math.MaxFloat32))
	}
	return math32.RGBA(mix(3.2406, -1.5372, -0.4986), mix(-0.9689, 1.8758, 0.0415), mix(0.0557, -0.2040, 1.0570), 1)
}

// readLine fills line, and returns the data after it.
func readLine(line [][4]byte, data []byte) (rest []byte, err error) {
	if len(line) < shortestCodedLine || len(line) > longestCodedLine || len(data) < 4 || data[0] != 2 || data[1] != 2 || data[2] >= 0x80 {
		return readFlatLine(line, data)
	}
	if length := int(data[2])<<8 | int(data[3]); length != len(line) {
		return nil, fmt.Errorf("it has %d texels, but the header says %d", length, len(line))
	}
	data = data[4:]
	for channel := range 4 {
		for left := line; len(left) > 0; {
			if len(data) < 2 {
				return nil, errTruncated
			}
			count, stored, step := int(data[0]), int(data[0]), 1
			if count > 128 {
				count, stored, step = count-128, 1, 0
			}
			if count == 0 || count > len(left) {
				return nil, fmt.Errorf("a run of %d texels does not fit the %d that are left", count, len(left))
			}
			if len(data) <= stored {
				return nil, errTruncated
			}
			for i := range left[:count] {
				left[i][channel] = data[1+i*step]
			}
			left, data = left[count:], data[1+stored:]
		}
	}
	return data, nil
}

// readFlatLine reads whole texels, among which (1, 1, 1, n) repeats the last one.
func readFlatLine(line [][4]byte, data []byte) (rest []byte, err error) {
	for x, shift := 0, 0; x < len(line); data = data[4:] {
		if len(data) < 4 {
			return nil, errTruncated
		}
		texel := [4]byte(data)
		if x == 0 || [3]byte(data) != [3]byte{1, 1, 1} {
			line[x], x, shift = texel, x+1, 0
			continue
		}
		count := int(texel[3]) << shift
		if shift > 16 || count > len(line)-x {
			return nil, fmt.Errorf("a run does not fit the %d texels that are left", len(line)-x)
		}
		for range count {
			line[x], x = line[x-1], x+1
		}
		shift += 8
	}
	return data, nil
}
