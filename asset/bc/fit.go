package bc

import (
	"math"
	"math/bits"
)

// noFit is a squared error above any real one, with room to add a few up.
const noFit = 1 << 26

// A search says how hard to look for a line.
type search struct {
	starts      int  // First guesses, from trims.
	refits      int  // Rounds of least squares from each.
	polish      int  // Rounds of nudging the best line's ends.
	everyParity bool // Try each parity, not only the likeliest.
}

// trims shorten the first guess at each end, in 32nds of the texels' extent.
// Least squares seldom moves a texel to another step, so other starts find
// other minima.
var trims = [...][2]int64{{0, 0}, {4, 0}, {0, 4}, {4, 4}, {-3, 1}, {1, -3}, {-3, -3}}

// A fit is a line and how a subset's texels fall on it.
type fit struct {
	ends ends
	match
	parity parity
}

// idealEnds are ends before rounding, in sixteenths.
type idealEnds [2][4]int32

// A fitter finds the best line through a subset of a block. It uses integers
// alone, so that every machine finds the same one.
type fitter struct {
	block  *block
	subset subset
	format *lineFormat
	sums   moments
	best   fit
}

// reset starts on another subset. Channels that the format lacks must be zero.
func (f *fitter) reset(b *block, s subset, format *lineFormat) {
	f.block, f.subset, f.format, f.best.err = b, s, format, noFit
	sumMoments(b, s, &f.sums)
}

// run starts from the texels' principal axis, and then alternates between
// matching texels to steps and solving for the ends that suit those steps.
func (f *fitter) run(s search) {
	span := f.span()
	for _, trim := range trims[:s.starts] {
		ideal := span.trimmed(trim)
		previous := fit{match: match{err: noFit}}
		for round := 0; ; round++ {
			next := f.round(&ideal)
			if round > 0 && next.ends == previous.ends {
				break
			}
			f.try(&next)
			if f.best.err == 0 {
				return
			}
			if round == s.refits || next.err >= previous.err || !f.solve(&next.match, &ideal) {
				break
			}
			previous = next
		}
		if s.everyParity && len(f.format.parities) > 1 {
			f.tryParities(&ideal)
		}
	}
	f.polish(s.polish)
}

// try matches the texels to a line, and keeps it if it is the best so far.
func (f *fitter) try(line *fit) bool {
	matchSteps(f.block, f.subset, &line.ends, f.format.ramp, &line.match)
	if line.err >= f.best.err {
		return false
	}
	f.best = *line
	return true
}

// span returns the part of the principal axis that the texels cover.
func (f *fitter) span() (span idealEnds) {
	axis := f.sums.principalAxis()
	low, high := extent(f.block, f.subset, &axis)
	var length, centre int64
	for c, a := range axis {
		length += int64(a) * int64(a)
		centre += int64(a) * int64(f.sums.sum[c])
	}
	n := int64(f.sums.count)
	share := reciprocals[n]
	scale := share << 20 / max(length, 1)
	from, to := (int64(low)*n-centre)*scale>>16, (int64(high)*n-centre)*scale>>16
	for c, a := range axis {
		mean := int64(f.sums.sum[c]) * share
		span[0][c] = int32((mean + from*int64(a)>>4) >> 12)
		span[1][c] = int32((mean + to*int64(a)>>4) >> 12)
	}
	return span
}

// reciprocals holds 65536/n, rounded up.
var reciprocals = func() (table [17]int64) {
	for n := int64(1); n <= 16; n++ {
		table[n] = (1<<16 + n - 1) / n
	}
	return table
}()

func (e *idealEnds) trimmed(trim [2]int64) idealEnds {
	out := *e
	if trim != [2]int64{} {
		for c := range e[0] {
			length := int64(e[1][c] - e[0][c])
			out[0][c] += int32(length * trim[0] >> 5)
			out[1][c] -= int32(length * trim[1] >> 5)
		}
	}
	return out
}

