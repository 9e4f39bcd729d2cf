package mesh

import (
	"context"
	"math"
	"slices"
)

// bisector halves the longest side of each triangle until none is too long.
//
// Whether an edge is halved depends on that edge alone, so the triangles on
// its two sides agree, and the result is conforming. Lengths are measured
// between points that need not be the mesh's positions: where a seam gives an
// edge two lengths, the greater counts for both.
type bisector struct {
	original []uint32 // The mesh's indices.
	sides    []uint32 // The edge of each of their sides, or none in a collapsed triangle.
	area     float64

	// Each of these begins with the mesh's own, and grows by each halving.
	points []wide
	edges  []edge

	limit float64 // The square of the longest length that is left alone.
	spare int     // How many more triangles there may be.

	indices []uint32
	parents [][2]uint32 // For each new vertex, the two that it lies between.
}

type edge struct {
	from, to uint32
	// halves is the edge from "from" to the middle; the one on to "to" follows it.
	// It is 0 until there are any.
	halves  uint32
	squared float64
}

// newBisector takes a point for each of m's vertices, and keeps them.
func newBisector(m *Mesh, points []wide) *bisector {
	b := &bisector{original: m.Indices, points: points, sides: filled[uint32](len(m.Indices), none)}
	for sides := range edges(gather(coincident(m.Positions), m.Indices), len(m.Positions)) {
		first, longest := len(b.edges), 0.0
		for _, side := range sides {
			b.sides[side] = b.findEdge(m.Indices[side], m.Indices[next(side)], first)
			longest = max(longest, b.edges[b.sides[side]].squared)
		}
		for i := first; i < len(b.edges); i++ {
			b.edges[i].squared = longest
		}
	}
	for i := 0; i < len(m.Indices); i += 3 {
		p, q, r := points[m.Indices[i]], points[m.Indices[i+1]], points[m.Indices[i+2]]
		normal := q.plus(-1, p).cross(r.plus(-1, p))
		b.area += math.Sqrt(normal.dot(normal)) / 2
	}
	return b
}

// findEdge returns the edge between two vertices, which it adds unless it is
// among the few after first. Missing one only costs twin vertices.
func (b *bisector) findEdge(from, to uint32, first int) uint32 {
	for i := first; i < min(len(b.edges), first+8); i++ {
		if e := b.edges[i]; e.from == from && e.to == to || e.from == to && e.to == from {
			return uint32(i)
		}
	}
	return b.addEdge(from, to)
}

func (b *bisector) addEdge(from, to uint32) uint32 {
	span := b.points[to].plus(-1, b.points[from])
	b.edges = append(b.edges, edge{from: from, to: to, squared: span.dot(span)})
	return uint32(len(b.edges) - 1)
}

// refine bisects down to the given length, or to about the least that stays
// within most triangles. It returns the length that it used.
func (b *bisector) refine(ctx context.Context, length float64, most int) (float64, error) {
	vertices, edges, longest := len(b.points), len(b.edges), 0.0
	for _, e := range b.edges {
		longest = max(longest, math.Sqrt(e.squared))
	}
	spare := most - len(b.original)/3
	if spare <= 0 || longest <= length {
		b.indices = slices.Clone(b.original)
		return length, nil
	}
	// Rounding must not decide whether an edge of just the length asked for is halved.
	const slack = 1.001
	// Bisection tends to right triangles, with a quarter of the longest side's square at most.
	length = max(length, math.Sqrt(4*b.area/float64(most)), longest/float64(most))
	b.reserve(int(min(float64(spare), 8*b.area/(length*length))))
	for step := 1.1; ; length, step = length*step, step*1.04 {
		b.limit, b.spare = length*length*slack, spare
		for i := 0; i < len(b.original) && b.spare >= 0; i += 3 {
			b.split([3]uint32(b.original[i:]), [3]uint32(b.sides[i:]))
		}
		if err := ctx.Err(); err != nil || b.spare >= 0 {
			return length, err
		}
		b.points, b.edges, b.indices, b.parents = b.points[:vertices], b.edges[:edges], b.indices[:0], b.parents[:0]
		for i := range b.edges {
			b.edges[i].halves = 0
		}
	}
}

// reserve makes room for so many more triangles, which saves copying as the lists grow.
func (b *bisector) reserve(triangles int) {
	vertices := triangles/2 + triangles/32
	b.points, b.edges = slices.Grow(b.points, vertices), slices.Grow(b.edges, triangles+2*vertices)
	b.indices, b.parents = slices.Grow(b.indices, len(b.original)+3*triangles), slices.Grow(b.parents, vertices)
}

// split bisects a triangle, whose side i runs from its vertex i to the next.
func (b *bisector) split(vertices, sides [3]uint32) {
	i, longest := -1, b.limit
	for k, side := range sides {
		if side != none && b.edges[side].squared > longest {
			i, longest = k, b.edges[side].squared
		}
	}
	if i < 0 {
		b.indices = append(b.indices, vertices[0], vertices[1], vertices[2])
		return
	}
	if b.spare--; b.spare < 0 {
		return
	}
	j, k := (i+1)%3, (i+2)%3
	middle, near, far := b.halve(sides[i], vertices[i])
	cut := b.addEdge(middle, vertices[k])
	b.split([3]uint32{vertices[i], middle, vertices[k]}, [3]uint32{near, cut, sides[k]})
	b.split([3]uint32{middle, vertices[j], vertices[k]}, [3]uint32{far, sides[j], cut})
}

// halve returns the middle of an edge, the half at its end start, and the other half.
func (b *bisector) halve(index, start uint32) (middle, near, far uint32) {
	e := b.edges[index]
	if e.halves == 0 {
		middle, e.halves = uint32(len(b.points)), uint32(len(b.edges))
		b.edges[index].halves = e.halves
		b.points = append(b.points, wide{}.plus(0.5, b.points[e.from]).plus(0.5, b.points[e.to]))
		b.parents = append(b.parents, [2]uint32{e.from, e.to})
		b.edges = append(b.edges, edge{e.from, middle, 0, e.squared / 4}, edge{middle, e.to, 0, e.squared / 4})
	}
	if middle = b.edges[e.halves].to; start == e.from {
		return middle, e.halves, e.halves + 1
	}
	return middle, e.halves + 1, e.halves
}
