package window

import "github.com/relief/relief/math32"

// MouseButton is a button of the mouse.
type MouseButton int

// The buttons of a mouse.
const (
	MouseLeft MouseButton = iota
	MouseRight
	MouseMiddle
	MouseBack
	MouseForward

	mouseButtonCount
)

func (b MouseButton) valid() bool { return b >= 0 && b < mouseButtonCount }

// MouseDown reports whether a button is held. A click too quick to span two snapshots counts for one.
func (w *Window) MouseDown(b MouseButton) bool { return b.valid() && w.current.buttons[b].down() }

// MousePressed reports whether a button went down since the last snapshot.
func (w *Window) MousePressed(b MouseButton) bool { return b.valid() && w.current.buttons[b].pressed }

// MouseReleased reports whether a button came up since the last snapshot.
func (w *Window) MouseReleased(b MouseButton) bool { return b.valid() && w.current.buttons[b].released }

// MousePosition returns where the pointer is, in framebuffer pixels from the top left corner.
func (w *Window) MousePosition() math32.Vector2 {
	return math32.Vec2(float32(w.current.mouseX), float32(w.current.mouseY))
}

// MouseMovement returns how far the pointer moved since the last snapshot, in
// framebuffer pixels, right and down.
func (w *Window) MouseMovement() math32.Vector2 { return w.current.movement }

// MouseDrag returns the part of [Window.MouseMovement] during which a button was
// held. It is exact however slow the frames are.
func (w *Window) MouseDrag(b MouseButton) math32.Vector2 {
	if !b.valid() {
		return math32.Vector2{}
	}
	return w.current.drags[b]
}

// Wheel returns the notches scrolled since the last snapshot, fractions included.
// Y is positive away from the user, and X when scrolling to the left.
func (w *Window) Wheel() math32.Vector2 { return w.current.wheel }

// MouseCaptured reports whether the pointer is captured.
func (w *Window) MouseCaptured() bool { return w.captured }

// SetMouseCaptured hides the pointer and keeps it in the window, for looking
// around. Its movement then has no bounds and, where the system allows, no acceleration.
func (w *Window) SetMouseCaptured(on bool) {
	if on != w.captured && !w.closed.Load() {
		w.captured = on
		w.system.setCaptured(on)
	}
}
