package uv

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// ProjectOptions says which uvs Project writes, and where the mesh stands.
type ProjectOptions struct {
	// Set is the uv set to write, from 0 to 7. The other sets are kept, and a
	// missing lower one gets the same uvs. A new set 0 leaves the mesh without
	// tangents, which follow that set.
	Set int
	// Transform takes the mesh into the projection's space, for one of several
	// that share a projection. The zero value is the identity.
	Transform math32.Matrix4
}

// Project returns m with uvs from a projection, and the vertex map. Vertices are
// split at seams and poles, so that no triangle spans more than half way around
// the proxy; one that crosses the seam reaches a little past 0 or 1.
func Project(m *mesh.Mesh, p Projection, options ProjectOptions) (*mesh.Mesh, []uint32, error) {
	if err := p.Validate(); err != nil {
		return nil, nil, err
	}
	if options.Set < 0 || options.Set > 7 {
		return nil, nil, fmt.Errorf("uv set %d is not from 0 to 7", options.Set)
	}
	if m.Topology != mesh.Triangles {
		return nil, nil, errors.New("the mesh has lines or points, and a projection needs triangles")
	}
	placed, err := mesh.Transform(m, cmp.Or(options.Transform, math32.Identity4()))
	if err != nil {
		return nil, nil, err
	}
	if p.Size == (math32.Vector3{}) {
		p = p.Fit(placed)
	}
	corners := newProjector(p).corners(placed)
	// A mirror has wound the triangles the other way.
	for i := 0; i < len(corners); i += 3 {
		if placed.Indices[i+1] != m.Indices[i+1] {
			corners[i+1], corners[i+2] = corners[i+2], corners[i+1]
		}
	}
	return withUVs(m, options.Set, corners)
}

// corners returns the uv at each of m's indices.
func (p *projector) corners(m *mesh.Mesh) []math32.Vector2 {
	corners := make([]math32.Vector2, 0, len(m.Indices))
	for t := range slices.Chunk(m.Indices, 3) {
		points := [3]math32.Vector3{m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]]}
		face := points[1].Sub(points[0]).Normalize().Cross(points[2].Sub(points[0]).Normalize()).Normalize()
		normals := [3]math32.Vector3{face, face, face}
		if len(m.Normals) > 0 {
			normals = [3]math32.Vector3{m.Normals[t[0]], m.Normals[t[1]], m.Normals[t[2]]}
		}
		uvs := p.triangle(points, normals, face)
		corners = append(corners, uvs[:]...)
	}
	return corners
}
