package gpu

import (
	"image"
	"unsafe"

	"github.com/relief/relief/vk"
)

// Commands records into a command buffer, with no allocation once it is warm.
type Commands struct {
	device   *Device
	api      *vk.DeviceCommands
	handle   vk.CommandBuffer
	pipeline *Pipeline
	barriers []vk.ImageMemoryBarrier2

	// What the driver reads through pointers is kept here, off the stack.
	arguments struct {
		dependency vk.DependencyInfo
		memory     vk.MemoryBarrier2
		rendering  vk.RenderingInfo
		colors     []vk.RenderingAttachmentInfo
		depth      vk.RenderingAttachmentInfo
		viewport   vk.Viewport
		scissor    vk.Rect2D
		set        vk.DescriptorSet
		buffers    []vk.Buffer
		offsets    []vk.DeviceSize
		push       [PushBytes]byte
		label      vk.DebugUtilsLabel
		text       []byte
		blit       vk.ImageBlit
	}
}

func (c *Commands) reset() { c.pipeline, c.barriers = nil, c.barriers[:0] }

// BeginLabel opens a named region for debuggers.
func (c *Commands) BeginLabel(name string) {
	if c.device.instance.debugUtils {
		a := &c.arguments
		a.text = append(append(a.text[:0], name...), 0)
		a.label = vk.DebugUtilsLabel{SType: vk.StructureTypeDebugUtilsLabel, PLabelName: &a.text[0]}
		c.api.CmdBeginDebugUtilsLabel(c.handle, &a.label)
	}
}

// EndLabel closes the last region.
func (c *Commands) EndLabel() {
	if c.device.instance.debugUtils {
		c.api.CmdEndDebugUtilsLabel(c.handle)
	}
}

// Attachment is one level of one layer of an image, to be drawn into.
type Attachment struct {
	Image        *Image
	Level, Layer int
	Load         vk.AttachmentLoadOp
	Store        vk.AttachmentStoreOp
	// Clear is a colour, or a depth in its first element.
	Clear [4]float32
	// Resolve, if set, receives the average of Image's samples.
	Resolve *Image
}

func (at *Attachment) info() (info vk.RenderingAttachmentInfo, err error) {
	info = vk.RenderingAttachmentInfo{SType: vk.StructureTypeRenderingAttachmentInfo, ImageLayout: at.Image.state.Layout, LoadOp: at.Load, StoreOp: at.Store}
	*(*[4]float32)(unsafe.Pointer(&info.ClearValue)) = at.Clear
	if info.ImageView, err = at.Image.view(viewKey{at.Level, at.Layer}); err != nil || at.Resolve == nil {
		return info, err
	}
	info.ResolveMode, info.ResolveImageLayout = vk.ResolveModeAverageBit, at.Resolve.state.Layout
	info.ResolveImageView, err = at.Resolve.view(viewKey{})
	return info, err
}

// BeginRendering starts to draw into attachments of one size, which barriers
// must have prepared. SetViewport comes next. depth.Image may be nil.
func (c *Commands) BeginRendering(colors []Attachment, depth Attachment) (err error) {
	a := &c.arguments
	a.rendering = vk.RenderingInfo{SType: vk.StructureTypeRenderingInfo, LayerCount: 1, ColorAttachmentCount: uint32(len(colors))}
	a.colors = a.colors[:0]
	sized := depth
	for i := range colors {
		info, err := colors[i].info()
		if err != nil {
			return err
		}
		a.colors, sized = append(a.colors, info), colors[i]
	}
	a.rendering.PColorAttachments = first(a.colors)
	if depth.Image != nil {
		if a.depth, err = depth.info(); err != nil {
			return err
		}
		a.rendering.PDepthAttachment = &a.depth
	}
	extent := sized.Image.extent(sized.Level)
	a.rendering.RenderArea.Extent = vk.Extent2D{Width: extent.Width, Height: extent.Height}
	c.flushBarriers()
	c.api.CmdBeginRendering(c.handle, &a.rendering)
	c.pipeline = nil
	return nil
}

// EndRendering ends what BeginRendering started.
func (c *Commands) EndRendering() { c.api.CmdEndRendering(c.handle) }

// SetViewport maps clip space to area, and draws only inside clip, which must
// lie within the attachments.
func (c *Commands) SetViewport(area, clip image.Rectangle) {
	a := &c.arguments
	a.viewport = vk.Viewport{X: float32(area.Min.X), Y: float32(area.Min.Y), Width: float32(area.Dx()), Height: float32(area.Dy()), MaxDepth: 1}
	a.scissor = vk.Rect2D{Offset: vk.Offset2D{X: int32(clip.Min.X), Y: int32(clip.Min.Y)}, Extent: vk.Extent2D{Width: uint32(clip.Dx()), Height: uint32(clip.Dy())}}
	c.api.CmdSetViewport(c.handle, 0, 1, &a.viewport)
	c.api.CmdSetScissor(c.handle, 0, 1, &a.scissor)
}

// BindPipeline chooses the pipeline for the sets, constants and draws that follow.
func (c *Commands) BindPipeline(p *Pipeline) {
	if c.pipeline != p {
		c.pipeline = p
		c.api.CmdBindPipeline(c.handle, vk.PipelineBindPointGraphics, p.handle)
	}
}

// BindSet binds a descriptor set for the current pipeline.
func (c *Commands) BindSet(index int, set Set) {
	c.arguments.set = set.handle
	c.api.CmdBindDescriptorSets(c.handle, vk.PipelineBindPointGraphics, c.pipeline.layout, uint32(index), 1, &c.arguments.set, 0, nil)
}

// Push sets the current pipeline's push constants: a multiple of 4 bytes, and PushBytes at most.
func (c *Commands) Push(data []byte) {
	size := copy(c.arguments.push[:], data)
	c.api.CmdPushConstants(c.handle, c.pipeline.layout, vk.ShaderStageAllGraphics, 0, uint32(size), unsafe.Pointer(&c.arguments.push))
}

// BindVertices binds ranges to the vertex bindings, starting at from.
func (c *Commands) BindVertices(from int, ranges ...Range) {
	a := &c.arguments
	a.buffers, a.offsets = a.buffers[:0], a.offsets[:0]
	for _, r := range ranges {
		a.buffers, a.offsets = append(a.buffers, r.Buffer.handle), append(a.offsets, vk.DeviceSize(r.Offset))
	}
	c.api.CmdBindVertexBuffers(c.handle, uint32(from), uint32(len(ranges)), first(a.buffers), first(a.offsets))
}

// BindIndices binds an index buffer.
func (c *Commands) BindIndices(r Range, kind vk.IndexType) {
	c.api.CmdBindIndexBuffer(c.handle, r.Buffer.handle, vk.DeviceSize(r.Offset), kind)
}

// Draw draws vertices in order.
func (c *Commands) Draw(vertices, instances, firstVertex, firstInstance int) {
	c.api.CmdDraw(c.handle, uint32(vertices), uint32(instances), uint32(firstVertex), uint32(firstInstance))
}

// DrawIndexed draws the vertices that the bound indices name.
func (c *Commands) DrawIndexed(indices, instances, firstIndex, firstInstance int) {
	c.api.CmdDrawIndexed(c.handle, uint32(indices), uint32(instances), uint32(firstIndex), 0, uint32(firstInstance))
}
