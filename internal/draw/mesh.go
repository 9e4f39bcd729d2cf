package draw

import (
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/vk"
)

// Stream indexes Mesh.Streams. Each attribute has a stream of its own, so that
// a pass fetches only what it reads.
type Stream int

// The streams.
const (
	PositionStream Stream                   = iota // Three floats.
	NormalStream                                   // Four signed 16-bit fractions.
	TangentStream                                  // Likewise.
	ColorStream                                    // Four half floats.
	UVStream                                       // Two uv sets of two floats, or one if it is the last. Four streams.
	SkinStream     = UVStream + MaxUVSets/2        // Four 16-bit joints, and four 16-bit fractions. Two streams.
	Streams        = SkinStream + 2
)

// Mesh is geometry on the GPU.
type Mesh struct {
	// Geometry has the bits for the attributes that there are.
	Geometry Geometry
	Topology vk.PrimitiveTopology
	Streams  [Streams]gpu.Range
	// Indices is unset for a tessellated mesh, which has a vertex for each corner.
	Indices   gpu.Range
	IndexType vk.IndexType
	// Count is how many indices, or corners, a draw has.
	Count       int
	Tessellated bool
	// Data holds morph targets and corners, if there are any.
	Data gpu.Range
}

// Topology returns Vulkan's name for a topology that is valid.
func Topology(t mesh.Topology) vk.PrimitiveTopology {
	return [...]vk.PrimitiveTopology{vk.PrimitiveTopologyTriangleList, vk.PrimitiveTopologyLineList, vk.PrimitiveTopologyPointList}[t]
}

// InstanceSize is the bytes of one instance: three rows of a transform.
const InstanceSize = 48

// has reports whether a draw reads a stream.
func (g Geometry) has(s Stream) bool {
	switch {
	case s == PositionStream:
		return true
	case s < UVStream:
		return g&(Normals<<(s-NormalStream)) != 0
	case s < SkinStream:
		return g.uvSets() > 2*int(s-UVStream)
	}
	return g&(Skin<<(s-SkinStream)) != 0
}

// vertexInput describes the instances, and then the streams that g has. The
// shader declares every attribute, so those that it will not read are fed positions.
func (g Geometry) vertexInput() []gpu.VertexStream {
	const rows = 12
	instances := gpu.VertexStream{Stride: InstanceSize, PerInstance: true}
	for row := range 3 {
		instances.Attributes = append(instances.Attributes, gpu.VertexAttribute{Location: rows + row, Format: vk.FormatR32g32b32a32Sfloat, Offset: 16 * row})
	}
	streams := []gpu.VertexStream{instances}
	for s := range Streams {
		stream := g.describe(s)
		if g.has(s) {
			streams = append(streams, stream)
			continue
		}
		for _, attribute := range stream.Attributes {
			unread := gpu.VertexAttribute{Location: attribute.Location, Format: vk.FormatR32Sfloat}
			if attribute.Format == vk.FormatR16g16b16a16Uint {
				unread.Format = vk.FormatR32Uint
			}
			streams[1].Attributes = append(streams[1].Attributes, unread)
		}
	}
	return streams
}

func (g Geometry) describe(s Stream) gpu.VertexStream {
	one := func(stride int, format vk.Format) gpu.VertexStream {
		return gpu.VertexStream{Stride: stride, Attributes: []gpu.VertexAttribute{{Location: int(s), Format: format}}}
	}
	switch {
	case s == PositionStream:
		return one(12, vk.FormatR32g32b32Sfloat)
	case s < ColorStream:
		return one(8, vk.FormatR16g16b16a16Snorm)
	case s == ColorStream:
		return one(8, vk.FormatR16g16b16a16Sfloat)
	case s < SkinStream && g.uvSets() == 2*int(s-UVStream)+1:
		return one(8, vk.FormatR32g32Sfloat)
	case s < SkinStream:
		return one(16, vk.FormatR32g32b32a32Sfloat)
	}
	location := int(SkinStream + 2*(s-SkinStream))
	return gpu.VertexStream{Stride: 16, Attributes: []gpu.VertexAttribute{
		{Location: location, Format: vk.FormatR16g16b16a16Uint}, {Location: location + 1, Format: vk.FormatR16g16b16a16Unorm, Offset: 8},
	}}
}
