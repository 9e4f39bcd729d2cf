package main

import (
	"image"
	"image/color"
	"testing"

	"github.com/relief/relief/examples/internal/exampletest"
	"github.com/relief/relief/internal/xtest"
)

// shownScore reads the bar under the score, as the share of it that is filled. It is -1 if there is no bar.
func shownScore(picture *image.RGBA) float64 {
	const unit = exampletest.Height / 72
	bar := image.Rect(11*unit, 9*unit, 25*unit, 10*unit)
	share := func(r, g, b int) float64 {
		near := func(got uint8, want int) bool { return int(got) >= want-1 && int(got) <= want+1 }
		return exampletest.Share(picture, bar, func(c color.RGBA) bool { return near(c.R, r) && near(c.G, g) && near(c.B, b) })
	}
	filled, empty := share(0xff, 0xc8, 0x3c), share(0x46, 0x50, 0x5f)
	if filled+empty < 0.999 {
		return -1
	}
	return filled
}

// Nothing here is timed: a key is held until the screen shows its effect.
func TestPlaying(t *testing.T) {
	program, win := exampletest.Play(t, xtest.Build(t, "./examples/game"), "Coin Yard")
	atZero := func(now *image.RGBA) bool { return shownScore(now) == 0 }
	first := win.WaitFor("a score of 0", atZero)
	robot := image.Rect(exampletest.Width*45/100, exampletest.Height*4/10, exampletest.Width*55/100, exampletest.Height*7/10)
	if red := exampletest.Share(first, robot, func(c color.RGBA) bool { return c.R > 100 && c.G < c.R/2 && c.B < c.R/2 }); red < 0.02 {
		t.Errorf("%.3f of the middle is the robot's red", red)
	}
	if idling := win.WaitFor("the coins to spin", func(now *image.RGBA) bool { return xtest.Difference(first, now) > 0.003 }); !atZero(idling) {
		t.Error("the score rose with no key down")
	}

	win.KeyDown("w")
	const three = 3. / 28 // The bar has 28 pixels for 23 coins.
	win.WaitFor("the three coins ahead to be collected", func(now *image.RGBA) bool { return shownScore(now) == three })
	win.Until("a jump to the coin on the pillar", func() bool {
		win.Key("space")
		return shownScore(win.Capture()) > three
	})
	win.KeyUp("w")
	win.Key("r")
	win.WaitFor("a new round", atZero)
	win.Key("Escape")
	program.Wait()
}
