package gpu

import (
	"fmt"

	"github.com/relief/relief/vk"
)

// BufferDesc describes a buffer.
type BufferDesc struct {
	Name   string
	Size   int
	Usage  vk.BufferUsageFlags
	Memory Memory
}

// Buffer is a VkBuffer with its memory.
type Buffer struct {
	device *Device
	handle vk.Buffer
	size   int
	memory allocation
	ranges vk.MappedMemoryRange // Scratch for the driver to read.
}

// Range is a part of a buffer.
type Range struct {
	Buffer       *Buffer
	Offset, Size int
}

// NewBuffer creates a buffer, whose contents are undefined.
func (d *Device) NewBuffer(desc BufferDesc) (*Buffer, error) {
	b := &Buffer{device: d, size: desc.Size}
	if err := b.create(desc); err != nil {
		b.destroy()
		return nil, fmt.Errorf("buffer %q: %w", desc.Name, err)
	}
	d.objects.add(b)
	return b, nil
}

func (b *Buffer) create(desc BufferDesc) (err error) {
	d := b.device
	if desc.Size <= 0 {
		return fmt.Errorf("size %d is impossible", desc.Size)
	}
	info := vk.BufferCreateInfo{SType: vk.StructureTypeBufferCreateInfo, Size: vk.DeviceSize(desc.Size), Usage: desc.Usage | vk.BufferUsageTransferDstBit}
	if err := call("vkCreateBuffer", func() error { return d.api.CreateBuffer(d.handle, &info, nil, &b.handle) }); err != nil {
		return err
	}
	d.name(vk.ObjectTypeBuffer, uint64(b.handle), desc.Name)
	var need vk.MemoryRequirements
	d.api.GetBufferMemoryRequirements(d.handle, b.handle, &need)
	if b.memory, err = d.memory.allocate(need, desc.Memory, false); err != nil {
		return err
	}
	return call("vkBindBufferMemory", func() error {
		return d.api.BindBufferMemory(d.handle, b.handle, b.memory.block.handle, vk.DeviceSize(b.memory.offset))
	})
}

// All returns the whole buffer as a range.
func (b *Buffer) All() Range { return Range{b, 0, b.size} }

// Bytes returns the buffer's memory, or nil if it is in DeviceMemory.
func (b *Buffer) Bytes() []byte {
	if b.memory.block.mapped == nil {
		return nil
	}
	return b.memory.block.mapped[b.memory.offset:][:b.size:b.size]
}

// Flush makes what the CPU wrote to Bytes visible to later submissions.
func (b *Buffer) Flush() error {
	if b.memory.block.coherent {
		return nil
	}
	return call("vkFlushMappedMemoryRanges", func() error { return b.device.api.FlushMappedMemoryRanges(b.device.handle, 1, b.mappedRange()) })
}

// invalidate makes what finished frames wrote visible in Bytes.
func (b *Buffer) invalidate() error {
	if b.memory.block.coherent {
		return nil
	}
	return call("vkInvalidateMappedMemoryRanges", func() error {
		return b.device.api.InvalidateMappedMemoryRanges(b.device.handle, 1, b.mappedRange())
	})
}

func (b *Buffer) mappedRange() *vk.MappedMemoryRange {
	s := alignedSpan(b.memory.span, int(b.device.info.Limits.NonCoherentAtomSize), b.memory.block.size)
	b.ranges = vk.MappedMemoryRange{
		SType: vk.StructureTypeMappedMemoryRange, Memory: b.memory.block.handle, Offset: vk.DeviceSize(s.offset), Size: vk.DeviceSize(s.size),
	}
	return &b.ranges
}

// Release gives the buffer up. It does nothing for nil.
func (b *Buffer) Release() {
	if b != nil {
		b.device.objects.release(b)
	}
}

func (b *Buffer) destroy() {
	b.device.api.DestroyBuffer(b.device.handle, b.handle, nil)
	b.device.memory.release(b.memory)
}
