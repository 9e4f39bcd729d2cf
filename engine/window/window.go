package window

import (
	"cmp"
	"errors"
	"fmt"
	"sync/atomic"
	"time"
)

// ErrNoDisplay is wrapped by the error of [Open] when no window can be shown at
// all: there is no display, or the program was built without cgo.
var ErrNoDisplay = errors.New("cannot open a window")

// Options describes a window. The zero value is a resizable one of 1280×720, with vsync.
type Options struct {
	// Title is shown in the title bar.
	Title string
	// Width and Height are the size of the inside, before [Window.ContentScale].
	Width, Height int
	// Fullscreen covers the monitor, at the resolution that it has.
	Fullscreen bool
	// FixedSize keeps the user from resizing the window.
	FixedSize bool
	// NoVSync shows frames as fast as they are drawn.
	NoVSync bool
}

// maxSize is the longest side that X11 can express.
const maxSize = 1<<15 - 1

// system is the window system's side of a window. It reports to an [events].
type system interface {
	// poll delivers the events that have arrived. wait first sleeps until there
	// is one, or wake is called, or the timeout passes if it is not zero.
	poll()
	wait(timeout time.Duration)
	wake()
	readGamepad(joystick int) (gamepadReading, bool)
	gamepadName(joystick int) string
	setTitle(title string)
	setFullscreen(on bool)
	setCaptured(on bool)
	instanceExtensions() []string
	createSurface(instance uintptr) (uint64, error)
	close()
}

// Window is an open window. It is a surface that a renderer can draw on.
type Window struct {
	system system
	// Events gather in pending, even during another window's Poll, and this
	// window's Poll moves them to current.
	pending, current events
	gamepads         gamepads

	polled               time.Time
	delta                time.Duration
	fullscreen, captured bool

	// Shared with other goroutines.
	size                          atomic.Uint64
	vsync, woken, closing, closed atomic.Bool
}

// Open shows a new window.
func Open(options Options) (*Window, error) {
	options.Width, options.Height = cmp.Or(options.Width, 1280), cmp.Or(options.Height, 720)
	if min(options.Width, options.Height) < 1 || max(options.Width, options.Height) > maxSize {
		return nil, fmt.Errorf("a window cannot be %d×%d: each side must be from 1 to %d", options.Width, options.Height, maxSize)
	}
	w := new(Window)
	var err error
	if w.system, err = openSystem(options, &w.pending); err != nil {
		return nil, err
	}
	w.SetVSync(!options.NoVSync)
	w.SetFullscreen(options.Fullscreen)
	w.publish()
	w.pending.damage() // the first frame is still to be drawn
	return w, nil
}

// Close destroys the window. Close the renderer that draws on it first.
// After that Poll returns false, and Close and the setters do nothing.
func (w *Window) Close() {
	if !w.closed.Swap(true) {
		w.system.close()
	}
}

// RequestClose makes [Window.Poll] and [Window.Wait] return false, as the close
// button does. Any goroutine may call it.
func (w *Window) RequestClose() {
	w.closing.Store(true)
	w.Wake()
}

// Poll takes the next snapshot of the input, and reports whether the program
// should go on: false once the user or [Window.RequestClose] has asked to close.
// While the window is minimised, Poll sleeps. In a steady state it allocates nothing.
func (w *Window) Poll() bool { return w.update(false) }

// Wait is [Window.Poll] for a program that draws only when something changes.
// It first sleeps until there is input, the window needs redrawing, or
// [Window.Wake] is called.
func (w *Window) Wait() bool { return w.update(true) }

// Wake ends the current [Window.Wait], or else the next one, as soon as the
// window is not minimised. Any goroutine may call it.
func (w *Window) Wake() {
	w.woken.Store(true)
	w.system.wake()
}

// gamepadInterval is how often Wait looks at gamepads, which send no events.
const gamepadInterval = 20 * time.Millisecond

func (w *Window) update(wait bool) bool {
	if w.closed.Load() {
		return false
	}
	w.system.poll()
	w.gamepads.forgetChanges()
	var slept time.Duration
	for {
		moved := w.gamepads.read(w.system)
		visible := w.pending.visible()
		if w.shouldClose() || visible && (!wait || w.woken.Swap(false) || moved || w.pending.happened) {
			break
		}
		var timeout time.Duration
		if !visible {
			w.size.Store(0) // For a renderer on another goroutine.
		} else if w.gamepads.any() {
			timeout = gamepadInterval
		}
		start := time.Now()
		w.system.wait(timeout)
		slept += time.Since(start)
	}
	now := time.Now()
	if !w.polled.IsZero() {
		w.delta = now.Sub(w.polled) - slept
	}
	w.polled = now
	w.publish()
	return !w.shouldClose()
}

func (w *Window) shouldClose() bool { return w.pending.closeRequested || w.closing.Load() }

func (w *Window) publish() {
	w.pending.moveTo(&w.current)
	w.size.Store(uint64(w.current.width)<<32 | uint64(w.current.height))
}

// Delta returns the seconds between the last two snapshots, less any that were
// spent asleep in Wait or minimised. It is 0 after the first. It has no upper
// bound: cap it before moving things that could pass through each other.
func (w *Window) Delta() float32 { return float32(w.delta.Seconds()) }

// NeedsRedraw reports whether the window has lost its picture since the last
// snapshot: it is new, or was uncovered, resized or restored.
func (w *Window) NeedsRedraw() bool { return w.current.damaged }

// Focused reports whether the keyboard's input goes to this window.
func (w *Window) Focused() bool { return w.current.focused }

// ContentScale is how much larger than on an ordinary screen the user wants
// things drawn: 2 on a typical HiDPI screen. Multiply the sizes of text by it.
func (w *Window) ContentScale() float32 { return w.current.contentScale }

// DroppedFiles returns the paths dropped on the window since the last snapshot.
func (w *Window) DroppedFiles() []string { return w.current.dropped }

// SetTitle changes the title.
func (w *Window) SetTitle(title string) {
	if !w.closed.Load() {
		w.system.setTitle(title)
	}
}

// Fullscreen reports whether the window covers its monitor.
func (w *Window) Fullscreen() bool { return w.fullscreen }

// SetFullscreen covers the monitor that the window is on, or goes back to its former place and size.
func (w *Window) SetFullscreen(on bool) {
	if on != w.fullscreen && !w.closed.Load() {
		w.fullscreen = on
		w.system.setFullscreen(on)
	}
}

// VSync reports whether frames wait for the monitor. Any goroutine may call it.
func (w *Window) VSync() bool { return w.vsync.Load() }

// SetVSync sets whether frames wait for the monitor, from the next one on. Any goroutine may call it.
func (w *Window) SetVSync(on bool) { w.vsync.Store(on) }

// FramebufferSize returns the size of the inside in pixels, which is 0×0 while
// the window is minimised. Any goroutine may call it.
func (w *Window) FramebufferSize() (width, height int) {
	size := w.size.Load()
	return int(size >> 32), int(uint32(size))
}

// InstanceExtensions names what a Vulkan instance needs to draw on the window. A renderer calls it.
func (w *Window) InstanceExtensions() []string {
	if w.closed.Load() {
		return nil
	}
	return w.system.instanceExtensions()
}

// CreateSurface makes a VkSurfaceKHR for a VkInstance. A renderer calls it, and destroys the surface.
func (w *Window) CreateSurface(instance uintptr) (surface uint64, err error) {
	if w.closed.Load() {
		return 0, errors.New("the window is closed")
	}
	return w.system.createSurface(instance)
}
