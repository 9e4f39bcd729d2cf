package mesh

import (
	"cmp"
	"fmt"
	"math"

	"github.com/relief/relief/math32"
)

// mostSegments keeps the largest shape within 32-bit indices.
const mostSegments = 4096

// settings replaces a shape's zero and impossible fields by their defaults,
// and remembers the first that was impossible.
type settings struct {
	shape string
	err   error
}

func (s *settings) length(name string, value *float32, otherwise float32) {
	if *value < 0 || !math32.IsFinite(*value) {
		s.err = cmp.Or(s.err, fmt.Errorf("a %s's %s must be above 0, not %v", s.shape, name, *value))
		*value = 0
	}
	*value = cmp.Or(*value, otherwise)
}

func (s *settings) count(name string, value *int, least, otherwise int) {
	if *value != 0 && (*value < least || *value > mostSegments) {
		s.err = cmp.Or(s.err, fmt.Errorf("a %s's %s must be from %d to %d, not %d", s.shape, name, least, mostSegments, *value))
		*value = 0
	}
	*value = cmp.Or(*value, otherwise)
}

// surfacePoint is a vertex of a shape.
type surfacePoint struct {
	position, normal, tangent math32.Vector3
	uv                        math32.Vector2
}

func newShape() *Mesh { return &Mesh{UVs: make([][]math32.Vector2, 1)} }

func (m *Mesh) addPoint(p surfacePoint) {
	m.Positions = append(m.Positions, p.position)
	m.Normals = append(m.Normals, p.normal)
	m.Tangents = append(m.Tangents, p.tangent.Extend(1))
	m.UVs[0] = append(m.UVs[0], p.uv)
}

// addGrid adds a sheet whose columns run right and whose rows run down, seen
// from the front. Triangles with two corners in one place, as at a pole, are left out.
func (m *Mesh) addGrid(columns, rows int, at func(column, row int) surfacePoint) {
	first := len(m.Positions)
	for row := range rows + 1 {
		for column := range columns + 1 {
			m.addPoint(at(column, row))
		}
	}
	for row := range rows {
		for column := range columns {
			topLeft := uint32(first + row*(columns+1) + column)
			bottomLeft := topLeft + uint32(columns+1)
			if m.Positions[topLeft] != m.Positions[topLeft+1] {
				m.Indices = append(m.Indices, topLeft, bottomLeft, topLeft+1)
			}
			if m.Positions[bottomLeft] != m.Positions[bottomLeft+1] {
				m.Indices = append(m.Indices, topLeft+1, bottomLeft, bottomLeft+1)
			}
		}
	}
}

// share returns step/steps.
func share(step, steps int) float32 { return float32(step) / float32(steps) }

// centred runs from -1 to 1, and gives exact opposites from the two ends, so
// that faces which count an edge in opposite directions still meet.
func centred(step, steps int) float32 { return share(2*step-steps, steps) }

// circle returns the sine and cosine of step/steps of a turn. They are exact at
// quarter turns, so that seams and poles close.
func circle(step, steps int) (sin, cos float32) {
	s, c := math.Sincos(2 * math.Pi * float64(step) / float64(steps))
	if 4*step%steps == 0 {
		s, c = math.Round(s), math.Round(c)
	}
	return float32(s) + 0, float32(c) + 0
}

// meridian returns the outward and eastward directions at step/steps of the
// way around +Y. It starts at the back, so that an image's middle faces +Z.
func meridian(step, steps int) (outward, east math32.Vector3) {
	sin, cos := circle(step, steps)
	return math32.Vec3(-sin, 0, -cos), math32.Vec3(-cos, 0, sin)
}
