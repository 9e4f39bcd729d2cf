package chart

import (
	"math"
	"slices"

	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/asset/uv/internal/topo"
)

// surface is a welded mesh, scaled to an area of 1 so that every tolerance is relative.
type surface struct {
	points    []Vector
	triangles [][3]int32
	twins     []int32
	// normals are zero where a triangle is too thin to have one.
	normals []Vector
	shapes  []shape
	// thinnest is the least height of a shape.
	thinnest float64
}

// shape is a triangle laid flat, with its corners at 0, b and c.
type shape struct{ b, c complex128 }

func (s shape) area() float64 { return plane.Cross(s.b, s.c) / 2 }

func (s shape) corners() [3]complex128 { return [3]complex128{0, s.b, s.c} }

// strain returns what a triangle adds to the L2 stretch of Sander et al. (2001),
// to first order, if it is laid at the given corners. It is infinite in a fold.
func (s shape) strain(at [3]complex128) float64 {
	p, q := at[1]-at[0], at[2]-at[0]
	area, flat := s.area(), plane.Cross(p, q)/2
	if !(flat > 0) {
		return math.Inf(1)
	}
	du, dv := plane.Scale(s.b, imag(q))-plane.Scale(s.c, imag(p)), plane.Scale(s.c, real(p))-plane.Scale(s.b, real(q))
	squares := (plane.Dot(du, du) + plane.Dot(dv, dv)) / (8 * flat * flat)
	return (area*squares+flat)/2 - area
}

func newSurface(points []Vector, triangles [][3]int32, precision float64) *surface {
	var area, longest float64
	for _, t := range triangles {
		b, c := points[t[1]].Sub(points[t[0]]), points[t[2]].Sub(points[t[0]])
		area += b.Cross(c).Length() / 2
		longest = max(longest, b.Length(), c.Length())
	}
	// The second term serves surfaces that have next to no area.
	unit := max(math.Sqrt(area), longest*1e-4)
	s := &surface{
		points:    make([]Vector, len(points)),
		triangles: triangles,
		normals:   make([]Vector, len(triangles)),
		shapes:    make([]shape, len(triangles)),
		thinnest:  precision * max(1, longest/unit),
	}
	for i, p := range points {
		s.points[i] = p.scale(1 / unit)
	}
	for i := range triangles {
		s.layFlat(i)
	}
	s.link()
	return s
}

// layFlat finds a triangle's shape and normal. A sliver is given some height,
// or it would collapse when its uvs are rounded.
func (s *surface) layFlat(face int) {
	t, base, width := s.triangles[face], 0, 0.0
	for k := range 3 {
		if length := s.length(int32(3*face + k)); length > width {
			base, width = k, length
		}
	}
	origin := s.points[t[base]]
	along, toApex := s.points[t[(base+1)%3]].Sub(origin).unit(), s.points[t[(base+2)%3]].Sub(origin)
	normal := along.Cross(toApex)
	if normal.Length() >= s.thinnest {
		s.normals[face] = normal.unit()
	}
	extra := max(s.thinnest-width, 0)
	var corners [3]complex128
	corners[(base+1)%3] = complex(width+extra, 0)
	corners[(base+2)%3] = complex(along.Dot(toApex)+extra/2, max(normal.Length(), s.thinnest))
	s.shapes[face] = shape{corners[1] - corners[0], corners[2] - corners[0]}
}

// link pairs sides. Where more than two meet, as in a double-sided mesh, each
// takes the one with which the surface goes on most smoothly.
func (s *surface) link() {
	const mostCompared = 16
	s.twins = slices.Repeat([]int32{topo.None}, 3*len(s.triangles))
	topo.Edges(s.triangles, len(s.points), func(sides []int32) {
		for group := range slices.Chunk(sides, mostCompared) {
			for range len(group) / 2 {
				if a, b := s.smoothestPair(group); a != topo.None {
					s.twins[a], s.twins[b] = b, a
				}
			}
		}
	})
}

func (s *surface) smoothestPair(sides []int32) (a, b int32) {
	a, b = topo.None, topo.None
	best := -0.9999 // Any less, and one triangle is the other's back.
	for i, p := range sides {
		for _, q := range sides[i+1:] {
			if s.twins[p] != topo.None || s.twins[q] != topo.None || !topo.Opposed(s.triangles, p, q) {
				continue
			}
			if smoothness := s.normals[p/3].Dot(s.normals[q/3]); smoothness > best+1e-9 {
				a, b, best = p, q, smoothness
			}
		}
	}
	return a, b
}

func (s *surface) length(side int32) float64 {
	from, to := topo.Ends(s.triangles, side)
	return s.points[to].Sub(s.points[from]).Length()
}

// facing returns the sum of the faces' normals, each weighted by its area.
func (s *surface) facing(faces []int32) (sum Vector) {
	for _, face := range faces {
		sum = sum.add(s.normals[face].scale(s.shapes[face].area()))
	}
	return sum
}
