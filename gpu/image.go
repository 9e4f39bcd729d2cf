package gpu

import (
	"fmt"
	"sync"

	"github.com/relief/relief/vk"
)

// Shape says how shaders see an image.
type Shape uint8

// The shapes.
const (
	Flat   Shape = iota // sampler2D
	Array               // sampler2DArray
	Cube                // samplerCube, of six layers
	Volume              // sampler3D, whose layers are its slices
)

// ImageDesc describes an image. Zero layers, levels or samples mean one.
type ImageDesc struct {
	Name                    string
	Format                  vk.Format
	Shape                   Shape
	Width, Height           int
	Layers, Levels, Samples int
	Usage                   vk.ImageUsageFlags
}

// State is the way an image was last used, which the next barrier waits for.
type State struct {
	Layout vk.ImageLayout
	Stages vk.PipelineStageFlags2
	Access vk.AccessFlags2
}

// Image is a VkImage with its memory and views.
type Image struct {
	device *Device
	desc   ImageDesc
	handle vk.Image
	memory allocation
	// borrowed says that the swapchain owns handle.
	borrowed bool
	// state is kept by Commands.Barrier.
	state State

	mu    sync.Mutex
	views map[viewKey]vk.ImageView
}

// viewKey is one level of one layer, or wholeImage.
type viewKey struct{ level, layer int }

var wholeImage = viewKey{-1, -1}

func (desc ImageDesc) orDefault() ImageDesc {
	desc.Layers, desc.Levels, desc.Samples = max(desc.Layers, 1), max(desc.Levels, 1), max(desc.Samples, 1)
	if desc.Shape == Cube {
		desc.Layers = 6
	}
	return desc
}

// IsDepth reports whether the image holds depth rather than colour.
func (desc ImageDesc) IsDepth() bool {
	return desc.Format >= vk.FormatD16Unorm && desc.Format <= vk.FormatD32Sfloat
}

func (desc ImageDesc) check(limits *vk.PhysicalDeviceLimits) error {
	side, layers := int(limits.MaxImageDimension2D), int(limits.MaxImageArrayLayers)
	switch desc.Shape {
	case Cube:
		side = int(limits.MaxImageDimensionCube)
	case Volume:
		side, layers = int(limits.MaxImageDimension3D), int(limits.MaxImageDimension3D)
	}
	if min(desc.Width, desc.Height) < 1 || max(desc.Width, desc.Height) > side || desc.Layers > layers {
		return fmt.Errorf("size %dx%dx%d is outside the device's range, up to %dx%dx%d", desc.Width, desc.Height, desc.Layers, side, side, layers)
	}
	return nil
}

// NewImage creates an image, whose contents are undefined.
func (d *Device) NewImage(desc ImageDesc) (*Image, error) {
	return d.newImage(desc, func(img *Image, need vk.MemoryRequirements) (at allocation, err error) {
		img.memory, err = d.memory.allocate(need, DeviceMemory, true)
		return img.memory, err
	})
}

// newImage creates an image in the memory that place returns.
func (d *Device) newImage(desc ImageDesc, place func(*Image, vk.MemoryRequirements) (allocation, error)) (*Image, error) {
	img := &Image{device: d, desc: desc.orDefault()}
	need, err := img.create()
	var at allocation
	if err == nil {
		at, err = place(img, need)
	}
	if err == nil {
		err = call("vkBindImageMemory", func() error {
			return d.api.BindImageMemory(d.handle, img.handle, at.block.handle, vk.DeviceSize(at.offset))
		})
	}
	if err != nil {
		img.destroy()
		return nil, fmt.Errorf("image %q: %w", desc.Name, err)
	}
	d.name(vk.ObjectTypeImage, uint64(img.handle), desc.Name)
	d.objects.add(img)
	return img, nil
}

