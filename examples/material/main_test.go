package main

import (
	"image"
	"image/color"
	"testing"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/examples/internal/exampletest"
	"github.com/relief/relief/internal/xtest"
	"github.com/relief/relief/math32"
)

// At time 0 nothing glows, so each pixel is lit and shadowed as plain stone or plain metal would be there.
func TestTheInlayIsLitLikeTheMaterialsThatItMixes(t *testing.T) {
	r := exampletest.Renderer(t)
	r.Settings = engine.Settings{NoAmbientOcclusion: true, ShadowSize: 512}
	inlay, err := newInlay()
	exampletest.Must(t, err)
	stone, metal := *inlay, model.NewMaterial()
	stone.Shader = nil
	metal.BaseColor, metal.Metallic, metal.Roughness = math32.RGBA(1, 0.7, 0.3, 1), 1, 0.25
	world, ball := newScene(inlay)
	shoot := func(m *model.Material) *image.RGBA {
		ball.SetMaterial(m)
		return exampletest.Shoot(t, r, world, camera)
	}
	got, ofStone, ofMetal := shoot(inlay), shoot(&stone), shoot(metal)
	world.Sun.NoShadows = true
	unshadowed := shoot(&stone)

	like := func(a, b color.RGBA) bool {
		return max(a.R, b.R)-min(a.R, b.R) <= 2 && max(a.G, b.G)-min(a.G, b.G) <= 2 && max(a.B, b.B)-min(a.B, b.B) <= 2
	}
	var all, stony, metallic, shadowed float64
	for i := range exampletest.Width * exampletest.Height {
		x, y := i%exampletest.Width, i/exampletest.Width
		c, s, m := got.RGBAAt(x, y), ofStone.RGBAAt(x, y), ofMetal.RGBAAt(x, y)
		if like(s, m) {
			continue // Off the ball.
		}
		switch all++; {
		case like(c, m):
			metallic++
		case like(c, s):
			if stony++; !like(s, unshadowed.RGBAAt(x, y)) {
				shadowed++
			}
		}
	}
	// Bands take 40% of the ball, and their soft edges are neither stone nor metal.
	if all < 5000 || stony < 0.4*all || metallic < 0.2*all || shadowed < 0.03*all {
		t.Errorf("of the ball's %g pixels, %g are metal and %g stone, with %g of those in shadow", all, metallic, stony, shadowed)
	}
}

func TestTheProgram(t *testing.T) {
	program, win := exampletest.Play(t, xtest.Build(t, "./examples/material"), "A custom material")
	// Gold has more green than this.
	glow := func(c color.RGBA) bool { return c.R > 220 && c.G < c.R-70 && c.B > c.G-40 }
	stone := func(c color.RGBA) bool { return c.B > 60 && c.R < c.B/2 }
	win.WaitFor("glowing bands in blue stone", func(now *image.RGBA) bool {
		return exampletest.Share(now, now.Rect, glow) > 0.002 && exampletest.Share(now, now.Rect, stone) > 0.02
	})
	win.Close()
	program.Wait()
}
