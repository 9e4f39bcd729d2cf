package bc

import (
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// The smallest mips hold all of a picture's contrast in a few blocks. Their
// errors are large, do not average out, and in sRGB lose light, so a surface
// would change its tone with distance. A balancer encodes them so that it doesn't.

const (
	// balancedTexels is the size of the largest mip that is balanced.
	balancedTexels = 96 * 96
	// A strip may be too light or too dark by one part in tolerance.
	tolerance = 1000
	// mostShift is the most that a block's values are moved to make up for that.
	mostShift = 6
	// A shift may add a quarter to a block's squared error, and this much more.
	slack = 96
)

// linearLight and srgbLight give the light of a stored value. The inner
// conversion keeps arm64 from fusing the sum, which would round differently.
var linearLight, srgbLight = func() (linear, srgb [256]int32) {
	for v := range linear {
		linear[v], srgb[v] = int32(v), int32(float32(math32.SRGBToLinear(float32(v)/255)*4095)+0.5)
	}
	return linear, srgb
}()

// A balancer follows one strip.
type balancer struct {
	encode, decode func(b *block, data []byte)
	light          *[256]int32
	channels       int
	cutOut         bool // Transparent texels decode as black, and do not count.

	wanted, excess int32 // The light so far, and how much more the blocks hold.
}

func newBalancer(format texture.Format, encode func(b *block, data []byte)) balancer {
	plain := format.WithSRGB(false)
	b := balancer{encode: encode, decode: blockDecoders[plain], light: &linearLight, channels: min(format.Channels(), 3), cutOut: plain == texture.BC1A}
	if format.IsSRGB() {
		b.light = &srgbLight
	}
	return b
}

// An attempt is one encoding of a block, and how it differs from the block.
type attempt struct {
	data                [16]byte
	wanted, excess, err int32
}

// next encodes a block of which so many columns and rows lie in the image. It
// shifts the block against the strip's excess if that adds little to its error.
func (b *balancer) next(source *block, columns, rows int, data []byte) {
	abs := func(x int32) int32 { return max(x, -x) }
	best := b.try(source, 0, columns, rows)
	b.wanted += best.wanted
	mostErr, direction := best.err+best.err/4+slack, int16(1)
	if b.excess+best.excess > 0 {
		direction = -1
	}
	for shift := int16(1); shift <= mostShift && best.err > 0 && abs(b.excess+best.excess) > b.wanted/tolerance; shift++ {
		if a := b.try(source, direction*shift, columns, rows); a.err <= mostErr && abs(b.excess+a.excess) < abs(b.excess+best.excess) {
			best = a
		}
	}
	b.excess += best.excess
	copy(data, best.data[:])
}

func (b *balancer) try(source *block, shift int16, columns, rows int) (a attempt) {
	work := *source
	for c := range b.channels {
		for i, v := range work[c] {
			work[c][i] = min(max(v+shift, 0), 255)
		}
	}
	b.encode(&work, a.data[:])
	b.decode(&work, a.data[:])
	for i := range 4 * rows {
		if i%4 >= columns || b.cutOut && work[alpha][i] == 0 {
			continue
		}
		for c := range b.channels {
			want, got := source[c][i], work[c][i]
			a.wanted += b.light[want]
			a.excess += b.light[got] - b.light[want]
			a.err += int32(got-want) * int32(got-want)
		}
	}
	return a
}
