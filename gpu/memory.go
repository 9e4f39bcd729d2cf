package gpu

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync"
	"unsafe"

	"github.com/relief/relief/internal/pages"
	"github.com/relief/relief/vk"
)

// Memory says who reads and writes a buffer.
type Memory uint8

// The kinds of memory.
const (
	DeviceMemory   Memory = iota // Only the device sees it; fill it with Upload.
	SharedMemory                 // The CPU writes it often, and the device reads it.
	readbackMemory               // The device writes it, and the CPU reads it.
	stagingMemory                // The CPU writes it once, for a copy.
)

// Blocks grow with their pool, so that a small program stays small and a large
// one stays far below Vulkan's least limit of 4,096 allocations.
const (
	smallestBlock = 4 << 20
	largestBlock  = 256 << 20
)

// memoryTypes returns the allowed types that can serve as kind, best first.
func memoryTypes(properties *vk.PhysicalDeviceMemoryProperties, allowed uint32, kind Memory) []int {
	const (
		local, visible   = vk.MemoryPropertyDeviceLocalBit, vk.MemoryPropertyHostVisibleBit
		coherent, cached = vk.MemoryPropertyHostCoherentBit, vk.MemoryPropertyHostCachedBit
	)
	wish := [...]struct{ need, want, avoid vk.MemoryPropertyFlags }{
		DeviceMemory:   {0, local, visible},
		SharedMemory:   {visible, local | coherent, 0},
		readbackMemory: {visible, cached, local},
		stagingMemory:  {visible, coherent, local},
	}[kind]
	var types []int
	for i, t := range properties.MemoryTypes[:properties.MemoryTypeCount] {
		special := t.PropertyFlags&^(local|visible|coherent|cached) != 0 // Lazy, protected or a vendor's.
		if allowed>>i&1 != 0 && t.PropertyFlags&wish.need == wish.need && !special {
			types = append(types, i)
		}
	}
	score := func(i int) int {
		flags := properties.MemoryTypes[i].PropertyFlags
		return 2*bits.OnesCount32(uint32(flags&wish.want)) - bits.OnesCount32(uint32(flags&wish.avoid))
	}
	slices.SortStableFunc(types, func(a, b int) int { return score(b) - score(a) })
	return types
}

// poolKey keeps buffers and images in separate blocks, so that
// bufferImageGranularity never applies.
type poolKey struct {
	memoryType int
	kind       Memory
	images     bool
}

// block is one VkDeviceMemory.
type block struct {
	key      poolKey
	handle   vk.DeviceMemory
	size     int
	free     freeList
	mapped   []byte
	coherent bool
}

func (b *block) unused() bool { return len(b.free) == 1 && b.free[0].size == b.size }

// allocation is a part of a block.
type allocation struct {
	block *block
	span
}

// allocator hands out parts of large blocks.
type allocator struct {
	device     *Device
	properties vk.PhysicalDeviceMemoryProperties

	mu     sync.Mutex
	blocks []*block
}

func (a *allocator) init(d *Device) {
	a.device = d
	d.instance.GetPhysicalDeviceMemoryProperties(d.physical.handle, &a.properties)
}

func (a *allocator) allocate(need vk.MemoryRequirements, kind Memory, images bool) (allocation, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	err := fmt.Errorf("%w: it has no suitable kind of memory", ErrOutOfMemory)
	for _, memoryType := range memoryTypes(&a.properties, need.MemoryTypeBits, kind) {
		var got allocation
		got, err = a.allocateFrom(poolKey{memoryType, kind, images}, int(need.Size), int(need.Alignment))
		if !errors.Is(err, ErrOutOfMemory) { // A full heap leaves the slower ones to try.
			return got, err
		}
	}
	return allocation{}, err
}

func (a *allocator) allocateFrom(key poolKey, size, align int) (allocation, error) {
	flags := a.properties.MemoryTypes[key.memoryType].PropertyFlags
	coherent := flags&vk.MemoryPropertyHostCoherentBit != 0
	if key.kind != DeviceMemory && !coherent {
		atom := int(a.device.info.Limits.NonCoherentAtomSize)
		size, align = alignUp(size, atom), max(align, atom)
	}
	pooled := 0
	for _, b := range a.blocks {
		if b.key != key {
			continue
		}
		if offset, ok := b.free.take(size, align); ok {
			return allocation{b, span{offset, size}}, nil
		}
		pooled += b.size
	}
	b := &block{key: key, size: max(size, min(max(pooled/4, smallestBlock), largestBlock)), coherent: coherent}
	if err := a.create(b); err != nil {
		return allocation{}, err
	}
	a.blocks = append(a.blocks, b)
	offset, _ := b.free.take(size, align)
	return allocation{b, span{offset, size}}, nil
}

func (a *allocator) create(b *block) error {
	d := a.device
	info := vk.MemoryAllocateInfo{SType: vk.StructureTypeMemoryAllocateInfo, AllocationSize: vk.DeviceSize(b.size), MemoryTypeIndex: uint32(b.key.memoryType)}
	if err := call("vkAllocateMemory", func() error { return d.api.AllocateMemory(d.handle, &info, nil, &b.handle) }); err != nil {
		return err
	}
	b.free = freeList{{0, b.size}}
	// A software device's memory is the process's own, and is slow to fault in.
	paged := d.info.Software && a.properties.MemoryTypes[b.key.memoryType].PropertyFlags&vk.MemoryPropertyHostVisibleBit != 0
	if b.key.kind == DeviceMemory && !paged {
		return nil
	}
	var address unsafe.Pointer
	if err := call("vkMapMemory", func() error { return d.api.MapMemory(d.handle, b.handle, 0, vk.WholeSize, 0, &address) }); err != nil {
		d.api.FreeMemory(d.handle, b.handle, nil)
		return err
	}
	memory := unsafe.Slice((*byte)(address), b.size)
	if paged {
		pages.WillFill(memory)
	}
	if b.key.kind != DeviceMemory {
		b.mapped = memory
	}
	return nil
}

// release frees an allocation, and its block if that is now unused. A pool keeps
// one small spare, so that steady use does not allocate each frame. Staging
// keeps all that a long upload goes through, until trim.
func (a *allocator) release(old allocation) {
	b := old.block
	if b == nil {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	b.free.give(old.span)
	spares := 1
	if b.key.kind == stagingMemory {
		spares += 2 * stagingBudget / smallestBlock
	}
	a.freeIfSurplus(b, spares)
}

// trim frees all but one of the spare blocks for staging.
func (a *allocator) trim() {
	a.mu.Lock()
	defer a.mu.Unlock()
	for i := len(a.blocks) - 1; i >= 0; i-- {
		a.freeIfSurplus(a.blocks[i], 1)
	}
}

func (a *allocator) freeIfSurplus(b *block, spares int) {
	if !b.unused() {
		return
	}
	for _, other := range a.blocks {
		if other.key == b.key && other.unused() {
			spares--
		}
	}
	if spares < 0 || b.size > smallestBlock {
		a.device.api.FreeMemory(a.device.handle, b.handle, nil)
		a.blocks = slices.DeleteFunc(a.blocks, func(other *block) bool { return other == b })
	}
}

func (a *allocator) usage() (bytes int64, allocations int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, b := range a.blocks {
		bytes += int64(b.size)
	}
	return bytes, len(a.blocks)
}

func (a *allocator) destroy() {
	for _, b := range a.blocks {
		a.device.api.FreeMemory(a.device.handle, b.handle, nil)
	}
	a.blocks = nil
}
