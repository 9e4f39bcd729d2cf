package mesh

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/relief/relief/math32"
)

// none stands for no vertex, corner or group.
const none = math.MaxUint32

// Remap returns the mesh whose vertex i is a copy of m's vertex vertexMap[i], and
// whose indices, which it keeps, are the given ones. Each value of vertexMap must
// be a vertex of m.
func Remap(m *Mesh, vertexMap, indices []uint32) *Mesh {
	out := &Mesh{
		Topology:  m.Topology,
		Indices:   indices,
		Positions: gather(m.Positions, vertexMap),
		Normals:   gather(m.Normals, vertexMap),
		Tangents:  gather(m.Tangents, vertexMap),
		Colors:    gather(m.Colors, vertexMap),
	}
	for _, set := range m.UVs {
		out.UVs = append(out.UVs, gather(set, vertexMap))
	}
	for _, set := range m.Influences {
		out.Influences = append(out.Influences, gather(set, vertexMap))
	}
	for _, t := range m.Targets {
		out.Targets = append(out.Targets, Target{t.Name, gather(t.Positions, vertexMap), gather(t.Normals, vertexMap), gather(t.Tangents, vertexMap)})
	}
	return out
}

// Clone returns a copy of m that shares no memory with it.
func (m *Mesh) Clone() *Mesh { return Remap(m, identity(len(m.Positions)), slices.Clone(m.Indices)) }

// WithUVs returns m with the given uvs, one for each index, as its uv set
// number set, and the vertex map. A vertex whose corners disagree is split.
// The set may be one past m's last. Tangents are kept as they are.
func WithUVs(m *Mesh, set int, corners []math32.Vector2) (*Mesh, []uint32, error) {
	if err := m.Validate(); err != nil {
		return nil, nil, err
	}
	if set < 0 || set > len(m.UVs) {
		return nil, nil, fmt.Errorf("cannot write uv set %d: the mesh has %d, and they are numbered from 0 without gaps", set, len(m.UVs))
	}
	if len(corners) != len(m.Indices) {
		return nil, nil, fmt.Errorf("%d uvs for %d indices", len(corners), len(m.Indices))
	}
	if err := checkAttribute("uv", corners, len(corners), math32.Vector2.IsFinite); err != nil {
		return nil, nil, err
	}
	out, source, uvs := splitBy(m, corners, math32.Vector2{})
	if set == len(out.UVs) {
		out.UVs = append(out.UVs, nil)
	}
	out.UVs[set] = uvs
	return out, source, nil
}

// splitBy splits m's vertices until the corners of each agree on their value,
// and returns the value of each vertex. Old vertices keep their numbers, and
// one that no corner uses gets the value unused.
func splitBy[T comparable](m *Mesh, corners []T, unused T) (out *Mesh, source []uint32, values []T) {
	type variant struct {
		vertex uint32
		value  T
	}
	count := len(m.Positions)
	source, values = identity(count), filled(count, unused)
	indices, taken, copies := slices.Clone(m.Indices), make([]bool, count), map[variant]uint32{}
	for corner, vertex := range m.Indices {
		value := corners[corner]
		if !taken[vertex] || values[vertex] == value {
			taken[vertex], values[vertex] = true, value
			continue
		}
		index, ok := copies[variant{vertex, value}]
		if !ok {
			index = uint32(len(source))
			copies[variant{vertex, value}] = index
			source, values = append(source, vertex), append(values, value)
		}
		indices[corner] = index
	}
	return Remap(m, source, indices), source, values
}

// compact returns the mesh of the vertices of m that indices uses, in the order
// of their first use, and the vertex map. It rewrites and keeps indices.
func compact(m *Mesh, indices []uint32) (*Mesh, []uint32) {
	renamed := filled[uint32](len(m.Positions), none)
	source := make([]uint32, 0, len(renamed))
	for i, old := range indices {
		if renamed[old] == none {
			renamed[old] = uint32(len(source))
			source = append(source, old)
		}
		indices[i] = renamed[old]
	}
	return Remap(m, source, indices), source
}

// gather returns the values at the given places. An absent attribute stays absent.
func gather[T any](values []T, places []uint32) []T {
	if len(values) == 0 {
		return nil
	}
	out := make([]T, len(places))
	for i, place := range places {
		out[i] = values[place]
	}
	return out
}

func filled[T any](count int, value T) []T { return slices.Repeat([]T{value}, count) }

func identity(count int) []uint32 {
	numbers := make([]uint32, count)
	for i := range numbers {
		numbers[i] = uint32(i)
	}
	return numbers
}

// validateTriangles is Validate for the algorithms that need a surface.
func (m *Mesh) validateTriangles() error {
	if err := m.Validate(); err != nil {
		return err
	}
	if m.Topology != Triangles {
		return errors.New("the mesh has lines or points, not triangles")
	}
	return nil
}

// needUVs returns an error if m lacks a uv set.
func (m *Mesh) needUVs(set int) error {
	if set < 0 || set >= len(m.UVs) || len(m.UVs[set]) != len(m.Positions) {
		return fmt.Errorf("the mesh has no uv set %d: project or unwrap it first", set)
	}
	return nil
}
