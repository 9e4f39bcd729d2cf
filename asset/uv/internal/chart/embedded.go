package chart

import (
	"cmp"
	"math/cmplx"
	"slices"

	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/asset/uv/internal/topo"
)

// Embedded reports whether c would lie flat with its vertices at uv: with no
// triangle folded or lower than clearance, and no part of the border within
// clearance of another. Then no point is covered twice.
func (c *Chart) Embedded(uv []complex128, clearance float64) bool {
	return c.staysEmbedded(uv, c.Triangles, uv, clearance)
}

// staysEmbedded is Embedded for a chart that was so until the given triangles
// moved to within the box around the given points.
func (c *Chart) staysEmbedded(uv []complex128, moved [][3]int32, around []complex128, clearance float64) bool {
	for _, t := range moved {
		p, q := uv[t[1]]-uv[t[0]], uv[t[2]]-uv[t[0]]
		area := plane.Cross(p, q)
		if !(area > 0) || area*area < clearance*clearance*max(plane.Dot(p, p), plane.Dot(q, q), plane.Dot(p-q, p-q)) {
			return false
		}
	}
	return len(c.Triangles) == 1 || c.borderIsClear(uv, around, clearance) && c.outlines(uv) == 1 && c.pinchesAreClear(uv)
}

// borderIsClear sweeps across the box around some points, and compares the
// border's sides that the sweep meets together.
func (c *Chart) borderIsClear(uv, around []complex128, clearance float64) bool {
	const slant = 0.8 + 0.6i // Straight borders often follow an axis, and would be met all at once.
	type segment struct {
		left, right, low, high float64
		from, to               int32
	}
	low, high := plane.Bounds(around, slant)
	high += complex(clearance, clearance)
	segments := make([]segment, 0, min(len(c.Border), len(around)))
	for _, side := range c.Border {
		from, to := topo.Ends(c.Triangles, side)
		p, q := uv[from]*slant, uv[to]*slant
		s := segment{min(real(p), real(q)), max(real(p), real(q)) + clearance,
			min(imag(p), imag(q)), max(imag(p), imag(q)) + clearance, from, to}
		if s.right >= real(low) && s.left <= real(high) && s.high >= imag(low) && s.low <= imag(high) {
			segments = append(segments, s)
		}
	}
	slices.SortFunc(segments, func(a, b segment) int { return cmp.Compare(a.left, b.left) })
	for i := range segments {
		a := &segments[i]
		for j := i + 1; j < len(segments) && segments[j].left <= a.right; j++ {
			b := &segments[j]
			if b.low > a.high || a.low > b.high || a.from == b.to || a.to == b.from || a.from == b.from || a.to == b.to {
				continue
			}
			if plane.Near(uv[a.from], uv[a.to], uv[b.from], uv[b.to], clearance) {
				return false
			}
		}
	}
	return true
}

// outlines counts the border's loops that are not holes. With two, one sheet lies on another.
func (c *Chart) outlines(uv []complex128) (count int) {
	loops, areas := topo.NewSets(len(uv)), make([]float64, len(uv))
	for _, side := range c.Border {
		loops.Join(topo.Ends(c.Triangles, side))
	}
	for _, side := range c.Border {
		from, to := topo.Ends(c.Triangles, side)
		loop := loops.Find(from)
		areas[loop] += plane.Cross(uv[from]-uv[loop], uv[to]-uv[loop])
	}
	for _, area := range areas {
		if area > 0 {
			count++
		}
	}
	return count
}

// pinchesAreClear checks the vertices that the border passes more than once. It
// could cross itself there without any two sides crossing. It does not if, going
// round the vertex, the sides lead out and in by turns.
func (c *Chart) pinchesAreClear(uv []complex128) bool {
	passes := make([]int32, len(uv))
	for _, side := range c.Border {
		passes[c.Triangles[side/3][side%3]]++
	}
	type spoke struct {
		hub   int32
		angle float64
		out   bool
	}
	var spokes []spoke
	for _, side := range c.Border {
		from, to := topo.Ends(c.Triangles, side)
		if passes[from] > 1 {
			spokes = append(spokes, spoke{from, cmplx.Phase(uv[to] - uv[from]), true})
		}
		if passes[to] > 1 {
			spokes = append(spokes, spoke{to, cmplx.Phase(uv[from] - uv[to]), false})
		}
	}
	slices.SortFunc(spokes, func(a, b spoke) int { return cmp.Or(int(a.hub-b.hub), cmp.Compare(a.angle, b.angle)) })
	for i := 1; i < len(spokes); i++ {
		if spokes[i].hub == spokes[i-1].hub && spokes[i].out == spokes[i-1].out {
			return false
		}
	}
	return true
}
