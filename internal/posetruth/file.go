// Package posetruth tells tests where an animated glTF file's vertices are. It
// follows the glTF specification in float64, reads the JSON and the buffers by
// itself, and shares no code with Relief. It panics on a file that is not valid.
package posetruth

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"io/fs"
	"math"
	"net/url"
	"strings"
)

// File is the part of a glTF document that places vertices.
type File struct {
	Asset       asset        `json:"asset"`
	Scene       int          `json:"scene"`
	Scenes      []roots      `json:"scenes"`
	Nodes       []node       `json:"nodes"`
	Meshes      []mesh       `json:"meshes"`
	Skins       []skin       `json:"skins,omitempty"`
	Animations  []animation  `json:"animations"`
	Accessors   []accessor   `json:"accessors"`
	BufferViews []bufferView `json:"bufferViews"`
	Buffers     []buffer     `json:"buffers"`
}

type (
	asset struct {
		Version string `json:"version"`
	}
	roots struct {
		Nodes []int `json:"nodes"`
	}
	node struct {
		Children    []int     `json:"children,omitempty"`
		Mesh        *int      `json:"mesh,omitempty"`
		Skin        *int      `json:"skin,omitempty"`
		Matrix      []float64 `json:"matrix,omitempty"`
		Translation []float64 `json:"translation,omitempty"`
		Rotation    []float64 `json:"rotation,omitempty"`
		Scale       []float64 `json:"scale,omitempty"`
		Weights     []float64 `json:"weights,omitempty"`
	}
	mesh struct {
		Primitives []primitive `json:"primitives"`
		Weights    []float64   `json:"weights,omitempty"`
	}
	primitive struct {
		Attributes map[string]int   `json:"attributes"`
		Indices    int              `json:"indices"`
		Targets    []map[string]int `json:"targets,omitempty"`
	}
	skin struct {
		Joints      []int `json:"joints"`
		InverseBind int   `json:"inverseBindMatrices"`
	}
	animation struct {
		Channels []channel `json:"channels"`
		Samplers []sampler `json:"samplers"`
	}
	channel struct {
		Sampler int    `json:"sampler"`
		Target  target `json:"target"`
	}
	target struct {
		Node int    `json:"node"`
		Path string `json:"path"`
	}
	sampler struct {
		Input         int    `json:"input"`
		Output        int    `json:"output"`
		Interpolation string `json:"interpolation,omitempty"`
	}
	accessor struct {
		BufferView    int    `json:"bufferView"`
		ByteOffset    int    `json:"byteOffset"`
		ComponentType int    `json:"componentType"`
		Normalized    bool   `json:"normalized,omitempty"`
		Count         int    `json:"count"`
		Type          string `json:"type"`
	}
	bufferView struct {
		Buffer     int `json:"buffer"`
		ByteOffset int `json:"byteOffset"`
		ByteLength int `json:"byteLength"`
		ByteStride int `json:"byteStride,omitempty"`
	}
	buffer struct {
		URI        string `json:"uri"`
		ByteLength int    `json:"byteLength"`
		data       []byte
	}
)

// The component types.
const (
	unsignedByte  = 5121
	short         = 5122
	unsignedShort = 5123
	unsignedInt   = 5125
	float         = 5126
)

var (
	widths = map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
	sizes  = map[int]int{unsignedByte: 1, short: 2, unsignedShort: 2, unsignedInt: 4, float: 4}
	ones   = map[int]float64{unsignedByte: 255, short: 32767, unsignedShort: 65535}
	order  = binary.LittleEndian
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// read returns nil for a file with no animations.
func read(folder fs.FS, name string) *File {
	text := must(fs.ReadFile(folder, name))
	var chunk []byte
	if bytes.HasPrefix(text, []byte("glTF")) {
		end := 20 + int(order.Uint32(text[12:]))
		text, chunk = text[20:end], text[min(end+8, len(text)):]
	}
	f := new(File)
	if must(f, json.Unmarshal(text, f)); len(f.Animations) == 0 {
		return nil
	}
	for i, b := range f.Buffers {
		switch _, encoded, embedded := strings.Cut(b.URI, ";base64,"); {
		case embedded:
			f.Buffers[i].data = must(base64.StdEncoding.DecodeString(encoded))
		case b.URI == "":
			f.Buffers[i].data = chunk
		default:
			f.Buffers[i].data = must(fs.ReadFile(folder, must(url.PathUnescape(b.URI))))
		}
	}
	return f
}

// text returns the file as a .gltf that holds its buffers.
func (f *File) text() []byte {
	for i, b := range f.Buffers {
		f.Buffers[i].URI, f.Buffers[i].ByteLength = "data:application/octet-stream;base64,"+base64.StdEncoding.EncodeToString(b.data), len(b.data)
	}
	return must(json.Marshal(f))
}

// numbers returns all that an accessor holds.
func (f *File) numbers(index int) (numbers []float64) {
	a := f.Accessors[index]
	view, size, width := f.BufferViews[a.BufferView], sizes[a.ComponentType], widths[a.Type]
	for i := range a.Count * width {
		b := f.Buffers[view.Buffer].data[view.ByteOffset+a.ByteOffset+i/width*max(view.ByteStride, size*width)+i%width*size:]
		var x float64
		switch a.ComponentType {
		case unsignedByte:
			x = float64(b[0])
		case short:
			x = float64(int16(order.Uint16(b)))
		case unsignedShort:
			x = float64(order.Uint16(b))
		case unsignedInt:
			x = float64(order.Uint32(b))
		default:
			x = float64(math.Float32frombits(order.Uint32(b)))
		}
		if a.Normalized {
			x /= ones[a.ComponentType]
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// add returns a new accessor of floats or of 16-bit integers. Signed ones are normalised.
func (f *File) add(kind string, component int, numbers ...float64) int {
	var data []byte
	for _, x := range numbers {
		switch component {
		case short:
			data = order.AppendUint16(data, uint16(int16(math.Round(x*ones[short]))))
		case unsignedShort:
			data = order.AppendUint16(data, uint16(x))
		default:
			data = order.AppendUint32(data, math.Float32bits(float32(x)))
		}
	}
	f.Accessors = append(f.Accessors, accessor{
		BufferView: len(f.BufferViews), ComponentType: component, Normalized: component == short, Count: len(numbers) / widths[kind], Type: kind,
	})
	f.BufferViews = append(f.BufferViews, bufferView{Buffer: len(f.Buffers), ByteLength: len(data)})
	f.Buffers = append(f.Buffers, buffer{data: data})
	return len(f.Accessors) - 1
}
