package mesh

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/relief/relief/math32"
)

// SubdivideOptions says how finely Subdivide cuts.
type SubdivideOptions struct {
	// EdgeLength is the longest edge to leave, in the mesh's units. With 0,
	// MaxTriangles alone decides.
	EdgeLength float32
	// MaxTriangles bounds the result, unless the mesh has more already. Where
	// EdgeLength would take more, a greater length is used throughout.
	// Default 1,000,000.
	MaxTriangles int
}

// Subdivide cuts m's triangles into smaller ones of the same surface, and
// returns the new mesh and its vertex map. The result has no T-junction that m
// had not, even at seams. Attributes are interpolated; for a new vertex, the map
// names a corner of the triangle in which it lies.
func Subdivide(ctx context.Context, m *Mesh, options SubdivideOptions) (*Mesh, []uint32, error) {
	if err := cmp.Or(m.validateTriangles(), options.validate()); err != nil {
		return nil, nil, err
	}
	b := newBisector(m, widenAll(m.Positions))
	if _, err := b.refine(ctx, float64(options.EdgeLength), options.budget()); err != nil {
		return nil, nil, err
	}
	out, source := interpolated(m, b.indices, b.parents)
	return out, source, nil
}

func (o SubdivideOptions) validate() error {
	const most = 1 << 29 // Keeps the numbers of corners and edges within 32 bits.
	switch {
	case o.EdgeLength < 0 || !math32.IsFinite(o.EdgeLength):
		return fmt.Errorf("edge length %v must be 0 or more", o.EdgeLength)
	case o.MaxTriangles < 0 || o.MaxTriangles > most:
		return fmt.Errorf("the most triangles must be from 0 to %d, not %d", most, o.MaxTriangles)
	}
	return nil
}

func (o SubdivideOptions) budget() int { return cmp.Or(o.MaxTriangles, 1_000_000) }

// interpolated returns m with new indices and one more vertex half way between
// each pair of parents, and the vertex map.
func interpolated(m *Mesh, indices []uint32, parents [][2]uint32) (*Mesh, []uint32) {
	out := &Mesh{
		Indices:   indices,
		Positions: extended(m.Positions, parents, midpoint),
		Normals:   extended(m.Normals, parents, midpoint),
		Tangents:  extended(m.Tangents, parents, func(a, b math32.Vector4) math32.Vector4 { return midpoint(a.XYZ(), b.XYZ()).Extend(a.W) }),
		Colors:    extended(m.Colors, parents, func(a, b math32.Color4) math32.Color4 { return a.Lerp(b, 0.5) }),
	}
	for _, set := range m.UVs {
		out.UVs = append(out.UVs, extended(set, parents, func(a, b math32.Vector2) math32.Vector2 { return a.Scale(0.5).Add(b.Scale(0.5)) }))
	}
	for _, t := range m.Targets {
		out.Targets = append(out.Targets, Target{t.Name,
			extended(t.Positions, parents, midpoint), extended(t.Normals, parents, midpoint), extended(t.Tangents, parents, midpoint)})
	}
	out.Influences = extendedInfluences(m.Influences, parents)
	// Directions are normalised last, so that they are what a GPU finds inside the old triangles.
	for i := len(m.Positions); i < len(out.Normals); i++ {
		out.Normals[i] = unitOr(out.Normals[i], up)
	}
	for i := len(m.Positions); i < len(out.Tangents); i++ {
		out.Tangents[i] = squareTo(valueAt(out.Normals, i), out.Tangents[i].XYZ()).Extend(out.Tangents[i].W)
	}
	return out, extended(identity(len(m.Positions)), parents, func(a, _ uint32) uint32 { return a })
}

// midpoint gives the same bits whichever end comes first, so the two sides of a seam meet.
func midpoint(a, b math32.Vector3) math32.Vector3 { return a.Scale(0.5).Add(b.Scale(0.5)) }

// extended returns an attribute with the values of the new vertices added.
func extended[T any](values []T, parents [][2]uint32, between func(a, b T) T) []T {
	if len(values) == 0 {
		return nil
	}
	out := append(make([]T, 0, len(values)+len(parents)), values...)
	for _, pair := range parents {
		out = append(out, between(out[pair[0]], out[pair[1]]))
	}
	return out
}

// extendedInfluences is extended for joints. A new vertex follows the joints
// of both its parents: as many of the strongest as it has room for.
func extendedInfluences(sets [][]Influence, parents [][2]uint32) [][]Influence {
	var out, present [][]Influence
	for _, set := range sets {
		grown := extended(set, parents, func(_, _ Influence) Influence { return Influence{} })
		if out = append(out, grown); len(grown) > 0 {
			present = append(present, grown)
		}
	}
	if len(present) == 0 {
		return out
	}
	var pulls []pull
	for i, pair := range parents {
		pulls = addPulls(addPulls(pulls[:0], present, pair[0]), present, pair[1])
		slices.SortFunc(pulls, func(a, b pull) int { return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.joint, b.joint)) })
		pulls = pulls[:min(len(pulls), 4*len(present))]
		var total float32
		for _, p := range pulls {
			total += p.weight
		}
		for k, p := range pulls {
			influence := &present[k/4][len(present[0])-len(parents)+i]
			influence.Joints[k%4], influence.Weights[k%4] = p.joint, p.weight/total
		}
	}
	return out
}

// pull is one joint's share of a vertex.
type pull struct {
	joint  uint16
	weight float32
}

// addPulls adds a vertex's weights, scaled to a sum of 1, to the pulls of their joints.
func addPulls(pulls []pull, sets [][]Influence, vertex uint32) []pull {
	var total float32
	for _, set := range sets {
		for _, weight := range set[vertex].Weights {
			total += max(weight, 0)
		}
	}
	for _, set := range sets {
		for k, joint := range set[vertex].Joints {
			share := set[vertex].Weights[k] / total
			if !(total > 0 && share > 0) {
				continue
			}
			if i := slices.IndexFunc(pulls, func(p pull) bool { return p.joint == joint }); i >= 0 {
				pulls[i].weight += share
			} else {
				pulls = append(pulls, pull{joint, share})
			}
		}
	}
	return pulls
}
