//go:build cgo

package window

import (
	"fmt"
	"image"
	"runtime"
	"sync"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/relief/relief/math32"
)

// Packages are initialised on the process's first thread. Locking it now keeps main there.
func init() { runtime.LockOSThread() }

// library counts the open windows: GLFW is initialised as long as there is one.
var library struct {
	sync.Mutex
	windows int
}

func retainGLFW() error {
	library.Lock()
	defer library.Unlock()
	runtime.LockOSThread()
	if library.windows == 0 {
		glfw.InitHint(glfw.CocoaChdirResources, glfw.False) // relative paths must keep their meaning
		if err := initGLFW(); err != nil {
			runtime.UnlockOSThread()
			return err
		}
	}
	library.windows++
	return nil
}

func releaseGLFW() {
	library.Lock()
	defer library.Unlock()
	if library.windows--; library.windows == 0 {
		glfw.Terminate()
	}
	runtime.UnlockOSThread()
}

// glfwSystem is a window of GLFW.
type glfwSystem struct {
	window   *glfw.Window
	events   *events
	size     image.Point     // in screen units, which on macOS and Wayland are not pixels
	windowed image.Rectangle // where to go back to from full screen
	entered  bool            // the pointer has just come in from elsewhere
	gamepad  gamepadState
}

func openSystem(options Options, e *events) (system, error) {
	if err := retainGLFW(); err != nil {
		return nil, err
	}
	glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.ClientAPI, glfw.NoAPI)
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	glfw.WindowHint(glfw.AutoIconify, glfw.False)
	if options.FixedSize {
		glfw.WindowHint(glfw.Resizable, glfw.False)
	}
	window, _ := glfw.CreateWindow(options.Width, options.Height, options.Title, nil, nil) // errors go to lastError
	if window == nil {
		defer releaseGLFW()
		return nil, fmt.Errorf("opening a window: %w", lastError())
	}
	s := &glfwSystem{window: window, events: e, size: image.Pt(window.GetSize())}
	e.resize(window.GetFramebufferSize())
	e.contentScale, _ = window.GetContentScale()
	e.focused = window.GetAttrib(glfw.Focused) == glfw.True
	s.findMouse()
	s.listenToWindow()
	s.listenToInput()
	return s, nil
}

func (s *glfwSystem) listenToWindow() {
	w, e := s.window, s.events
	w.SetSizeCallback(func(_ *glfw.Window, width, height int) { s.size = image.Pt(width, height) })
	w.SetFramebufferSizeCallback(func(_ *glfw.Window, width, height int) { e.resize(width, height) })
	w.SetRefreshCallback(func(*glfw.Window) { e.damage() })
	w.SetCloseCallback(func(*glfw.Window) { e.closeRequested = true })
	w.SetFocusCallback(func(_ *glfw.Window, focused bool) { e.focused, e.happened = focused, true })
	w.SetIconifyCallback(func(_ *glfw.Window, minimised bool) {
		e.minimised = minimised
		e.damage()
	})
	w.SetContentScaleCallback(func(_ *glfw.Window, scale, _ float32) {
		e.contentScale = scale
		e.damage()
	})
	w.SetDropCallback(func(_ *glfw.Window, paths []string) { e.dropped, e.happened = append(e.dropped, paths...), true })
}

func (s *glfwSystem) listenToInput() {
	w, e := s.window, s.events
	w.SetKeyCallback(func(_ *glfw.Window, key glfw.Key, _ int, action glfw.Action, _ glfw.ModifierKey) {
		e.key(Key(key), action != glfw.Release)
	})
	w.SetCharCallback(func(_ *glfw.Window, r rune) { e.text, e.happened = e.text+string(r), true })
	w.SetMouseButtonCallback(func(_ *glfw.Window, b glfw.MouseButton, action glfw.Action, _ glfw.ModifierKey) {
		e.mouseButton(MouseButton(b), action == glfw.Press)
	})
	w.SetScrollCallback(func(_ *glfw.Window, x, y float64) {
		e.wheel, e.happened = e.wheel.Add(math32.Vec2(float32(x), float32(y))), true
	})
	// A drag is followed outside the window, so coming back in is no jump.
	w.SetCursorEnterCallback(func(_ *glfw.Window, entered bool) { s.entered = entered && !e.dragging() })
	w.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) {
		s.moveMouse(x, y, s.entered)
		s.entered = false
	})
}

func (s *glfwSystem) moveMouse(x, y float64, jump bool) {
	if e := s.events; s.size.X > 0 && s.size.Y > 0 {
		e.moveMouse(x*float64(e.width)/float64(s.size.X), y*float64(e.height)/float64(s.size.Y), jump)
	}
}

func (s *glfwSystem) findMouse() {
	x, y := s.window.GetCursorPos()
	s.moveMouse(x, y, true)
}

func (s *glfwSystem) poll() { glfw.PollEvents() }

func (s *glfwSystem) wait(timeout time.Duration) {
	if timeout > 0 {
		glfw.WaitEventsTimeout(timeout.Seconds())
	} else {
		glfw.WaitEvents()
	}
}

func (s *glfwSystem) wake() {
	library.Lock()
	defer library.Unlock()
	if library.windows > 0 {
		glfw.PostEmptyEvent()
	}
}

func (s *glfwSystem) gamepadName(joystick int) string {
	return glfw.Joystick(joystick).GetGamepadName()
}

func (s *glfwSystem) setTitle(title string) { s.window.SetTitle(title) }

func (s *glfwSystem) setFullscreen(on bool) {
	if !on {
		r := s.windowed
		s.window.SetMonitor(nil, r.Min.X, r.Min.Y, r.Dx(), r.Dy(), glfw.DontCare)
		return
	}
	s.windowed = image.Rectangle{Max: s.size}.Add(image.Pt(s.window.GetPos()))
	if monitor, mode := monitorUnder(s.windowed); monitor != nil {
		s.window.SetMonitor(monitor, 0, 0, mode.Width, mode.Height, mode.RefreshRate)
	}
}

// monitorUnder returns the monitor that shows most of a window, or else the first, which is the primary one.
func monitorUnder(window image.Rectangle) (best *glfw.Monitor, bestMode *glfw.VidMode) {
	most := -1
	for _, monitor := range glfw.GetMonitors() {
		mode := monitor.GetVideoMode()
		if mode == nil {
			continue
		}
		shown := image.Rect(0, 0, mode.Width, mode.Height).Add(image.Pt(monitor.GetPos())).Intersect(window)
		if area := shown.Dx() * shown.Dy(); area > most {
			most, best, bestMode = area, monitor, mode
		}
	}
	return best, bestMode
}

func (s *glfwSystem) setCaptured(on bool) {
	mode := glfw.CursorNormal
	if on {
		mode = glfw.CursorDisabled
	}
	if glfw.RawMouseMotionSupported() {
		s.window.SetInputMode(glfw.RawMouseMotion, glfw.True) // it counts only while captured
	}
	s.window.SetInputMode(glfw.CursorMode, mode)
	s.findMouse()
}

func (s *glfwSystem) instanceExtensions() []string { return s.window.GetRequiredInstanceExtensions() }

func (s *glfwSystem) close() {
	s.window.Destroy()
	releaseGLFW()
}
