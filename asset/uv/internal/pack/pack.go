// Package pack places charts in a square by their true outlines, all at one
// scale and as large as it can.
package pack

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/relief/relief/asset/uv/internal/chart"
	"github.com/relief/relief/asset/uv/internal/plane"
)

// ErrNoRoom says that the charts' padding alone fills the square.
var ErrNoRoom = errors.New("no room")

// Placement takes each point p of a chart to p·Turn + Shift.
type Placement struct {
	Chart       *chart.Chart
	Turn, Shift complex128
}

// seamCost is how many percent more area make up for one percent more seam.
const seamCost = 0.4

// The work that a search may do, in all and more for each triangle.
const baseBudget, triangleBudget = 3_000_000, 200

// job is what all attempts have in common.
type job struct {
	items []*item
	// side is the grid's, and margin what each chart keeps free around it, both in cells.
	side   int
	margin float64
	// The sums of the items' areas and perimeters.
	area, perimeter float64
	// seam is the length of the cuts between the items, and a little more: even the first cut has its price.
	seam float64
	// budget is the work after which no more scales are tried.
	budget int
}

// Pack places charts, whose area is about 1, in the unit square. Along one axis
// at least, each stays padding texels from the others, and half that from the
// square's edge. It cuts a chart in parts where the room is worth the seam.
func Pack(ctx context.Context, charts []*chart.Chart, size, padding int, progress func(done float64)) ([]Placement, error) {
	j := &job{items: newItems(squeeze(charts)), seam: 0.5, budget: baseBudget}
	for _, it := range j.items {
		j.area += it.Area
		j.perimeter += it.Perimeter
		j.seam += (it.Perimeter - it.Open) / 2
		j.budget += triangleBudget * len(it.Faces)
	}
	j.side = gridSide(size, len(charts), j.perimeter/math.Sqrt(j.area))
	// The second term covers the rounding of uvs to float32.
	j.margin = (float64(padding)/2/float64(size) + 1e-6) * float64(j.side)
	best, err := (&search{job: j}).run(ctx, progress)
	if err != nil {
		return nil, err
	}
	zoom, inset := best.zoom(), complex(j.margin, j.margin)
	low, _ := best.bounds()
	for i, p := range best.placed {
		best.placed[i].Turn = plane.Scale(p.Turn, zoom/float64(j.side))
		best.placed[i].Shift = plane.Scale(plane.Scale(p.Shift-low, zoom)+inset, 1/float64(j.side))
	}
	return best.placed, nil
}

// gridSide returns the cells along the grid, which need not be texels: enough
// that rounding charts up to whole cells wastes little. That waste grows with
// their perimeter, which is given for an area of 1, and the time with the cells.
func gridSide(size, charts int, perimeter float64) int {
	const cellsPerPerimeter, coarsest, finest = 16, 384, 1024
	side := 64 * int(math.Ceil(min(max(cellsPerPerimeter*perimeter, coarsest), finest)/64))
	for side < min(size, maxSide) && side*side < 400*charts {
		side = min(2*side, maxSide)
	}
	return side
}

// squeeze shortens the charts that have a triangle too long for the atlas, if
// they have so little area that this adds next to no stretch. Otherwise one
// sliver would set the scale for all.
func squeeze(charts []*chart.Chart) []*chart.Chart {
	const longest, mostStretch = 1, 0.003
	var overlong []int
	var area float64
	for i, c := range charts {
		if c.Perimeter > 2*longest && c.LongestSide() > longest {
			overlong, area = append(overlong, i), area+c.Area
		}
	}
	// Squeezing an area by a factor k adds about area/4k² to the stretch.
	least := math.Sqrt(area / (4 * mostStretch))
	if least >= 1 {
		return charts
	}
	charts = slices.Clone(charts)
	for _, i := range overlong {
		charts[i] = charts[i].Squeezed(max(longest/charts[i].LongestSide(), least))
	}
	return charts
}

// score weighs the area that the charts get against the length of their seams.
func (a *attempt) score() float64 {
	return 2*math.Log(a.scale*a.zoom()) - seamCost*math.Log(a.seam+a.cut)
}

// zoom returns how much the whole packing can grow before it meets the square's margin.
func (a *attempt) zoom() float64 {
	low, high := a.bounds()
	return (float64(a.side) - 2*a.margin) / max(real(high-low), imag(high-low))
}

func (a *attempt) bounds() (low, high complex128) {
	corners := make([]complex128, 0, 2*len(a.placed))
	for _, p := range a.placed {
		low, high := plane.Bounds(p.Chart.Hull, p.Turn)
		corners = append(corners, low+p.Shift, high+p.Shift)
	}
	return plane.Bounds(corners, 1)
}