// principalAxis returns the direction in which the texels vary most, with
// components under 1<<10, by power iteration on their covariance.
func (m *moments) principalAxis() [4]int16 {
	rr, rg, rb, ra := m.covariance(0, 0), m.covariance(0, 1), m.covariance(0, 2), m.covariance(0, 3)
	gg, gb, ga := m.covariance(1, 1), m.covariance(1, 2), m.covariance(1, 3)
	bb, ba, aa := m.covariance(2, 2), m.covariance(2, 3), m.covariance(3, 3)
	r, g, b, a := rr, rg, rb, ra
	switch max(rr, gg, bb, aa) {
	case gg:
		r, g, b, a = rg, gg, gb, ga
	case bb:
		r, g, b, a = rb, gb, bb, ba
	case aa:
		r, g, b, a = ra, ga, ba, aa
	}
	for range 2 {
		r, g, b, a = rr*r+rg*g+rb*b+ra*a, rg*r+gg*g+gb*b+ga*a, rb*r+gb*g+bb*b+ba*a, ra*r+ga*g+ba*b+aa*a
		excess := max(bits.Len64(uint64(max(r, -r)|max(g, -g)|max(b, -b)|max(a, -a)))-10, 0) & 63
		r, g, b, a = r>>excess, g>>excess, b>>excess, a>>excess
	}
	return [4]int16{int16(r), int16(g), int16(b), int16(a)}
}

// solve sets the ends that best suit the texels' steps, by least squares. It
// fails if all the texels are on one step.
func (f *fitter) solve(m *match, ideal *idealEnds) bool {
	n, w, ww := int64(f.sums.count), int64(m.weight), int64(m.weightSquared)
	determinant := n*ww - w*w
	if determinant == 0 {
		return false
	}
	inverse := 1 << 40 / determinant
	for c, weighted := range m.weighted {
		p, wp := int64(f.sums.sum[c]), int64(weighted)
		first := (ww*p - w*wp) * inverse
		ideal[0][c] = int32(first >> 36)
		ideal[1][c] = int32((first + coarseUnit*(n*wp-w*p)*inverse) >> 36)
	}
	return true
}

// round returns the nearest line that the format can store.
func (f *fitter) round(ideal *idealEnds) (line fit) {
	parities := f.format.parities
	if len(parities) == 1 {
		line.parity = parities[0]
		f.snap(ideal, &line)
		return line
	}
	var rounded [2]ends // By parity, then end.
	var misses [2][2]int32
	for p := range rounded {
		for end := range ideal {
			misses[p][end] = snap(&f.format.grids[p], &ideal[end], &rounded[p][end])
		}
	}
	least := int32(math.MaxInt32)
	for i, p := range parities {
		least = min(least, (misses[p[0]&1][0]+misses[p[1]&1][1])&^3|int32(i))
	}
	line.parity = parities[least&3]
	line.ends = ends{rounded[line.parity[0]&1][0], rounded[line.parity[1]&1][1]}
	return line
}

// snap sets a line's ends to the nearest that have its parity.
func (f *fitter) snap(ideal *idealEnds, line *fit) {
	for end, p := range line.parity {
		snap(&f.format.grids[p&1], &ideal[end], &line.ends[end])
	}
}

// snap rounds one end to the grids, and returns the squared distance it moved.
func snap(grids *[4]*grid, ideal *[4]int32, end *[4]int16) (miss int32) {
	for c, g := range grids {
		want := min(max(ideal[c], 0), 255<<4)
		v := int32(g.nearest[want>>3&511])
		end[c] = int16(v)
		miss += (v<<4 - want) * (v<<4 - want)
	}
	return miss
}

func (f *fitter) tryParities(ideal *idealEnds) {
	for _, p := range f.format.parities {
		line := fit{parity: p}
		f.snap(ideal, &line)
		f.try(&line)
	}
}

// polish moves each channel of the best line's ends to its neighbours on the
// grid for as long as that helps. It undoes the harm of rounding each alone.
func (f *fitter) polish(rounds int) {
	for range rounds {
		before := f.best.err
		for c, g := range f.format.grids[0] {
			if g != noChannel && f.best.err > 0 {
				f.polishChannel(c)
			}
		}
		if f.best.err == before {
			return
		}
	}
}

func (f *fitter) polishChannel(c int) {
	line := f.best
	var choices [2][3]int16
	for end, p := range line.parity {
		v := line.ends[end][c]
		around := f.format.grids[p&1][c].neighbours[uint8(v)]
		choices[end] = [3]int16{v, int16(around[0]), int16(around[1])}
	}
	for i := 1; i < 9; i++ {
		line.ends[0][c], line.ends[1][c] = choices[0][i/3], choices[1][i%3]
		f.try(&line)
	}
}

// reverse exchanges the ends of a line, keeping the colours of its texels.
func (l *fit) reverse(s subset, r *ramp) {
	l.ends[0], l.ends[1] = l.ends[1], l.ends[0]
	l.parity[0], l.parity[1] = l.parity[1], l.parity[0]
	for i := range l.steps {
		l.steps[i] = (uint8(r.steps-1) - l.steps[i]) * uint8(s>>i&1)
	}
}
