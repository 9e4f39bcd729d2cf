package pack

import (
	"math"
	"math/bits"
	"slices"

	"github.com/relief/relief/asset/uv/internal/chart"
	"github.com/relief/relief/asset/uv/internal/plane"
)

// span is the cells of a row from start up to end.
type span struct{ row, start, end uint16 }

// run is the 2^level cells of a row from start on.
type run struct{ row, start, level uint16 }

// mask is the cells that a chart and its margin touch.
type mask struct {
	// turn and then shift take the chart's points into the mask.
	turn, shift   complex128
	width, height int
	spans         []span
	// runs cover the same cells, in an order that finds a collision early.
	runs []run
	// centre is the mean row of the cells.
	centre float64
}

// rasteriser draws masks, and keeps its memory between them.
type rasteriser struct {
	// edge marks the cells near the border. crossings marks where a row's middle line crosses it.
	edge, crossings []uint64
	words           int
	// work counts the steps that were taken.
	work int
}

// draw sets m to the mask of c when it is multiplied by turn and grown by margin
// along both axes. It fails if that is wider or higher than limit.
func (r *rasteriser) draw(m *mask, c *chart.Chart, turn complex128, margin float64, limit int) (ok bool) {
	low, high := plane.Bounds(c.Hull, turn)
	const slack = 1e-6 // Keeps rounding from reaching outside the mask.
	width, height := real(high-low)+2*(margin+slack), imag(high-low)+2*(margin+slack)
	if max(width, height) > float64(limit) {
		return false
	}
	m.turn, m.shift = turn, complex(margin+slack, margin+slack)-low
	m.width, m.height = int(math.Ceil(width)), int(math.Ceil(height))
	r.words = m.width/64 + 1
	size := r.words * m.height
	r.edge, r.crossings = slices.Grow(r.edge[:0], size)[:size], slices.Grow(r.crossings[:0], size)[:size]
	clear(r.edge)
	clear(r.crossings)
	for _, side := range c.Border {
		from, to := c.Ends(side)
		r.trace(from*turn+m.shift, to*turn+m.shift, margin)
	}
	m.spans = m.spans[:0]
	for row := range m.height {
		m.spans = r.appendSpans(m.spans, row)
	}
	m.findRuns()
	r.work += 12*len(c.Border) + 8*len(m.runs) + size
	return true
}

// trace marks the cells within margin of a side, and where it crosses the rows.
func (r *rasteriser) trace(a, b complex128, margin float64) {
	if imag(a) > imag(b) {
		a, b = b, a
	}
	// Most of a packing's time goes here, so this is plane.Across with one division for all rows.
	rise, slope := imag(b-a), 0.0
	if rise > 0 {
		slope = real(b-a) / rise
	}
	for row, last := int(imag(a)-margin), int(imag(b)+margin); row <= last; row++ {
		y, left, right := float64(row)-imag(a), real(a), real(b)
		if low := y - margin; low >= rise && rise > 0 {
			left = right
		} else if low > 0 {
			left += slope * low
		}
		if high := y + 1 + margin; high < rise && high > 0 {
			right = real(a) + slope*high
		}
		if left > right {
			left, right = right, left
		}
		plane.Fill(r.edge[row*r.words:], int(left-margin), int(right+margin)+1)
		if middle := float64(row) + 0.5; imag(a) <= middle && middle < imag(b) {
			x := uint(real(a) + slope*(y+0.5))
			r.crossings[row*r.words+int(x/64)] ^= 1 << (x % 64)
		}
	}
}

// appendSpans adds a row's spans: the cells near the border, and those past an odd number of crossings.
func (r *rasteriser) appendSpans(spans []span, row int) []span {
	var inside, before uint64
	for w := range r.words {
		odd, edge := r.crossings[row*r.words+w], r.edge[row*r.words+w]
		if edge == 0 && before == inside&1 {
			continue
		}
		odd ^= odd << 1
		odd ^= odd << 2
		odd ^= odd << 4
		odd ^= odd << 8
		odd ^= odd << 16
		odd ^= odd << 32
		odd ^= inside
		inside = -(odd >> 63)
		cells := odd | edge
		for changes := cells ^ (cells<<1 | before); changes != 0; changes &= changes - 1 {
			bit := bits.TrailingZeros64(changes)
			if x := uint16(w*64 + bit); cells>>bit&1 != 0 {
				spans = append(spans, span{row: uint16(row), start: x})
			} else {
				spans[len(spans)-1].end = x
			}
		}
		before = cells >> 63
	}
	return spans
}

// findRuns sets runs and centre from the spans, which it visits from coarse to fine.
func (m *mask) findRuns() {
	m.runs = m.runs[:0]
	var cells, rows int
	digits := bits.Len(uint(len(m.spans) - 1))
	for i := range uint(1) << digits {
		at := int(bits.Reverse(i^1) >> (bits.UintSize - digits))
		if at >= len(m.spans) {
			continue
		}
		s := m.spans[at]
		level := uint16(min(bits.Len16(s.end-s.start)-1, longestRun))
		for start := s.start; start+1<<level < s.end; start += 1 << level {
			m.runs = append(m.runs, run{s.row, start, level})
		}
		m.runs = append(m.runs, run{s.row, s.end - 1<<level, level})
		cells += int(s.end - s.start)
		rows += int(s.end-s.start) * int(s.row)
	}
	m.centre = float64(rows)/float64(cells) + 0.5
}

// reverse gives m half a turn.
func (m *mask) reverse() {
	m.turn, m.shift = -m.turn, complex(float64(m.width), float64(m.height))-m.shift
	m.centre = float64(m.height) - m.centre
	width, top := uint16(m.width), uint16(m.height-1)
	for i, s := range m.spans {
		m.spans[i] = span{top - s.row, width - s.end, width - s.start}
	}
	for i, r := range m.runs {
		m.runs[i] = run{top - r.row, width - r.start - 1<<r.level, r.level}
	}
}
