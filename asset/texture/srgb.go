package texture

import (
	"math"
	"sync"

	"github.com/relief/relief/internal/half"
)

// byteCodec converts the colour channels of an 8-bit format by table.
type byteCodec struct {
	// decode has 256 values for colour, and then 256 for alpha.
	decode [512]float32
	// encode is indexed by a value in 16 bits. It is padded for 32-bit vector loads.
	encode [1<<16 + 3]byte
}

var (
	srgbCodec   = sync.OnceValue(func() *byteCodec { return newByteCodec(decodeSRGB) })
	linearCodec = sync.OnceValue(func() *byteCodec { return newByteCodec(func(x float64) float64 { return x }) })
)

func (f Format) codec() *byteCodec {
	if f == RGBA8SRGB {
		return srgbCodec()
	}
	return linearCodec()
}

func newByteCodec(decode func(float64) float64) *byteCodec {
	c := new(byteCodec)
	next := 0
	for code := range 256 {
		c.decode[code] = float32(decode(float64(code) / 255))
		c.decode[256+code] = float32(code) / 255
		for last := min(int(decode((float64(code)+0.5)/255)*0xffff), 0xffff); next <= last; next++ {
			c.encode[next] = byte(code)
		}
	}
	return c
}

// decodeSRGB works in 64 bits, so that the tables are the same on every processor.
func decodeSRGB(x float64) float64 {
	if x <= 0.04045 {
		return x / 12.92
	}
	return math.Pow((x+0.055)/1.055, 2.4)
}

// srgb16 gives the linear light of each 16-bit sRGB value, as a half float.
var srgb16 = sync.OnceValue(func() *[1 << 16]uint16 {
	table := new([1 << 16]uint16)
	for code := range table {
		table[code] = half.FromFloat(float32(decodeSRGB(float64(code) / 0xffff)))
	}
	return table
})
