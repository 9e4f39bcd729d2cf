package mesh

import (
	"fmt"
	"math"
	"slices"

	"github.com/relief/relief/math32"
)

// WeldOptions says which vertices Weld takes to be the same.
type WeldOptions struct {
	// Distance is how far a vertex may be moved onto another, in the mesh's
	// units. With 0 they must coincide already.
	Distance float32
	// Same, if set, is asked about two vertices that agree in all that the mesh
	// holds. It keeps apart those that differ in data held elsewhere.
	Same func(a, b uint32) bool
}

// Weld merges the vertices that agree in every attribute, and returns the new
// mesh and its vertex map. Vertices within options.Distance that differ in
// another attribute, as at a uv seam, meet at one place and stay two. Triangles
// and lines whose corners are joined are dropped, and so are unused vertices.
func Weld(m *Mesh, options WeldOptions) (*Mesh, []uint32, error) {
	if err := m.Validate(); err != nil {
		return nil, nil, err
	}
	if options.Distance < 0 || !math32.IsFinite(options.Distance) {
		return nil, nil, fmt.Errorf("weld distance %v must be 0 or more", options.Distance)
	}
	snapped := *m
	if options.Distance > 0 {
		snapped.Positions = snap(m.Positions, options.Distance)
	}
	first := firstEqual(len(m.Positions), snapped.hashVertex, func(a, b uint32) bool {
		return snapped.sameVertex(a, b) && (options.Same == nil || options.Same(a, b))
	})
	// Two vertices that were in one place all along may be there to part in a morph.
	joined := func(a, b uint32) bool {
		return first[a] == first[b] || snapped.Positions[a] == snapped.Positions[b] && m.Positions[a] != m.Positions[b]
	}
	kept := make([]uint32, 0, len(m.Indices))
	for p := range slices.Chunk(m.Indices, 3-int(m.Topology)) {
		if len(p) > 1 && joined(p[0], p[1]) || len(p) > 2 && (joined(p[2], p[0]) || joined(p[2], p[1])) {
			continue
		}
		for _, vertex := range p {
			kept = append(kept, first[vertex])
		}
	}
	out, source := compact(&snapped, kept)
	return out, source, nil
}

func (m *Mesh) hashVertex(i uint32) hash {
	h := hash(0).add3(m.Positions[i])
	if len(m.Normals) > 0 {
		h = h.add3(m.Normals[i])
	}
	for _, set := range m.UVs {
		if len(set) > 0 {
			h = h.add(set[i].X, set[i].Y)
		}
	}
	return h
}

func (m *Mesh) sameVertex(a, b uint32) bool {
	equal := same(m.Positions, a, b) && same(m.Normals, a, b) && same(m.Tangents, a, b) && same(m.Colors, a, b)
	for _, set := range m.UVs {
		equal = equal && same(set, a, b)
	}
	for _, set := range m.Influences {
		equal = equal && same(set, a, b)
	}
	for _, t := range m.Targets {
		equal = equal && same(t.Positions, a, b) && same(t.Normals, a, b) && same(t.Tangents, a, b)
	}
	return equal
}

func same[T comparable](values []T, a, b uint32) bool {
	return len(values) == 0 || values[a] == values[b]
}

// snap moves each position onto an earlier one within distance that did not
// move itself, so that a chain of near points cannot drift.
func snap(positions []math32.Vector3, distance float32) []math32.Vector3 {
	// With cells this large, what is near a point lies in two cells an axis at most.
	reach := float64(distance)
	cellOf := func(p math32.Vector3, shift float64) (cell [3]int64) {
		for i, x := range [3]float32{p.X, p.Y, p.Z} {
			// Past this many cells floats are further apart than distance, and stand for themselves.
			if steps := (float64(x) + shift) / (8 * reach); math.Abs(steps) < 1<<40 {
				cell[i] = int64(math.Round(steps))
			} else {
				cell[i] = 1<<41 + int64(math.Float32bits(x))
			}
		}
		return cell
	}
	newest, older := map[[3]int64]int{}, make([]int, len(positions)) // Chains of anchors, numbered from 1.
	anchorNear := func(p math32.Vector3) (math32.Vector3, bool) {
		low, high := cellOf(p, -reach), cellOf(p, reach)
		for x := low[0]; x <= high[0]; x++ {
			for y := low[1]; y <= high[1]; y++ {
				for z := low[2]; z <= high[2]; z++ {
					for i := newest[[3]int64{x, y, z}]; i != 0; i = older[i-1] {
						if positions[i-1].Distance(p) <= distance {
							return positions[i-1], true
						}
					}
				}
			}
		}
		return p, false
	}
	out := make([]math32.Vector3, len(positions))
	for i, first := range coincident(positions) {
		var found bool
		if int(first) != i {
			out[i] = out[first]
		} else if out[i], found = anchorNear(positions[i]); !found {
			cell := cellOf(positions[i], 0)
			older[i], newest[cell] = newest[cell], i+1
		}
	}
	return out
}
