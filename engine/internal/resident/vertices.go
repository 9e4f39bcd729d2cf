package resident

import (
	"cmp"
	"math"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/vk"
)

// layout plans one buffer for all of a mesh, and then writes each part straight into staging memory.
type layout struct {
	size  int
	parts []part
}

type part struct {
	where *gpu.Range
	write func([]byte)
}

// add plans count elements, which write is given.
func add[T any](l *layout, where *gpu.Range, count int, write func([]T)) {
	const align = 256 // The most that a device may ask of a storage buffer's offset.
	var element T
	*where = gpu.Range{Offset: (l.size + align - 1) / align * align, Size: count * len(draw.Bytes(&element))}
	l.size = where.Offset + where.Size
	l.parts = append(l.parts, part{where, func(memory []byte) { write(draw.Cast[T](memory)) }})
}

// convert plans one element for each of source.
func convert[From, To any](l *layout, where *gpu.Range, source []From, each func(From) To) {
	add(l, where, len(source), func(out []To) {
		for i, value := range source {
			out[i] = each(value)
		}
	})
}

func (l *layout) upload(device *gpu.Device) (*gpu.Buffer, error) {
	buffer, err := device.NewBuffer(gpu.BufferDesc{
		Name: "mesh", Size: l.size, Usage: vk.BufferUsageVertexBufferBit | vk.BufferUsageIndexBufferBit | vk.BufferUsageStorageBufferBit,
	})
	if err != nil {
		return nil, err
	}
	return buffer, buffer.Upload(func(memory []byte) {
		for _, p := range l.parts {
			p.where.Buffer = buffer
			p.write(memory[p.where.Offset:][:p.where.Size])
		}
	})
}

func signedFractions(v math32.Vector4) (out [4]int16) {
	for i, x := range [4]float32{v.X, v.Y, v.Z, v.W} {
		out[i] = int16(int32(math32.Clamp(x, -1, 1)*math.MaxInt16+32768.5) - 32768)
	}
	return out
}

func (l *layout) addVertices(streams *[draw.Streams]gpu.Range, m *mesh.Mesh) (geometry draw.Geometry) {
	count := len(m.Positions)
	add(l, &streams[draw.PositionStream], count, func(out []math32.Vector3) { copy(out, m.Positions) })
	if len(m.Normals) > 0 {
		geometry |= draw.Normals
		convert(l, &streams[draw.NormalStream], m.Normals, func(n math32.Vector3) [4]int16 { return signedFractions(n.Normalize().Extend(0)) })
	}
	if len(m.Normals) > 0 && len(m.Tangents) > 0 {
		geometry |= draw.Tangents
		convert(l, &streams[draw.TangentStream], m.Tangents, signedFractions)
	}
	if len(m.Colors) > 0 {
		geometry |= draw.Colors
		add(l, &streams[draw.ColorStream], 8*count, func(out []byte) { texture.RGBA16F.Encode(out, m.Colors) })
	}
	sets := m.UVs[:min(len(m.UVs), draw.MaxUVSets)]
	for first := 0; first < len(sets); first += 2 {
		pair := sets[first:min(first+2, len(sets))]
		add(l, &streams[draw.UVStream+draw.Stream(first/2)], len(pair)*count, func(out []math32.Vector2) {
			clear(out) // A set may be empty.
			for which, set := range pair {
				for i, uv := range set {
					out[len(pair)*i+which] = uv
				}
			}
		})
	}
	return geometry | draw.UVSets(len(sets)) | l.addSkin(streams, m)
}

type influence struct {
	joint  uint16
	weight float32
}

// addSkin keeps each vertex's eight strongest joints, with weights that sum to exactly 1.
func (l *layout) addSkin(streams *[draw.Streams]gpu.Range, m *mesh.Mesh) (geometry draw.Geometry) {
	if len(m.Influences) == 0 || len(m.Influences[0]) == 0 {
		return 0
	}
	for set := range min(len(m.Influences), 2) {
		geometry |= draw.Skin << set
		add(l, &streams[draw.SkinStream+draw.Stream(set)], len(m.Positions), func(out [][2][4]uint16) {
			var all []influence
			for vertex := range out {
				all = strongest(all[:0], m, vertex)
				joints, weights := quantize(all)
				out[vertex] = [2][4]uint16{[4]uint16(joints[4*set:]), [4]uint16(weights[4*set:])}
			}
		})
	}
	return geometry
}

func strongest(all []influence, m *mesh.Mesh, vertex int) []influence {
	stage.EachInfluence(m, vertex, func(joint int, weight float32) { all = append(all, influence{uint16(joint), weight}) })
	slices.SortStableFunc(all, func(a, b influence) int { return cmp.Compare(b.weight, a.weight) })
	return all[:min(len(all), 8)]
}

func quantize(all []influence) (joints, weights [8]uint16) {
	var total float64
	for _, in := range all {
		total += float64(in.weight)
	}
	weights[0] = math.MaxUint16
	for i, in := range all {
		if joints[i] = in.joint; i > 0 {
			weights[i] = uint16(float64(in.weight)/total*math.MaxUint16 + 0.5)
			weights[0] -= weights[i]
		}
	}
	return joints, weights
}

func (l *layout) addIndices(where *gpu.Range, indices []uint32, kind vk.IndexType) {
	if kind == vk.IndexTypeUint16 {
		convert(l, where, indices, func(i uint32) uint16 { return uint16(i) })
	} else {
		add(l, where, len(indices), func(out []uint32) { copy(out, indices) })
	}
}

// addData plans three offsets for each vertex of each morph target, and then the
// corners. It returns where those start.
func (l *layout) addData(where *gpu.Range, m *mesh.Mesh, corners []draw.Corner) uint32 {
	stride, tail := 3*len(m.Positions), draw.Cast[math32.Vector4](corners)
	start := stride * len(m.Targets)
	if start+len(tail) > 0 {
		add(l, where, start+len(tail), func(out []math32.Vector4) {
			clear(out[:start])
			for t, target := range m.Targets {
				for which, offsets := range [...][]math32.Vector3{target.Positions, target.Normals, target.Tangents} {
					for i, offset := range offsets {
						out[t*stride+3*i+which] = offset.Extend(0)
					}
				}
			}
			copy(out[start:], tail)
		})
	}
	return uint32(start)
}