func (img *Image) create() (need vk.MemoryRequirements, err error) {
	d, desc := img.device, img.desc
	if err := desc.check(&d.info.Limits); err != nil {
		return need, err
	}
	info := vk.ImageCreateInfo{
		SType: vk.StructureTypeImageCreateInfo, ImageType: vk.ImageType2d, Format: desc.Format, Extent: img.extent(0),
		MipLevels: uint32(desc.Levels), ArrayLayers: img.layers(), Samples: vk.SampleCountFlags(desc.Samples), Usage: desc.Usage,
	}
	switch desc.Shape {
	case Cube:
		info.Flags = vk.ImageCreateCubeCompatibleBit
	case Volume:
		info.ImageType = vk.ImageType3d
	}
	if err := call("vkCreateImage", func() error { return d.api.CreateImage(d.handle, &info, nil, &img.handle) }); err != nil {
		return need, err
	}
	d.api.GetImageMemoryRequirements(d.handle, img.handle, &need)
	return need, nil
}

// Desc describes the image, with the defaults filled in.
func (img *Image) Desc() ImageDesc { return img.desc }

// State returns the use that the last recorded barrier prepared the image for.
func (img *Image) State() State { return img.state }

func (img *Image) extent(level int) vk.Extent3D {
	extent := vk.Extent3D{Width: uint32(max(img.desc.Width>>level, 1)), Height: uint32(max(img.desc.Height>>level, 1)), Depth: 1}
	if img.desc.Shape == Volume {
		extent.Depth = uint32(max(img.desc.Layers>>level, 1))
	}
	return extent
}

func (img *Image) layers() uint32 {
	if img.desc.Shape == Volume {
		return 1
	}
	return uint32(img.desc.Layers)
}

func (img *Image) aspect() vk.ImageAspectFlags {
	if img.desc.IsDepth() {
		return vk.ImageAspectDepthBit
	}
	return vk.ImageAspectColorBit
}

func (img *Image) levels(from, count int) vk.ImageSubresourceRange {
	return vk.ImageSubresourceRange{AspectMask: img.aspect(), BaseMipLevel: uint32(from), LevelCount: uint32(count), LayerCount: img.layers()}
}

func (img *Image) level(level int) vk.ImageSubresourceLayers {
	return vk.ImageSubresourceLayers{AspectMask: img.aspect(), MipLevel: uint32(level), LayerCount: img.layers()}
}

// view returns a view, which is made on first use.
func (img *Image) view(key viewKey) (vk.ImageView, error) {
	img.mu.Lock()
	defer img.mu.Unlock()
	if view, ok := img.views[key]; ok {
		return view, nil
	}
	return img.newView(key)
}

func (img *Image) newView(key viewKey) (view vk.ImageView, err error) {
	d := img.device
	info := vk.ImageViewCreateInfo{
		SType: vk.StructureTypeImageViewCreateInfo, Image: img.handle, Format: img.desc.Format, SubresourceRange: img.levels(0, img.desc.Levels),
		ViewType: [...]vk.ImageViewType{vk.ImageViewType2d, vk.ImageViewType2dArray, vk.ImageViewTypeCube, vk.ImageViewType3d}[img.desc.Shape],
	}
	if key != wholeImage {
		info.ViewType, info.SubresourceRange = vk.ImageViewType2d, img.levels(key.level, 1)
		info.SubresourceRange.BaseArrayLayer, info.SubresourceRange.LayerCount = uint32(key.layer), 1
	}
	if err := call("vkCreateImageView", func() error { return d.api.CreateImageView(d.handle, &info, nil, &view) }); err != nil {
		return 0, fmt.Errorf("image %q: %w", img.desc.Name, err)
	}
	if img.views == nil {
		img.views = map[viewKey]vk.ImageView{}
	}
	img.views[key] = view
	return view, nil
}

// Release gives the image up. It does nothing for nil.
func (img *Image) Release() {
	if img != nil {
		img.device.objects.release(img)
	}
}

func (img *Image) destroy() {
	d := img.device
	for _, view := range img.views {
		d.api.DestroyImageView(d.handle, view, nil)
	}
	if !img.borrowed {
		d.api.DestroyImage(d.handle, img.handle, nil)
	}
	d.memory.release(img.memory)
}
