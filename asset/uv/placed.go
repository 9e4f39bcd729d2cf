package uv

import (
	"errors"
	"fmt"
	"math"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/uv/internal/chart"
	"github.com/relief/relief/asset/uv/internal/topo"
	"github.com/relief/relief/math32"
)

// Placed is a mesh of triangles that shares an atlas with others.
type Placed struct {
	Mesh *mesh.Mesh
	// Transform places the mesh among the others, so that all get the same
	// texels to the metre. The zero value is the identity.
	Transform math32.Matrix4
	// Group keeps meshes apart. A chart runs on from one mesh into another that
	// it touches only if they have the same group.
	Group int
	// Name labels the mesh in errors and layouts.
	Name string
}

// describe returns the words for p in an error, given its index.
func (p Placed) describe(index int) string {
	if p.Name != "" {
		return fmt.Sprintf("mesh %q", p.Name)
	}
	return fmt.Sprintf("mesh %d", index)
}

func (p Placed) validate() error {
	switch {
	case p.Mesh == nil:
		return errors.New("it is nil")
	case p.Mesh.Topology != mesh.Triangles:
		return errors.New("it is made of lines or points, and an atlas needs triangles")
	}
	for _, x := range p.Transform {
		if !math32.IsFinite(x) {
			return errors.New("its transform is not finite")
		}
	}
	return p.Mesh.Validate()
}

// point returns where a vertex is placed. In single precision, a mesh far from the origin would lose its shape.
func (p Placed) point(vertex int) chart.Vector {
	v, m := p.Mesh.Positions[vertex], &p.Transform
	x, y, z := float64(v.X), float64(v.Y), float64(v.Z)
	if m[15] == 0 && *m == (math32.Matrix4{}) {
		return chart.Vector{X: x, Y: y, Z: z}
	}
	row := func(i int) float64 { return float64(m[i])*x + float64(m[4+i])*y + float64(m[8+i])*z + float64(m[12+i]) }
	return chart.Vector{X: row(0), Y: row(1), Z: row(2)}
}

// soup is the vertices and triangles of several placed meshes, one mesh after the other.
type soup struct {
	points    []chart.Vector
	groups    []int
	triangles [][3]int32
}

func newSoup(meshes []Placed) (*soup, error) {
	var vertices, corners int
	for i, p := range meshes {
		if err := p.validate(); err != nil {
			return nil, fmt.Errorf("%s: %w", p.describe(i), err)
		}
		vertices, corners = vertices+len(p.Mesh.Positions), corners+len(p.Mesh.Indices)
	}
	if max(vertices, corners) > math.MaxInt32/2 {
		return nil, fmt.Errorf("%d triangles and %d vertices are too many for one atlas", corners/3, vertices)
	}
	s := &soup{make([]chart.Vector, 0, vertices), make([]int, 0, vertices), make([][3]int32, 0, corners/3)}
	for _, p := range meshes {
		first := int32(len(s.points))
		for v := range p.Mesh.Positions {
			s.points, s.groups = append(s.points, p.point(v)), append(s.groups, p.Group)
		}
		for t := p.Mesh.Indices; len(t) > 0; t = t[3:] {
			s.triangles = append(s.triangles, [3]int32{first + int32(t[0]), first + int32(t[1]), first + int32(t[2])})
		}
	}
	return s, nil
}

// area returns the area of a triangle.
func (s *soup) area(t [3]int32) float64 {
	return s.points[t[1]].Sub(s.points[t[0]]).Cross(s.points[t[2]].Sub(s.points[t[0]])).Length() / 2
}

// renamed returns the triangles with each vertex replaced by the first that has the same key.
func renamed[K comparable](triangles [][3]int32, vertices int, key func(vertex int) K) [][3]int32 {
	numbers, count := topo.Number(vertices, key)
	firsts := make([]int32, count)
	for v := vertices - 1; v >= 0; v-- {
		firsts[numbers[v]] = int32(v)
	}
	result := make([][3]int32, len(triangles))
	for i, t := range triangles {
		result[i] = [3]int32{firsts[numbers[t[0]]], firsts[numbers[t[1]]], firsts[numbers[t[2]]]}
	}
	return result
}

// welded returns the triangles with one vertex for all of a group that lie at one point.
func (s *soup) welded() [][3]int32 {
	type key struct {
		point chart.Vector
		group int
	}
	return renamed(s.triangles, len(s.points), func(v int) key { return key{s.points[v], s.groups[v]} })
}

func distinct(t [3]int32) bool { return t[0] != t[1] && t[1] != t[2] && t[2] != t[0] }
