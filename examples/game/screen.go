package main

import (
	"fmt"
	"image"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

const help = "Run: W A S D, left stick      Jump: Space, A      Look: Q E, right stick      Again: R, Start      Full screen: F11"

var (
	gold  = math32.Hex(0xffc83c).WithAlpha(1)
	slate = math32.Hex(0x46505f).WithAlpha(1)
	shade = math32.RGBA(0.004, 0.006, 0.012, 0.85)
)

// screen draws a game, with its score on top.
type screen struct {
	r    *engine.Renderer
	icon *texture.Texture
}

// newScreen takes a picture of the coin, to show beside the score.
func newScreen(r *engine.Renderer, coin *model.Model) (*screen, error) {
	s := &screen{r, texture.New(texture.RGBA8SRGB, 128, 128)}
	studio := scene.New()
	studio.Background = &math32.Color4{}
	studio.Add(coin)
	return s, r.DrawViews(engine.View{Scene: studio, Camera: scene.Camera{Eye: math32.Vec3(-0.4, 0.1, 1), Height: 0.62}, Target: s.icon})
}

func (s *screen) draw(g *game) error {
	width, height := s.r.Size()
	unit, o := max(height/72, 1), s.r.Overlay() // All sizes follow the window's.
	area := func(x0, y0, x1, y1 int) image.Rectangle { return image.Rect(x0*unit, y0*unit, x1*unit, y1*unit) }
	// sign shows text on a panel whose top has its middle at a point.
	sign := func(text string, at image.Point, style engine.TextStyle) {
		size := o.Measure(text, style)
		at.X -= size.X / 2
		o.Fill(image.Rectangle{Min: at, Max: at.Add(size)}.Inset(-unit), shade)
		o.Text(text, at, style)
	}

	total := len(g.level.coins)
	o.Fill(area(2, 2, 26, 11), shade)
	o.Image(s.icon, area(3, 3, 10, 10), engine.ImageStyle{})
	o.Text(fmt.Sprintf("%d / %d", g.score(), total), image.Pt(11*unit, 3*unit), engine.TextStyle{Size: 4 * unit})
	bar := area(11, 9, 25, 10)
	o.Fill(bar, slate)
	bar.Max.X = bar.Min.X + bar.Dx()*g.score()/total
	o.Fill(bar, gold)
	sign(fmt.Sprintf("%5.1f s", g.clock), image.Pt(width-10*unit, 3*unit), engine.TextStyle{Size: 3 * unit, Mono: true})

	if g.won() {
		sign(fmt.Sprintf("All coins in %.1f s. Your best is %.1f s.", g.clock, g.best), image.Pt(width/2, height/5), engine.TextStyle{Size: 4 * unit, Color: gold})
	}
	if g.won() || g.clock < 5 {
		sign(help, image.Pt(width/2, height-5*unit), engine.TextStyle{Size: 2 * unit})
	}
	return s.r.Draw(g.world, g.camera.Camera)
}
