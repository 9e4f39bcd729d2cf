package mesh

import (
	"errors"
	"fmt"

	"github.com/relief/relief/math32"
)

// Deform returns m with the deformers applied in order, to its morph targets
// too. Vertices keep their numbers. Only vertices move, so a coarse mesh needs
// Subdivide first.
func Deform(m *Mesh, deformers ...Deformer) (*Mesh, error) {
	var stretches []stretch
	for _, d := range deformers {
		if err := d.Validate(); err != nil {
			return nil, err
		}
		if d.Amount != 0 {
			stretches = append(stretches, d.stretch())
		}
	}
	return moved(m, func(v surfacePoint) surfacePoint {
		for i := range stretches {
			s := &stretches[i]
			p, inward := s.enter(v.position), s.axes.Transpose()
			normal, tangent := s.frame(p, inward.MulVector(v.normal), inward.MulVector(v.tangent))
			v.position, v.normal, v.tangent = s.leave(s.point(p)), s.axes.MulVector(normal), s.axes.MulVector(tangent)
		}
		return v
	})
}

// Transform returns m moved by an affine matrix. Vertices keep their numbers.
// If the matrix mirrors, triangles are wound the other way, so that their
// fronts stay outside.
func Transform(m *Mesh, matrix math32.Matrix4) (*Mesh, error) {
	// Directions do not depend on the scale, whose cube may not fit a float32.
	linear, scale := matrix.Linear(), float32(0)
	for _, x := range linear {
		scale = max(scale, math32.Abs(x))
	}
	if scale == 0 {
		return nil, errors.New("the transform scales everything to nothing")
	}
	for i := range linear {
		linear[i] /= scale
	}
	forNormals := linear.NormalMatrix()
	out, err := moved(m, func(v surfacePoint) surfacePoint {
		v.position = matrix.MulPoint(v.position)
		v.normal = unitOr(forNormals.MulVector(v.normal).Normalize(), v.normal)
		v.tangent = unitOr(linear.MulVector(v.tangent).Normalize(), v.tangent)
		return v
	})
	if err != nil || linear.Determinant() >= 0 {
		return out, err
	}
	for i := range out.Tangents {
		out.Tangents[i].W *= -1
	}
	for i := 0; out.Topology == Triangles && i < len(out.Indices); i += 3 {
		out.Indices[i+1], out.Indices[i+2] = out.Indices[i+2], out.Indices[i+1]
	}
	return out, nil
}

// moved returns m with each vertex passed through move: at rest, and as each
// morph target leaves it at weight 1.
func moved(m *Mesh, move func(surfacePoint) surfacePoint) (*Mesh, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	out := m.Clone()
	for t := range out.Targets {
		// A vertex that a target moves may now turn as well.
		if target := &out.Targets[t]; len(target.Positions) > 0 {
			target.Normals, target.Tangents = make([]math32.Vector3, len(m.Normals)), make([]math32.Vector3, len(m.Tangents))
		}
	}
	for i, position := range m.Positions {
		tangent := valueAt(m.Tangents, i)
		before := surfacePoint{position: position, normal: valueAt(m.Normals, i), tangent: tangent.XYZ()}
		after := move(before)
		out.Positions[i] = after.position
		setValue(out.Normals, i, after.normal)
		setValue(out.Tangents, i, after.tangent.Extend(tangent.W))
		for t, target := range m.Targets {
			morphed := move(surfacePoint{
				position: position.Add(valueAt(target.Positions, i)),
				normal:   before.normal.Add(valueAt(target.Normals, i)),
				tangent:  before.tangent.Add(valueAt(target.Tangents, i)),
			})
			setValue(out.Targets[t].Positions, i, morphed.position.Sub(after.position))
			setValue(out.Targets[t].Normals, i, morphed.normal.Sub(after.normal))
			setValue(out.Targets[t].Tangents, i, morphed.tangent.Sub(after.tangent))
		}
	}
	if err := out.Validate(); err != nil {
		return nil, fmt.Errorf("once it is moved, %w", err)
	}
	return out, nil
}

// valueAt returns a vertex's value of an attribute, or zero if the attribute is absent.
func valueAt[T any](values []T, vertex int) (value T) {
	if len(values) > 0 {
		value = values[vertex]
	}
	return value
}

// setValue sets a vertex's value of an attribute, unless the attribute is absent.
func setValue[T any](values []T, vertex int, value T) {
	if len(values) > 0 {
		values[vertex] = value
	}
}
