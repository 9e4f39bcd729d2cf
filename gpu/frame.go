package gpu

import (
	"errors"

	"github.com/relief/relief/vk"
)

// Frame is the work of one submission, with memory and descriptor sets that
// last until it has run. It is valid from Device.Begin until Submit.
type Frame struct {
	submission
	device *Device
	slot   int
	number uint64

	// scratch holds what Alloc hands out; only the last has room left.
	scratch []*Buffer
	used    int
	sets    []Set
	timer   timer

	acquired vk.Semaphore
	// presenting is the swapchain image that the frame draws to, if any.
	presenting *swapchainImage
}

func (f *Frame) init(d *Device, slot int) error {
	f.device, f.slot = d, slot
	if err := f.create(d); err != nil {
		return err
	}
	if err := f.timer.create(d); err != nil {
		return err
	}
	return d.newSemaphore(&f.acquired)
}

func (d *Device) newSemaphore(semaphore *vk.Semaphore) error {
	return call("vkCreateSemaphore", func() error {
		return d.api.CreateSemaphore(d.handle, &vk.SemaphoreCreateInfo{SType: vk.StructureTypeSemaphoreCreateInfo}, nil, semaphore)
	})
}

// Begin starts a frame, once the one FramesInFlight before it has finished.
func (d *Device) Begin() (*Frame, error) {
	f := &d.frames[d.objects.submittedFrames()%FramesInFlight]
	if err := f.finish(); err != nil {
		return nil, err
	}
	for _, set := range f.sets {
		set.layout.recycle(set.handle)
	}
	if last := len(f.scratch) - 1; last > 0 { // The last is the largest; the others were outgrown.
		for _, outgrown := range f.scratch[:last] {
			outgrown.Release()
		}
		f.scratch = append(f.scratch[:0], f.scratch[last])
	}
	f.sets, f.used, f.presenting, f.timer.names = f.sets[:0], 0, nil, f.timer.names[:0]
	return f, f.begin(d)
}

// finish waits until the frame has run, and frees what waited for that.
func (f *Frame) finish() error {
	if !f.running {
		return nil
	}
	d := f.device
	if err := f.wait(d); err != nil {
		return err
	}
	d.objects.collect(f.number)
	return f.timer.read(d)
}

// Device returns the frame's device.
func (f *Frame) Device() *Device { return f.device }

// Slot is below FramesInFlight. No earlier frame with the same slot is still running.
func (f *Frame) Slot() int { return f.slot }

// Commands returns the frame's command buffer.
func (f *Frame) Commands() *Commands { return &f.commands }

// Alloc returns memory for this frame's uniform, storage, vertex or index data.
// Fill the bytes before Submit.
func (f *Frame) Alloc(size int) (Range, []byte, error) {
	limits := &f.device.info.Limits
	offset := alignUp(f.used, int(max(limits.MinUniformBufferOffsetAlignment, limits.MinStorageBufferOffsetAlignment, 16)))
	capacity := 0
	if len(f.scratch) > 0 {
		capacity = f.scratch[len(f.scratch)-1].size
	}
	if offset+size > capacity {
		buffer, err := f.device.NewBuffer(BufferDesc{
			Name: "frame data", Size: max(2*(capacity+size), 256<<10), Memory: SharedMemory,
			Usage: vk.BufferUsageUniformBufferBit | vk.BufferUsageStorageBufferBit | vk.BufferUsageVertexBufferBit | vk.BufferUsageIndexBufferBit,
		})
		if err != nil {
			return Range{}, nil, err
		}
		f.scratch, offset = append(f.scratch, buffer), 0
	}
	buffer := f.scratch[len(f.scratch)-1]
	f.used = offset + size
	return Range{buffer, offset, size}, buffer.Bytes()[offset:f.used:f.used], nil
}

// Set returns a descriptor set for this frame only. See Set.Write for the resources.
func (f *Frame) Set(layout *SetLayout, resources ...Resource) (Set, error) {
	set, err := layout.take()
	if err != nil {
		return Set{}, err
	}
	f.sets = append(f.sets, set)
	return set, set.Write(resources...)
}

// Submit queues the frame, after any uploads, and presents the image that
// Acquire returned.
func (f *Frame) Submit() error {
	d := f.device
	if f.running {
		return errors.New("the frame was already submitted")
	}
	for _, buffer := range f.scratch {
		if err := buffer.Flush(); err != nil {
			return err
		}
	}
	acquired, done := f.semaphores()
	if image := f.presenting; image != nil {
		// The stage chains the layout change to the semaphore's signal.
		f.commands.Barrier(image.Image, image.state, State{Layout: vk.ImageLayoutPresentSrc, Stages: vk.PipelineStage2AllCommandsBit})
	}
	// Counting first keeps anything that is released from here on for the frame
	// after this one, which also follows the uploads that flush does not see.
	f.number = d.objects.nextFrame()
	if err := d.uploads.flush(d); err != nil {
		return err
	}
	if err := f.submit(d, acquired, done); err != nil {
		return err
	}
	if f.presenting != nil {
		return d.swapchain.present(f.presenting)
	}
	return nil
}

func (f *Frame) destroy(d *Device) {
	d.api.DestroySemaphore(d.handle, f.acquired, nil)
	d.api.DestroyQueryPool(d.handle, f.timer.pool, nil)
	f.submission.destroy(d)
}
