package gpu

import "github.com/relief/relief/vk"

var (
	transferSource = State{vk.ImageLayoutTransferSrcOptimal, vk.PipelineStage2AllTransferBit, vk.Access2TransferReadBit}
	transferTarget = State{vk.ImageLayoutTransferDstOptimal, vk.PipelineStage2AllTransferBit, vk.Access2TransferWriteBit}
)

// Barrier takes a whole image from one use to the next. An undefined layout in
// from discards its contents. Barriers that follow each other go out as one.
func (c *Commands) Barrier(img *Image, from, to State) {
	c.imageBarrier(img, img.levels(0, img.desc.Levels), from, to)
	img.state = to
}

func (c *Commands) imageBarrier(img *Image, part vk.ImageSubresourceRange, from, to State) {
	for i := range c.barriers {
		if c.barriers[i].Image == img.handle { // Barriers of one call have no order.
			c.flushBarriers()
			break
		}
	}
	c.barriers = append(c.barriers, vk.ImageMemoryBarrier2{
		SType:        vk.StructureTypeImageMemoryBarrier2,
		SrcStageMask: from.Stages, SrcAccessMask: from.Access, OldLayout: from.Layout,
		DstStageMask: to.Stages, DstAccessMask: to.Access, NewLayout: to.Layout,
		SrcQueueFamilyIndex: vk.QueueFamilyIgnored, DstQueueFamilyIndex: vk.QueueFamilyIgnored,
		Image: img.handle, SubresourceRange: part,
	})
}

func (c *Commands) flushBarriers() {
	if len(c.barriers) == 0 {
		return
	}
	a := &c.arguments
	a.dependency = vk.DependencyInfo{SType: vk.StructureTypeDependencyInfo, ImageMemoryBarrierCount: uint32(len(c.barriers)), PImageMemoryBarriers: &c.barriers[0]}
	c.api.CmdPipelineBarrier2(c.handle, &a.dependency)
	c.barriers = c.barriers[:0]
}

func (c *Commands) memoryBarrier(from, to State) {
	c.flushBarriers()
	a := &c.arguments
	a.memory = vk.MemoryBarrier2{
		SType: vk.StructureTypeMemoryBarrier2, SrcStageMask: from.Stages, SrcAccessMask: from.Access, DstStageMask: to.Stages, DstAccessMask: to.Access,
	}
	a.dependency = vk.DependencyInfo{SType: vk.StructureTypeDependencyInfo, MemoryBarrierCount: 1, PMemoryBarriers: &a.memory}
	c.api.CmdPipelineBarrier2(c.handle, &a.dependency)
}

// GenerateMips fills an image's smaller levels from level 0. The image must be
// a transfer's destination, and stays one; it also needs the source usage.
func (c *Commands) GenerateMips(img *Image) {
	corner := func(level int) vk.Offset3D {
		extent := img.extent(level)
		return vk.Offset3D{X: int32(extent.Width), Y: int32(extent.Height), Z: int32(extent.Depth)}
	}
	last := img.desc.Levels - 1
	for level := range last {
		c.imageBarrier(img, img.levels(level, 1), transferTarget, transferSource)
		c.flushBarriers()
		c.arguments.blit = vk.ImageBlit{
			SrcSubresource: img.level(level), SrcOffsets: [2]vk.Offset3D{1: corner(level)},
			DstSubresource: img.level(level + 1), DstOffsets: [2]vk.Offset3D{1: corner(level + 1)},
		}
		c.api.CmdBlitImage(c.handle, img.handle, transferSource.Layout, img.handle, transferTarget.Layout, 1, &c.arguments.blit, vk.FilterLinear)
	}
	if last > 0 {
		c.imageBarrier(img, img.levels(0, last), transferSource, transferTarget)
	}
}
