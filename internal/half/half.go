// Package half converts to and from 16-bit floats.
package half

import "math"

// Max is the largest finite 16-bit float.
const Max = 65504

// FromFloat returns the bits of the 16-bit float nearest to x. So that
// filtering stays finite, values beyond ±Max saturate and NaN becomes 0.
func FromFloat(x float32) uint16 {
	const (
		infinity       = 0xff << 23
		largest        = 0x477fe000 // Max.
		smallestNormal = (127 - 14) << 23
	)
	bits := math.Float32bits(x)
	sign, size := uint16(bits>>16)&0x8000, bits&0x7fffffff
	switch {
	case size > infinity:
		return 0
	case size >= largest:
		return sign | 0x7bff
	case size < smallestNormal:
		// A float's last bit near ½ is worth a subnormal half's, so the addition rounds for us.
		return sign | uint16(math.Float32bits(math.Float32frombits(size)+0.5))
	}
	roundToEven := 0xfff + size>>13&1
	return sign | uint16((size-(127-15)<<23+roundToEven)>>13)
}

// ToFloat returns the value of a 16-bit float.
func ToFloat(bits uint16) float32 {
	sign, size := uint32(bits&0x8000)<<16, uint32(bits&0x7fff)
	switch {
	case size >= 0x7c00:
		return math.Float32frombits(sign | 0xff<<23 | size<<13)
	case size < 0x400:
		return math.Float32frombits(sign | math.Float32bits(float32(size)/(1<<24)))
	}
	return math.Float32frombits(sign | (size<<13 + (127-15)<<23))
}
