// Package cull finds the instances of a batch that a view can see.
package cull

import (
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
)

// Volume is what a view sees.
type Volume struct {
	origin, forward math32.Vector3
	planes          [6]plane
}

type plane struct {
	math32.Plane
	// reach is the normal's absolute value.
	reach math32.Vector3
}

// NewVolume returns what toClip shows, which takes positions relative to origin.
func NewVolume(toClip math32.Matrix4, origin, forward math32.Vector3) Volume {
	v := Volume{origin: origin, forward: forward}
	for i, p := range math32.FrustumOf(toClip) {
		v.planes[i] = plane{p, p.Normal.Abs()}
	}
	return v
}

const (
	allPlanes = 1<<6 - 1
	// farPlane is where depth is 0, since depth is reversed.
	farPlane = 4
)

// EndAt cuts the volume off at a depth.
func (v *Volume) EndAt(depth float32) {
	v.planes[farPlane] = plane{math32.Plane{Normal: v.forward.Negate(), Offset: depth}, v.forward.Abs()}
}

// test holds a box against some of the planes. It returns those that cut it,
// and false if it lies outside one.
func (v *Volume) test(box *stage.Box, planes uint8) (cutting uint8, seen bool) {
	center := box.Center.Sub(v.origin)
	for i := 0; planes>>i != 0; i++ {
		if planes>>i&1 == 0 {
			continue
		}
		p := &v.planes[i]
		distance, reach := p.Distance(center), p.reach.Dot(box.Half)
		if distance < -reach {
			return 0, false
		}
		if distance < reach {
			cutting |= 1 << i
		}
	}
	return cutting, true
}

// Sees reports whether a box may reach into the volume.
func (v *Volume) Sees(box *stage.Box) bool {
	_, seen := v.test(box, allPlanes)
	return seen
}

// Depth returns how far a box's centre, and its far side, lie along the line of sight.
func (v *Volume) Depth(box *stage.Box) (center, far float32) {
	center = box.Center.Sub(v.origin).Dot(v.forward)
	return center, center + v.forward.Abs().Dot(box.Half)
}

// Run is neighbouring instances of a batch.
type Run struct {
	First, Count int
	// Depth is that of the far side of the nearest chunk that the run is in.
	Depth float32
}

// Limits trade draws against triangles.
type Limits struct {
	// Gap is how many unseen instances are cheaper to draw than to start another run for.
	Gap int
	// Length is where a run ends though it could go on, so that runs can be sorted.
	Length int
}

// Runs appends the instances that may be seen. It looks at single instances
// only in chunks that the volume's sides cut.
func (v *Volume) Runs(runs []Run, b *stage.Batch, limits Limits) []Run {
	bounds := stage.BoxOf(b.Bounds)
	outer, seen := v.test(&bounds, allPlanes)
	if !seen {
		return runs
	}
	start := len(runs)
	add := func(first, count int, depth float32) {
		if len(runs) > start {
			last := &runs[len(runs)-1]
			if first-last.First-last.Count <= limits.Gap && last.Count < limits.Length {
				last.Count, last.Depth = first+count-last.First, min(last.Depth, depth)
				return
			}
		}
		runs = append(runs, Run{first, count, depth})
	}
	for c := range b.Chunks {
		cutting, seen := v.test(&b.Chunks[c].Bounds, outer)
		if !seen {
			continue
		}
		from, to := b.Span(c)
		_, depth := v.Depth(&b.Chunks[c].Bounds)
		if cutting == 0 {
			add(from, to-from, depth)
			continue
		}
		for i := from; i < to; i++ {
			if _, seen := v.test(&b.Boxes[i], cutting); seen {
				add(i, 1, depth)
			}
		}
	}
	return runs
}

// Revision returns a number that changes when an instance that may be seen
// moves, comes or goes. It is 0 if there is none.
func (v *Volume) Revision(b *stage.Batch) (revision uint64) {
	bounds := stage.BoxOf(b.Bounds)
	outer, seen := v.test(&bounds, allPlanes)
	if !seen {
		return 0
	}
	if outer == 0 {
		return b.Revision
	}
	for c := range b.Chunks {
		if _, seen := v.test(&b.Chunks[c].Bounds, outer); seen {
			revision = Mix(Mix(revision, uint64(c)+1), b.Chunks[c].Revision)
		}
	}
	return revision
}

// Mix folds a number into a hash.
func Mix(hash, n uint64) uint64 {
	hash = (hash ^ n) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

// DepthRange returns the nearest and farthest depths at which the volume and a
// box meet, and false if they do not.
func (v *Volume) DepthRange(box math32.Box3) (near, far float32, ok bool) {
	if box.IsEmpty() {
		return 0, 0, false
	}
	box = math32.Box3{Min: box.Min.Sub(v.origin), Max: box.Max.Sub(v.origin)}
	var frustum math32.Frustum
	for i, p := range v.planes {
		frustum[i] = p.Plane
	}
	near, far = math32.EmptyBox3().Min.X, 0
	var store [16]math32.Vector3
	for _, face := range [6][4]int{{0, 2, 6, 4}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 3, 7, 6}, {0, 1, 3, 2}, {4, 5, 7, 6}} {
		corners := [4]math32.Vector3{box.Corner(face[0]), box.Corner(face[1]), box.Corner(face[2]), box.Corner(face[3])}
		for _, p := range frustum.ClipPolygon(store[:0], corners[:]) {
			near, far, ok = min(near, p.Dot(v.forward)), max(far, p.Dot(v.forward)), true
		}
	}
	// The volume's own ends may lie inside the box, where no face shows them.
	whole := stage.BoxOf(box)
	whole.Center = whole.Center.Add(v.origin)
	cutting, seen := v.test(&whole, allPlanes)
	if seen && (!ok || cutting&(1<<farPlane) != 0) {
		_, far = v.Depth(&whole)
	}
	if box.Contains(math32.Vector3{}) || !ok {
		near = 0
	}
	return max(near, 0), far, seen
}
