package gpu

import (
	"math"
	"testing"

	"github.com/relief/relief/vk"
)

func TestSwapchainChoices(t *testing.T) {
	caps := vk.SurfaceCapabilities{CurrentExtent: vk.Extent2D{Width: math.MaxUint32, Height: math.MaxUint32}, MaxImageExtent: vk.Extent2D{Width: 4000, Height: 1000}}
	if got := chooseExtent(&caps, windowState{width: 2560, height: 1440}); got != (vk.Extent2D{Width: 2560, Height: 1000}) {
		t.Errorf("got extent %v", got)
	}
	if got := chooseFormat([]vk.SurfaceFormat{{Format: vk.FormatB8g8r8a8Unorm}, {Format: vk.FormatR8g8b8a8Srgb}}); got.Format != vk.FormatR8g8b8a8Srgb {
		t.Errorf("got format %v", got)
	}
	offered := []vk.PresentMode{vk.PresentModeFifo, vk.PresentModeImmediate}
	if on, off := choosePresentMode(offered, true), choosePresentMode(offered, false); on != vk.PresentModeFifo || off != vk.PresentModeImmediate {
		t.Errorf("got %v with vsync and %v without", on, off)
	}
}

// A present may still be waiting on its semaphore until its image is acquired again.
func TestImagesOutOfOrderSignalNoSemaphoreThatIsInUse(t *testing.T) {
	var s swapchain
	for i := range uint32(3) {
		s.images = append(s.images, &swapchainImage{Image: &Image{}, index: i, done: vk.Semaphore(10 + i)})
	}
	frames := [FramesInFlight]Frame{{acquired: 1}, {acquired: 2}}
	presenting := map[vk.Semaphore]uint32{}
	for n, index := range []uint32{0, 1, 2, 1, 1, 0, 2, 2, 0} {
		f := &frames[n%FramesInFlight]
		s.index = index
		s.handTo(f)
		acquired, done := f.semaphores()
		if other, busy := presenting[done]; busy && other != index || done == 0 || acquired != f.acquired {
			t.Errorf("frame %d, on image %d, waits for %d and signals %d; in use are %v", n, index, acquired, done, presenting)
		}
		presenting[done] = index
	}
}

func TestOnlyAnOutOfDateSwapchainLosesItsFrame(t *testing.T) {
	for result, stale := range map[vk.Result]bool{vk.Suboptimal: true, vk.ErrorOutOfDate: true, vk.ErrorSurfaceLost: false} {
		var s swapchain
		if err := s.tolerate(result); s.stale != stale || (err == nil) != (result == vk.Suboptimal) {
			t.Errorf("%v: got %v, and stale is %t", result, err, s.stale)
		}
	}
}
