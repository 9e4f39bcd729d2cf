package gpu

import (
	"math"

	"github.com/relief/relief/vk"
)

// submission is a command buffer with its pool, and the fence that tells when it has run.
type submission struct {
	commands Commands
	pool     vk.CommandPool
	fence    vk.Fence
	running  bool

	// The driver reads these, so they are kept off the stack.
	beginInfo          vk.CommandBufferBeginInfo
	submitInfo         vk.SubmitInfo2
	bufferInfo         vk.CommandBufferSubmitInfo
	waitInfo, doneInfo vk.SemaphoreSubmitInfo
}

func (s *submission) create(d *Device) error {
	s.commands.device, s.commands.api = d, d.api
	pool := vk.CommandPoolCreateInfo{SType: vk.StructureTypeCommandPoolCreateInfo, Flags: vk.CommandPoolCreateTransientBit, QueueFamilyIndex: uint32(d.physical.family)}
	if err := call("vkCreateCommandPool", func() error { return d.api.CreateCommandPool(d.handle, &pool, nil, &s.pool) }); err != nil {
		return err
	}
	buffer := vk.CommandBufferAllocateInfo{SType: vk.StructureTypeCommandBufferAllocateInfo, CommandPool: s.pool, CommandBufferCount: 1}
	if err := call("vkAllocateCommandBuffers", func() error { return d.api.AllocateCommandBuffers(d.handle, &buffer, &s.commands.handle) }); err != nil {
		return err
	}
	return call("vkCreateFence", func() error {
		return d.api.CreateFence(d.handle, &vk.FenceCreateInfo{SType: vk.StructureTypeFenceCreateInfo}, nil, &s.fence)
	})
}

func (s *submission) begin(d *Device) error {
	if err := call("vkResetCommandPool", func() error { return d.api.ResetCommandPool(d.handle, s.pool, 0) }); err != nil {
		return err
	}
	s.commands.reset()
	s.beginInfo = vk.CommandBufferBeginInfo{SType: vk.StructureTypeCommandBufferBeginInfo, Flags: vk.CommandBufferUsageOneTimeSubmitBit}
	return call("vkBeginCommandBuffer", func() error { return d.api.BeginCommandBuffer(s.commands.handle, &s.beginInfo) })
}

// submit ends the commands and queues them. Their colour output waits for
// acquired, and they signal done; either may be zero.
func (s *submission) submit(d *Device, acquired, done vk.Semaphore) error {
	s.commands.flushBarriers()
	if err := call("vkEndCommandBuffer", func() error { return d.api.EndCommandBuffer(s.commands.handle) }); err != nil {
		return err
	}
	s.bufferInfo = vk.CommandBufferSubmitInfo{SType: vk.StructureTypeCommandBufferSubmitInfo, CommandBuffer: s.commands.handle}
	s.waitInfo = vk.SemaphoreSubmitInfo{SType: vk.StructureTypeSemaphoreSubmitInfo, Semaphore: acquired, StageMask: vk.PipelineStage2ColorAttachmentOutputBit}
	s.doneInfo = vk.SemaphoreSubmitInfo{SType: vk.StructureTypeSemaphoreSubmitInfo, Semaphore: done, StageMask: vk.PipelineStage2AllCommandsBit}
	s.submitInfo = vk.SubmitInfo2{
		SType: vk.StructureTypeSubmitInfo2, CommandBufferInfoCount: 1, PCommandBufferInfos: &s.bufferInfo,
		WaitSemaphoreInfoCount: bool32[uint32](acquired != 0), PWaitSemaphoreInfos: &s.waitInfo,
		SignalSemaphoreInfoCount: bool32[uint32](done != 0), PSignalSemaphoreInfos: &s.doneInfo,
	}
	d.queueMu.Lock()
	defer d.queueMu.Unlock()
	err := call("vkQueueSubmit2", func() error { return d.api.QueueSubmit2(d.queue, 1, &s.submitInfo, s.fence) })
	s.running = err == nil
	return err
}

func (s *submission) wait(d *Device) error {
	if err := call("vkWaitForFences", func() error { return d.api.WaitForFences(d.handle, 1, &s.fence, 1, math.MaxUint64) }); err != nil {
		return err
	}
	s.running = false
	return call("vkResetFences", func() error { return d.api.ResetFences(d.handle, 1, &s.fence) })
}

func (s *submission) destroy(d *Device) {
	d.api.DestroyFence(d.handle, s.fence, nil)
	d.api.DestroyCommandPool(d.handle, s.pool, nil)
}
