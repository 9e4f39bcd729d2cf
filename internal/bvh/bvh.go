// Package bvh is a hierarchy of bounding boxes, for finding what a ray meets
// first. Its items are numbers, which may stand for a mesh's triangles or a
// scene's objects.
package bvh

import (
	"math"

	"github.com/relief/relief/math32"
)

// Tree is a hierarchy over the items 0 to n-1. The zero value has none. Any
// number of goroutines may query it while none builds or refits it.
type Tree struct {
	nodes []node   // The root is first, and children come after their parent.
	items []uint32 // Those of each leaf lie together.
}

// node takes 32 bytes, so that two siblings fill a cache line.
type node struct {
	box math32.Box3
	// A leaf holds count items from first on. A branch has a count of 0, and its
	// children are the nodes first and first+1.
	first, count uint32
}

// Len returns the number of items.
func (t *Tree) Len() int { return len(t.items) }

// Bounds returns the box around all the items.
func (t *Tree) Bounds() math32.Box3 {
	if len(t.nodes) == 0 {
		return math32.EmptyBox3()
	}
	return t.nodes[0].box
}

// Refit takes in the items' present boxes, and allocates nothing. It is much
// quicker than Build, but queries slow down as neighbours drift apart.
func (t *Tree) Refit(boxOf func(item int) math32.Box3) {
	for i := len(t.nodes) - 1; i >= 0; i-- {
		n := &t.nodes[i]
		if n.count == 0 {
			n.box = t.nodes[n.first].box.Union(t.nodes[n.first+1].box)
			continue
		}
		n.box = math32.EmptyBox3()
		for _, item := range t.items[n.first:][:n.count] {
			n.box = n.box.Union(usable(boxOf(int(item))))
		}
	}
}

// usable returns b, or the empty box if b is empty or not finite.
func usable(b math32.Box3) math32.Box3 {
	if b.IsEmpty() || !b.Min.IsFinite() || !b.Max.IsFinite() {
		return math32.EmptyBox3()
	}
	return b
}

// Nearest returns the item that a ray meets first, before the ray's parameter
// reaches limit, which may be infinite. It allocates nothing.
//
// It calls hit for the items that may be nearer than the best so far, roughly
// in order. hit is given that best as its limit, and returns where the ray meets
// the item. A result that is not below the limit is ignored.
func (t *Tree) Nearest(ray math32.Ray, limit float32, hit func(item int, limit float32) (at float32, ok bool)) (item int, at float32, ok bool) {
	if len(t.nodes) == 0 || !ray.Origin.IsFinite() || !ray.Direction.IsFinite() {
		return 0, 0, false
	}
	type visit struct {
		node  uint32
		enter float32
	}
	limit = min(limit, math.MaxFloat32) // So that it is below a miss.
	slabs := newSlabs(ray)
	var stack [deepest + 1]visit
	stack[0] = visit{0, slabs.enter(&t.nodes[0].box)}
	for size := 1; size > 0; {
		size--
		if !(stack[size].enter <= limit) {
			continue
		}
		n := &t.nodes[stack[size].node]
		if n.count == 0 {
			near := visit{n.first, slabs.enter(&t.nodes[n.first].box)}
			far := visit{n.first + 1, slabs.enter(&t.nodes[n.first+1].box)}
			if far.enter < near.enter {
				near, far = far, near
			}
			stack[size], stack[size+1] = far, near
			size += 2
			continue
		}
		for _, candidate := range t.items[n.first:][:n.count] {
			if where, found := hit(int(candidate), limit); found && where < limit {
				item, at, ok, limit = int(candidate), where, true, where
			}
		}
	}
	return item, at, ok
}

// slabs is a ray made ready to meet many boxes.
type slabs struct{ origin, inverse math32.Vector3 }

func newSlabs(ray math32.Ray) slabs {
	return slabs{ray.Origin, math32.Vec3(1/ray.Direction.X, 1/ray.Direction.Y, 1/ray.Direction.Z)}
}

// enter returns where the ray enters b, or infinity if it misses.
func (s *slabs) enter(b *math32.Box3) float32 {
	enter, leave := clip(0, math.MaxFloat32, b.Min.X-s.origin.X, b.Max.X-s.origin.X, s.inverse.X)
	enter, leave = clip(enter, leave, b.Min.Y-s.origin.Y, b.Max.Y-s.origin.Y, s.inverse.Y)
	enter, leave = clip(enter, leave, b.Min.Z-s.origin.Z, b.Max.Z-s.origin.Z, s.inverse.Z)
	// The slack keeps a flat box, and a ray along an edge, from being lost to rounding.
	if enter *= 1 - 1e-6; enter > leave {
		return float32(math.Inf(1))
	}
	return enter
}

// clip narrows a stretch of the ray to one slab. A ray that runs within one of
// the slab's planes gives NaN, which the comparisons pass over.
func clip(enter, leave, low, high, inverse float32) (float32, float32) {
	if inverse < 0 {
		low, high = high, low
	}
	if t := low * inverse; t > enter {
		enter = t
	}
	if t := high * inverse; t < leave {
		leave = t
	}
	return enter, leave
}
