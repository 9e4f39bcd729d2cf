package pack

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"sync"

	"github.com/relief/relief/asset/uv/internal/chart"
	"github.com/relief/relief/asset/uv/internal/plane"
)

// item is a chart to be placed. All attempts share it.
type item struct {
	*chart.Chart
	// level lays the chart in its smallest box, which has the given size.
	level, size complex128
	// bulk orders the items: by their area, and long ones earlier.
	bulk float64

	halve sync.Once
	parts []*item
}

func newItems(charts []*chart.Chart) []*item {
	items := make([]*item, len(charts))
	for i, c := range charts {
		it := &item{Chart: c}
		it.level, it.size = plane.Level(c.Hull)
		it.bulk = plane.Area(c.Hull) + 0.05*real(it.size)*real(it.size)
		items[i] = it
	}
	slices.SortStableFunc(items, bulkiestFirst)
	return items
}

func bulkiestFirst(a, b *item) int { return cmp.Compare(b.bulk, a.bulk) }

// halves returns the parts that it is cut into, and the length of that cut.
func (it *item) halves() (parts []*item, cut float64) {
	it.halve.Do(func() { it.parts = newItems(it.Halve()) })
	for _, part := range it.parts {
		cut += part.Perimeter / 2
	}
	return it.parts, max(cut-it.Perimeter/2, 0)
}

// bench is the memory that an attempt needs while it runs.
type bench struct {
	grid        *grid
	raster      rasteriser
	trial, best mask
	// floors holds, for sizes of mask, the row in which the last of that size found room.
	floors map[[2]int]int
}

func (b *bench) reset(side int) {
	if b.grid == nil {
		b.grid = newGrid(side)
	}
	b.grid.empty()
	b.raster.work, b.floors = 0, map[[2]int]int{}
}

// attempt is one packing at one scale.
type attempt struct {
	*job
	*bench
	// scale is the cells for each unit of a chart's length.
	scale float64

	placed []Placement
	// cut is the length of seam that was added.
	cut float64
}

// run drops the items in, the bulkiest first. One that finds no room is halved,
// and its parts wait for their turn. It fails rather than cut more than mostCut.
func (a *attempt) run(ctx context.Context, mostCut float64) (ok bool) {
	waiting, parts := a.items, []*item(nil)
	for len(waiting)+len(parts) > 0 {
		var it *item
		if len(parts) == 0 || len(waiting) > 0 && waiting[0].bulk >= parts[0].bulk {
			it, waiting = waiting[0], waiting[1:]
		} else {
			it, parts = parts[0], parts[1:]
		}
		if ctx.Err() != nil {
			return false
		}
		if !a.isStrip(it) && a.place(it) {
			continue
		}
		halves, cut := it.halves()
		if a.cut += cut; len(halves) == 0 || a.cut > mostCut {
			return false
		}
		for _, half := range halves {
			at, _ := slices.BinarySearchFunc(parts, half, bulkiestFirst)
			parts = slices.Insert(parts, at, half)
		}
	}
	return true
}

// isStrip reports whether it is longer than the square, and cheap to cut. It
// might fit aslant, but would spoil the room for all the others.
func (a *attempt) isStrip(it *item) bool {
	const slender = 0.25
	if real(it.size)*a.scale+2*a.margin < float64(a.side) || imag(it.size) > slender*real(it.size) {
		return false
	}
	parts, cut := it.halves()
	return len(parts) > 0 && cut < slender*real(it.size)
}

// place puts it where, of all its turns, its centre lies lowest.
func (a *attempt) place(it *item) (ok bool) {
	var bestX, bestY int
	m, best, least := &a.trial, &a.best, float64(a.side)
	turns := a.turns(it)
	for i := range turns / 2 {
		turn := it.level * cmplx.Rect(a.scale, 2*math.Pi*float64(i)/float64(turns))
		if !a.raster.draw(m, it.Chart, turn, a.margin, a.side) {
			continue
		}
		for side := range 2 {
			if side == 1 {
				m.reverse()
			}
			if x, y, fits := a.lowest(m, int(least-m.centre)); fits && float64(y)+m.centre < least {
				best.turn, best.shift, best.spans = m.turn, m.shift, append(best.spans[:0], m.spans...)
				bestX, bestY, least, ok = x, y, float64(y)+m.centre, true
			}
		}
	}
	if ok {
		a.grid.take(best, bestX, bestY)
		a.placed = append(a.placed, Placement{it.Chart, best.turn, best.shift + complex(float64(bestX), float64(bestY))})
	}
	return ok
}

// mostTurns is the number of angles at which a large item is tried.
const mostTurns = 24

// turns returns at how many angles to try it: the more, the more room it
// takes. One that nearly fills its box goes best along the square's sides.
func (a *attempt) turns(it *item) int {
	const boxy = 0.85
	switch share := plane.Area(it.Hull) / a.area; {
	case real(it.size)*a.scale+2*a.margin >= float64(a.side):
		return mostTurns
	case it.Area > boxy*real(it.size)*imag(it.size):
		return 4
	case share > 0.03:
		return mostTurns
	case share > 0.003:
		return 8
	}
	return 4
}

// lowest is the grid's, but among many charts it does not search again the rows
// in which a mask of the same size found no room.
func (a *attempt) lowest(m *mask, last int) (x, y int, ok bool) {
	const few = 200
	if len(a.placed) < few {
		return a.grid.lowest(m, 0, last)
	}
	size := [2]int{sizeClass(m.width), sizeClass(m.height)}
	first := a.floors[size]
	if x, y, ok = a.grid.lowest(m, first, last); ok {
		a.floors[size] = y
	} else {
		a.floors[size] = max(first, min(last, a.side-m.height))
	}
	return x, y, ok
}

// sizeClass rounds a length down to its three leading bits.
func sizeClass(length int) int { return length &^ (1<<max(bits.Len(uint(length))-3, 0) - 1) }
