package chart

import (
	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/asset/uv/internal/topo"
)

// Chart is a connected piece of a surface, laid flat at its true size. It does
// not change once it is made.
type Chart struct {
	// Faces indexes the surface's triangles. Triangles holds their corners, as indices into UV.
	Faces     []int32
	Triangles [][3]int32
	UV        []complex128
	// Border lists the sides of Triangles that have no neighbour.
	Border []int32
	// Hull is the convex hull of UV.
	Hull            []complex128
	Area, Perimeter float64
	// Open is the part of Perimeter that is the surface's own border, and so no seam. Only Cut sets it.
	Open float64

	// strain is what the chart adds to the surface's stretch.
	strain float64
}

// findBorder sets Border. It returns nil if triangles lie on each other at an
// edge, and otherwise the twin of each side.
func (c *Chart) findBorder() (twins []int32) {
	twins, manifold := topo.Twins(c.Triangles, len(c.UV))
	if !manifold {
		return nil
	}
	for side, twin := range twins {
		if twin == topo.None {
			c.Border = append(c.Border, int32(side))
		}
	}
	return twins
}

// Ends returns where a side starts and ends.
func (c *Chart) Ends(side int32) (from, to complex128) {
	a, b := topo.Ends(c.Triangles, side)
	return c.UV[a], c.UV[b]
}

// measure sets Hull, Area and Perimeter.
func (c *Chart) measure() {
	points := make([]complex128, len(c.Border))
	c.Area, c.Perimeter = 0, 0
	for i, side := range c.Border {
		from, to := c.Ends(side)
		points[i] = from
		c.Area += plane.Cross(from-c.UV[0], to-c.UV[0]) / 2
		c.Perimeter += plane.Length(to - from)
	}
	c.Hull = plane.Hull(points)
}

// clearance is how far apart a chart keeps what rounding must not bring together.
func (s *surface) clearance() float64 { return s.thinnest / 8 }

func (c *Chart) corners(triangle int) [3]complex128 {
	t := &c.Triangles[triangle]
	return [3]complex128{c.UV[t[0]], c.UV[t[1]], c.UV[t[2]]}
}

// strain returns the sum of the strains of c's triangles.
func (s *surface) strain(c *Chart) (strain float64) {
	for i, face := range c.Faces {
		strain += s.shapes[face].strain(c.corners(i))
	}
	return strain
}

// renumber returns the chosen triangles with their vertices counted from 0, and the vertices' old numbers.
func renumber(triangles [][3]int32, chosen []int32) (local [][3]int32, vertices []int32) {
	numbers, count := topo.Number(3*len(chosen), func(i int) int32 { return triangles[chosen[i/3]][i%3] })
	local, vertices = make([][3]int32, len(chosen)), make([]int32, count)
	for i, number := range numbers {
		local[i/3][i%3], vertices[number] = number, triangles[chosen[i/3]][i%3]
	}
	return local, vertices
}

// pick returns the items at the given indices.
func pick[T any](items []T, indices []int32) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = items[index]
	}
	return picked
}
