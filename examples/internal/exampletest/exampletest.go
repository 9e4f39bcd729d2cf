// Package exampletest holds what the examples' tests share.
package exampletest

import (
	"image"
	"image/color"
	"testing"

	"github.com/relief/relief/engine"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/internal/xtest"
	"github.com/relief/relief/scene"
)

// The size of the tests' pictures, which a software driver draws quickly.
const (
	Width  = 320
	Height = 180
)

// Must ends the test if there is an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Renderer returns a headless renderer that is closed with the test. Any validation message fails the test.
func Renderer(t testing.TB) *engine.Renderer {
	t.Helper()
	r, err := engine.New(engine.Options{Width: Width, Height: Height, Validate: true, CacheDir: "off"})
	gputest.Opened(t, err)
	t.Cleanup(func() { Must(t, r.Close()) })
	return r
}

// Shoot draws an opaque frame and returns it.
func Shoot(t testing.TB, r *engine.Renderer, world *scene.Scene, camera scene.Camera) *image.RGBA {
	t.Helper()
	Must(t, r.Draw(world, camera))
	frame, err := r.Image()
	Must(t, err)
	return (*image.RGBA)(frame)
}

// Play starts a program on a private display, with validation on, and makes its window small.
func Play(t testing.TB, path, title string) (*xtest.Program, *xtest.Window) {
	t.Helper()
	gputest.Device(t) // With no driver, there is nothing to play.
	t.Setenv("RELIEF_VALIDATE", "1")
	t.Setenv("RELIEF_CACHE", "off")
	display := xtest.Start(t)
	program := display.Run(path)
	win := display.Window(title)
	win.Resize(Width, Height)
	return program, win
}

// Share returns the share of an area's pixels that pass a test.
func Share(picture *image.RGBA, area image.Rectangle, test func(color.RGBA) bool) float64 {
	count := 0
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if test(picture.RGBAAt(x, y)) {
				count++
			}
		}
	}
	return float64(count) / float64(area.Dx()*area.Dy())
}
