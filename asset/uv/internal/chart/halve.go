package chart

import (
	"math"

	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/asset/uv/internal/topo"
)

// Halve cuts c across its length, by the shortest way near its middle. It
// returns the connected parts, or nil for a single triangle. They stay as they lie.
func (c *Chart) Halve() []*Chart {
	if len(c.Triangles) == 1 {
		return nil
	}
	twins, _ := topo.Twins(c.Triangles, len(c.UV))
	labels := c.halves(twins)
	pieces := topo.Pieces(twins, labels)
	parts := make([]*Chart, len(pieces))
	for i, piece := range pieces {
		triangles, vertices := renumber(c.Triangles, piece)
		parts[i] = &Chart{Faces: pick(c.Faces, piece), Triangles: triangles, UV: pick(c.UV, vertices)}
		for side := range int32(3 * len(piece)) {
			if twin := twins[3*piece[side/3]+side%3]; twin == topo.None || labels[twin/3] != labels[piece[0]] {
				parts[i].Border = append(parts[i].Border, side)
			}
		}
		parts[i].measure()
	}
	return parts
}

// halves labels each triangle 0 or 1, and uses both.
func (c *Chart) halves(twins []int32) []int32 {
	turn, _ := plane.Level(c.Hull)
	along := make([]float64, len(c.Triangles))
	first, last := 0, 0
	for i, t := range c.Triangles {
		if along[i] = real((c.UV[t[0]] + c.UV[t[1]] + c.UV[t[2]]) * turn); along[i] < along[first] {
			first = i
		} else if along[i] >= along[last] {
			last = i
		}
	}
	middle := (along[first] + along[last]) / 2
	// The cut is free to wander within the band. A wide one is slow in a fine mesh.
	band := (along[last] - along[first]) * min(0.2, 5/math.Sqrt(float64(len(along))))
	n := newNetwork(len(along))
	for i, x := range along {
		if math.Abs(x-middle) >= band {
			n.pull[i] = math.Copysign(c.Perimeter, middle-x)
		}
	}
	n.pull[first], n.pull[last] = c.Perimeter, -c.Perimeter
	for side, twin := range twins {
		if twin != topo.None && (n.pull[side/3] == 0 || n.pull[side/3] != n.pull[twin/3]) {
			from, to := c.Ends(int32(side))
			n.twins[side], n.room[side] = twin, plane.Length(to-from)
		}
	}
	n.cut()
	labels := make([]int32, len(along))
	for i := range labels {
		if n.first(i) {
			labels[i] = 1
		}
	}
	labels[first], labels[last] = 1, 0
	return labels
}

// LongestSide returns the length of the longest side of c's triangles, which no cut can shorten.
func (c *Chart) LongestSide() (longest float64) {
	for side := range int32(3 * len(c.Triangles)) {
		from, to := c.Ends(side)
		longest = max(longest, plane.Length(to-from))
	}
	return longest
}

// Squeezed returns c with its length multiplied by factor.
func (c *Chart) Squeezed(factor float64) *Chart {
	turn, _ := plane.Level(c.Hull)
	squeezed := *c
	squeezed.UV = make([]complex128, len(c.UV))
	for i, p := range c.UV {
		squeezed.UV[i] = complex(real(p*turn)*factor, imag(p*turn))
	}
	squeezed.measure()
	squeezed.Open *= squeezed.Perimeter / c.Perimeter
	return &squeezed
}
