// Command game is a small game: run and jump around a yard, and collect all its
// coins against the clock. It shows its controls on the screen.
package main

import (
	"errors"
	"flag"
	"log"

	"github.com/relief/relief/engine"
	"github.com/relief/relief/engine/window"
)

func main() {
	fast := flag.Bool("fast", false, "draw a smaller, plainer picture, for a machine with no GPU")
	flag.Parse()
	if err := run(*fast); err != nil {
		log.Fatal(err)
	}
}

func run(fast bool) (err error) {
	options, settings := window.Options{Title: "Coin Yard"}, engine.Settings{}
	if fast {
		options.Width, options.Height = 768, 432
		settings = engine.Settings{Samples: 1, NoAmbientOcclusion: true, ShadowSize: 1024}
	}
	settings.ShadowDistance = 45 // The hills need no shadows, and the yard's get sharper.

	models, err := loadAssets()
	if err != nil {
		return err
	}
	win, err := window.Open(options)
	if err != nil {
		return err
	}
	defer win.Close()
	r, err := engine.New(engine.Options{Surface: win})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	r.Settings = settings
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
