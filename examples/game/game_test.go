package main

import (
	"slices"
	"testing"

	"github.com/relief/relief/engine/window"
	"github.com/relief/relief/examples/internal/exampletest"
	"github.com/relief/relief/math32"
)

func start(t *testing.T) *game {
	models, err := loadAssets()
	exampletest.Must(t, err)
	return newGame(models)
}

func hold(t *testing.T, g *game, c controls, seconds float32) {
	for range int(seconds * 60) {
		exampletest.Must(t, g.update(c, 1.0/60))
	}
}

// seek heads for the next coin, and jumps if that is near and above.
func seek(g *game) controls {
	to := g.coins.left[0].Position().Sub(g.player.position)
	flat := math32.Vec2(to.X, -to.Z)
	return controls{move: flat.Normalize(), jump: to.Y > 1 && flat.Length() < 2.5}
}

func TestEveryCoinCanBeReachedAtAnyFrameRate(t *testing.T) {
	g := start(t)
	for _, rate := range []float32{144, 15} {
		for !g.won() {
			if exampletest.Must(t, g.update(seek(g), 1/rate)); g.clock > 90 {
				t.Fatalf("at %g frames a second: stuck at %v, on the way to %v", rate, g.player.position, g.coins.left[0].Position())
			}
		}
		taken := g.clock
		hold(t, g, controls{}, 2)
		if g.score() < 20 || g.clock != taken || g.best == 0 || g.best > taken || g.player.node.Playing(0).Name() != "cheer" || len(g.coins.group.Children()) > 0 {
			t.Errorf("after %g s: score %d, clock %g, best %g, %d nodes left", taken, g.score(), g.clock, g.best, len(g.coins.group.Children()))
		}
		if hold(t, g, controls{restart: true}, 0.1); g.score() != 0 || g.clock != 0 {
			t.Errorf("a new round starts with %d coins at %g s", g.score(), g.clock)
		}
	}
}

func TestStepsAreClimbedAndWallsHold(t *testing.T) {
	g := start(t)
	hold(t, g, controls{move: math32.Vec2(0, 1)}, 4)
	if at := g.player.position; math32.Abs(at.Y-0.5) > 0.01 || math32.Abs(at.Z) > 0.1 {
		t.Errorf("the player is at %v, not on the upper step and against the pillar", at)
	}
	hold(t, g, controls{move: math32.Vec2(0, -1), jump: true}, 6)
	if at := g.player.position; math32.Abs(at.Z-9.7) > 0.1 {
		t.Errorf("the player is at %v, not against the wall", at)
	}
}

func TestTheRobotFadesBetweenItsMoves(t *testing.T) {
	g := start(t)
	knee := g.player.node.Find("left knee")
	for _, want := range []struct {
		name string
		controls
	}{{"idle", controls{}}, {"run", controls{move: math32.Vec2(1, 0)}}, {"jump", controls{jump: true}}} {
		for range 500 {
			before := knee.Rotation()
			if exampletest.Must(t, g.update(want.controls, 0.001)); math32.Abs(knee.Rotation().X-before.X) > 0.02 {
				t.Fatalf("on the way to %q, the knee snaps from %v to %v", want.name, before, knee.Rotation())
			}
		}
		if got, bent := g.player.node.Playing(0).Name(), knee.Rotation().X > 0.01; got != want.name || bent == (got == "idle") {
			t.Errorf("%q plays, with the knee at %v; want %q", got, knee.Rotation(), want.name)
		}
	}
}

type hands struct {
	keys []window.Key
	pad  window.Gamepad
}

func (h hands) KeyDown(k window.Key) bool    { return slices.Contains(h.keys, k) }
func (h hands) KeyPressed(k window.Key) bool { return h.KeyDown(k) }
func (h hands) Gamepad(int) window.Gamepad   { return h.pad }

func TestControls(t *testing.T) {
	pad := window.Gamepad{LeftStick: math32.Vec2(0, 0.5), RightStick: math32.Vec2(-0.25, 1)}
	for want, h := range map[controls]hands{
		{move: math32.Vec2(0, 0.5), look: -0.25}:        {pad: pad},
		{move: math32.Vec2(0, 1), look: -1}:             {[]window.Key{window.KeyW, window.KeyUp, window.KeyQ}, pad},
		{move: math32.Vec2(-1, 0), look: 1, jump: true}: {keys: []window.Key{window.KeyLeft, window.KeyE, window.KeySpace}},
	} {
		if got := readControls(h); got != want {
			t.Errorf("%+v gives %+v, want %+v", h, got, want)
		}
	}
}
