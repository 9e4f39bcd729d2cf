package window

import "github.com/relief/relief/math32"

// button is the state of a key or a mouse button, and what happened to it since the last snapshot.
type button struct {
	held, pressed, released bool
}

func (b *button) set(held bool) {
	b.pressed = b.pressed || held && !b.held
	b.released = b.released || !held && b.held
	b.held = held
}

// down counts a tap that began and ended between two snapshots, so that none is lost.
func (b button) down() bool { return b.held || b.pressed }

// events is the state of a window, and what happened to it since the last snapshot.
type events struct {
	windowState
	changes
	keys    [keyCount]button
	buttons [mouseButtonCount]button
}

// windowState lasts from one snapshot to the next.
type windowState struct {
	width, height                      int
	contentScale                       float32
	mouseX, mouseY                     float64 // a captured mouse can go farther than float32 can follow
	focused, minimised, closeRequested bool
}

// changes start afresh with each snapshot.
type changes struct {
	happened, damaged bool
	movement, wheel   math32.Vector2
	drags             [mouseButtonCount]math32.Vector2
	text              string
	dropped           []string
	strokes           []Stroke
}

func (e *events) moveTo(snapshot *events) {
	spare := snapshot.strokes[:0]
	*snapshot = *e
	e.changes = changes{strokes: spare}
	for i := range e.keys {
		e.keys[i] = button{held: e.keys[i].held}
	}
	for i := range e.buttons {
		e.buttons[i] = button{held: e.buttons[i].held}
	}
}

func (e *events) visible() bool { return !e.minimised && e.width > 0 && e.height > 0 }

func (e *events) damage() { e.damaged, e.happened = true, true }

func (e *events) resize(width, height int) {
	e.width, e.height = width, height
	e.damage()
}

// key records a press, a repeat or a release.
func (e *events) key(k Key, held bool) {
	if k < 0 || k >= keyCount {
		return // a key that GLFW has no number for
	}
	e.happened = true
	if held {
		e.strokes = append(e.strokes, Stroke{Key: k, Repeat: e.keys[k].held, Shift: e.keys[KeyShift].held})
	}
	e.keys[k].set(held)
	if k >= KeyLeftShift && k <= KeyRightSuper {
		modifier := (k - KeyLeftShift) % 4
		e.keys[KeyShift+modifier].set(e.keys[KeyLeftShift+modifier].held || e.keys[KeyRightShift+modifier].held)
	}
}

func (e *events) mouseButton(b MouseButton, held bool) {
	if b.valid() {
		e.happened = true
		e.buttons[b].set(held)
	}
}

// moveMouse records a position in framebuffer pixels. A jump, as on entering
// the window, is no movement.
func (e *events) moveMouse(x, y float64, jump bool) {
	step := math32.Vec2(float32(x-e.mouseX), float32(y-e.mouseY))
	e.mouseX, e.mouseY, e.happened = x, y, true
	if jump {
		return
	}
	e.movement = e.movement.Add(step)
	for i, b := range e.buttons {
		if b.held {
			e.drags[i] = e.drags[i].Add(step)
		}
	}
}

func (e *events) dragging() bool {
	for _, b := range e.buttons {
		if b.held {
			return true
		}
	}
	return false
}
