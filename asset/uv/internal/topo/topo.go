// Package topo finds how triangles hang together. Side k of triangle t runs from
// its corner k to the next, and has the number 3t+k.
package topo

import (
	"hash/maphash"
	"math/bits"
	"slices"
)

// None stands for a side, triangle or vertex that does not exist.
const None = -1

// Ends returns the vertices at which a side starts and ends.
func Ends(triangles [][3]int32, side int32) (from, to int32) {
	t, k := &triangles[side/3], side%3
	return t[k], t[(k+1)%3]
}

// Edges calls visit for each edge, with the sides that lie on it in rising
// order. The slice is reused.
func Edges(triangles [][3]int32, vertices int, visit func(sides []int32)) {
	// Sort the sides by their lower vertex, and each vertex's by their higher one.
	ends := make([]int32, vertices+1)
	for _, t := range triangles {
		ends[min(t[0], t[1])+1]++
		ends[min(t[1], t[2])+1]++
		ends[min(t[2], t[0])+1]++
	}
	for v := range vertices {
		ends[v+1] += ends[v]
	}
	keys := make([]uint64, 3*len(triangles))
	for i, t := range triangles {
		for k, to := range [3]int32{t[1], t[2], t[0]} {
			low, high := min(t[k], to), max(t[k], to)
			keys[ends[low]] = uint64(high)<<32 | uint64(3*i+k)
			ends[low]++
		}
	}
	var sides []int32
	start := int32(0)
	for _, end := range ends[:vertices] {
		around := keys[start:end]
		slices.Sort(around)
		for i, key := range around {
			sides = append(sides, int32(uint32(key)))
			if i+1 == len(around) || around[i+1]>>32 != key>>32 {
				visit(sides)
				sides = sides[:0]
			}
		}
		start = end
	}
}

// Twins returns for each side the one that runs against it, or None. It is not
// manifold if some edge has any other sides than one, or such a pair.
func Twins(triangles [][3]int32, vertices int) (twins []int32, manifold bool) {
	twins, manifold = slices.Repeat([]int32{None}, 3*len(triangles)), true
	Edges(triangles, vertices, func(sides []int32) {
		if len(sides) == 2 && Opposed(triangles, sides[0], sides[1]) {
			twins[sides[0]], twins[sides[1]] = sides[1], sides[0]
		} else if len(sides) > 1 {
			manifold = false
		}
	})
	return twins, manifold
}

// Opposed reports whether two sides of one edge run against each other.
func Opposed(triangles [][3]int32, a, b int32) bool {
	return triangles[a/3][a%3] != triangles[b/3][b%3]
}

// Pieces returns the sets of triangles that have one label and hang together by their twins.
func Pieces(twins, labels []int32) [][]int32 {
	sets := NewSets(len(labels))
	for side, twin := range twins {
		if twin > int32(side) && labels[side/3] == labels[twin/3] {
			sets.Join(int32(side/3), twin/3)
		}
	}
	return Group(sets.Labels())
}

// Group returns, for each label below count, the indices at which labels holds it.
func Group(labels []int32, count int) [][]int32 {
	sizes := make([]int32, count)
	for _, label := range labels {
		sizes[label]++
	}
	groups, store := make([][]int32, count), make([]int32, len(labels))
	for label, size := range sizes {
		groups[label], store = store[:0:size], store[size:]
	}
	for i, label := range labels {
		groups[label] = append(groups[label], int32(i))
	}
	return groups
}

// Sets is a partition of the numbers below its length. Each set is known by its lowest member.
type Sets []int32

// NewSets returns n sets of one member each.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Find returns the lowest member of i's set.
func (s Sets) Find(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// Join unites the sets of a and b.
func (s Sets) Join(a, b int32) {
	a, b = s.Find(a), s.Find(b)
	s[max(a, b)] = min(a, b)
}

// Labels numbers the sets in the order of their lowest members, and returns each member's number.
func (s Sets) Labels() (labels []int32, count int) {
	labels = make([]int32, len(s))
	for i, parent := range s {
		if int(parent) == i {
			labels[i] = int32(count)
			count++
		} else {
			labels[i] = labels[parent]
		}
	}
	return labels, count
}

// Number gives equal keys equal numbers, counting up in the order in which they first appear.
func Number[K comparable](n int, key func(i int) K) (numbers []int32, count int) {
	numbers = make([]int32, n)
	// An open hash table of each key's first index, plus 1, is a fraction of a map's size.
	firsts, seed := make([]int32, 1<<bits.Len(uint(n+n/2))), maphash.MakeSeed()
	mask := uint64(len(firsts) - 1)
	for i := range numbers {
		k := key(i)
		slot := maphash.Comparable(seed, k) & mask
		for firsts[slot] != 0 && key(int(firsts[slot]-1)) != k {
			slot = (slot + 1) & mask
		}
		if firsts[slot] != 0 {
			numbers[i] = numbers[firsts[slot]-1]
			continue
		}
		firsts[slot], numbers[i] = int32(i+1), int32(count)
		count++
	}
	return numbers, count
}
