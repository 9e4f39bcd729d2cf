package interact

import (
	"github.com/relief/relief/engine/window"
	"github.com/relief/relief/math32"
)

// readMouse moves the camera and the light.
func (v *viewer) readMouse() {
	const zoomPerNotch = 1.15
	rig, win, still := v.show.Rig(), v.win, math32.Vector2{}
	_, height := win.FramebufferSize()
	angles := func(pixels math32.Vector2) math32.Vector2 { return pixels.Scale(math32.Pi / float32(max(height, 1))) }
	turn, slide := win.MouseDrag(window.MouseLeft), win.MouseDrag(window.MouseRight).Add(win.MouseDrag(window.MouseMiddle))
	switch {
	case turn == still && slide == still:
	case win.KeyDown(window.KeyControl) && !rig.Flat && turn != still:
		v.tell(v.show.TurnSun(angles(math32.Vec2(turn.X, -turn.Y))))
	case win.KeyDown(window.KeyControl) && !rig.Flat:
		v.tell(v.show.TurnEnvironment(angles(slide).X))
	case rig.Flat || slide != still || win.KeyDown(window.KeyShift) && v.heading() == math32.Vector3{}:
		rig.Pan(turn.Add(slide))
	case v.flying:
		rig.Look(angles(turn).Scale(0.5))
	default:
		rig.Orbit(angles(turn))
	}
	notches, heading := win.Wheel().Y, v.heading()
	if notches != 0 {
		rig.Zoom(math32.Pow(zoomPerNotch, notches), win.MousePosition())
	}
	if heading != (math32.Vector3{}) {
		rig.Fly(heading.Scale(math32.Clamp(win.Delta(), 0.002, 0.25)))
	}
	v.dirty = v.dirty || turn != still || slide != still || notches != 0 || heading != math32.Vector3{}
}

// heading returns the speed at which the held keys fly the camera: right, up and back.
func (v *viewer) heading() math32.Vector3 {
	if v.show.Rig().Flat || v.win.KeyDown(window.KeyControl) {
		return math32.Vector3{}
	}
	speed := float32(0.6)
	if v.win.KeyDown(window.KeyShift) {
		speed *= 3
	}
	along := func(less, more window.Key) (x float32) {
		if v.win.KeyDown(less) {
			x -= speed
		}
		if v.win.KeyDown(more) {
			x += speed
		}
		return x
	}
	return math32.Vec3(along(window.KeyA, window.KeyD), along(window.KeyQ, window.KeyE), along(window.KeyW, window.KeyS))
}
