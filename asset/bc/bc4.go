package bc

import (
	"encoding/binary"
	"slices"
)

// BC4 stores one channel as a line between two bytes. If the first is the
// greater the line has eight steps. If not it has six, and the last two indices
// mean 0 and 255. BC5 is two such blocks, and BC3 keeps its alpha in one.

var (
	bc4EightSteps = plainLines(newRamp(8, 7), 8)
	bc4SixSteps   = plainLines(newRamp(6, 5), 8)
)

const bc4Black, bc4White = 6, 7

func (e *effort) encodeBC4(b *block, data []byte) { e.encodeChannel(&b[0], data) }

func (e *effort) encodeBC5(b *block, data []byte) {
	e.encodeChannel(&b[0], data)
	e.encodeChannel(&b[1], data[8:])
}

func (e *effort) encodeChannel(p *plane, data []byte) {
	b := block{*p}
	low, high := slices.Min(p[:]), slices.Max(p[:])
	var eight fitter
	eight.reset(&b, allTexels, bc4EightSteps)
	eight.try(&fit{ends: ends{{high}, {low}}})
	eight.run(e.bc4)

	// Texels within half a step of 0 or 255 may leave the line for those.
	reach := (high - low) / 14
	inner, outerErr := allTexels, int32(0)
	for i, v := range p {
		if miss := min(v, 255-v); miss <= reach {
			inner &^= 1 << i
			outerErr += int32(miss) * int32(miss)
		}
	}
	if inner != allTexels && outerErr < eight.best.err {
		var six fitter
		if inner != 0 {
			six.reset(&b, inner, bc4SixSteps)
			six.run(e.bc4)
		}
		if six.best.err+outerErr < eight.best.err {
			packChannel(p, &six.best, inner, bc4SixSteps.ramp, data)
			return
		}
	}
	packChannel(p, &eight.best, allTexels, bc4EightSteps.ramp, data)
}

func packChannel(p *plane, line *fit, onLine subset, r *ramp, data []byte) {
	// Equal ends read as six steps, but then every texel is on step 0.
	if first, second := line.ends[0][0], line.ends[1][0]; first != second && (first > second) != (r.steps == 8) {
		line.reverse(onLine, r)
	}
	word := uint64(line.ends[0][0]) | uint64(line.ends[1][0])<<8
	for i, step := range line.steps {
		index := uint64(bc4White)
		if onLine.has(i) {
			index = indexOfStep(step, r)
		} else if p[i] < 128 {
			index = bc4Black
		}
		word |= index << (16 + 3*i)
	}
	binary.LittleEndian.PutUint64(data, word)
}

func decodeChannel(p *plane, data []byte) {
	word := binary.LittleEndian.Uint64(data)
	first, second := int16(data[0]), int16(data[1])
	r := bc4SixSteps.ramp
	if first > second {
		r = bc4EightSteps.ramp
	}
	palette := [8]int16{bc4Black: 0, bc4White: 255}
	for index := range uint64(r.steps) {
		palette[index] = r.at(first, second, stepOfIndex(index, r))
	}
	for i := range p {
		p[i] = palette[word>>(16+3*i)&7]
	}
}

func decodeBC4(b *block, data []byte) { decodeChannel(&b[0], data) }

func decodeBC5(b *block, data []byte) {
	decodeChannel(&b[0], data)
	decodeChannel(&b[1], data[8:])
}
