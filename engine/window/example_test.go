package window_test

import (
	"log"

	"github.com/relief/relief/engine/window"
	"github.com/relief/relief/math32"
)

func Example() {
	win, err := window.Open(window.Options{Title: "Game"})
	if err != nil {
		log.Fatal(err)
	}
	defer win.Close() // After the renderer's Close.
	var place math32.Vector2
	for win.Poll() {
		pad := win.Gamepad(0)
		if win.KeyPressed(window.KeyEscape) || pad.Pressed(window.GamepadBack) {
			win.RequestClose()
		}
		move := pad.LeftStick
		if win.KeyDown(window.KeyD) {
			move.X = 1
		}
		place = place.Add(move.Scale(win.Delta()))
		// Draw.
	}
}
