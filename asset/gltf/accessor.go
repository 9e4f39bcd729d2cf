package gltf

import (
	"math"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/text"
)

// The types of an accessor's components.
const (
	typeInt8    = 5120
	typeUint8   = 5121
	typeInt16   = 5122
	typeUint16  = 5123
	typeUint32  = 5125
	typeFloat32 = 5126
)

var (
	componentSizes = map[int]int{typeInt8: 1, typeUint8: 1, typeInt16: 2, typeUint16: 2, typeUint32: 4, typeFloat32: 4}
	// shapes gives the columns and rows of each type of element.
	shapes = map[string][2]int{"SCALAR": {1, 1}, "VEC2": {1, 2}, "VEC3": {1, 3}, "VEC4": {1, 4}, "MAT2": {2, 2}, "MAT3": {3, 3}, "MAT4": {4, 4}}
)

// elements is an accessor's data, with any sparse values put in.
type elements struct {
	data          []byte
	count         int
	size, stride  int // In bytes, of one element and from one to the next.
	components    int
	componentType int
	normalized    bool
}

func (e elements) at(i int) []byte { return e.data[i*e.stride:][:e.size] }

func align4(n int) int { return (n + 3) &^ 3 }

// layoutOf returns an accessor's elements, tightly packed and without their data.
func layoutOf(accessor *value) elements {
	e := elements{count: accessor.Need("count").Int(0), componentType: accessor.Need("componentType").Int(0), normalized: accessor.Get("normalized").Bool()}
	shape, known := shapes[accessor.Need("type").Text()]
	if !known {
		accessor.Failf("type %s is unknown", text.Quote(accessor.Get("type").Text()))
	}
	if componentSizes[e.componentType] == 0 {
		accessor.Failf("component type %d is unknown", e.componentType)
	}
	e.components, e.size = shape[0]*shape[1], shape[1]*componentSizes[e.componentType]
	if shape[0] > 1 {
		e.size = shape[0] * align4(e.size)
	}
	e.stride = e.size
	return e
}

// elements returns an accessor's data. It copies only if the accessor is sparse.
func (r *reader) elements(accessor *value) elements {
	e := layoutOf(accessor)
	if view := accessor.Get("bufferView"); view != nil {
		if stride := r.entry("bufferViews", view).Get("byteStride").Int(0); stride != 0 {
			if e.stride = stride; stride < e.size || stride > 252 {
				accessor.Failf("its elements of %d bytes cannot be %d bytes apart", e.size, stride)
			}
		}
		e.data = r.stored(accessor, e)
		if accessor.Get("sparse") == nil {
			return e
		}
	} else if int64(e.count) > r.mostUnstored {
		accessor.Failf("claims %d elements, but has no buffer view and the file has too few bytes to describe them", e.count)
	}
	r.reserve(accessor, &r.allocated, e.count*e.size)
	dense := e
	dense.data, dense.stride = make([]byte, e.count*e.size), e.size
	if e.data != nil {
		for i := range e.count {
			copy(dense.at(i), e.at(i))
		}
	}
	if sparse := accessor.Get("sparse"); sparse != nil {
		r.applySparse(dense, sparse)
	}
	return dense
}

// stored returns the bytes that e takes in the buffer view that owner names.
func (r *reader) stored(owner *value, e elements) []byte {
	data, start := r.view(owner.Need("bufferView")), owner.Get("byteOffset").Int(0)
	end := start + max((e.count-1)*e.stride+e.size, 0)
	if end > len(data) {
		owner.Failf("%d elements end at byte %d, but the buffer view has only %d", e.count, end, len(data))
	}
	return data[start:end:end]
}

func (r *reader) applySparse(dense elements, sparse *value) {
	values, list := dense, sparse.Need("indices")
	values.count = sparse.Need("count").Int(0)
	values.data = r.stored(sparse.Need("values"), values)
	indices := elements{count: values.count, components: 1, componentType: list.Need("componentType").Int(0)}
	indices.size = componentSizes[indices.componentType]
	indices.stride = indices.size
	indices.data = r.stored(list, indices)
	for i, index := range indices.integers(list) {
		if int(index) >= dense.count {
			list.Failf("replaces element %d, but the accessor has only %d", index, dense.count)
		}
		copy(dense.at(int(index)), values.at(i))
	}
}

// floats returns the numbers of the accessor that an index refers to, whose
// elements must have so many components. They are shared by all its users.
func (r *reader) floats(index *value, components int) []float32 {
	accessor := r.entry("accessors", index)
	if has := layoutOf(accessor).components; has != components {
		index.Failf("needs elements of %d numbers, but %s has %d", components, accessor.Path(), has)
	}
	numbers, done := r.floatLists[accessor]
	if done {
		return numbers
	}
	e := r.elements(accessor)
	if r.alias && e.componentType == typeFloat32 && e.stride == e.size && geom.Aligned(e.data) {
		numbers = geom.Cast[float32](e.data)
	} else {
		r.reserve(accessor, &r.allocated, 4*e.count*e.components)
		numbers = e.floats()
	}
	r.floatLists[accessor] = numbers
	return numbers
}

func (e elements) floats() []float32 {
	switch e.componentType {
	case typeInt8:
		return scaled(e, math.MaxInt8, func(b []byte) int8 { return int8(b[0]) })
	case typeUint8:
		return scaled(e, math.MaxUint8, func(b []byte) uint8 { return b[0] })
	case typeInt16:
		return scaled(e, math.MaxInt16, func(b []byte) int16 { return int16(le.Uint16(b)) })
	case typeUint16:
		return scaled(e, math.MaxUint16, le.Uint16)
	case typeUint32:
		return scaled(e, math.MaxUint32, le.Uint32)
	}
	numbers := make([]float32, e.count*e.components)
	if out := geom.Cast[byte](numbers); e.stride == e.size {
		copy(out, e.data)
	} else {
		for i := range e.count {
			copy(out[i*e.size:], e.at(i))
		}
	}
	return numbers
}

func scaled[T int8 | uint8 | int16 | uint16 | uint32](e elements, one float32, read func([]byte) T) []float32 {
	numbers := convert[float32](e, read)
	if e.normalized {
		for i, x := range numbers {
			numbers[i] = max(x/one, -1)
		}
	}
	return numbers
}

func convert[To float32 | uint32, From int8 | uint8 | int16 | uint16 | uint32](e elements, read func([]byte) From) []To {
	numbers, size := make([]To, 0, e.count*e.components), componentSizes[e.componentType]
	for i := range e.count {
		element := e.at(i)
		for c := range e.components {
			numbers = append(numbers, To(read(element[c*size:])))
		}
	}
	return numbers
}

// integers returns the numbers of elements that must be unsigned integers.
func (e elements) integers(owner *value) []uint32 {
	switch e.componentType {
	case typeUint8:
		return convert[uint32](e, func(b []byte) uint8 { return b[0] })
	case typeUint16:
		return convert[uint32](e, le.Uint16)
	case typeUint32:
		return convert[uint32](e, le.Uint32)
	}
	owner.Failf("must hold unsigned integers, not components of type %d", e.componentType)
	return nil
}
