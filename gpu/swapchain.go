package gpu

import (
	"errors"
	"math"
	"slices"

	"github.com/relief/relief/vk"
)

// swapchain follows a window's size and its wish for vsync.
type swapchain struct {
	device *Device
	window Surface
	handle vk.Swapchain
	images []*swapchainImage
	// madeFor is the window's state when the swapchain was made.
	madeFor windowState
	stale   bool

	// The driver reads and writes these.
	index       uint32
	presentInfo vk.PresentInfo
}

type windowState struct {
	width, height int
	vsync         bool
}

// swapchainImage has its own semaphore, because images may come back in any
// order, and only acquiring one again shows that its last presentation is over.
type swapchainImage struct {
	*Image
	index uint32
	done  vk.Semaphore
}

// chooseExtent follows the window where the surface has no size of its own, as on Wayland.
func chooseExtent(caps *vk.SurfaceCapabilities, window windowState) vk.Extent2D {
	if caps.CurrentExtent.Width != math.MaxUint32 {
		return caps.CurrentExtent
	}
	return vk.Extent2D{
		Width:  min(max(uint32(window.width), caps.MinImageExtent.Width), caps.MaxImageExtent.Width),
		Height: min(max(uint32(window.height), caps.MinImageExtent.Height), caps.MaxImageExtent.Height),
	}
}

func chooseFormat(offered []vk.SurfaceFormat) vk.SurfaceFormat {
	for _, format := range []vk.Format{vk.FormatB8g8r8a8Srgb, vk.FormatR8g8b8a8Srgb, vk.FormatB8g8r8a8Unorm, vk.FormatR8g8b8a8Unorm} {
		if want := (vk.SurfaceFormat{Format: format, ColorSpace: vk.ColorSpaceSrgbNonlinear}); slices.Contains(offered, want) {
			return want
		}
	}
	return offered[0]
}

func choosePresentMode(offered []vk.PresentMode, vsync bool) vk.PresentMode {
	for _, mode := range []vk.PresentMode{vk.PresentModeMailbox, vk.PresentModeImmediate} {
		if !vsync && slices.Contains(offered, mode) {
			return mode
		}
	}
	return vk.PresentModeFifo
}

// Acquire returns the window's next image, which Submit presents. It may be
// used as a colour attachment. The image is nil while the window has no area.
func (f *Frame) Acquire() (*Image, error) {
	s, d := &f.device.swapchain, f.device
	if s.window == nil {
		return nil, errors.New("the device was opened with no surface")
	}
	for range 3 { // A window that is being resized may outrun us; the frame is then skipped.
		if f.presenting != nil {
			break
		}
		now := windowState{vsync: s.window.VSync()}
		if now.width, now.height = s.window.FramebufferSize(); now.width <= 0 || now.height <= 0 {
			return nil, nil
		}
		if s.stale || now != s.madeFor {
			if err := s.recreate(now); err != nil || s.stale {
				return nil, err
			}
		}
		err := call("vkAcquireNextImageKHR", func() error {
			return s.tolerate(d.api.AcquireNextImage(d.handle, s.handle, math.MaxUint64, f.acquired, 0, &s.index))
		})
		if err == nil {
			s.handTo(f)
		} else if !errors.Is(err, vk.ErrorOutOfDate) {
			return nil, err
		}
	}
	if f.presenting == nil {
		return nil, nil
	}
	return f.presenting.Image, nil
}

// handTo gives a frame the image that was just acquired, with its contents discarded.
func (s *swapchain) handTo(f *Frame) {
	f.presenting = s.images[s.index]
	f.presenting.state = State{Stages: vk.PipelineStage2ColorAttachmentOutputBit}
}

// semaphores returns what a frame's submission waits for and signals, which is nothing unless it presents.
func (f *Frame) semaphores() (acquired, done vk.Semaphore) {
	if f.presenting == nil {
		return 0, 0
	}
	return f.acquired, f.presenting.done
}

// tolerate notes a result that asks for a new swapchain. A suboptimal one still works.
func (s *swapchain) tolerate(err error) error {
	if errors.Is(err, vk.Suboptimal) {
		s.stale = true
		return nil
	}
	s.stale = s.stale || errors.Is(err, vk.ErrorOutOfDate)
	return err
}

