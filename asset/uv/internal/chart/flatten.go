package chart

import (
	"slices"

	"github.com/relief/relief/asset/uv/internal/topo"
)

// negligibleStrain, for each unit of area, is not worth a relaxation.
const negligibleStrain = 4e-4

// mostPatchStrain, for each unit of area, is where a patch is better in pieces.
const mostPatchStrain = 0.05

// mostRelaxed is the most triangles in one relaxation, whose time grows faster than their number.
const mostRelaxed = 120_000

// mostUnrelaxedStrain, for each unit of area, is where a larger patch is better in pieces that can be relaxed.
const mostUnrelaxedStrain = 0.004

// flatten lays a patch flat, in pieces if it would fold or overlap as a whole.
// At worst they are single triangles, which always lie flat.
func (s *surface) flatten(faces []int32) []*Chart {
	if c := s.project(faces); c != nil {
		return []*Chart{c}
	}
	var charts []*Chart
	for _, piece := range s.bisect(faces) {
		charts = append(charts, s.flatten(piece)...)
	}
	return charts
}

// project makes a chart of a patch as it is seen from the front, or returns nil.
func (s *surface) project(faces []int32) *Chart {
	if len(faces) == 1 {
		corners := s.shapes[faces[0]].corners()
		c := &Chart{Faces: faces, Triangles: [][3]int32{{0, 1, 2}}, UV: corners[:], Border: []int32{0, 1, 2}}
		c.measure()
		return c
	}
	triangles, vertices := renumber(s.triangles, faces)
	c := &Chart{Faces: faces, Triangles: triangles, UV: make([]complex128, len(vertices))}
	x, y := s.facing(faces).unit().basis()
	for i, v := range vertices {
		p := s.points[v].Sub(s.points[vertices[0]])
		c.UV[i] = complex(p.Dot(x), p.Dot(y))
	}
	if c.findBorder() == nil || len(c.Border) == 0 {
		return nil
	}
	c.measure()
	c.strain = s.strain(c)
	if len(faces) > mostRelaxed && c.strain > mostUnrelaxedStrain*c.Area {
		return nil
	}
	if len(faces) <= mostRelaxed && c.strain > negligibleStrain*c.Area {
		s.relax(c, roughly)
	}
	if !c.Embedded(c.UV, s.clearance()) || c.strain > mostPatchStrain*c.Area {
		return nil
	}
	return c
}

// bisect parts faces into those nearer to one far end, and the connected pieces of the rest.
func (s *surface) bisect(faces []int32) [][]int32 {
	slots := make(map[int32]int32, len(faces))
	for i, face := range faces {
		slots[face] = int32(i)
	}
	twins := slices.Repeat([]int32{topo.None}, 3*len(faces))
	for side := range twins {
		if twin := s.twins[3*faces[side/3]+int32(side%3)]; twin != topo.None {
			if slot, inside := slots[twin/3]; inside {
				twins[side] = 3*slot + twin%3
			}
		}
	}
	labels := make([]int32, len(faces))
	for _, t := range spread(twins, spread(twins, 0)[len(faces)-1])[:len(faces)/2] {
		labels[t] = 1
	}
	pieces := topo.Pieces(twins, labels)
	for i, piece := range pieces {
		pieces[i] = pick(faces, piece)
	}
	return pieces
}

// spread lists triangles by their number of steps from start.
func spread(twins []int32, start int32) []int32 {
	order, seen := []int32{start}, make([]bool, len(twins)/3)
	seen[start] = true
	for i := 0; i < len(order); i++ {
		for _, twin := range twins[3*order[i]:][:3] {
			if twin != topo.None && !seen[twin/3] {
				seen[twin/3], order = true, append(order, twin/3)
			}
		}
	}
	return order
}
