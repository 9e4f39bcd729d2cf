package stage

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/internal/prefetch"
	"github.com/relief/relief/math32"
)

// ChunkSize is how many instances share bounds and a revision.
const ChunkSize = 32

// Key is all that the instances of one draw must share.
type Key struct {
	Mesh     *mesh.Mesh
	Material *model.Material
	Pose     *Pose
	Probe    *Probe
	// Mirrored instances wind the other way.
	Mirrored bool
	NoShadow bool
	// Hidden batches are not drawn, but keep their assets resident.
	Hidden bool
}

// Owner is what placed an item.
type Owner interface{ Name() string }

// Item is one part of one node: an instance in a batch. It must not move while it is in one.
type Item struct {
	Batch *Batch
	Index int
	Owner Owner
}

// Chunk sums up ChunkSize neighbouring instances.
type Chunk struct {
	Bounds   Box
	Revision uint64
	dirty    bool
}

// Batch is the instances of one key. Instances, Boxes and Items run in step, and
// Boxes follow the others at each update.
type Batch struct {
	Key
	Shape     *Shape
	Instances []Affine
	Boxes     []Box
	Items     []*Item
	Chunks    []Chunk
	Bounds    math32.Box3
	// Revision is the latest of the chunks'.
	Revision uint64
	// Offset is where the batch starts in a buffer of all instances.
	Offset int
	// Err says why the batch cannot be drawn.
	Err error

	room  int
	dirty bool
	// local bounds one instance, and was made from source.
	local  Box
	source boundsSource
	// unsorted counts the insertions and removals since instances were last put in spatial order.
	unsorted int
}

type boundsSource struct {
	valid      bool
	mesh, pose uint64
	margin     float32
}

// Shown reports whether the batch has something to draw.
func (b *Batch) Shown() bool { return !b.Hidden && b.Err == nil && len(b.Mesh.Indices) > 0 }

// Flat reports whether the mesh has no extent along one of its axes, and so cannot hide itself.
func (b *Batch) Flat() bool {
	half := b.local.Half
	return min(half.X, half.Y, half.Z) <= 1e-5*max(half.X, half.Y, half.Z)
}

// Position returns where one of the mesh's vertices is, in the space of an instance.
func (b *Batch) Position(vertex int) math32.Vector3 {
	if b.Pose == nil {
		return b.Mesh.Positions[vertex]
	}
	return b.Pose.position(b.Mesh, vertex)
}

// Span returns the instances of a chunk.
func (b *Batch) Span(chunk int) (from, to int) {
	return chunk * ChunkSize, min((chunk+1)*ChunkSize, len(b.Items))
}

func (b *Batch) insert(item *Item) {
	item.Batch, item.Index = b, len(b.Items)
	b.Instances, b.Boxes, b.Items = append(b.Instances, Affine{}), append(b.Boxes, Box{}), append(b.Items, item)
	if item.Index/ChunkSize == len(b.Chunks) {
		b.Chunks = append(b.Chunks, Chunk{})
	}
	b.unsorted++
	b.touch(item.Index)
}

// Remove takes the item out of its batch, if it is in one.
func (item *Item) Remove() {
	b := item.Batch
	if b == nil {
		return
	}
	i, last := item.Index, len(b.Items)-1
	b.touch(i)
	b.touch(last)
	b.Instances[i], b.Items[i] = b.Instances[last], b.Items[last]
	b.Items[i].Index, b.Items[last] = i, nil
	b.Instances, b.Boxes, b.Items = b.Instances[:last], b.Boxes[:last], b.Items[:last]
	b.Chunks = b.Chunks[:(last+ChunkSize-1)/ChunkSize]
	b.unsorted++
	item.Batch = nil
}

// Place sets the item's transform.
func (item *Item) Place(world *Affine) {
	b := item.Batch
	b.Instances[item.Index] = *world
	b.touch(item.Index)
}

// Prefetch starts to load the memory that Place will write.
func (item *Item) Prefetch() {
	if b := item.Batch; b != nil {
		prefetch.Lines(unsafe.Pointer(&b.Instances[item.Index]), unsafe.Sizeof(Affine{})-1, 0)
	}
}

func (b *Batch) touch(instance int) { b.Chunks[instance/ChunkSize].dirty, b.dirty = true, true }

func (b *Batch) touchAll() {
	for i := range b.Chunks {
		b.touch(i * ChunkSize)
	}
}

func (b *Batch) update(revision uint64) {
	b.refreshLocal()
	if !b.dirty {
		return
	}
	if len(b.Chunks) > 1 && b.unsorted > len(b.Items)/2 {
		b.sort()
	}
	b.Bounds, b.Revision, b.dirty = math32.EmptyBox3(), revision, false
	for i := range b.Chunks {
		chunk := &b.Chunks[i]
		if chunk.dirty {
			from, to := b.Span(i)
			*chunk = Chunk{Bounds: BoxOf(b.local.place(b.Boxes[from:to], b.Instances[from:to])), Revision: revision}
		}
		b.Bounds = b.Bounds.Union(chunk.Bounds.Box3())
	}
}

// refreshLocal follows edits to the mesh, the pose and the material's depth.
func (b *Batch) refreshLocal() {
	source := boundsSource{valid: true, mesh: b.Mesh.Revision()}
	if relief := b.Material.Relief; relief != nil && math32.IsFinite(relief.Depth) {
		source.margin = math32.Abs(relief.Depth)
		if relief.VectorMap != nil {
			source.margin *= math32.Sqrt(3)
		}
	}
	if b.Pose != nil {
		source.pose = b.Pose.Revision
	}
	if source == b.source {
		return
	}
	b.source, b.local = source, Box{}
	var bounds math32.Box3
	if bounds, b.Err = b.Shape.bounds(b.Mesh, b.Pose, source.margin); b.Err == nil && !bounds.IsEmpty() {
		b.local = BoxOf(bounds)
	}
	b.touchAll()
}

// sort puts the instances in Morton order, so that each chunk is compact and culls well.
func (b *Batch) sort() {
	type entry struct {
		code     uint32
		instance Affine
		item     *Item
	}
	all := b.local.place(b.Boxes, b.Instances)
	size := all.Size()
	scale := 1023 / max(size.X, size.Y, size.Z, 1e-30)
	entries := make([]entry, len(b.Items))
	for i, item := range b.Items {
		cell := b.Boxes[i].Center.Sub(all.Min).Scale(scale)
		entries[i] = entry{spread(cell.X) | spread(cell.Y)<<1 | spread(cell.Z)<<2, b.Instances[i], item}
	}
	slices.SortFunc(entries, func(x, y entry) int { return cmp.Compare(x.code, y.code) })
	for i, e := range entries {
		b.Instances[i], b.Items[i], e.item.Index = e.instance, e.item, i
	}
	b.unsorted = 0
	b.touchAll()
}

// spread puts two zero bits after each of a cell number's ten.
func spread(cell float32) (code uint32) {
	for bit := range 10 {
		code |= uint32(cell) >> bit & 1 << (3 * bit)
	}
	return code
}
