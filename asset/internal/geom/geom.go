// Package geom holds what the readers and writers of model files do alike to
// vertices and polygons.
package geom

import (
	"slices"
	"unsafe"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// Cast returns the memory of list as another type of plain numbers. The memory
// must be aligned for it. Every platform that Relief runs on is little-endian,
// as its file formats are.
func Cast[To, From any](list []From) []To {
	if len(list) == 0 {
		return nil
	}
	var to To
	return unsafe.Slice((*To)(unsafe.Pointer(&list[0])), uintptr(len(list))*unsafe.Sizeof(list[0])/unsafe.Sizeof(to))
}

// Aligned reports whether data can be cast to numbers of four bytes.
func Aligned(data []byte) bool { return uintptr(unsafe.Pointer(unsafe.SliceData(data)))%4 == 0 }

// Gather returns list[from[0]], list[from[1]] and so on. If from is nil or list
// is empty, it returns list itself.
func Gather[T any](list []T, from []uint32) []T {
	if from == nil || len(list) == 0 {
		return list
	}
	out := make([]T, len(from))
	for i, index := range from {
		out[i] = list[index]
	}
	return out
}

// Sequence returns 0, 1, … count-1.
func Sequence(count int) []uint32 {
	indices := make([]uint32, count)
	for i := range indices {
		indices[i] = uint32(i)
	}
	return indices
}

// IsUnit reports whether v has length 1, to the digits that files keep.
func IsUnit(v math32.Vector3) bool { return math32.Abs(v.Dot(v)-1) < 1e-3 }

// RepairNormals gives each of m's normals length 1. One that has no direction
// takes it from the triangles around it. The old slice is never written to.
func RepairNormals(m *mesh.Mesh) {
	if !slices.ContainsFunc(m.Normals, func(n math32.Vector3) bool { return !IsUnit(n) }) {
		return
	}
	m.Normals = slices.Clone(m.Normals)
	var around []math32.Vector3
	for i, normal := range m.Normals {
		if IsUnit(normal) {
			continue
		}
		if normal = normal.Normalize(); !IsUnit(normal) {
			if around == nil {
				around = areaNormals(m)
			}
			if normal = around[i].Normalize(); !IsUnit(normal) {
				normal = math32.Vec3(0, 1, 0)
			}
		}
		m.Normals[i] = normal
	}
}

func areaNormals(m *mesh.Mesh) []math32.Vector3 {
	sums := make([]math32.Vector3, len(m.Positions))
	if m.Topology != mesh.Triangles {
		return sums
	}
	for corners := range slices.Chunk(m.Indices, 3) {
		a, b, c := m.Positions[corners[0]], m.Positions[corners[1]], m.Positions[corners[2]]
		normal := b.Sub(a).Cross(c.Sub(a))
		for _, corner := range corners {
			sums[corner] = sums[corner].Add(normal)
		}
	}
	return sums
}

// RepairTangents gives each of m's tangents length 1 and a W of 1 or -1. The
// old slice is never written to. m's normals must be sound.
func RepairTangents(m *mesh.Mesh) {
	faulty := func(t math32.Vector4) bool { return !IsUnit(t.XYZ()) || math32.Abs(t.W) != 1 }
	if !slices.ContainsFunc(m.Tangents, faulty) {
		return
	}
	m.Tangents = slices.Clone(m.Tangents)
	for i, tangent := range m.Tangents {
		direction, sign := tangent.XYZ().Normalize(), float32(1)
		if !IsUnit(direction) {
			direction, _ = m.Normals[i].Basis()
		}
		if tangent.W < 0 {
			sign = -1
		}
		m.Tangents[i] = direction.Extend(sign)
	}
}
