package gpu

import "github.com/relief/relief/vk"

// Read copies level 0 of an image into texels, which must have its exact size,
// once all submitted frames have run. The image needs the transfer source
// usage, and is left in its state. Call it between frames: it submits one.
func (d *Device) Read(img *Image, texels []byte) error {
	buffer, err := d.NewBuffer(BufferDesc{Name: "readback", Size: len(texels), Usage: vk.BufferUsageTransferDstBit, Memory: readbackMemory})
	if err != nil {
		return err
	}
	defer buffer.Release()
	frame, err := d.Begin()
	if err != nil {
		return err
	}
	c, before := frame.Commands(), img.state
	c.Barrier(img, before, transferSource)
	c.flushBarriers()
	region := vk.BufferImageCopy{ImageSubresource: img.level(0), ImageExtent: img.extent(0)}
	d.api.CmdCopyImageToBuffer(c.handle, img.handle, transferSource.Layout, buffer.handle, 1, &region)
	c.memoryBarrier(transferTarget, State{Stages: vk.PipelineStage2HostBit, Access: vk.Access2HostReadBit})
	if before.Layout != vk.ImageLayoutUndefined {
		c.Barrier(img, transferSource, before)
	}
	for _, step := range []func() error{frame.Submit, d.Wait, buffer.invalidate} {
		if err := step(); err != nil {
			return err
		}
	}
	copy(texels, buffer.Bytes())
	return nil
}
