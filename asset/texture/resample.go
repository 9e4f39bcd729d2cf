package texture

import "slices"

// extent is the size of an image or a volume. Its rows are counted through all slices.
type extent struct{ width, height, depth int }

func (t *Texture) extent(level int) extent {
	width, height, depth := t.LevelSize(level)
	return extent{width, height, depth}
}

func (e extent) rows() int { return e.height * e.depth }

// A rowFunc returns a row of an image as floats, one or four to a texel. It may
// use buffer, which has the row's length, or return memory of its own.
type rowFunc func(row int, buffer []float32) []float32

// A rowSource is an image whose rows are made on demand. Each goroutine calls
// it once, to get a rowFunc with working memory of its own.
type rowSource func() rowFunc

// storedRows is the source for an image that is whole in memory.
func storedRows(values []float32) rowSource {
	return func() rowFunc {
		return func(row int, buffer []float32) []float32 { return values[row*len(buffer):][:len(buffer)] }
	}
}

// resampling filters images from one size to another.
type resampling struct {
	kernel   Kernel
	wrap     [3]Wrap
	channels int // 1 or 4.
}

// halves reports whether each texel of the result is the mean of a 2×2 block.
func (r resampling) halves(from, to extent) bool {
	return r.kernel == Box && r.channels == 4 && from == extent{2 * to.width, 2 * to.height, 1}
}

// steepest is the most rows that become one in a single stage.
const steepest = 32

// resample returns src at another size.
func (r resampling) resample(src rowSource, from, to extent) rowSource {
	if r.halves(from, to) {
		return func() rowFunc {
			read, upper, lower := src(), make([]float32, 4*from.width), make([]float32, 4*from.width)
			return func(row int, buffer []float32) []float32 {
				halve(colors(buffer), colors(read(2*row, upper)), colors(read(2*row+1, lower)))
				return buffer
			}
		}
	}
	// A filter keeps all the rows that it spans, so a steep reduction goes in stages.
	if stage := (extent{from.width, steepest / 2 * to.height, from.depth}); from.height > steepest*to.height {
		src, from = resampling{Box, r.wrap, r.channels}.resample(src, from, stage), stage
	}
	plan := &separable{
		channels: r.channels,
		across:   newTaps(r.kernel, from.width, to.width, r.wrap[0]),
		down:     newTaps(r.kernel, from.height, to.height, r.wrap[1]),
		along:    newTaps(r.kernel, from.depth, to.depth, r.wrap[2]),
	}
	plan.paddedStarts = slices.Clone(plan.across.starts)
	for i := range plan.paddedStarts {
		plan.paddedStarts[i] += int32(plan.across.count)
	}
	return func() rowFunc { return plan.reader(src()) }
}

// separable filters down and along first, where whole rows are added with
// vector instructions, and then across what is left.
type separable struct {
	channels            int
	across, down, along taps
	// paddedStarts are across.starts in a row with across.count more texels at each end.
	paddedStarts []int32
}

func (s *separable) reader(read rowFunc) rowFunc {
	// Consecutive outputs share most of their inputs, so those are kept in a ring.
	type slot struct {
		row            int
		buffer, values []float32
	}
	length, margin := s.across.from*s.channels, s.across.count*s.channels
	ring := make([]slot, s.down.count*s.along.count)
	for i := range ring {
		ring[i] = slot{row: -1, buffer: make([]float32, length)}
	}
	rows, weights := make([][]float32, 0, len(ring)), make([]float32, 0, len(ring))
	padded := make([]float32, length+2*margin)

	return func(row int, buffer []float32) []float32 {
		firstY, weightsY := s.down.of(row % len(s.down.starts))
		firstZ, weightsZ := s.along.of(row / len(s.down.starts))
		rows, weights = rows[:0], weights[:0]
		for k, wz := range weightsZ {
			z := s.along.wrap.index(firstZ+k, s.along.from)
			for j, wy := range weightsY {
				input := z*s.down.from + s.down.wrap.index(firstY+j, s.down.from)
				slot := &ring[k*s.down.count+Repeat.index(firstY+j, s.down.count)]
				if slot.row != input {
					slot.row, slot.values = input, read(input, slot.buffer)
				}
				rows, weights = append(rows, slot.values), append(weights, wy*wz)
			}
		}
		blendRows(padded[margin:margin+length], rows, weights)
		s.filterAcross(buffer, padded)
		return buffer
	}
}

// filterAcross fills the margins of a padded row by the wrap mode, and filters it.
func (s *separable) filterAcross(dst, padded []float32) {
	across := &s.across
	texel := func(x int) []float32 { return padded[(x+across.count)*s.channels:][:s.channels] }
	for i := range across.count {
		copy(texel(-1-i), texel(across.wrap.index(-1-i, across.from)))
		copy(texel(across.from+i), texel(across.wrap.index(across.from+i, across.from)))
	}
	if s.channels == 1 {
		blendValues(dst, padded, s.paddedStarts, across.weights, across.count)
	} else {
		blendColumns(colors(dst), colors(padded), s.paddedStarts, across.weights, across.count)
	}
}
