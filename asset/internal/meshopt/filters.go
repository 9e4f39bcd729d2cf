package meshopt

import (
	"encoding/binary"
	"math"

	"github.com/relief/relief/math32"
)

// filters change each decoded element in place.
var filters = map[string]struct {
	apply func(element []byte)
	fits  func(stride int) bool
}{
	"":            {},
	"NONE":        {},
	"OCTAHEDRAL":  {octahedral, func(stride int) bool { return stride == 4 || stride == 8 }},
	"QUATERNION":  {quaternion, func(stride int) bool { return stride == 8 }},
	"EXPONENTIAL": {exponential, func(int) bool { return true }},
}

// component returns one of the four signed integers in an element of 4 or 8 bytes.
func component(element []byte, i int) int16 {
	if len(element) == 4 {
		return int16(int8(element[i]))
	}
	return int16(binary.LittleEndian.Uint16(element[2*i:]))
}

// setComponent stores a number from -1 to 1 as one of those integers.
func setComponent(element []byte, i int, x float32) {
	if len(element) == 4 {
		element[i] = byte(int8(math.Round(float64(x) * math.MaxInt8)))
	} else {
		binary.LittleEndian.PutUint16(element[2*i:], uint16(int16(math.Round(float64(x)*math.MaxInt16))))
	}
}

// octahedral unfolds a unit vector. The third component is the encoding's 1.
func octahedral(element []byte) {
	one := float32(max(component(element, 2), 1))
	x, y := float32(component(element, 0))/one, float32(component(element, 1))/one
	z := 1 - math32.Abs(x) - math32.Abs(y)
	if z < 0 {
		x -= float32(math.Copysign(float64(z), float64(x)))
		y -= float32(math.Copysign(float64(z), float64(y)))
	}
	v := math32.Vec3(x, y, z).Normalize()
	setComponent(element, 0, v.X)
	setComponent(element, 1, v.Y)
	setComponent(element, 2, v.Z)
}

// quaternion restores the largest component from the other three. The fourth
// integer is the encoding's 1, with the largest's place in its two low bits.
func quaternion(element []byte) {
	last := component(element, 3)
	small := math32.Vec3(float32(component(element, 0)), float32(component(element, 1)), float32(component(element, 2)))
	small = small.Scale(1 / (math.Sqrt2 * float32(last|3)))
	for i, x := range [4]float32{math32.Sqrt(max(1-small.Dot(small), 0)), small.X, small.Y, small.Z} {
		setComponent(element, (int(last&3)+i)%4, math32.Clamp(x, -1, 1))
	}
}

// exponential makes floats of an 8-bit exponent over a 24-bit mantissa.
func exponential(element []byte) {
	for ; len(element) > 0; element = element[4:] {
		bits := int32(binary.LittleEndian.Uint32(element))
		binary.LittleEndian.PutUint32(element, math.Float32bits(float32(math.Ldexp(float64(bits<<8>>8), int(bits>>24)))))
	}
}
