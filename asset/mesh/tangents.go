package mesh

import (
	"github.com/relief/relief/math32"
)

// WithTangents returns m with MikkTSpace tangents for one of its uv sets, and the
// vertex map. A mesh with no normals gets flat ones first, as glTF asks.
// Vertices are split where uvs are mirrored.
//
// The method is that of Mikkelsen, "Simulation of Wrinkled Surfaces Revisited"
// (2008). It counts v upward and glTF downward, so W has the opposite sign to
// the one that his code gives for the same uvs.
func WithTangents(m *Mesh, uvSet int) (*Mesh, []uint32, error) {
	if err := m.validateTriangles(); err != nil {
		return nil, nil, err
	}
	if err := m.needUVs(uvSet); err != nil {
		return nil, nil, err
	}
	var flatSource []uint32
	if len(m.Normals) == 0 {
		var err error
		if m, flatSource, err = WithNormals(m, 0); err != nil {
			return nil, nil, err
		}
	}
	out, source, tangents := splitBy(m, newTangentSpace(m, m.UVs[uvSet]).corners(), math32.Vec4(1, 0, 0, 1))
	out.Tangents = tangents
	if flatSource != nil {
		source = gather(flatSource, source)
	}
	return out, source, nil
}

// tangentSpace finds the fans of faces that share a tangent: those that meet at
// a vertex, are joined by edges, and are all mirrored or all not.
type tangentSpace struct {
	*Mesh
	welded []uint32 // For each corner, the first vertex with its position, normal and uv.
	across []uint32 // For each side, the one that runs back along it, or none.
	faces  []tangentFace
}

type tangentFace struct {
	// along is the direction in which u grows, or zero if the uvs do not tell.
	along math32.Vector3
	// sign is W. Where the uvs do not tell, it is 0 until a fan takes the face in.
	sign float32
}

func newTangentSpace(m *Mesh, uvs []math32.Vector2) *tangentSpace {
	s := &tangentSpace{Mesh: m, across: filled[uint32](len(m.Indices), none), faces: make([]tangentFace, len(m.Indices)/3)}
	shading := Mesh{Positions: m.Positions, Normals: m.Normals, UVs: [][]math32.Vector2{uvs}}
	s.welded = gather(firstEqual(len(uvs), shading.hashVertex, shading.sameVertex), m.Indices)

	joined := make([]uint32, len(m.Indices)) // A face with two corners in one place joins nothing.
	for i := range s.faces {
		a, b, c := s.welded[3*i], s.welded[3*i+1], s.welded[3*i+2]
		pa, pb, pc := m.Positions[a], m.Positions[b], m.Positions[c]
		if pa != pb && pb != pc && pc != pa {
			copy(joined[3*i:], s.welded[3*i:3*i+3])
			s.faces[i] = newTangentFace(wideSpan(pa, pb), wideSpan(pa, pc), uvs[b].Sub(uvs[a]), uvs[c].Sub(uvs[a]))
		}
	}
	var waiting []uint32 // Sides of one edge that run the same way, and have no partner yet.
	for sides := range edges(joined, len(uvs)) {
		waiting = waiting[:0]
		oldest := 0
		for _, side := range sides {
			if oldest == len(waiting) || joined[waiting[oldest]] == joined[side] {
				waiting = append(waiting, side)
				continue
			}
			s.across[side], s.across[waiting[oldest]] = waiting[oldest], side
			oldest++
		}
	}
	return s
}

// newTangentFace takes two sides from one corner, in space and in the image.
func newTangentFace(ab, ac wide, uvB, uvC math32.Vector2) tangentFace {
	// The conversions forbid a fused multiply-add, which would find area in uvs on a line.
	area := float32(uvB.X*uvC.Y) - float32(uvB.Y*uvC.X)
	along := wide{}.plus(float64(uvC.Y), ab).plus(-float64(uvB.Y), ac).unit()
	switch {
	case along == math32.Vector3{} || !along.IsFinite():
	case area > 0:
		return tangentFace{along, -1}
	case area < 0:
		return tangentFace{along.Negate(), 1}
	}
	return tangentFace{}
}

// corners returns the tangent at each corner.
func (s *tangentSpace) corners() []math32.Vector4 {
	tangents := make([]math32.Vector4, len(s.Indices)) // W is 0 until a fan takes the corner in.
	spare := make([]math32.Vector4, len(s.Positions))  // The first tangent found at each welded vertex.
	var fan []uint32
	for corner, vertex := range s.welded {
		face := s.faces[corner/3]
		if tangents[corner].W != 0 || face.along == (math32.Vector3{}) {
			continue
		}
		fan = s.growFan(fan[:0], uint32(corner), tangents)
		tangent := s.average(fan, vertex).Extend(face.sign)
		for _, member := range fan {
			tangents[member] = tangent
		}
		if spare[vertex].W == 0 {
			spare[vertex] = tangent
		}
	}
	for corner, vertex := range s.welded {
		if tangents[corner].W != 0 {
			continue
		}
		if tangents[corner] = spare[vertex]; spare[vertex].W == 0 {
			tangents[corner] = squareTo(s.Normals[vertex], math32.Vec3(1, 0, 0)).Extend(1)
		}
	}
	return tangents
}

// growFan appends to fan the corners that share start's tangent, and marks them
// in tangents. It walks around the vertex one way, then the other.
func (s *tangentSpace) growFan(fan []uint32, start uint32, tangents []math32.Vector4) []uint32 {
	sign := s.faces[start/3].sign
	take := func(corner uint32) bool {
		face := &s.faces[corner/3]
		if tangents[corner].W != 0 || face.sign == -sign {
			return false
		}
		face.sign, tangents[corner].W = sign, sign
		fan = append(fan, corner)
		return true
	}
	take(start)
	for side := s.across[start]; side != none && take(next(side)); {
		side = s.across[next(side)]
	}
	for side := s.across[previous(start)]; side != none && take(side); {
		side = s.across[previous(side)]
	}
	return fan
}

// average returns the mean direction of u over a fan, in the vertex's tangent
// plane. Each face counts by its angle in that plane.
func (s *tangentSpace) average(fan []uint32, vertex uint32) math32.Vector3 {
	position, normal := s.Positions[vertex], s.Normals[vertex]
	toward := func(corner uint32) math32.Vector3 {
		return flatten(normal, s.Positions[s.welded[corner]].Sub(position)).Normalize()
	}
	var sum math32.Vector3
	for _, corner := range fan {
		angle := math32.Acos(toward(next(corner)).Dot(toward(previous(corner))))
		sum = sum.Add(flatten(normal, s.faces[corner/3].along).Normalize().Scale(angle))
	}
	return squareTo(normal, sum)
}
