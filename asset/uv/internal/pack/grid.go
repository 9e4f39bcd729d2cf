package pack

import (
	"math/bits"

	"github.com/relief/relief/asset/uv/internal/plane"
)

// maxSide is the most cells along a grid: a word has a bit for each word of a row.
const maxSide = 64 * 64

// grid is a square of cells, with a bit for each. It tests 64 places for a mask at once.
type grid struct {
	side, words int
	// free has a level for each power of two. In level k, a bit says that its
	// cell and the next 2ᵏ-1 are free. Each row ends in a word of zeros.
	free [][]uint64
	// live has, for each level and row, a bit for each word that is not zero.
	live [][]uint64
	// work counts the tests that were made.
	work int
}

// longestRun is the level of the longest run of cells that the grid knows.
const longestRun = 7

func newGrid(side int) *grid {
	g := &grid{side: side, words: (side+63)/64 + 1}
	for range longestRun + 1 {
		g.free, g.live = append(g.free, make([]uint64, side*g.words)), append(g.live, make([]uint64, side))
	}
	return g
}

// empty frees all cells. A new grid needs it too.
func (g *grid) empty() {
	for level, free := range g.free {
		live := g.live[level]
		for w, end := 0, g.side+1-1<<level; w*64 < end; w++ {
			free[w] = plane.Cells(0, end, w)
			live[0] |= 1 << w
		}
		for row := 1; row < g.side; row++ {
			copy(free[row*g.words:], free[:g.words])
			live[row] = live[0]
		}
	}
	g.work = 0
}

// leftmost returns the least x at which m fits in row y. It moves a run that
// collides towards the front of m, since it will tend to do so again.
func (g *grid) leftmost(m *mask, y int) (x int, ok bool) {
	const screened = 4
	last := g.side - m.width
	words := plane.Cells(0, last/64+1, 0)
	for _, r := range m.runs[:min(screened, len(m.runs))] {
		live := g.live[r.level][y+int(r.row)] >> (r.start / 64)
		words &= live | live>>1
	}
	work := screened
	for ; words != 0 && !ok; words &= words - 1 {
		w := bits.TrailingZeros64(words)
		places := plane.Cells(0, last+1, w)
		for i, r := range m.runs {
			pair, shift := g.free[r.level][(y+int(r.row))*g.words+w+int(r.start/64):][:2], r.start%64
			if places &= pair[0]>>shift | pair[1]<<1<<(63-shift); places == 0 {
				m.runs[i], m.runs[i/2] = m.runs[i/2], r
				work += i + 1
				break
			}
		}
		x, ok = 64*w+bits.TrailingZeros64(places), places != 0
	}
	g.work += work
	return x, ok
}

// lowest returns the place for m in the lowest row from first to last. It looks
// at only some of the rows that a large mask covers, until it has found room.
func (g *grid) lowest(m *mask, first, last int) (x, y int, ok bool) {
	last = min(last, g.side-m.height)
	stride := 1 + min(m.height, m.width)/16
	for y = first; y < last+stride && first <= last; y += stride {
		y = min(y, last)
		if x, ok = g.leftmost(m, y); !ok {
			continue
		}
		for step := stride / 2; step > 0; {
			if y-step >= first {
				if lowerX, fits := g.leftmost(m, y-step); fits {
					x, y = lowerX, y-step
					continue
				}
			}
			step /= 2
		}
		return x, y, true
	}
	return 0, 0, false
}

// take fills the cells of m.
func (g *grid) take(m *mask, x, y int) {
	for level, free := range g.free {
		for _, s := range m.spans {
			row, start, end := y+int(s.row), max(x+int(s.start)+1-1<<level, 0), x+int(s.end)
			for w := start / 64; w*64 < end; w++ {
				word := &free[row*g.words+w]
				if *word &^= plane.Cells(start, end, w); *word == 0 {
					g.live[level][row] &^= 1 << w
				}
			}
		}
	}
	g.work += 2 * len(g.free) * len(m.spans)
}
