package bc

import (
	"math"
	"math/bits"
)

// These are the inner loops, where the encoders spend their time. Each
// has a twin in kernels_amd64.s that gives the same result, bit for bit.

// moments are the sums over a subset from which its mean and covariance follow.
type moments struct {
	sum      [4]int32
	products [10]int32 // rr, rg, rb, ra, gg, gb, ga, bb, ba, aa.
	count    int32
	_        int32
}

// covariance returns that of channels c ≤ d, times the count squared.
func (m *moments) covariance(c, d int) int64 {
	return int64(m.count*m.products[c*(7-c)/2+d] - m.sum[c]*m.sum[d])
}

func (s subset) first() int { return bits.TrailingZeros16(uint16(s)) & 15 }

func (b *block) texel(i int) (r, g, bl, a int32) {
	return int32(b[0][i]), int32(b[1][i]), int32(b[2][i]), int32(b[3][i])
}

func sumMomentsGo(texels *block, s subset, m *moments) {
	*m = moments{}
	for ; s != 0; s &= s - 1 {
		r, g, b, a := texels.texel(s.first())
		m.sum = [4]int32{m.sum[0] + r, m.sum[1] + g, m.sum[2] + b, m.sum[3] + a}
		for i, product := range [...]int32{r * r, r * g, r * b, r * a, g * g, g * b, g * a, b * b, b * a, a * a} {
			m.products[i] += product
		}
		m.count++
	}
}

// extentGo returns the least and greatest dot product of a texel with axis.
func extentGo(texels *block, s subset, axis *[4]int16) (low, high int32) {
	low, high = math.MaxInt32, math.MinInt32
	for ; s != 0; s &= s - 1 {
		r, g, b, a := texels.texel(s.first())
		t := r*int32(axis[0]) + g*int32(axis[1]) + b*int32(axis[2]) + a*int32(axis[3])
		low, high = min(low, t), max(high, t)
	}
	return low, high
}

// A match is the nearest step for each texel of a subset, and the sums that
// least squares needs, in the ramp's coarse weights.
type match struct {
	weighted              [4]int32 // Weight times each channel.
	weight, weightSquared int32
	err                   int32 // Squared.
	_                     int32
	steps                 [16]uint8 // 0 outside the subset.
}

func matchStepsGo(texels *block, s subset, e *ends, steps *ramp, m *match) {
	// |p - c|² is |p|² + |c|² - 2p·c. All is times 16, to carry the step below it.
	var table [16]struct{ r, g, b, a, base int32 }
	palette := table[:steps.steps]
	for i := range palette {
		at := func(c int) int32 { return int32(steps.at(e[0][c], e[1][c], uint8(i))) }
		r, g, b, a := at(0), at(1), at(2), at(3)
		p := &palette[i]
		p.r, p.g, p.b, p.a, p.base = 32*r, 32*g, 32*b, 32*a, 16*(r*r+g*g+b*b+a*a)+int32(i)
	}
	*m = match{}
	for ; s != 0; s &= s - 1 {
		r, g, b, a := texels.texel(s.first())
		least := int32(math.MaxInt32)
		for i := range palette {
			p := &palette[i]
			least = min(least, p.base-r*p.r-g*p.g-b*p.b-a*p.a)
		}
		w := int32(steps.coarse[least&15])
		m.steps[s.first()] = uint8(least & 15)
		m.err += least>>4 + r*r + g*g + b*b + a*a
		m.weight += w
		m.weightSquared += w * w
		m.weighted = [4]int32{m.weighted[0] + w*r, m.weighted[1] + w*g, m.weighted[2] + w*b, m.weighted[3] + w*a}
	}
}

const (
	// overshoot is how far outside 0 to 255, in sixteenths, an ideal end counts.
	overshoot = 1024
	// coupling, out of 1<<15, is how far the second end best moves back when
	// the first is moved, if the texels are spread evenly between them.
	coupling = 12800
)

// roundEndsGo rounds a line under each of the format's parities, and returns
// the one that moves it least.
func roundEndsGo(ideal *idealEnds, f *lineFormat, rounded *[4]ends) (parity int) {
	least := int32(math.MaxInt32)
	for p := range f.parities {
		rounded[p] = ends{}
		var loss int32
		for c := range f.channels {
			var miss int32
			for end := range ideal {
				want := min(max(ideal[end][c], -overshoot), 255<<4+overshoot) - (miss*coupling+1<<14)>>15
				v := f.grids[end].snap(4*p+c, want)
				miss = v<<4 - want
				rounded[p][end][c], loss = int16(v), loss+miss*miss
			}
		}
		least = min(least, loss<<2|int32(p))
	}
	return int(least & 3)
}

// spreadUnit is what a squared error of 1 counts as in a spread.
const spreadUnit = 8

// spreads hold, for each partition, the texels' squared distances along and
// across the principal axes of their subsets.
type spreads struct{ along, across [64]int32 }

// measureSpreadsGo measures three channels under every partition.
func measureSpreadsGo(x, y, z *plane, set *partitionSet, out *spreads) {
	// The nine sums fit in 21 bits each, so three words add them all.
	const field = 1<<21 - 1
	var packed [16][3]uint64
	for i := range packed {
		a, b, c := uint64(x[i]), uint64(y[i]), uint64(z[i])
		abc := a | b<<21 | c<<42
		packed[i] = [3]uint64{abc, a * abc, b*b | b*c<<21 | c*c<<42}
	}
	for p := range set.partitions {
		var along, across int32
		for _, s := range set.partitions[p].subsets[:set.subsets] {
			var n int32
			var u, v, w uint64
			for ; s != 0; s &= s - 1 {
				texel := &packed[s.first()]
				n, u, v, w = n+1, u+texel[0], v+texel[1], w+texel[2]
			}
			a, b, c := int32(u&field), int32(u>>21&field), int32(u>>42)
			total, gap := spread(
				n*int32(v&field)-a*a, n*int32(w&field)-b*b, n*int32(w>>42)-c*c,
				n*int32(v>>21&field)-a*b, n*int32(v>>42)-a*c, n*int32(w>>21&field)-b*c)
			along += int32((total + gap) * spreadScales[n])
			across += int32((total - gap) * spreadScales[n])
		}
		out.along[p], out.across[p] = along, across
	}
}

// spreadScales turn twice a covariance of n texels into a spread.
var spreadScales = func() (table [17]float32) {
	for n := 1; n <= 16; n++ {
		table[n] = spreadUnit / 2 / float32(n)
	}
	return table
}()

// spread returns the sum and the difference of a covariance matrix's two
// greatest eigenvalues. They are exact if the third is zero, and near enough
// to rank by if not. The conversions keep compilers from fusing a product
// with a sum, which would round differently.
func spread(xx, yy, zz, xy, xz, yz int32) (total, gap float32) {
	square := func(v int32) float32 { return float32(float32(v) * float32(v)) }
	mixed := square(xy) + square(xz) + square(yz)
	norm := square(xx) + square(yy) + square(zz) + (mixed + mixed)
	return float32(xx + yy + zz), float32(math.Sqrt(float64(max(norm+norm-square(xx+yy+zz), 0))))
}
