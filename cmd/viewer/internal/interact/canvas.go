package interact

import (
	"errors"

	"github.com/relief/relief/engine"
)

// canvas is a renderer that is made anew when its device is lost.
type canvas struct {
	*engine.Renderer
	options engine.Options
	say     func(string)
}

func newCanvas(options engine.Options, say func(string)) (*canvas, error) {
	r, err := engine.New(options)
	return &canvas{r, options, say}, err
}

// fatal tells an error that ends the program from one that left something out of a frame.
func fatal(err error) bool { return err != nil && !errors.Is(err, engine.ErrLeftOut) }

// draw calls frame, and again with a new renderer if the device was lost or full.
func (c *canvas) draw(frame func(*engine.Renderer) error) error {
	const tries = 3
	for try := 1; ; try++ {
		err := frame(c.Renderer)
		if !fatal(err) || !lost(err) || try == tries {
			return err
		}
		c.say("warning: " + err.Error() + "; starting the renderer again")
		_ = c.Close() // It can only repeat the error.
		next, err := engine.New(c.options)
		if err != nil {
			return err
		}
		c.Renderer = next
	}
}

func lost(err error) bool {
	return errors.Is(err, engine.ErrDeviceLost) || errors.Is(err, engine.ErrOutOfMemory)
}
