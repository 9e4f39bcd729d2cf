package hdr

import (
	"fmt"
	"io"
	"math"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Encode writes the linear light of the first image of t, which is not compressed.
func Encode(w io.Writer, t *texture.Texture) error {
	out := fmt.Appendf(nil, "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n", t.Height, t.Width)
	colors, line := make([]math32.Color4, t.Width), make([][4]byte, t.Width)
	for y := range t.Height {
		t.Format.Decode(colors, t.Row(0, 0, y))
		for x, c := range colors {
			if t.Format.Channels() == 1 {
				c.G, c.B = c.R, c.R
			}
			line[x] = pack(c)
		}
		out = appendLine(out, line)
		if _, err := w.Write(out); err != nil {
			return err
		}
		out = out[:0]
	}
	return nil
}

// pack returns the texel nearest to c.
func pack(c math32.Color4) [4]byte {
	const smallest, largest = 1e-32, 255 << (255 - exponentBias)
	clamp := func(x float32) float64 {
		if x > 0 {
			return min(float64(x), largest)
		}
		return 0
	}
	r, g, b := clamp(c.R), clamp(c.G), clamp(c.B)
	brightest := max(r, g, b)
	if brightest < smallest {
		return [4]byte{}
	}
	mantissa, exponent := math.Frexp(brightest)
	if mantissa*256 >= 255.5 {
		exponent++
	}
	scale := math.Ldexp(1, 8-exponent)
	return [4]byte{byte(r*scale + 0.5), byte(g*scale + 0.5), byte(b*scale + 0.5), byte(exponent + 128)}
}

func appendLine(out []byte, line [][4]byte) []byte {
	if len(line) < shortestCodedLine || len(line) > longestCodedLine {
		for _, texel := range line {
			out = append(out, texel[:]...)
		}
		return out
	}
	out = append(out, 2, 2, byte(len(line)>>8), byte(len(line)))
	for channel := range 4 {
		literals := -1 // Where the count of the open run of literals is.
		for left := line; len(left) > 0; {
			value, run := left[0][channel], 1
			for run < min(len(left), 127) && left[run][channel] == value {
				run++
			}
			switch {
			case run >= 3:
				out, left, literals = append(out, byte(128+run), value), left[run:], -1
			case literals < 0 || out[literals] == 128:
				out, left, literals = append(out, 1, value), left[1:], len(out)
			default:
				out[literals]++
				out, left = append(out, value), left[1:]
			}
		}
	}
	return out
}
