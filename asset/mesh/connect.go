package mesh

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/relief/relief/math32"
)

// A corner is a place in a list of triangles' indices. It also names the side
// of its triangle that runs from it to the next corner.

func next(corner uint32) uint32 {
	if corner%3 == 2 {
		return corner - 2
	}
	return corner + 1
}

func previous(corner uint32) uint32 {
	if corner%3 == 0 {
		return corner + 2
	}
	return corner - 1
}

// hash is a running hash of numbers.
type hash uint64

func (h hash) add(x, y float32) hash {
	// Adding zero turns -0 into 0, which it equals.
	h = (h ^ hash(math.Float32bits(x+0))<<32 ^ hash(math.Float32bits(y+0))) * 0x9e3779b97f4a7c15
	return (h ^ h>>32) * 0xd6e8feb86659fd93
}

func (h hash) add3(v math32.Vector3) hash { return h.add(v.X, v.Y).add(v.Z, 0) }

// firstEqual returns, for each of count items, the first item that equals it.
func firstEqual(count int, hashOf func(i uint32) hash, equal func(i, j uint32) bool) []uint32 {
	width := bits.Len(uint(count + count/2))
	table, first := filled[uint32](1<<width, none), make([]uint32, count)
	for i := range uint32(count) {
		slot := int(hashOf(i) >> (64 - width))
		for table[slot] != none && !equal(table[slot], i) {
			slot = (slot + 1) & (len(table) - 1)
		}
		if table[slot] == none {
			table[slot] = i
		}
		first[i] = table[slot]
	}
	return first
}

// coincident returns, for each position, the first that is at the same place.
func coincident(positions []math32.Vector3) []uint32 {
	return firstEqual(len(positions),
		func(i uint32) hash { return hash(0).add3(positions[i]) },
		func(i, j uint32) bool { return positions[i] == positions[j] })
}

// buckets lists, for each key, the places where it occurs, in order.
type buckets struct{ starts, places []uint32 }

// bucketsOf sorts the places of keys, which are below count, by counting.
func bucketsOf(keys []uint32, count int) buckets {
	starts := make([]uint32, count+2)
	for _, key := range keys {
		starts[key+2]++
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	places := make([]uint32, len(keys))
	for place, key := range keys {
		places[starts[key+1]] = uint32(place)
		starts[key+1]++
	}
	return buckets{starts, places}
}

func (b buckets) of(key uint32) []uint32 { return b.places[b.starts[key]:b.starts[key+1]] }

// edges yields, for each edge, the sides that lie on it in either direction, in
// order. It leaves out triangles that use a vertex twice. The indices are below
// count, and each slice is good until the next.
func edges(indices []uint32, count int) iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		lows := make([]uint32, len(indices))
		for i := 0; i < len(indices); i += 3 {
			a, b, c := indices[i], indices[i+1], indices[i+2]
			if a == b || b == c || c == a {
				a, b, c = uint32(count), uint32(count), uint32(count)
			}
			lows[i], lows[i+1], lows[i+2] = min(a, b), min(b, c), min(c, a)
		}
		byLow := bucketsOf(lows, count+1)
		var keys []uint64 // The higher vertex, then the side.
		var sides []uint32
		for low := range uint32(count) {
			keys = keys[:0]
			for _, side := range byLow.of(low) {
				keys = append(keys, uint64(max(indices[side], indices[next(side)]))<<32|uint64(side))
			}
			slices.Sort(keys)
			for i, key := range keys {
				sides = append(sides, uint32(key))
				if i+1 < len(keys) && keys[i+1]>>32 == key>>32 {
					continue
				}
				if !yield(sides) {
					return
				}
				sides = sides[:0]
			}
		}
	}
}

// forest is a union-find structure: each item's parent, starting from identity.
type forest []uint32

func (f forest) root(i uint32) uint32 {
	for f[i] != i {
		f[i], i = f[f[i]], f[f[i]]
	}
	return i
}

func (f forest) join(i, j uint32) {
	i, j = f.root(i), f.root(j)
	f[max(i, j)] = min(i, j)
}
