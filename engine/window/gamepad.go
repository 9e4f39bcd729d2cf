package window

import (
	"slices"

	"github.com/relief/relief/math32"
)

// GamepadButton is a place on a gamepad, named as on an Xbox controller.
type GamepadButton uint8

// The buttons of a gamepad. A is the lowest of the four on the right, B the right one, X the left and Y the top.
const (
	GamepadA GamepadButton = iota
	GamepadB
	GamepadX
	GamepadY
	GamepadLeftBumper
	GamepadRightBumper
	GamepadBack
	GamepadStart
	GamepadGuide
	GamepadLeftStick
	GamepadRightStick
	GamepadUp
	GamepadRight
	GamepadDown
	GamepadLeft
)

// Gamepad is a snapshot of a gamepad. The zero value is one that is not connected, and so at rest.
type Gamepad struct {
	// Connected reports whether there is a gamepad, and Name what it is.
	Connected bool
	Name      string
	// The sticks have X to the right and Y up, and a length of at most 1.
	// They are exactly zero near the centre, where worn sticks drift.
	LeftStick, RightStick math32.Vector2
	// The triggers go from 0 at rest to 1.
	LeftTrigger, RightTrigger float32

	held, before uint16 // a bit for each button
}

// Down reports whether a button is held.
func (g Gamepad) Down(b GamepadButton) bool { return g.held>>b&1 != 0 }

// Pressed reports whether a button went down since the last snapshot.
func (g Gamepad) Pressed(b GamepadButton) bool { return (g.held&^g.before)>>b&1 != 0 }

// Released reports whether a button came up since the last snapshot, or was held when the gamepad was unplugged.
func (g Gamepad) Released(b GamepadButton) bool { return (g.before&^g.held)>>b&1 != 0 }

// Gamepad returns a player's gamepad, from 0 to 15. A new one takes the lowest
// free number, and keeps it until it is unplugged.
func (w *Window) Gamepad(player int) Gamepad {
	if player < 0 || player >= maxJoysticks {
		return Gamepad{}
	}
	return w.gamepads[player].Gamepad
}

const (
	maxJoysticks = 16
	deadZone     = 0.15
)

// gamepadReading is a gamepad as GLFW reports it: the axes are the left stick,
// the right stick and the triggers, each from -1 to 1, with Y down.
type gamepadReading struct {
	buttons uint16
	axes    [6]float32
}

// seat is a player's gamepad, and the system's number for it.
type seat struct {
	Gamepad
	joystick int
}

type gamepads [maxJoysticks]seat

func (g *gamepads) any() bool {
	return slices.ContainsFunc(g[:], func(s seat) bool { return s.Connected })
}

func (g *gamepads) forgetChanges() {
	for i := range g {
		g[i].before = g[i].held
	}
}

// read updates all gamepads, and reports whether any has changed.
func (g *gamepads) read(sys system) bool {
	old := *g
	for joystick := range maxJoysticks {
		reading, connected := sys.readGamepad(joystick)
		player := slices.IndexFunc(g[:], func(s seat) bool { return s.Connected && s.joystick == joystick })
		if connected && player < 0 {
			player = slices.IndexFunc(g[:], func(s seat) bool { return !s.Connected })
			g[player] = seat{Gamepad{Connected: true, Name: sys.gamepadName(joystick)}, joystick}
		}
		if connected {
			g[player].set(reading)
		} else if player >= 0 {
			g[player].Gamepad = Gamepad{before: g[player].before}
		}
	}
	return *g != old
}

func (g *Gamepad) set(r gamepadReading) {
	g.held = r.buttons
	g.LeftStick, g.RightStick = stick(r.axes[0], r.axes[1]), stick(r.axes[2], r.axes[3])
	g.LeftTrigger, g.RightTrigger = (r.axes[4]+1)/2, (r.axes[5]+1)/2
}

// stick removes a round dead zone, and stretches the rest so that it still starts at zero.
func stick(x, yDown float32) math32.Vector2 {
	v := math32.Vec2(x, -yDown)
	length := v.Length()
	if length <= deadZone {
		return math32.Vector2{}
	}
	return v.Scale((min(length, 1) - deadZone) / (1 - deadZone) / length)
}
