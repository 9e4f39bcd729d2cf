package procedural

// shaders/include/noise.glsl has the twin of each function here.

// hash makes every bit of its result depend on every bit of x. The constants
// are those of Chris Wellons's lowbias32.
func hash(x uint32) uint32 {
	x = (x ^ x>>16) * 0x7feb352d
	x = (x ^ x>>15) * 0x846ca68b
	return x ^ x>>16
}

// Odd multipliers, one for each axis, that spread a lattice over all 32 bits.
const strideX, strideY, strideZ = 0x9e3779b1, 0x85ebca77, 0xc2b2ae3d

// hashCell returns the random bits of a lattice point. The seed must be a hash itself.
func hashCell(seed uint32, x, y, z int32) uint32 {
	return hash(seed + uint32(x)*strideX + uint32(y)*strideY + uint32(z)*strideZ)
}

// nextSeed returns a seed that is unrelated to the last. Unlike hash, it does not keep 0.
func nextSeed(seed uint32) uint32 { return hash(seed + 0x3c6ef372) }

// unit returns one of three independent numbers in a hash, from 0 to 1.
func unit(h uint32, field int) float32 { return (float32(h>>(10*field)&1023) + 0.5) / 1024 }

// signed is unit from -1 to 1.
func signed(h uint32, field int) float32 { return (float32(h>>(10*field)&1023) - 511.5) / 512 }

// wrap returns i modulo period, or i itself if period is 0.
func wrap(i int32, period int) int32 {
	if period == 0 {
		return i
	}
	r := int(i) % period
	if r < 0 {
		r += period
	}
	return int32(r)
}
