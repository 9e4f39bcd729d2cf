package bc

import "math/bits"

// noFit is a squared error above any real one, with room to add a few up.
const noFit = 1 << 26

// A search says how hard to look for a line.
type search struct {
	// starts are the first guesses. Least squares seldom moves a texel to
	// another step, so each leads to a minimum of its own.
	starts      []trim
	refits      int  // Rounds of least squares from each start.
	polish      int  // Rounds of nudging the best line's ends.
	everyParity bool // Try each parity, not only the likeliest.
}

// A trim shortens the texels' span at each end, in 32nds of its length.
type trim [2]int32

// A fit is a line and how a subset's texels fall on it.
type fit struct {
	ends ends
	match
	parity int // An index into the format's parities.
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
	if f.best.err == 0 {
		return
	}
	span := f.span()
	for _, t := range s.starts {
		ideal := span.trimmed(t)
		if f.descend(&ideal, s); f.best.err == 0 {
			return
		}
	}
	f.polish(s.polish)
}

func (f *fitter) descend(ideal *idealEnds, s search) {
	var line fit
	var rounded [4]ends
	for round, before := 0, int32(noFit); ; round, before = round+1, line.err {
		line.parity = roundEnds(ideal, f.format, &rounded)
		if round > 0 && line.ends == rounded[line.parity] {
			break
		}
		line.ends = rounded[line.parity]
		f.try(&line)
		if round == s.refits || line.err == 0 || line.err >= before || !f.solve(&line.match, ideal) {
			break
		}
	}
	if s.everyParity {
		likeliest := line.parity
		for line.parity = range f.format.parities {
			if line.parity != likeliest {
				line.ends = rounded[line.parity]
				f.try(&line)
			}
		}
	}
}

// try matches the texels to a line, and keeps it if it is the best so far.
func (f *fitter) try(line *fit) {
	matchSteps(f.block, f.subset, &line.ends, f.format.ramp, &line.match)
	if line.err < f.best.err {
		f.best = *line
	}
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

func (e *idealEnds) trimmed(t trim) (out idealEnds) {
	for c := range e[0] {
		length := e[1][c] - e[0][c]
		out[0][c], out[1][c] = e[0][c]+length*t[0]>>5, e[1][c]-length*t[1]>>5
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

// polish moves each channel of the best line's ends to its neighbours on the
// grid for as long as that helps. It undoes the harm of rounding each alone.
func (f *fitter) polish(rounds int) {
	for range rounds {
		before := f.best.err
		for c := 0; c < f.format.channels && f.best.err > 0; c++ {
			f.polishChannel(c)
		}
		if f.best.err == before {
			return
		}
	}
}

func (f *fitter) polishChannel(c int) {
	line := f.best
	lane := 4*line.parity + c
	firsts, seconds := f.format.grids[0].neighbours(lane, line.ends[0][c]), f.format.grids[1].neighbours(lane, line.ends[1][c])
	for i := 1; i < 9; i++ {
		line.ends[0][c], line.ends[1][c] = firsts[i/3], seconds[i%3]
		f.try(&line)
	}
}

// reverse exchanges the ends of a line, keeping the colours of its texels.
// The line is then fit only to be packed.
func (l *fit) reverse(s subset, r *ramp) {
	l.ends[0], l.ends[1] = l.ends[1], l.ends[0]
	for i := range l.steps {
		l.steps[i] = (uint8(r.steps-1) - l.steps[i]) * uint8(s>>i&1)
	}
}
