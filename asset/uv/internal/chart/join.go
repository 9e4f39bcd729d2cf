package chart

import (
	"slices"

	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/asset/uv/internal/topo"
)

// reach is how far a chart gives way to one that is joined to it, in radii of that one.
const reach = 1.8

// mostChartStrain, for each unit of area, is where a chart stops growing.
const mostChartStrain = 0.02

// join returns the chart that the seam makes of two, or nil if that would fold,
// overlap or stretch more than it is worth. It also counts the triangles that it relaxed.
func (s *surface) join(sm *seam) (c *Chart, relaxed int) {
	a, b := sm.a.Chart, sm.b.Chart
	c = sm.sewn()
	if len(c.Border) == 0 {
		return nil, 0
	}
	near := sm.surroundings(c)
	var before float64
	for i, t := range near.triangles {
		before += s.shapes[near.Faces[i]].strain(sm.loose(t))
	}
	added := s.strain(near.Chart) - before
	if !(added <= min(negligibleStrain*min(a.Area, b.Area), sm.allowance)) {
		if relaxed = len(near.Faces); relaxed > mostRelaxed {
			return nil, 0
		}
		sh := s.newSheet(near.Chart, near.pinned)
		if sh == nil {
			return nil, relaxed
		}
		sh.imitate(near.UV, func(t int) [3]complex128 { return sm.loose(near.triangles[t]) })
		sh.minimise(near.UV, roughly)
		added = s.strain(near.Chart) - before
		for i, v := range near.vertices {
			c.UV[v] = near.UV[i]
		}
	}
	c.strain = a.strain + b.strain + added
	if !(added <= sm.allowance) || c.strain > max(mostChartStrain*(a.Area+b.Area), 1.1*(a.strain+b.strain)) ||
		!c.staysEmbedded(c.UV, pick(c.Triangles, near.triangles), near.UV, s.clearance()) {
		return nil, relaxed
	}
	c.measure()
	return c, relaxed
}

// sewn returns both charts as one, in which the vertices on the seam lie where a has them.
func (s *seam) sewn() *Chart {
	a, b := s.a.Chart, s.b.Chart
	offset := int32(len(a.UV))
	same := topo.NewSets(len(a.UV) + len(b.UV))
	for _, st := range s.stitches {
		fromA, toA := topo.Ends(a.Triangles, st.a)
		fromB, toB := topo.Ends(b.Triangles, st.b)
		same.Join(fromA, offset+toB)
		same.Join(toA, offset+fromB)
	}
	vertices, count := same.Labels()
	c := &Chart{Faces: slices.Concat(a.Faces, b.Faces), UV: make([]complex128, count)}
	c.Triangles = make([][3]int32, 0, len(c.Faces))
	for i, p := range b.UV {
		c.UV[vertices[len(a.UV)+i]] = s.move(p)
	}
	for i, p := range a.UV {
		c.UV[vertices[i]] = p
	}
	c.Border = make([]int32, 0, len(a.Border)+len(b.Border))
	for _, part := range [2]*Chart{a, b} {
		for _, side := range part.Border {
			c.Border = append(c.Border, side+3*int32(len(c.Triangles)))
		}
		for _, t := range part.Triangles {
			c.Triangles = append(c.Triangles, [3]int32{vertices[t[0]], vertices[t[1]], vertices[t[2]]})
		}
		vertices = vertices[len(part.UV):]
	}
	c.closeBorder(c.Border[len(a.Border):])
	return c
}

// closeBorder takes out of Border the pairs of sides that run against each
// other, between vertices at which one of the given sides starts.
func (c *Chart) closeBorder(near []int32) {
	suspect, open := make([]bool, len(c.UV)), map[[2]int32]int{}
	for _, side := range near {
		suspect[c.Triangles[side/3][side%3]] = true
	}
	for i, side := range c.Border {
		from, to := topo.Ends(c.Triangles, side)
		if !suspect[from] || !suspect[to] {
			continue
		}
		if other, met := open[[2]int32{to, from}]; met {
			c.Border[i], c.Border[other] = topo.None, topo.None
			delete(open, [2]int32{to, from})
		} else {
			open[[2]int32{from, to}] = i
		}
	}
	c.Border = slices.DeleteFunc(c.Border, func(side int32) bool { return side == topo.None })
}

// loose returns where a triangle of the sewn chart lies while the seam is open.
func (s *seam) loose(triangle int32) [3]complex128 {
	a, b := s.a.Chart, s.b.Chart
	if int(triangle) < len(a.Triangles) {
		return a.corners(int(triangle))
	}
	p := b.corners(int(triangle) - len(a.Triangles))
	return [3]complex128{s.move(p[0]), s.move(p[1]), s.move(p[2])}
}

// region is a part of a chart.
type region struct {
	*Chart
	// triangles and vertices hold their numbers in the whole.
	triangles, vertices []int32
	// pinned lists the vertices that the rest of the whole may hold.
	pinned []int32
}

// surroundings returns the part of the sewn chart that gives way to the join: b,
// and what of a is near it. So a small join to a large chart costs little.
func (s *seam) surroundings(c *Chart) region {
	low, high := plane.Bounds(s.b.Hull, s.turn)
	centre, radius := plane.Scale(low+high, 0.5)+s.shift, reach*plane.Length(high-low)/2
	free := make([]bool, len(c.UV))
	for v, p := range c.UV {
		free[v] = plane.Dot(p-centre, p-centre) < radius*radius
	}
	for _, t := range c.Triangles[len(s.a.Triangles):] {
		free[t[0]], free[t[1]], free[t[2]] = true, true, true
	}
	r, numbers := region{Chart: &Chart{}}, slices.Repeat([]int32{topo.None}, len(c.UV))
	for i, t := range c.Triangles {
		if free[t[0]] || free[t[1]] || free[t[2]] {
			r.triangles = append(r.triangles, int32(i))
		}
	}
	r.Faces, r.Triangles = pick(c.Faces, r.triangles), pick(c.Triangles, r.triangles)
	for i, t := range r.Triangles {
		for k, v := range t {
			if numbers[v] == topo.None {
				numbers[v], r.vertices = int32(len(r.vertices)), append(r.vertices, v)
				if !free[v] {
					r.pinned = append(r.pinned, numbers[v])
				}
			}
			r.Triangles[i][k] = numbers[v]
		}
	}
	r.UV = pick(c.UV, r.vertices)
	return r
}
