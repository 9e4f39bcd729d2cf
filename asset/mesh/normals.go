package mesh

import (
	"cmp"
	"fmt"

	"github.com/relief/relief/math32"
)

// up is the normal of what has none.
var up = math32.Vec3(0, 1, 0)

// WithNormals returns m with new normals, and the vertex map. An edge is sharp if
// its faces turn by more than the angle crease: 0 shades flat, and Pi smooth.
// Smoothing crosses uv seams, and weights each face by its angle at the vertex
// (Thürmer and Wüthrich, 1998), so it does not depend on how polygons were cut.
//
// Tangents are made square to the new normals, and morph targets that move
// vertices get new normals too.
func WithNormals(m *Mesh, crease float32) (*Mesh, []uint32, error) {
	if err := m.validateTriangles(); err != nil {
		return nil, nil, err
	}
	if crease < 0 || !math32.IsFinite(crease) {
		return nil, nil, fmt.Errorf("crease angle %v must be 0 or more", crease)
	}
	fans := identity(len(m.Indices))
	// Faces that lie in one plane share their vertices even when flat, unless a morph may fold them.
	if crease > 0 || len(m.Targets) == 0 {
		fans = smoothFans(m, crease)
	}
	out, source, fanOf := splitBy(m, fans, none)
	out.setNormals(fans, fanOf)
	return out, source, nil
}

// smoothFans returns, for each corner, the first corner that shares its normal.
func smoothFans(m *Mesh, crease float32) []uint32 {
	const mostSides = 16 // Tried at one edge, which bounds the work on piled-up faces.
	const rounding = 1e-6
	least := max(math32.Cos(min(crease, math32.Pi))-rounding, rounding-1) // Never a face and its own back.
	places, faces := gather(coincident(m.Positions), m.Indices), faceNormals(m.Indices, m.Positions)
	fans := forest(identity(len(m.Indices)))
	for sides := range edges(places, len(m.Positions)) {
		for _, side := range sides {
			// Where more than two faces meet, each goes on into the one that turns least.
			partner, best := uint32(none), least
			for _, other := range sides[:min(len(sides), mostSides)] {
				a, b := faces[side/3], faces[other/3]
				if places[other] != places[side] && a.Dot(b) >= best && a.Dot(a)*b.Dot(b) > 0 {
					partner, best = other, a.Dot(b)
				}
			}
			if partner != none {
				fans.join(side, next(partner))
				fans.join(next(side), partner)
			}
		}
	}
	// A face with no area has no say, and borrows from one that has.
	lender := filled[uint32](len(m.Positions), none)
	for corner, place := range places {
		fans[corner] = fans.root(uint32(corner))
		if faces[corner/3] != (math32.Vector3{}) {
			lender[place] = fans[corner]
		}
	}
	for corner, place := range places {
		if faces[corner/3] == (math32.Vector3{}) && lender[place] != none {
			fans[corner] = lender[place]
		}
	}
	return fans
}

// setNormals gives m and its targets the normals of their surfaces, given the
// fan of each corner and of each vertex.
func (m *Mesh) setNormals(fans, fanOf []uint32) {
	sums := make([]math32.Vector3, len(fans))
	normalsAt := func(positions []math32.Vector3) []math32.Vector3 {
		clear(sums)
		addFaces(sums, fans, m.Indices, positions)
		normals := filled(len(positions), up)
		for vertex, fan := range fanOf {
			if fan != none {
				normals[vertex] = cmp.Or(sums[fan].Normalize(), up)
			}
		}
		return normals
	}
	m.Normals = normalsAt(m.Positions)
	for i, t := range m.Tangents {
		m.Tangents[i] = squareTo(m.Normals[i], t.XYZ()).Extend(t.W)
	}
	for i, target := range m.Targets {
		if len(target.Positions) == 0 {
			continue
		}
		moved := make([]math32.Vector3, len(m.Positions))
		for v, p := range m.Positions {
			moved[v] = p.Add(target.Positions[v])
		}
		m.Targets[i].Normals = normalsAt(moved)
		for v, normal := range m.Targets[i].Normals {
			m.Targets[i].Normals[v] = normal.Sub(m.Normals[v])
		}
	}
}

// addFaces adds each triangle's normal to the sums of its corners' groups,
// weighted by its angles there.
func addFaces(sums []math32.Vector3, groups, indices []uint32, positions []math32.Vector3) {
	for i := 0; i < len(indices); i += 3 {
		a, b, c := positions[indices[i]], positions[indices[i+1]], positions[indices[i+2]]
		normal := faceNormal(a, b, c)
		ab, bc, ca := b.Sub(a).Normalize(), c.Sub(b).Normalize(), a.Sub(c).Normalize()
		atA, atB := math32.Acos(-ca.Dot(ab)), math32.Acos(-ab.Dot(bc))
		for k, angle := range [3]float32{atA, atB, math32.Pi - atA - atB} {
			// The floor keeps a direction at the tip of a needle, whose angle rounds to nothing.
			sums[groups[i+k]] = sums[groups[i+k]].Add(normal.Scale(max(angle, 1e-6)))
		}
	}
}

func faceNormals(indices []uint32, positions []math32.Vector3) []math32.Vector3 {
	normals := make([]math32.Vector3, len(indices)/3)
	for i := range normals {
		normals[i] = faceNormal(positions[indices[3*i]], positions[indices[3*i+1]], positions[indices[3*i+2]])
	}
	return normals
}

// faceNormal returns the unit normal of a triangle of any size, or zero if it has no area.
func faceNormal(a, b, c math32.Vector3) math32.Vector3 {
	return wideSpan(a, b).cross(wideSpan(a, c)).unit()
}

// squareTo returns the unit vector square to normal that is nearest to v.
func squareTo(normal, v math32.Vector3) math32.Vector3 {
	if flat := flatten(normal, v); flat.Dot(flat) > 1e-10*v.Dot(v) {
		return flat.Normalize()
	}
	x, _ := cmp.Or(normal.Normalize(), up).Basis()
	return x
}

// flatten returns the part of v that is square to a unit normal.
func flatten(normal, v math32.Vector3) math32.Vector3 { return v.Sub(normal.Scale(normal.Dot(v))) }
