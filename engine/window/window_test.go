package window

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/relief/relief/math32"
)

// fakeSystem has made-up gamepads, and calls asleep in place of sleeping.
type fakeSystem struct {
	system
	pads   map[int]gamepadReading
	asleep func(timeout time.Duration)
}

func (f *fakeSystem) poll()                           {}
func (f *fakeSystem) wait(timeout time.Duration)      { f.asleep(timeout) }
func (f *fakeSystem) gamepadName(joystick int) string { return fmt.Sprint("pad ", joystick) }

func (f *fakeSystem) readGamepad(joystick int) (gamepadReading, bool) {
	reading, ok := f.pads[joystick]
	return reading, ok
}

func fakeWindow() (*Window, *fakeSystem) {
	f := &fakeSystem{pads: map[int]gamepadReading{}}
	w := &Window{system: f}
	w.pending.resize(100, 100)
	w.Poll()
	return w, f
}

func TestGamepads(t *testing.T) {
	w, f := fakeWindow()
	f.pads[3] = gamepadReading{buttons: 1 << GamepadA, axes: [6]float32{0.1, -0.1, 1, -1, -1, 0}}
	f.pads[7] = gamepadReading{axes: [6]float32{0, -0.575}}
	w.Poll()
	pad := w.Gamepad(0)
	if !pad.Connected || pad.Name != "pad 3" || !pad.Down(GamepadA) || !pad.Pressed(GamepadA) || pad.Down(GamepadB) || pad.LeftTrigger != 0 || pad.RightTrigger != 0.5 {
		t.Errorf("got %+v", pad)
	}
	if pad.LeftStick != (math32.Vector2{}) || pad.RightStick.Distance(math32.Vec2(0.70711, 0.70711)) > 1e-4 || w.Gamepad(1).LeftStick.Distance(math32.Vec2(0, 0.5)) > 1e-6 {
		t.Errorf("drift is %v, a corner %v and half way up %v", pad.LeftStick, pad.RightStick, w.Gamepad(1).LeftStick)
	}
	if n := testing.AllocsPerRun(10, func() { w.Poll() }); n != 0 || w.Gamepad(0).Pressed(GamepadA) {
		t.Errorf("holding a button: %v allocations, and the gamepad is %+v", n, w.Gamepad(0))
	}

	delete(f.pads, 3)
	w.Poll()
	if pad := w.Gamepad(0); pad.Connected || !pad.Released(GamepadA) || pad.RightStick != (math32.Vector2{}) || w.Gamepad(1).Name != "pad 7" {
		t.Errorf("after unplugging, the players have %+v and %+v", pad, w.Gamepad(1))
	}
	f.pads[9] = gamepadReading{}
	if w.Poll(); w.Gamepad(0).Name != "pad 9" {
		t.Errorf("a new gamepad did not take the free number: %+v", w.Gamepad(0))
	}
}

func TestWaitWatchesGamepadsAndDeltaLeavesSleepOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w, f := fakeWindow()
		f.pads[0] = gamepadReading{}
		w.Poll()
		pressAt := time.Now().Add(time.Minute)
		f.asleep = func(timeout time.Duration) {
			if timeout == 0 {
				t.Fatal("Wait sleeps for good, though gamepads send no events")
			}
			if time.Sleep(timeout); time.Now().After(pressAt) {
				f.pads[0] = gamepadReading{buttons: 1 << GamepadStart}
			}
		}
		time.Sleep(time.Second / 4)
		if w.Wait(); !w.Gamepad(0).Pressed(GamepadStart) || w.Delta() != 0.25 {
			t.Errorf("got %+v and a delta of %v", w.Gamepad(0), w.Delta())
		}
	})
}

func TestEitherShiftIsShift(t *testing.T) {
	w, _ := fakeWindow()
	w.pending.key(KeyLeftShift, true)
	w.pending.key(KeyRightShift, true)
	w.Poll()
	w.pending.key(KeyLeftShift, false)
	if w.Poll(); !w.KeyDown(KeyShift) || w.KeyReleased(KeyShift) || w.KeyDown(KeyAlt) {
		t.Error("Shift came up while the right one is held")
	}
	w.pending.key(KeyRightShift, false)
	if w.Poll(); w.KeyDown(KeyShift) || !w.KeyReleased(KeyShift) {
		t.Error("Shift is stuck")
	}
}

func TestValuesOutOfRange(t *testing.T) {
	w, _ := fakeWindow()
	w.pending.key(-1, true)
	w.pending.mouseButton(7, true)
	if w.Poll(); w.KeyDown(-1) || w.KeyPressed(9999) || w.MouseDown(7) || w.MouseDrag(-1) != (math32.Vector2{}) || w.Gamepad(16).Connected || w.Gamepad(-1).Down(200) {
		t.Error("something that does not exist is down")
	}
	if _, err := Open(Options{Width: -5}); err == nil || !strings.Contains(err.Error(), "-5×720") {
		t.Errorf("got %v", err)
	}
}

func TestStrokesKeepTheirOrder(t *testing.T) {
	var pending, snapshot events
	for range 3 { // The two lists take turns.
		for _, e := range []struct {
			key  Key
			held bool
		}{{Key6, true}, {Key6, true}, {Key6, false}, {KeyLeftShift, true}, {Key1, true}, {Key1, false}, {KeyLeftShift, false}} {
			pending.key(e.key, e.held)
		}
		pending.moveTo(&snapshot)
		if want := []Stroke{{Key: Key6}, {Key: Key6, Repeat: true}, {Key: KeyLeftShift}, {Key: Key1, Shift: true}}; !slices.Equal(snapshot.strokes, want) {
			t.Errorf("got %v, want %v", snapshot.strokes, want)
		}
	}
}
