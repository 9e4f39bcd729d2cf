package bc

// Every block format stores texels the same way: the two ends of a line
// through colour space, and for each texel the index of a step along it. This
// file describes such lines, and fit.go finds them.

// ends are a line's two colours, widened to 8 bits as a decoder sees them.
type ends [2][4]int16

// A ramp is the steps along a line, from its first end to its second.
type ramp struct {
	weights [16]int16 // Of the second end, out of 1<<14.
	coarse  [16]uint8 // The same, out of coarseUnit.
	steps   int
}

const coarseUnit = 255

// newRamp returns even steps whose weights are rounded to parts of unit.
func newRamp(steps, unit int) *ramp {
	r := &ramp{steps: steps}
	for i := range steps {
		parts := (i*unit + (steps-1)/2) / (steps - 1)
		r.weights[i] = int16((parts<<14 + unit/2) / unit)
		r.coarse[i] = uint8((parts*coarseUnit + unit/2) / unit)
	}
	return r
}

// at returns one channel of a step, rounded to the nearest whole value.
func (r *ramp) at(first, second int16, step uint8) int16 {
	return first + int16((int32(second-first)*int32(r.weights[step&15])+1<<13)>>14)
}

// paint sets channel c of a subset's texels to their steps along a line.
func (r *ramp) paint(p *plane, s subset, e *ends, c int, steps *[16]uint8) {
	for i, step := range steps {
		if s.has(i) {
			p[i] = r.at(e[0][c], e[1][c], step)
		}
	}
}

// widen turns a value of 4 to 8 bits into one of 8 by repeating its top bits.
func widen(code, bits int) int16 { return int16(code<<(8-bits) | code>>(2*bits-8)) }

// A grid is the values that one end of a line can take. It has a lane for each
// channel under each of four parities, so that AVX2 rounds to them all at once.
// A lane of zeros always gives 0.
type grid struct {
	scale, bias    [16]uint16 // From a value to its place on the grid, in 128ths.
	stride, offset [16]uint16 // From a place to its code, times 256.
	widen          [16]uint16 // From that to a value again.
}

// set gives a lane the codes first, first+stride... of so many bits.
func (g *grid) set(lane, bits, first, stride int) {
	g.scale[lane], g.bias[lane] = uint16((1<<bits-1)<<15/255/stride), uint16(63*(1-first))
	g.stride[lane], g.offset[lane] = uint16(stride<<8), uint16(first<<8)
	g.widen[lane] = uint16((1<<bits + 1) << (16 - 2*bits))
}

// snap returns a lane's value nearest to one given in sixteenths.
func (g *grid) snap(lane int, sixteenths int32) int32 {
	lane &= 15
	place := (uint32(min(max(sixteenths, 0), 255<<4))<<4*uint32(g.scale[lane])>>16 + uint32(g.bias[lane])) >> 7
	return int32((place*uint32(g.stride[lane]) + uint32(g.offset[lane])) * uint32(g.widen[lane]) >> 16)
}

// neighbours returns a value and those next to it in its lane.
func (g *grid) neighbours(lane int, v int16) [3]int16 {
	at, gap := int32(v)<<4, 1<<19/int32(g.scale[lane])
	return [3]int16{v, int16(g.snap(lane, at-gap)), int16(g.snap(lane, at+gap))}
}

// A parity is the lowest bit of each of a line's ends. In some BC7 modes all
// the channels of an end share it.
type parity [2]uint8

var (
	evenEnds     = []parity{{0, 0}}
	oddEnds      = []parity{{1, 1}}
	sharedParity = []parity{{0, 0}, {1, 1}}
	freeParity   = []parity{{0, 0}, {0, 1}, {1, 0}, {1, 1}}
)

// A lineFormat is the lines that a format can store.
type lineFormat struct {
	grids    [2]grid // By end.
	ramp     *ramp
	parities []parity
	// channels is how many the line has, from red on. The others are 0.
	channels int
}

// plainLines returns a format with so many bits in each channel and no parity.
func plainLines(r *ramp, bits ...int) *lineFormat {
	f := &lineFormat{ramp: r, parities: evenEnds, channels: len(bits)}
	for lane := range 16 {
		if c := lane % 4; c < f.channels {
			f.grids[0].set(lane, bits[c], 0, 1)
		}
	}
	f.grids[1] = f.grids[0]
	return f
}

// parityLines returns a format whose channels have so many bits above their
// parity bit.
func parityLines(r *ramp, channels, bits int, parities []parity) *lineFormat {
	f := &lineFormat{ramp: r, parities: parities, channels: channels}
	for lane := range 16 {
		for end, first := range parities[lane/4%len(parities)] {
			if lane%4 < channels {
				f.grids[end].set(lane, bits+1, int(first), 2)
			}
		}
	}
	return f
}

// A solidTable holds, for each value, the two ends whose step 1 comes closest
// to it. That reaches values which no end can hold.
type solidTable [256][2]int16

func newSolidTable(r *ramp, bits int) *solidTable {
	// Decoders round the steps differently, which matters least between close ends.
	var table solidTable
	var found [256]bool
	for gap := range 1 << bits {
		for low := range 1<<bits - gap {
			a, b := widen(low, bits), widen(low+gap, bits)
			for _, pair := range [][2]int16{{a, b}, {b, a}} {
				if v := r.at(pair[0], pair[1], 1); !found[v] {
					table[v], found[v] = pair, true
				}
			}
		}
	}
	for v := 1; v < 255; v++ { // No value is further than 1 from one that was found.
		if !found[v] && found[v-1] {
			table[v] = table[v-1]
		} else if !found[v] {
			table[v] = table[v+1]
		}
	}
	return &table
}
