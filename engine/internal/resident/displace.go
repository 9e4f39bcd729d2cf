package resident

import (
	"context"
	"fmt"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/math32"
)

const (
	// patchTexels is about how many texels a patch's edge may span. The
	// tessellator splits an edge into 32 at most.
	patchTexels = 32
	maxPatches  = 50_000
	// maxTriangles bounds a mesh that is displaced on the CPU.
	maxTriangles = 1 << 20
)

// displacement is all that a displaced mesh depends on. The zero value is none.
type displacement struct {
	source   model.Map
	revision uint64
	depth    float32
	vectors  bool
}

func (d displacement) check(m *mesh.Mesh) error {
	if set := d.source.UVSet; set >= len(m.UVs) || len(m.UVs[set]) == 0 {
		return fmt.Errorf("it has no uv set %d", set)
	}
	return nil
}

// apply subdivides and moves a mesh on the CPU. Normals stay, since the maps shade the relief.
func (d displacement) apply(m *mesh.Mesh) (_ *mesh.Mesh, err error) {
	t := d.source.Texture
	if t.Format.Compressed() {
		if t, err = bc.Decode(t); err != nil {
			return nil, err
		}
	}
	options := mesh.DisplaceOptions{
		HeightMap: t, Depth: d.depth, Sampler: d.source.Sampler, UVSet: d.source.UVSet, UVTransform: d.source.Transform.Matrix(),
		MaxTriangles: maxTriangles, KeepNormals: true,
	}
	if d.vectors {
		options.VectorMap = t
	}
	m, _, err = mesh.Displace(context.Background(), m, options)
	return m, err
}

// patches returns a mesh for the tessellator, with one vertex for each corner, and those corners.
func (d displacement) patches(m *mesh.Mesh) (_ *mesh.Mesh, _ []draw.Corner, err error) {
	ctx := context.Background()
	if len(m.Normals) == 0 {
		if m, _, err = mesh.WithNormals(m, 0); err != nil {
			return nil, nil, err
		}
	}
	if d.vectors && len(m.Tangents) == 0 {
		if m, _, err = mesh.WithTangents(m, d.source.UVSet); err != nil {
			return nil, nil, err
		}
	}
	if texel := d.texelSize(m); texel > 0 && math32.IsFinite(texel) {
		if m, _, err = mesh.Subdivide(ctx, m, mesh.SubdivideOptions{EdgeLength: patchTexels * texel, MaxTriangles: maxPatches}); err != nil {
			return nil, nil, err
		}
	}
	order := make([]uint32, len(m.Indices))
	for i := range order {
		order[i] = uint32(i)
	}
	m = mesh.Remap(m, m.Indices, order)
	return m, d.corners(m), nil
}

func (d displacement) uv(m *mesh.Mesh, vertex uint32) math32.Vector2 {
	uv := m.UVs[d.source.UVSet][vertex]
	moved := d.source.Transform.Matrix().MulVector(math32.Vec3(uv.X, uv.Y, 1))
	return math32.Vec2(moved.X, moved.Y)
}

// texelSize returns the mean side of a texel, in the mesh's units.
func (d displacement) texelSize(m *mesh.Mesh) float32 {
	var area, uvArea float64
	for i := 0; i < len(m.Indices); i += 3 {
		a, b, c := m.Indices[i], m.Indices[i+1], m.Indices[i+2]
		area += float64(m.Positions[b].Sub(m.Positions[a]).Cross(m.Positions[c].Sub(m.Positions[a])).Length())
		uvArea += float64(math32.Abs(d.uv(m, b).Sub(d.uv(m, a)).Cross(d.uv(m, c).Sub(d.uv(m, a)))))
	}
	return math32.Sqrt(float32(area / uvArea / float64(d.source.Texture.Width*d.source.Texture.Height)))
}

// corners makes the triangles at each place, and along each edge, agree on how
// it moves: along their mean normal, and by the uvs of the first of them.
func (d displacement) corners(m *mesh.Mesh) []draw.Corner {
	next := func(corner int) int { return corner - corner%3 + (corner+1)%3 }
	first, places := make([]int, len(m.Positions)), map[math32.Vector3]int{}
	normals := make([]math32.Vector3, len(m.Positions))
	for i, p := range m.Positions {
		if _, seen := places[p]; !seen {
			places[p] = i
		}
		first[i] = places[p]
		angle := math32.Acos(m.Positions[next(i)].Sub(p).Normalize().Dot(m.Positions[next(next(i))].Sub(p).Normalize()))
		normals[first[i]] = normals[first[i]].Add(m.Normals[i].Scale(angle))
	}
	corners, edges := make([]draw.Corner, len(first)), map[[2]int][2]math32.Vector2{}
	for i := range corners {
		from, to := first[i], first[next(i)]
		if _, seen := edges[[2]int{from, to}]; !seen {
			a, b := d.uv(m, uint32(i)), d.uv(m, uint32(next(i)))
			edges[[2]int{from, to}], edges[[2]int{to, from}] = [2]math32.Vector2{a, b}, [2]math32.Vector2{b, a}
		}
		corners[i] = draw.Corner{
			Normal: normals[from].Normalize().Extend(0), SharedUV: d.uv(m, uint32(from)), OwnUV: d.uv(m, uint32(i)), EdgeUV: edges[[2]int{from, to}],
		}
		if d.vectors {
			corners[i].Tangent = m.Tangents[from]
		}
	}
	return corners
}
