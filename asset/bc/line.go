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

// A grid is the values that one channel of an end can take.
type grid struct {
	nearest    [512]uint8 // By halves: entry i serves i/2 up to (i+1)/2.
	neighbours [256][2]uint8
}

// noChannel is the grid of a channel that a line lacks: it is always 0.
var noChannel = new(grid)

// newGrid returns the grid of the codes first, first+stride... of so many bits.
func newGrid(bits, first, stride int) *grid {
	var values []uint8
	for code := first; code < 1<<bits; code += stride {
		values = append(values, uint8(widen(code, bits)))
	}
	g, last := new(grid), len(values)-1
	for i, v := range values {
		g.neighbours[v] = [2]uint8{values[max(i-1, 0)], values[min(i+1, last)]}
	}
	i := 0
	for half := range g.nearest {
		if i < last && half >= int(values[i])+int(values[i+1]) {
			i++
		}
		g.nearest[half] = values[i]
	}
	return g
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
	ramp     *ramp
	grids    [2][4]*grid // By parity and channel.
	parities []parity
}

// plainLines returns a format with so many bits in each channel and no parity.
func plainLines(r *ramp, bits [4]int) *lineFormat {
	f := &lineFormat{ramp: r, parities: evenEnds}
	for c, n := range bits {
		f.grids[0][c] = noChannel
		if n > 0 {
			f.grids[0][c] = newGrid(n, 0, 1)
		}
	}
	return f
}

// parityLines returns a format whose first channels have so many bits above
// their parity bit.
func parityLines(r *ramp, channels, bits int, parities []parity) *lineFormat {
	f := &lineFormat{ramp: r, parities: parities}
	for p := range f.grids {
		g := newGrid(bits+1, p, 2)
		f.grids[p] = [4]*grid{g, g, g, noChannel}
		if channels == 4 {
			f.grids[p][alpha] = g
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
	for v := range table {
		if !found[v] { // Such values are single, and never 0 or 255.
			table[v] = table[v-1+v&1*2]
		}
	}
	return &table
}
