package gltf

import (
	"math"
	"slices"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/jsontree"
	"github.com/relief/relief/math32"
)

// What a buffer view is for.
const (
	noTarget       = 0
	targetVertices = 34962
	targetIndices  = 34963
)

var shapeNames = map[int]string{1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}

// addView adds a buffer view. Its place in a buffer is settled by pack.
func (w *writer) addView(data []byte) (int, *value) {
	index, view := w.root.Append("bufferViews", jsontree.Object())
	w.added[view] = data
	return index, view
}

// store gives an accessor a buffer view of its own, with e's elements in the
// order that from gives, or all of them if it is nil.
func (w *writer) store(accessor *value, e elements, from []uint32, target int) {
	count, stride := e.count, e.size
	if from != nil {
		count = len(from)
	}
	if target == targetVertices {
		stride = align4(stride)
	}
	data := e.data
	if from != nil || stride != e.size || stride != e.stride {
		w.source.reserve(accessor, &w.source.allocated, count*stride)
		data = make([]byte, count*stride)
		for i := range count {
			if from != nil {
				copy(data[i*stride:], e.at(int(from[i])))
			} else {
				copy(data[i*stride:], e.at(i))
			}
		}
	}
	index, view := w.addView(data)
	if stride != e.size {
		view.Set("byteStride", stride)
	}
	if target != noTarget {
		view.Set("target", target)
	}
	accessor.Delete("byteOffset", "sparse")
	accessor.Set("bufferView", index)
	accessor.Set("count", count)
}

func (w *writer) newAccessor(componentType, components int) (int, *value) {
	index, accessor := w.root.Append("accessors", map[string]int{"componentType": componentType})
	accessor.Set("type", shapeNames[components])
	return index, accessor
}

func (w *writer) addAccessor(e elements, target int) int {
	index, accessor := w.newAccessor(e.componentType, e.components)
	w.store(accessor, e, nil, target)
	return index
}

// addFloats adds an accessor, with the least and greatest of each component if it is bounded.
func (w *writer) addFloats(numbers []float32, components, target int, bounded bool) int {
	index := w.addAccessor(column{geom.Cast[byte](numbers), components}.elements(typeFloat32), target)
	if bounded && len(numbers) > 0 {
		// In 64 bits, the digits are those of the very same number.
		least, greatest := slices.Repeat([]float64{math.Inf(1)}, components), slices.Repeat([]float64{math.Inf(-1)}, components)
		for element := range slices.Chunk(numbers, components) {
			for c, x := range element {
				least[c], greatest[c] = min(least[c], float64(x)), max(greatest[c], float64(x))
			}
		}
		accessor := w.root.Get("accessors").Items()[index]
		accessor.Set("min", least)
		accessor.Set("max", greatest)
	}
	return index
}

func (w *writer) addZeros(count, components int) int {
	return w.addFloats(make([]float32, count*components), components, targetVertices, true)
}

func (w *writer) addColors(colors []math32.Color4) int {
	components := 3
	if slices.ContainsFunc(colors, func(c math32.Color4) bool { return c.A != 1 }) {
		components = 4
	}
	numbers := make([]float32, 0, components*len(colors))
	for _, color := range geom.Cast[[4]float32](colors) {
		for _, x := range color[:components] {
			numbers = append(numbers, w.withinUnit("vertex colours", x))
		}
	}
	return w.addFloats(numbers, components, targetVertices, false)
}

func (w *writer) addIndices(indices []uint32, vertexCount int) int {
	if vertexCount > math.MaxUint16 { // The highest value of each type is reserved.
		return w.addAccessor(column{geom.Cast[byte](indices), 1}.elements(typeUint32), targetIndices)
	}
	short := make([]uint16, len(indices))
	for i, index := range indices {
		short[i] = uint16(index)
	}
	return w.addAccessor(column{geom.Cast[byte](short), 1}.elements(typeUint16), targetIndices)
}

// addGathered adds a copy of one of the source's attributes, in its own type,
// with the elements that from lists.
func (w *writer) addGathered(index *value, from []uint32) int {
	original := w.source.entry("accessors", index)
	e := w.source.elements(original)
	if len(from) > 0 && int(slices.Max(from)) >= e.count {
		index.Failf("has fewer elements than there are vertices")
	}
	added, accessor := w.root.Append("accessors", original)
	accessor.Delete("min", "max")
	w.store(accessor, e, from, targetVertices)
	return added
}
