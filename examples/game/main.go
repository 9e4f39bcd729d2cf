// Command game is a small game: run and jump around a yard, and collect all its
// coins against the clock. It shows its controls on the screen.
package main

import (
	"errors"
	"log"

	"github.com/relief/relief/engine"
	"github.com/relief/relief/engine/window"
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() (err error) {
	models, err := loadAssets()
	if err != nil {
		return err
	}
	win, err := window.Open(window.Options{Title: "Coin Yard"})
	if err != nil {
		return err
	}
	defer win.Close()
	r, err := engine.New(engine.Options{Surface: win})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	screen, err := newScreen(r, models.coin)
	if err != nil {
		return err
	}

	g := newGame(models)
	for win.Poll() && !win.KeyPressed(window.KeyEscape) {
		if win.KeyPressed(window.KeyF11) {
			win.SetFullscreen(!win.Fullscreen())
		}
		// After a long frame the game slows down, rather than leap ahead.
		if err := g.update(readControls(win), min(win.Delta(), 0.2)); err != nil {
			return err
		}
		if err := screen.draw(g); err != nil {
			return err
		}
	}
	return nil
}
