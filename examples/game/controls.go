package main

import (
	"github.com/relief/relief/engine/window"
	"github.com/relief/relief/math32"
)

// controls is what the player asks for in one frame.
type controls struct {
	// move has X to the right of the picture and Y into it, and a length of at most 1.
	move math32.Vector2
	// look is how fast the view turns to the right, from -1 to 1.
	look          float32
	jump, restart bool
}

// devices is the part of a window that the controls come from.
type devices interface {
	KeyDown(window.Key) bool
	KeyPressed(window.Key) bool
	Gamepad(player int) window.Gamepad
}

func readControls(d devices) controls {
	axis := func(less, more window.Key) (x float32) {
		if d.KeyDown(less) {
			x--
		}
		if d.KeyDown(more) {
			x++
		}
		return x
	}
	pad := d.Gamepad(0) // With none, it is at rest.
	move := pad.LeftStick.Add(math32.Vec2(
		axis(window.KeyA, window.KeyD)+axis(window.KeyLeft, window.KeyRight),
		axis(window.KeyS, window.KeyW)+axis(window.KeyDown, window.KeyUp),
	))
	return controls{
		move:    move.Scale(1 / max(move.Length(), 1)),
		look:    math32.Clamp(axis(window.KeyQ, window.KeyE)+pad.RightStick.X, -1, 1),
		jump:    d.KeyPressed(window.KeySpace) || pad.Pressed(window.GamepadA),
		restart: d.KeyPressed(window.KeyR) || pad.Pressed(window.GamepadStart),
	}
}
