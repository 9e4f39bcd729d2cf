package bc

import "encoding/binary"

// BC1 stores a line between two 5:6:5 colours. If the first is the greater
// number the line has four steps. If not it has three, and the fourth index
// means transparent black. BC2 and BC3 put alpha before a BC1 block, which then
// always has four steps.

var (
	bc1FourSteps  = plainLines(newRamp(4, 3), 5, 6, 5)
	bc1ThreeSteps = plainLines(newRamp(3, 2), 5, 6, 5)
	bc1Solid5     = newSolidTable(bc1FourSteps.ramp, 5)
	bc1Solid6     = newSolidTable(bc1FourSteps.ramp, 6)
)

const bc1Transparent = 3

// indexOfStep returns the index that BC1 to BC5 store for a step: they number
// the two ends first, and then the steps between.
func indexOfStep(step uint8, r *ramp) uint64 {
	switch int(step) {
	case 0:
		return 0
	case r.steps - 1:
		return 1
	}
	return uint64(step) + 1
}

// stepOfIndex is the inverse of indexOfStep.
func stepOfIndex(index uint64, r *ramp) uint8 {
	switch index {
	case 0:
		return 0
	case 1:
		return uint8(r.steps - 1)
	}
	return uint8(index - 1)
}

// encodeBC1 makes the texels whose alpha is under cutoff transparent.
func (e *effort) encodeBC1(b *block, cutoff int16, data []byte) {
	var visible subset
	for i, a := range b[alpha] {
		if a >= cutoff {
			visible |= 1 << i
		}
	}
	b[alpha] = plane{}
	four := fit{match: match{err: noFit}}
	if visible == allTexels {
		four = e.fitFourSteps(b)
	}
	var three fitter
	three.reset(b, visible, bc1ThreeSteps)
	switch {
	case visible != allTexels && visible != 0:
		three.run(e.bc1)
	case visible == allTexels && four.err > 0:
		// Three steps seldom win, so search on only if the first guess comes close.
		if three.run(quickSearch); three.best.err < four.err+four.err/4 {
			three.run(e.bc1)
		}
	}
	if visible == allTexels && four.err <= three.best.err {
		packBC1(&four, allTexels, bc1FourSteps.ramp, data)
	} else {
		packBC1(&three.best, visible, bc1ThreeSteps.ramp, data)
	}
}

func (e *effort) encodeBC3(b *block, data []byte) {
	e.encodeChannel(&b[alpha], data)
	b[alpha] = plane{}
	line := e.fitFourSteps(b)
	packBC1(&line, allTexels, bc1FourSteps.ramp, data[8:])
}

func (e *effort) fitFourSteps(b *block) fit {
	var f fitter
	f.reset(b, allTexels, bc1FourSteps)
	// In a smooth block, hitting the mean matters more than following the texels.
	var mean fit
	for c, table := range [...]*solidTable{bc1Solid5, bc1Solid6, bc1Solid5} {
		pair := table[(f.sums.sum[c]+8)/16]
		mean.ends[0][c], mean.ends[1][c] = pair[0], pair[1]
	}
	f.try(&mean)
	f.run(e.bc1)
	return f.best
}

func packBC1(line *fit, visible subset, r *ramp, data []byte) {
	pack := func(c [4]int16) uint16 { return uint16(c[0]>>3)<<11 | uint16(c[1]>>2)<<5 | uint16(c[2]>>3) }
	// Equal ends read as three steps, but then every texel is on step 0.
	if first, second := pack(line.ends[0]), pack(line.ends[1]); first != second && (first > second) != (r.steps == 4) {
		line.reverse(visible, r)
	}
	word := uint64(pack(line.ends[0])) | uint64(pack(line.ends[1]))<<16
	for i, step := range line.steps {
		index := uint64(bc1Transparent)
		if visible.has(i) {
			index = indexOfStep(step, r)
		}
		word |= index << (32 + 2*i)
	}
	binary.LittleEndian.PutUint64(data, word)
}

// decodeColor sets all four channels from a BC1 block.
func decodeColor(b *block, data []byte, alwaysFourSteps bool) {
	word := binary.LittleEndian.Uint64(data)
	unpack := func(c uint16) [4]int16 {
		return [4]int16{widen(int(c>>11), 5), widen(int(c>>5&63), 6), widen(int(c&31), 5), 255}
	}
	first, second := uint16(word), uint16(word>>16)
	r := bc1ThreeSteps.ramp
	if first > second || alwaysFourSteps {
		r = bc1FourSteps.ramp
	}
	line := ends{unpack(first), unpack(second)}
	var visible subset
	var steps [16]uint8
	for i := range steps {
		if index := word >> (32 + 2*i) & 3; int(index) < r.steps {
			visible |= 1 << i
			steps[i] = stepOfIndex(index, r)
		}
	}
	*b = block{}
	for c := range b {
		r.paint(&b[c], visible, &line, c, &steps)
	}
}

func decodeBC1(b *block, data []byte) {
	decodeColor(b, data, false)
	b[alpha] = opaquePlane
}

func decodeBC1A(b *block, data []byte) { decodeColor(b, data, false) }

func decodeBC2(b *block, data []byte) {
	decodeColor(b, data[8:], true)
	for i := range b[alpha] {
		b[alpha][i] = widen(int(data[i/2]>>(i%2*4)&15), 4)
	}
}

func decodeBC3(b *block, data []byte) {
	decodeColor(b, data[8:], true)
	decodeChannel(&b[alpha], data)
}
