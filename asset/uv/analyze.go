package uv

import (
	"context"
	"math"
	"math/bits"

	"github.com/relief/relief/asset/uv/internal/chart"
	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/asset/uv/internal/topo"
)

// Quality says how good an atlas is. Triangles that have no area do not count.
type Quality struct {
	// Charts counts the pieces that hang together both in space and in the atlas.
	Charts int
	// Stretch is the root mean square of how far the surface moves for a step
	// in the atlas, at equal total area (Sander et al., 2001). 1 is no distortion.
	Stretch float64
	// Seams is the length of the cuts, over the square root of the surface's
	// area. The meshes' own borders are no cuts.
	Seams float64
	// Used is the triangles' area as a share of the atlas's.
	Used float64
	// Density is the mean number of texels along one unit of the surface.
	Density float64
	// Overlaps counts the texels whose centre lies in more than one triangle.
	Overlaps int
	// Flipped counts the triangles that are wound against their chart, and
	// Collapsed those that have no area in the atlas.
	Flipped, Collapsed int
}

// Analyze measures the atlas.
func (at Atlas) Analyze(ctx context.Context) (Quality, error) {
	a, err := at.gather()
	if err != nil {
		return Quality{}, err
	}
	var q Quality
	area := a.measureCharts(&q)
	if area == 0 {
		return q, nil
	}
	q.Seams, q.Density = a.seamLength()/math.Sqrt(area), float64(at.Size)*math.Sqrt(q.Used/area)
	q.Overlaps, err = a.overlaps(ctx, at.Size)
	return q, err
}

// measureCharts sets what can be summed over triangles, and returns the surface's area.
func (a *mappedSoup) measureCharts(q *Quality) (area float64) {
	charts := topo.NewSets(len(a.points))
	for _, t := range a.sewn {
		charts.Join(t[0], t[1])
		charts.Join(t[0], t[2])
	}
	var squares, mapped float64
	signed, windings := make([]float64, len(a.sewn)), map[int32]float64{}
	for i, t := range a.sewn {
		uv, size := a.corners(t, 1), a.area(t)
		p, r := uv[1]-uv[0], uv[2]-uv[0]
		signed[i] = plane.Cross(p, r) / 2
		windings[charts.Find(t[0])] += signed[i]
		area += size
		if signed[i] == 0 {
			q.Collapsed++
			continue
		}
		b, c := a.points[t[1]].Sub(a.points[t[0]]), a.points[t[2]].Sub(a.points[t[0]])
		derivatives := b.Dot(b)*plane.Dot(r, r) - 2*b.Dot(c)*plane.Dot(p, r) + c.Dot(c)*plane.Dot(p, p)
		squares += size * max(derivatives, 0) / (8 * signed[i] * signed[i])
		mapped += size
		q.Used += math.Abs(signed[i])
	}
	for i, t := range a.sewn {
		if signed[i]*windings[charts.Find(t[0])] < 0 {
			q.Flipped++
		}
	}
	if q.Charts = len(windings); mapped > 0 {
		q.Stretch = math.Sqrt(squares*q.Used) / mapped
	}
	return area
}

func (a *mappedSoup) seamLength() (length float64) {
	borders := a.borders()
	welded := renamed(a.triangles, len(a.points), func(v int) chart.Vector { return a.points[v] })
	topo.Edges(welded, len(a.points), func(sides []int32) {
		for _, side := range sides {
			if borders[side] && len(sides) > 1 {
				from, to := topo.Ends(welded, side)
				length += a.points[to].Sub(a.points[from]).Length() / 2
			}
		}
	})
	return length
}

func (a *mappedSoup) overlaps(ctx context.Context, size int) (count int, err error) {
	words := (size + 63) / 64
	once, twice := make([]uint64, words*size), make([]uint64, words*size)
	for _, t := range a.triangles {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		plane.Scan(a.corners(t, size), size, size, func(row, start, end int) {
			for w := start / 64; w*64 < end; w++ {
				at, cells := row*words+w, plane.Cells(start, end, w)
				count += bits.OnesCount64(once[at] & cells &^ twice[at])
				twice[at] |= once[at] & cells
				once[at] |= cells
			}
		})
	}
	return count, nil
}
