package chart

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relief/relief/asset/uv/internal/topo"
)

const (
	// bandShare is the most of a region's area that one neighbour may take.
	bandShare = 0.35
	// bandDepth is the most triangles by which a border moves.
	bandDepth = 16
	// facingWeight weighs a face's bend away from its region against the border's length.
	facingWeight = 8
	// steepest is the cosine of the widest angle between a face and a region that it moves to.
	steepest = 0.5
)

// straightener shortens the borders between regions, and draws them to creases.
type straightener struct {
	*surface
	labels []int32
	areas  []float64
	// guides holds, for each face, the way that its patch faces.
	guides []Vector
	// slots holds each face's place in the band, or None.
	slots []int32
	band  []bandFace
}

// bandFace is a face near a border, and the way that the region across the border faces there.
type bandFace struct {
	face, depth int32
	across      Vector
}

// straighten moves faces between neighbouring regions. It edits labels.
func (s *surface) straighten(ctx context.Context, labels []int32) error {
	st := straightener{surface: s, labels: labels, guides: s.guides(labels),
		areas: make([]float64, slices.Max(labels)+1), slots: slices.Repeat([]int32{topo.None}, len(labels))}
	for face, label := range labels {
		st.areas[label] += s.shapes[face].area()
	}
	type crossing struct{ a, b, side int32 }
	var crossings []crossing
	for side, twin := range s.twins {
		if twin != topo.None && labels[side/3] < labels[twin/3] {
			crossings = append(crossings, crossing{labels[side/3], labels[twin/3], int32(side)})
		}
	}
	slices.SortFunc(crossings, func(p, q crossing) int { return cmp.Or(int(p.a-q.a), int(p.b-q.b), int(p.side-q.side)) })
	var sides, twins []int32
	for i, c := range crossings {
		if twin := s.twins[c.side]; labels[c.side/3] == c.a && labels[twin/3] == c.b {
			sides, twins = append(sides, c.side), append(twins, twin)
		}
		if i+1 < len(crossings) && crossings[i+1].a == c.a && crossings[i+1].b == c.b {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(sides) > 1 {
			st.widen(sides)
			st.widen(twins)
			st.share(c.a, c.b)
		}
		sides, twins = sides[:0], twins[:0]
	}
	return nil
}

// guides returns, for each face, the way that its patch faces.
func (s *surface) guides(labels []int32) []Vector {
	guides := make([]Vector, len(labels))
	for _, faces := range topo.Group(labels, int(slices.Max(labels))+1) {
		facing := s.facing(faces).unit()
		for _, face := range faces {
			guides[face] = facing
		}
	}
	return guides
}

// widen adds to the band the faces of one region that lie near the given sides of it.
func (st *straightener) widen(sides []int32) {
	label, start := st.labels[sides[0]/3], len(st.band)
	room, depth := bandShare*st.areas[label], min(bandDepth, int32(len(sides)))
	add := func(f bandFace) {
		if area := st.shapes[f.face].area(); st.slots[f.face] == topo.None && st.labels[f.face] == label && area < room {
			room -= area
			st.slots[f.face] = int32(len(st.band))
			st.band = append(st.band, f)
		}
	}
	for _, side := range sides {
		add(bandFace{side / 3, 1, st.guides[st.twins[side]/3]})
	}
	for i := start; i < len(st.band) && st.band[i].depth < depth; i++ {
		f := st.band[i]
		for _, twin := range st.twins[3*f.face:][:3] {
			if twin != topo.None {
				add(bandFace{twin / 3, f.depth + 1, f.across})
			}
		}
	}
}

// share gives each face of the band to region a or b, and empties the band.
func (st *straightener) share(a, b int32) {
	n := newNetwork(len(st.band))
	weight := facingWeight / math.Sqrt(min(st.areas[a], st.areas[b]))
	sign := func(label int32) float64 {
		switch label {
		case a:
			return 1
		case b:
			return -1
		}
		return 0
	}
	for i, f := range st.band {
		const inertia = 1e-3 // Of equal borders, keep the present one.
		normal := st.normals[f.face]
		moving := weight * st.shapes[f.face].area() * (normal.Dot(st.guides[f.face].Sub(f.across)) + inertia)
		if normal != (Vector{}) && normal.Dot(f.across) < steepest {
			moving = 1e3
		}
		n.pull[i] = sign(st.labels[f.face]) * moving
		for k, twin := range st.twins[3*f.face:][:3] {
			if twin == topo.None {
				continue
			}
			if slot := st.slots[twin/3]; slot != topo.None {
				n.twins[3*i+k], n.room[3*i+k] = 3*slot+twin%3, st.length(twin)
			} else {
				n.pull[i] += sign(st.labels[twin/3]) * st.length(twin)
			}
		}
	}
	n.cut()
	for i, f := range st.band {
		label := b
		if n.first(i) {
			label = a
		}
		if label != st.labels[f.face] {
			st.labels[f.face], st.guides[f.face] = label, f.across
		}
		st.slots[f.face] = topo.None
	}
	st.band = st.band[:0]
}
