package gpu

import (
	"fmt"

	"github.com/relief/relief/vk"
)

// Heap is device memory in which images may overlap.
type Heap struct {
	device *Device
	memory allocation
}

// Requirements returns the memory that an image needs in a heap.
func (d *Device) Requirements(desc ImageDesc) (vk.MemoryRequirements, error) {
	probe := Image{device: d, desc: desc.orDefault()}
	defer probe.destroy()
	need, err := probe.create()
	if err != nil {
		return need, fmt.Errorf("image %q: %w", desc.Name, err)
	}
	return need, nil
}

// NewHeap allocates a heap.
func (d *Device) NewHeap(need vk.MemoryRequirements) (*Heap, error) {
	memory, err := d.memory.allocate(need, DeviceMemory, true)
	if err != nil {
		return nil, fmt.Errorf("a heap of %d bytes: %w", need.Size, err)
	}
	h := &Heap{d, memory}
	d.objects.add(h)
	return h, nil
}

// NewImage creates an image at an offset in the heap. Release it before the heap.
func (h *Heap) NewImage(desc ImageDesc, offset int) (*Image, error) {
	return h.device.newImage(desc, func(_ *Image, need vk.MemoryRequirements) (allocation, error) {
		at := allocation{h.memory.block, span{h.memory.offset + offset, int(need.Size)}}
		if offset < 0 || at.end() > h.memory.end() || at.offset%int(need.Alignment) != 0 || need.MemoryTypeBits>>at.block.key.memoryType&1 == 0 {
			return at, fmt.Errorf("it does not fit its heap at offset %d", offset)
		}
		return at, nil
	})
}

// Release gives the heap up. It does nothing for nil.
func (h *Heap) Release() {
	if h != nil {
		h.device.objects.release(h)
	}
}

func (h *Heap) destroy() { h.device.memory.release(h.memory) }
