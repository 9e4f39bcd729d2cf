package uv

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/uv/internal/chart"
	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/asset/uv/internal/topo"
	"github.com/relief/relief/math32"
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

// Analyze measures one uv set of meshes, as an atlas of size×size texels.
func Analyze(ctx context.Context, meshes []Placed, set, size int) (Quality, error) {
	a, err := newAtlas(meshes, set, size)
	if err != nil {
		return Quality{}, err
	}
	var q Quality
	area := a.measureCharts(&q)
	if area == 0 {
		return q, nil
	}
	q.Seams, q.Density = a.seamLength()/math.Sqrt(area), float64(size)*math.Sqrt(q.Used/area)
	q.Overlaps, err = a.overlaps(ctx, size)
	return q, err
}

// atlas is a soup with uvs.
type atlas struct {
	*soup
	uvs []math32.Vector2
	// sewn is the triangles with one vertex for all that share a point and a uv.
	sewn [][3]int32
	// counts holds how many triangles each mesh has left.
	counts []int
}

// newAtlas gathers meshes, without their triangles that have no area.
func newAtlas(meshes []Placed, set, size int) (*atlas, error) {
	if err := checkSize(size); err != nil {
		return nil, err
	}
	s, err := newSoup(meshes)
	if err != nil {
		return nil, err
	}
	a, all := &atlas{soup: s, counts: make([]int, len(meshes))}, s.triangles
	s.triangles = all[:0]
	for i, p := range meshes {
		if len(p.Mesh.Positions) == 0 {
			continue
		}
		if !hasSet(p.Mesh, set) {
			return nil, fmt.Errorf("%s has no uv set %d", p.describe(i), set)
		}
		a.uvs = append(a.uvs, p.Mesh.UVs[set]...)
		for _, t := range all[:len(p.Mesh.Indices)/3] {
			if s.area(t) > 0 {
				s.triangles = append(s.triangles, t)
				a.counts[i]++
			}
		}
		all = all[len(p.Mesh.Indices)/3:]
	}
	type key struct {
		point chart.Vector
		uv    math32.Vector2
	}
	a.sewn = renamed(s.triangles, len(s.points), func(v int) key { return key{s.points[v], a.uvs[v]} })
	return a, nil
}

func hasSet(m *mesh.Mesh, set int) bool { return set >= 0 && set < len(m.UVs) && len(m.UVs[set]) > 0 }

// texels returns a uv as a point in an atlas of the given size.
func texels(uv math32.Vector2, size int) complex128 {
	return complex(float64(uv.X)*float64(size), float64(uv.Y)*float64(size))
}

func (a *atlas) corners(t [3]int32, size int) [3]complex128 {
	return [3]complex128{texels(a.uvs[t[0]], size), texels(a.uvs[t[1]], size), texels(a.uvs[t[2]], size)}
}

// measureCharts sets what can be summed over triangles, and returns the surface's area.
func (a *atlas) measureCharts(q *Quality) (area float64) {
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

// borders reports for each side whether it is alone on its edge in the atlas.
func (a *atlas) borders() []bool {
	alone := make([]bool, 3*len(a.sewn))
	topo.Edges(a.sewn, len(a.points), func(sides []int32) { alone[sides[0]] = len(sides) == 1 })
	return alone
}

func (a *atlas) seamLength() (length float64) {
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

func (a *atlas) overlaps(ctx context.Context, size int) (count int, err error) {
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