func (s *swapchain) present(image *swapchainImage) error {
	d := s.device
	s.presentInfo = vk.PresentInfo{
		SType: vk.StructureTypePresentInfo, WaitSemaphoreCount: 1, PWaitSemaphores: &image.done,
		SwapchainCount: 1, PSwapchains: &s.handle, PImageIndices: &image.index,
	}
	d.queueMu.Lock()
	defer d.queueMu.Unlock()
	err := call("vkQueuePresentKHR", func() error { return s.tolerate(d.api.QueuePresent(d.queue, &s.presentInfo)) })
	if errors.Is(err, vk.ErrorOutOfDate) {
		return nil
	}
	return err
}

// describe returns the swapchain that suits the surface now.
func (s *swapchain) describe(window windowState) (*vk.SwapchainCreateInfo, error) {
	in, physical := &s.device.instance, s.device.physical.handle
	var caps vk.SurfaceCapabilities
	var formats []vk.SurfaceFormat
	var modes []vk.PresentMode
	if err := call("querying the surface", func() error {
		var errs [3]error
		errs[0] = in.GetPhysicalDeviceSurfaceCapabilities(physical, in.surface, &caps)
		formats, errs[1] = enumerate(func(n *uint32, p *vk.SurfaceFormat) error {
			return in.GetPhysicalDeviceSurfaceFormats(physical, in.surface, n, p)
		})
		modes, errs[2] = enumerate(func(n *uint32, p *vk.PresentMode) error {
			return in.GetPhysicalDeviceSurfacePresentModes(physical, in.surface, n, p)
		})
		return errors.Join(errs[:]...)
	}); err != nil {
		return nil, err
	}
	if len(formats) == 0 {
		return nil, errors.New("the window's surface offers no format")
	}
	format, count := chooseFormat(formats), caps.MinImageCount+1
	if caps.MaxImageCount != 0 {
		count = min(count, caps.MaxImageCount)
	}
	return &vk.SwapchainCreateInfo{
		SType: vk.StructureTypeSwapchainCreateInfo, Surface: in.surface, MinImageCount: count,
		ImageFormat: format.Format, ImageColorSpace: format.ColorSpace, ImageExtent: chooseExtent(&caps, window), ImageArrayLayers: 1,
		ImageUsage: vk.ImageUsageColorAttachmentBit, PreTransform: caps.CurrentTransform,
		CompositeAlpha: caps.SupportedCompositeAlpha & -caps.SupportedCompositeAlpha, // The lowest bit is opaque, if that is offered.
		PresentMode:    choosePresentMode(modes, window.vsync), Clipped: 1, OldSwapchain: s.handle,
	}, nil
}

// recreate leaves the swapchain stale if the surface has no area.
func (s *swapchain) recreate(window windowState) error {
	d := s.device
	s.stale = true
	info, err := s.describe(window)
	if err != nil || info.ImageExtent.Width == 0 || info.ImageExtent.Height == 0 {
		return err
	}
	d.queueMu.Lock()
	err = call("vkQueueWaitIdle", func() error { return d.api.QueueWaitIdle(d.queue) })
	d.queueMu.Unlock()
	if err != nil {
		return err
	}
	var handle vk.Swapchain
	err = call("vkCreateSwapchainKHR", func() error { return d.api.CreateSwapchain(d.handle, info, nil, &handle) })
	s.destroy()
	if err != nil {
		return err
	}
	s.handle = handle
	handles, err := enumerate(func(n *uint32, p *vk.Image) error { return d.api.GetSwapchainImages(d.handle, handle, n, p) })
	if err != nil {
		return err
	}
	desc := ImageDesc{Name: "window", Format: info.ImageFormat, Width: int(info.ImageExtent.Width), Height: int(info.ImageExtent.Height), Usage: info.ImageUsage}
	for i, handle := range handles {
		image := &swapchainImage{Image: &Image{device: d, desc: desc.orDefault(), handle: handle, borrowed: true}, index: uint32(i)}
		s.images = append(s.images, image)
		if err := d.newSemaphore(&image.done); err != nil {
			return err
		}
	}
	s.madeFor, s.stale = window, false
	return nil
}

func (s *swapchain) destroy() {
	d := s.device
	for _, image := range s.images {
		image.destroy()
		d.api.DestroySemaphore(d.handle, image.done, nil)
	}
	if s.handle != 0 {
		d.api.DestroySwapchain(d.handle, s.handle, nil)
	}
	s.handle, s.images = 0, nil
}
