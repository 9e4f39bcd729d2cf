package bvh

import "github.com/relief/relief/math32"

const (
	leafSize = 4
	binCount = 12
	// Below the depth byCount, items are halved by number, so that 32 more levels hold any tree.
	byCount = 48
	deepest = byCount + 32
)

// Build makes t a hierarchy over count items, in the memory that it has. An item
// whose box is empty or not finite takes no room until a Refit gives it some.
//
// It splits by the surface area heuristic over bins (Wald, "On fast
// Construction of SAH-based Bounding Volume Hierarchies", 2007).
func (t *Tree) Build(count int, boxOf func(item int) math32.Box3) {
	t.nodes, t.items = t.nodes[:0], t.items[:0]
	if count == 0 {
		return
	}
	entries := make([]entry, count)
	for i := range entries {
		entries[i] = entry{usable(boxOf(i)), uint32(i)}
	}
	t.nodes = append(t.nodes, node{})
	t.grow(0, entries, 0)
}

type entry struct {
	box  math32.Box3
	item uint32
}

// grow fills in the node at index with a subtree over entries.
func (t *Tree) grow(index int, entries []entry, depth int) {
	if len(entries) <= leafSize {
		leaf := node{math32.EmptyBox3(), uint32(len(t.items)), uint32(len(entries))}
		for i := range entries {
			widen(&leaf.box, &entries[i].box)
			t.items = append(t.items, entries[i].item)
		}
		t.nodes[index] = leaf
		return
	}
	cut := 0
	if depth < byCount {
		cut = partition(entries)
	}
	if cut == 0 {
		cut = len(entries) / 2
	}
	first := len(t.nodes)
	t.nodes = append(t.nodes, node{}, node{})
	t.grow(first, entries[:cut], depth+1)
	t.grow(first+1, entries[cut:], depth+1)
	t.nodes[index] = node{box: t.nodes[first].box.Union(t.nodes[first+1].box), first: uint32(first)}
}

// partition reorders entries about the plane that rays will find cheapest, and
// returns how many lie before it. It returns 0 if their centres coincide.
func partition(entries []entry) int {
	axis, ok := widestAxis(entries)
	if !ok {
		return 0
	}
	var bins [binCount]bin
	for i := range bins {
		bins[i].box = math32.EmptyBox3()
	}
	for i := range entries {
		b := &bins[axis.bin(&entries[i].box)]
		widen(&b.box, &entries[i].box)
		b.count++
	}
	last, cut := cheapestCut(&bins), 0
	for i := range entries {
		if axis.bin(&entries[i].box) <= last {
			entries[i], entries[cut] = entries[cut], entries[i]
			cut++
		}
	}
	return cut % len(entries)
}

// binning sorts boxes by where their centres lie along one axis.
type binning struct {
	axis       math32.Vector3
	low, scale float32
}

func widestAxis(entries []entry) (binning, bool) {
	centres := math32.EmptyBox3()
	for i := range entries {
		centre := entries[i].box.Center()
		widen(&centres, &math32.Box3{Min: centre, Max: centre})
	}
	size, axis := centres.Size(), math32.Vec3(0, 0, 1)
	if size.X >= max(size.Y, size.Z) {
		axis = math32.Vec3(1, 0, 0)
	} else if size.Y >= size.Z {
		axis = math32.Vec3(0, 1, 0)
	}
	b := binning{axis, centres.Min.Dot(axis), binCount / size.Dot(axis)}
	return b, b.scale > 0 && math32.IsFinite(b.scale)
}

func (b *binning) bin(box *math32.Box3) int {
	return min(max(int((box.Center().Dot(b.axis)-b.low)*b.scale), 0), binCount-1)
}

type bin struct {
	box   math32.Box3
	count int
}

// take adds other to b, and returns what b then costs: its items times the
// area by which rays find it.
func (b *bin) take(other *bin) float64 {
	widen(&b.box, &other.box)
	b.count += other.count
	size := b.box.Size()
	x, y, z := float64(size.X), float64(size.Y), float64(size.Z)
	return float64(b.count) * (x*y + y*z + z*x)
}

// cheapestCut returns the last bin that goes to the first child.
func cheapestCut(bins *[binCount]bin) (last int) {
	var costs [binCount - 1]float64
	before, after := bin{box: math32.EmptyBox3()}, bin{box: math32.EmptyBox3()}
	for i := range costs {
		costs[i] += before.take(&bins[i])
		costs[len(costs)-1-i] += after.take(&bins[binCount-1-i])
	}
	for i, cost := range costs {
		if cost < costs[last] {
			last = i
		}
	}
	return last
}

// widen is Box3.Union in place. With no NaN to care for, it is several times as quick.
func widen(b, other *math32.Box3) {
	widenSpan(&b.Min.X, &b.Max.X, other.Min.X, other.Max.X)
	widenSpan(&b.Min.Y, &b.Max.Y, other.Min.Y, other.Max.Y)
	widenSpan(&b.Min.Z, &b.Max.Z, other.Min.Z, other.Max.Z)
}

func widenSpan(low, high *float32, otherLow, otherHigh float32) {
	if otherLow < *low {
		*low = otherLow
	}
	if otherHigh > *high {
		*high = otherHigh
	}
}
