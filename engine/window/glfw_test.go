//go:build cgo && linux

package window

import (
	"errors"
	"image"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"
	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"

	"github.com/relief/relief/internal/xtest"
	"github.com/relief/relief/math32"
)

// session is a real window, and the user in front of it.
type session struct {
	*Window
	user *xtest.Window
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openSession(t *testing.T) *session {
	t.Helper()
	display := xtest.Start(t)
	t.Setenv("DISPLAY", display.Name)
	w, err := Open(Options{Title: "Tëst", Width: 320, Height: 200})
	must(t, err)
	t.Cleanup(w.Close)
	s := &session{Window: w, user: display.Window("Tëst")}
	if !w.Poll() || !w.NeedsRedraw() || w.Delta() != 0 {
		t.Errorf("first snapshot: needs redraw %t, delta %v", w.NeedsRedraw(), w.Delta())
	}
	s.user.MoveMouse(image.Pt(1, 1))
	s.catchUp()
	return s
}

// catchUp takes one snapshot of all that the user has done so far, as a very slow frame would.
func (s *session) catchUp() {
	s.user.Key("Pause")
	s.user.Until("the events to arrive", func() bool {
		s.system.poll()
		return s.pending.keys[KeyPause].released
	})
	s.Poll()
}

func (s *session) pollUntil(what string, done func() bool) {
	s.user.Until(what, func() bool {
		s.Poll()
		return done()
	})
}

func (s *session) hasSize(width, height int) func() bool {
	return func() bool { return image.Pt(s.FramebufferSize()) == image.Pt(width, height) }
}

func TestKeyboard(t *testing.T) {
	s := openSession(t)
	state := func(k Key) [3]bool { return [3]bool{s.KeyDown(k), s.KeyPressed(k), s.KeyReleased(k)} }
	expect := func(what string, k Key, want [3]bool) {
		t.Helper()
		if got := state(k); got != want {
			t.Errorf("%s: down, pressed and released are %v, want %v", what, got, want)
		}
	}
	s.user.Key("ctrl+F5")
	s.catchUp()
	expect("a tap within one frame", KeyF5, [3]bool{true, true, true})
	expect("its modifier", KeyControl, [3]bool{true, true, true})
	s.Poll()
	expect("the frame after", KeyF5, [3]bool{})

	s.user.KeyDown("w")
	s.pollUntil("W to go down", func() bool { return s.KeyPressed(KeyW) })
	s.pollUntil("W to repeat", func() bool { return slices.Contains(s.Strokes(), Stroke{Key: KeyW, Repeat: true}) })
	expect("a repeat", KeyW, [3]bool{true, false, false})
	s.user.KeyUp("w")
	s.catchUp()
	expect("letting go", KeyW, [3]bool{false, false, true})

	s.user.Type("Hi, 42!")
	s.catchUp()
	if s.Text() != "Hi, 42!" || !s.Focused() {
		t.Errorf("typed %q, focused %t", s.Text(), s.Focused())
	}
	if s.Poll(); s.Text() != "" {
		t.Errorf("%q was typed twice", s.Text())
	}
}

func TestMouse(t *testing.T) {
	s := openSession(t)
	s.user.Drag(xtest.Right, image.Pt(11, 21), image.Pt(111, 61))
	s.user.Click(xtest.WheelUp, image.Pt(121, 71))
	s.catchUp()
	got := []math32.Vector2{s.MousePosition(), s.MouseMovement(), s.MouseDrag(MouseRight), s.MouseDrag(MouseLeft), s.Wheel()}
	if want := []math32.Vector2{{X: 121, Y: 71}, {X: 120, Y: 70}, {X: 100, Y: 40}, {}, {Y: 1}}; !slices.Equal(got, want) {
		t.Errorf("position, movement, right drag, left drag and wheel are\n%v, want\n%v", got, want)
	}
	if !s.MouseDown(MouseRight) || !s.MousePressed(MouseRight) || !s.MouseReleased(MouseRight) || s.MousePressed(MouseLeft) {
		t.Error("a click within one frame was lost, or went to another button")
	}

	s.user.MoveMouse(image.Pt(900, 900))
	s.user.MoveMouse(image.Pt(300, 10))
	if s.catchUp(); s.MouseMovement() != (math32.Vector2{}) || s.MousePosition() != math32.Vec2(300, 10) {
		t.Errorf("coming back in at %v counts as a movement of %v", s.MousePosition(), s.MouseMovement())
	}

	s.SetMouseCaptured(true)
	s.catchUp()
	var total math32.Vector2
	for range 3 {
		s.user.NudgeMouse(image.Pt(150, 0))
		s.catchUp()
		total = total.Add(s.MouseMovement())
	}
	if total != math32.Vec2(450, 0) || !s.MouseCaptured() {
		t.Errorf("the captured mouse moved by %v, want 450 pixels: more than the window is wide", total)
	}
	s.SetMouseCaptured(false)
	if s.catchUp(); s.MouseMovement() != (math32.Vector2{}) {
		t.Errorf("releasing the mouse moved it by %v", s.MouseMovement())
	}
}

func TestSizeTitleDropAndClose(t *testing.T) {
	s := openSession(t)
	if s.Poll(); s.NeedsRedraw() || s.ContentScale() != 1 || !s.VSync() {
		t.Errorf("needs redraw %t, scale %v, vsync %t", s.NeedsRedraw(), s.ContentScale(), s.VSync())
	}
	if n := testing.AllocsPerRun(100, func() { s.Poll() }); n != 0 {
		t.Errorf("a steady Poll allocates %v times", n)
	}
	s.user.Resize(400, 300)
	if s.pollUntil("the new size", s.hasSize(400, 300)); !s.NeedsRedraw() {
		t.Error("a resized window needs no redraw")
	}
	s.SetFullscreen(true)
	s.pollUntil("full screen", s.hasSize(xtest.ScreenWidth, xtest.ScreenHeight))
	s.SetFullscreen(false)
	s.pollUntil("the former size", s.hasSize(400, 300))
	s.SetTitle("Renamed")
	s.user.Until("the new title", func() bool { return s.user.Title() == "Renamed" })

	paths := []string{"/models/old ship.glb", "/ciel étoilé 100%.hdr"}
	var dropping sync.WaitGroup
	dropping.Go(func() { s.user.Drop(paths...) })
	s.pollUntil("the drop", func() bool { return s.DroppedFiles() != nil })
	dropping.Wait()
	if !slices.Equal(s.DroppedFiles(), paths) {
		t.Errorf("dropped %q", s.DroppedFiles())
	}

	s.user.Close()
	s.user.Until("the close button to work", func() bool { return !s.Poll() })
	s.Close()
	s.SetTitle("gone")
	s.Wake()
	if _, err := s.CreateSurface(1); err == nil || s.Poll() {
		t.Error("a closed window is still at work")
	}
}

// countingSystem counts the times that a window goes to sleep.
type countingSystem struct {
	system
	waits int
}

func (c *countingSystem) wait(timeout time.Duration) {
	c.waits++
	c.system.wait(timeout)
}

// Minimised: wait without spinning. Wait sleeps in the same way.
func TestSleepingAndWaking(t *testing.T) {
	s := openSession(t)
	counter := &countingSystem{system: s.system}
	s.system = counter
	sleepsUntil := func(what string, poll func() bool, act func()) bool {
		t.Helper()
		counter.waits = 0
		acted, done := make(chan struct{}), make(chan struct{})
		time.AfterFunc(200*time.Millisecond, func() {
			defer close(done)
			close(acted)
			act()
		})
		open := poll()
		select {
		case <-acted:
		default:
			t.Errorf("it did not sleep until %s", what)
		}
		if <-done; counter.waits > 20 {
			t.Errorf("it woke %d times before %s", counter.waits, what)
		}
		return open
	}
	sleepsUntil("Wake", s.Wait, s.Wake)
	s.Wake()
	s.Wait() // an early Wake is not lost
	sleepsUntil("the mouse moved", s.Wait, func() { s.user.MoveMouse(image.Pt(5, 5)) })

	s.user.SetMinimised(true)
	s.user.Until("the window to be minimised", func() bool {
		s.system.poll()
		return s.pending.minimised
	})
	restore := func() {
		s.user.Until("the minimised window to have no size", s.hasSize(0, 0))
		s.user.SetMinimised(false)
	}
	if sleepsUntil("it was restored", s.Poll, restore); !s.NeedsRedraw() || !s.hasSize(320, 200)() {
		t.Error("a restored window needs no redraw, or has lost its size")
	}
	s.pending.resize(0, 0) // how Windows minimises
	if sleepsUntil("RequestClose", s.Poll, s.RequestClose) {
		t.Error("Poll goes on after RequestClose")
	}
}

func TestTwoWindowsKeepTheirOwnInput(t *testing.T) {
	first := openSession(t)
	w, err := Open(Options{Title: "Second", Width: 100, Height: 100, FixedSize: true, NoVSync: true})
	must(t, err)
	defer w.Close()
	second := &session{Window: w, user: first.user.Window("Second")}
	second.user.Key("x")
	first.pollUntil("the key to arrive", func() bool { return second.pending.keys[KeyX].released })
	if second.Poll(); !second.KeyPressed(KeyX) || first.KeyPressed(KeyX) || second.VSync() {
		t.Error("the key did not wait for its own window's Poll")
	}
	if second.Close(); !first.Poll() {
		t.Error("closing one window closed the other")
	}
}

// HiDPI on X11: the desktop asks for a scale, and the window grows by it.
func TestTheWindowFollowsTheDesktopsScale(t *testing.T) {
	display := xtest.Start(t)
	t.Setenv("DISPLAY", display.Name)
	desktop, err := xgb.NewConnDisplay(display.Name)
	must(t, err)
	defer desktop.Close()
	root, setting := xproto.Setup(desktop).DefaultScreen(desktop).Root, []byte("Xft.dpi:\t192\n")
	must(t, xproto.ChangePropertyChecked(desktop, xproto.PropModeReplace, root, xproto.AtomResourceManager, xproto.AtomString, 8, uint32(len(setting)), setting).Check())

	w, err := Open(Options{Title: "Sharp", Width: 160, Height: 100})
	must(t, err)
	defer w.Close()
	s := &session{Window: w, user: display.Window("Sharp")}
	s.user.MoveMouse(image.Pt(300, 190))
	s.catchUp()
	if !s.hasSize(320, 200)() || s.user.Size() != image.Pt(320, 200) || s.ContentScale() != 2 || s.MousePosition() != math32.Vec2(300, 190) {
		t.Errorf("the window is %v at a scale of %g, with the mouse at %v", s.user.Size(), s.ContentScale(), s.MousePosition())
	}
}

// HiDPI on macOS and Wayland: the pointer comes in screen units, and must follow the framebuffer's pixels.
func TestMouseIsInFramebufferPixels(t *testing.T) {
	s := &glfwSystem{events: new(events), size: image.Pt(800, 600)}
	s.events.resize(1600, 1200)
	s.moveMouse(10, 20, true)
	s.moveMouse(15, 20, false)
	if e := s.events; e.mouseX != 30 || e.mouseY != 40 || e.movement != math32.Vec2(10, 0) {
		t.Errorf("at %v, %v after moving by %v", e.mouseX, e.mouseY, e.movement)
	}
}

func TestNoDisplay(t *testing.T) {
	t.Setenv("DISPLAY", "")
	if _, err := Open(Options{}); !errors.Is(err, ErrNoDisplay) || !strings.Contains(err.Error(), "X11") {
		t.Errorf("got %v", err)
	}
}

func TestNumbersAreGLFWs(t *testing.T) {
	// The last of each run, so that a name left out shows.
	for ours, theirs := range map[Key]glfw.Key{
		KeySpace: glfw.KeySpace, KeyGraveAccent: glfw.KeyGraveAccent, Key9: glfw.Key9, KeyZ: glfw.KeyZ, KeyEnd: glfw.KeyEnd,
		KeyPause: glfw.KeyPause, KeyF12: glfw.KeyF12, KeyNumpadEqual: glfw.KeyKPEqual, KeyMenu: glfw.KeyLast,
	} {
		if int(ours) != int(theirs) {
			t.Errorf("key %d is %d in GLFW", ours, theirs)
		}
	}
	if int(GamepadLeft) != int(glfw.ButtonDpadLeft) || int(GamepadLeftStick) != int(glfw.ButtonLeftThumb) || int(MouseMiddle) != int(glfw.MouseButtonMiddle) {
		t.Error("buttons differ from GLFW's")
	}
}
