// Package engine draws scenes, in a window or with none.
//
//	r, err := engine.New(engine.Options{Surface: win})
//	defer r.Close()
//	err = r.Draw(world, camera)
//
// There is nothing to upload or free: what a scene holds becomes resident when
// it is first drawn, follows edits, and is freed soon after it was last drawn.
//
// A Renderer belongs to one goroutine at a time. Only Prepare and
// PrepareEnvironment may be called from others.
package engine

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine/internal/resident"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/passes"
	"github.com/relief/relief/vk"
)

// Surface is a window to draw in: a *window.Window, or another library's.
type Surface interface {
	// InstanceExtensions names the instance extensions that CreateSurface needs.
	InstanceExtensions() []string
	// CreateSurface returns a new VkSurfaceKHR for a VkInstance. The renderer destroys it.
	CreateSurface(instance uintptr) (surface uint64, err error)
	// FramebufferSize returns the window's size in pixels, which is 0×0 while it is minimised.
	FramebufferSize() (width, height int)
	// VSync reports whether frames should wait for the display.
	VSync() bool
}

// The errors that a game can act on. Test for them with errors.Is. After an error
// from Draw that is not ErrLeftOut, close the renderer; a new one can draw the same scenes.
var (
	ErrLeftOut     = errors.New("left out of the frame")  // Something could not be drawn, but the rest was.
	ErrNoDevice    = gpu.ErrNoDevice                      // There is no Vulkan loader, no driver, or no device that is good enough.
	ErrDeviceLost  = gpu.ErrDeviceLost                    // The device crashed or was reset.
	ErrOutOfMemory = gpu.ErrOutOfMemory                   // The device or its driver ran out of memory.
	ErrValidation  = gpu.ErrValidation                    // With Options.Validate, the layers reported something.
	ErrClosed      = errors.New("the renderer is closed") // Close was called.
)

// Options configures New. The zero value draws 1280×720 with no window.
type Options struct {
	// Surface is the window that frames are shown in, and whose size they follow.
	Surface Surface
	// Width and Height are the size of frames when there is no Surface.
	Width, Height int
	// Device chooses a GPU by a part of its name, or by its number from 0. The
	// default is $RELIEF_DEVICE, or else discrete before integrated before software.
	Device string
	// Validate turns Vulkan's validation layers on. Their messages become errors.
	Validate bool
	// CacheDir keeps compiled pipelines between runs; "off" keeps none. The
	// default is $RELIEF_CACHE, or else "relief" in the user's cache folder.
	CacheDir string
}

// Renderer draws frames on one device.
type Renderer struct {
	// Settings may be changed between frames.
	Settings Settings

	surface       Surface
	width, height int

	device   *gpu.Device
	kit      *draw.Kit
	graph    *graph.Graph
	passes   draw.Passes[*passes.Picture]
	resident *resident.Cache
	custom   []customPass
	overlay  Overlay
	// texture is importTexture, bound once.
	texture func(*texture.Texture) graph.Image
	// output holds the last frame.
	output *gpu.Image

	frame   *gpu.Frame
	number  uint64
	stats   Stats
	scenes  map[*stage.Stage]*sceneState
	probes  map[*stage.Probe]*probeState
	shadows map[int]*shadowState
	work    work
	// mistake is the first thing that this frame had to leave out, and broken why no more frames can be drawn.
	mistake, broken error

	// open is held for reading by each Prepare.
	open sync.RWMutex
	// recent is how the last view was drawn, for Prepare to compile ahead.
	recentMu sync.Mutex
	recent   recent
}

// New opens a device.
func New(options Options) (*Renderer, error) {
	r := &Renderer{
		surface: options.Surface, width: cmp.Or(options.Width, 1280), height: cmp.Or(options.Height, 720),
		scenes: map[*stage.Stage]*sceneState{}, probes: map[*stage.Probe]*probeState{}, shadows: map[int]*shadowState{},
	}
	var err error
	r.device, err = gpu.Open(gpu.Options{Surface: options.Surface, Device: options.Device, Validate: options.Validate, CacheDir: options.CacheDir})
	if err != nil {
		return nil, err
	}
	if r.kit, err = draw.NewKit(r.device); err == nil {
		err = r.Resize(r.width, r.height)
	}
	if err != nil {
		return nil, errors.Join(err, r.device.Close())
	}
	r.graph, r.resident = graph.New(r.device), resident.New(r.kit)
	r.passes = draw.NewPasses[*passes.Picture](r.kit, r.graph)
	r.texture = r.importTexture
	r.recent.options = r.residentOptions(&r.Settings)
	return r, nil
}

// Close waits for the device and frees everything. Call it before closing the
// window. It returns any validation messages, and does nothing the second time.
func (r *Renderer) Close() error {
	r.open.Lock()
	defer r.open.Unlock()
	r.broken, r.resident, r.scenes, r.probes, r.work = ErrClosed, nil, nil, nil, work{}
	return r.device.Close()
}

// Size returns the size of the next frame.
func (r *Renderer) Size() (width, height int) {
	if r.surface != nil {
		return r.surface.FramebufferSize()
	}
	return r.width, r.height
}

// Resize sets the size of frames, for a renderer with no Surface.
func (r *Renderer) Resize(width, height int) error {
	if most := int(r.device.Info().Limits.MaxImageDimension2D); min(width, height) < 1 || max(width, height) > most {
		return fmt.Errorf("size %dx%d is not between 1x1 and the device's %dx%d", width, height, most, most)
	}
	r.width, r.height = width, height
	return nil
}

// Wait returns when the device has finished all frames. Draw does not wait for its own.
func (r *Renderer) Wait() error {
	if r.broken != nil {
		return r.broken
	}
	r.report(r.device.Wait())
	return cmp.Or(r.broken, r.device.Err())
}

// report takes an error, which may be nil, and tells whether there was one. A
// fault of the device is final; any other is a mistake in what was to be drawn.
func (r *Renderer) report(err error) bool {
	if err == nil {
		return false
	}
	if _, fromVulkan := errors.AsType[vk.Result](err); fromVulkan || errors.Is(err, ErrOutOfMemory) {
		r.broken = cmp.Or(r.broken, err)
	} else {
		r.mistake = cmp.Or(r.mistake, err)
	}
	return true
}
