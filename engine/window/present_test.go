//go:build cgo && linux

package window

import (
	"image"
	"image/color"
	"runtime"
	"testing"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/relief/relief/engine"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/internal/xtest"
	"github.com/relief/relief/math32"
)

// painter draws frames that each have a colour of their own, and a white pixel in the far corner.
type painter struct {
	t      *testing.T
	r      *engine.Renderer
	user   *xtest.Window
	frames uint8
}

func newPainter(t *testing.T, surface engine.Surface, user *xtest.Window) *painter {
	r, err := engine.New(engine.Options{Surface: surface, Validate: true, CacheDir: "off"})
	gputest.Opened(t, err)
	t.Cleanup(func() { must(t, r.Close()) })
	return &painter{t: t, r: r, user: user}
}

func (p *painter) draw() {
	p.t.Helper()
	p.frames++
	all := image.Rectangle{Max: image.Pt(p.r.Size())}
	p.r.Overlay().Fill(all, math32.Hex(0x8000c0|uint32(p.frames)<<8).WithAlpha(1))
	p.r.Overlay().Fill(image.Rectangle{Min: all.Max.Sub(image.Pt(1, 1)), Max: all.Max}, math32.RGBA(1, 1, 1, 1))
	must(p.t, p.r.DrawViews())
}

// show draws more frames than a swapchain has images, and waits for the last to fill the window pixel for pixel.
func (p *painter) show(what string) {
	p.t.Helper()
	for range 7 {
		p.draw()
	}
	want, white := color.RGBA{0x80, p.frames, 0xc0, 0xff}, color.RGBA{0xff, 0xff, 0xff, 0xff}
	p.user.WaitFor("the last frame "+what, func(now *image.RGBA) bool {
		end := now.Rect.Max
		return now.RGBAAt(0, 0) == want && now.RGBAAt(end.X-2, end.Y-2) == want && now.RGBAAt(end.X-1, end.Y-1) == white
	})
}

func TestFramesFollowTheWindow(t *testing.T) {
	s := openSession(t)
	p := newPainter(t, s.Window, s.user)
	p.show("at first")
	s.SetVSync(false) // Images may now come back in any order.
	p.show("with no vsync")
	s.SetVSync(true)

	s.user.Resize(97, 131)
	p.draw() // The window has changed, and the program has not heard yet.
	s.pollUntil("the new size", s.hasSize(97, 131))
	p.show("at a new size")
	s.SetFullscreen(true)
	s.pollUntil("full screen", s.hasSize(xtest.ScreenWidth, xtest.ScreenHeight))
	p.show("on the full screen")
	s.SetFullscreen(false)
	s.pollUntil("the former size", s.hasSize(97, 131))

	s.user.SetMinimised(true)
	p.draw() // Likewise.
	s.size.Store(0)
	p.draw()
	s.user.SetMinimised(false)
	s.catchUp()
	p.show("once restored")

	must(t, p.r.Close()) // As after a lost device.
	newPainter(t, s.Window, s.user).show("of a second renderer")
}

// glfwSurface lets Relief draw in a window of go-gl/glfw that has no OpenGL context.
type glfwSurface struct{ *glfw.Window }

func (s glfwSurface) InstanceExtensions() []string         { return s.GetRequiredInstanceExtensions() }
func (s glfwSurface) FramebufferSize() (width, height int) { return s.GetFramebufferSize() }
func (s glfwSurface) VSync() bool                          { return true }

func (s glfwSurface) CreateSurface(instance uintptr) (uint64, error) {
	// This library takes the instance as a pointer, and returns the address of the handle.
	address, err := s.CreateWindowSurface(*(**byte)(unsafe.Pointer(&instance)), nil)
	if err != nil {
		return 0, err
	}
	return **(**uint64)(unsafe.Pointer(&address)), nil
}

func TestAGameCanBringItsOwnWindow(t *testing.T) {
	gputest.Device(t) // With no driver, GLFW's wrappers would panic.
	display := xtest.Start(t)
	t.Setenv("DISPLAY", display.Name)
	runtime.LockOSThread()
	t.Cleanup(runtime.UnlockOSThread)
	must(t, glfw.Init())
	t.Cleanup(glfw.Terminate)
	glfw.WindowHint(glfw.ClientAPI, glfw.NoAPI)
	own, err := glfw.CreateWindow(120, 80, "Own", nil, nil)
	must(t, err)
	newPainter(t, glfwSurface{own}, display.Window("Own")).show("in the game's own window")
}
