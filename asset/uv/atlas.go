package uv

import (
	"fmt"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/uv/internal/chart"
	"github.com/relief/relief/asset/uv/internal/topo"
	"github.com/relief/relief/math32"
)

// Atlas is a square of texels and the meshes that lie in it. Their uvs may come
// from anywhere: fill one in to measure or draw a map that another tool made.
type Atlas struct {
	Meshes []Placed
	// Set is the meshes' uv set.
	Set int
	// Size is the texels along each side, from 1 to 32,768.
	Size int
}

// mappedSoup is a soup with uvs.
type mappedSoup struct {
	*soup
	uvs []math32.Vector2
	// sewn is the triangles with one vertex for all that share a point and a uv.
	sewn [][3]int32
	// counts holds how many triangles each mesh has left.
	counts []int
}

// gather returns the meshes without their triangles that have no area.
func (at Atlas) gather() (*mappedSoup, error) {
	meshes, set := at.Meshes, at.Set
	if err := checkSize(at.Size); err != nil {
		return nil, err
	}
	s, err := newSoup(meshes)
	if err != nil {
		return nil, err
	}
	a, all := &mappedSoup{soup: s, counts: make([]int, len(meshes))}, s.triangles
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

func (a *mappedSoup) corners(t [3]int32, size int) [3]complex128 {
	return [3]complex128{texels(a.uvs[t[0]], size), texels(a.uvs[t[1]], size), texels(a.uvs[t[2]], size)}
}

// borders reports for each side whether it is alone on its edge in the atlas.
func (a *mappedSoup) borders() []bool {
	alone := make([]bool, 3*len(a.sewn))
	topo.Edges(a.sewn, len(a.points), func(sides []int32) { alone[sides[0]] = len(sides) == 1 })
	return alone
}
