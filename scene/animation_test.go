package scene

import (
	"testing"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

func puppet(t *testing.T, animations ...model.Animation) (s *Scene, top, limb *Node, play func(string, PlayOptions) *Playback) {
	m := model.New(cube, nil)
	m.Nodes[0].Name, m.Nodes[0].Transform.Position, m.Animations = "limb", v3(0, 0, 8), animations
	s = New()
	top = s.Add(m)
	return s, top, top.Find("limb"), func(name string, options PlayOptions) *Playback {
		p, err := top.Play(name, options)
		must(t, err)
		return p
	}
}

func moves(name string, property model.Property, how model.Interpolation, times []float32, values ...float32) model.Animation {
	return model.Animation{Name: name, Channels: []model.Channel{{Property: property, Interpolation: how, Times: times, Values: values}}}
}

func TestInterpolations(t *testing.T) {
	half := math32.Sqrt(0.5)
	_, _, limb, play := puppet(t,
		moves("linear", model.Position, model.Linear, []float32{1, 3}, 0, 0, 0, 4, 2, 0),
		moves("step", model.Position, model.Step, []float32{1, 3}, 0, 0, 0, 4, 2, 0),
		// x = t³ from 1 to 3, which a Hermite spline gives exactly.
		moves("cubic", model.Position, model.CubicSpline, []float32{1, 3}, 9, 9, 9, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 0, 9, 9, 9),
		moves("turn", model.Rotation, model.Linear, []float32{0, 3}, 0, 0, 0, 1, 0, 0, -half, -half),
	)
	for _, c := range []struct {
		name string
		time float32
		want math32.Vector3
	}{
		{"linear", 0, v3(0, 0, 0)}, {"linear", 1.5, v3(1, 0.5, 0)}, {"linear", 7, v3(4, 2, 0)},
		{"step", 2.9, v3(0, 0, 0)}, {"step", 3, v3(4, 2, 0)}, {"cubic", 2.5, v3(15.625, 0, 0)},
	} {
		play(c.name, PlayOptions{}).Time = c.time
		wantNear(t, c.name, limb.WorldPosition(), c.want)
	}
	play("turn", PlayOptions{}).Time = 1 // The short way, at even speed: 30 degrees.
	wantNear(t, "the turned axis", limb.World().MulDirection(v3(1, 0, 0)), v3(math32.Sqrt(0.75), 0.5, 0))
	wantNear(t, "the place that no animation moves any more", limb.WorldPosition(), v3(0, 0, 8))
}

func TestLoopsFadesAndLayers(t *testing.T) {
	s, top, limb, play := puppet(t,
		moves("walk", model.Position, model.Linear, []float32{0, 4}, 0, 0, 0, 4, 0, 0),
		moves("rise", model.Position, model.Linear, []float32{0}, 0, 10, 0),
		moves("grow", model.Scale, model.Linear, []float32{0}, 3, 3, 3),
	)
	after := func(seconds float32, want math32.Vector3) {
		t.Helper()
		s.Advance(seconds)
		wantNear(t, "the position", limb.WorldPosition(), want)
	}
	walk := play("walk", PlayOptions{Loop: true})
	after(5, v3(1, 0, 0))
	rise := play("rise", PlayOptions{Fade: 2})
	after(0.5, v3(1.5*0.75, 2.5, 0))
	after(2, v3(0, 10, 0))
	if walk.Done() || !rise.Done() || len(top.extra.animator.playing) != 1 {
		t.Error("the faded animation is still there, or Done is wrong")
	}
	play("grow", PlayOptions{Layer: 1})
	after(1, v3(0, 10, 0))
	wantNear(t, "the scale", limb.Scale(), v3(3, 3, 3))
	top.Stop(2)
	after(1, v3(0, 5, 4))
	wantNear(t, "the scale", limb.Scale(), v3(2, 2, 2))
	after(1, v3(0, 0, 8))
	limb.Move(v3(1, 0, 0)) // The node is the game's again.
	after(1, v3(1, 0, 8))
	if _, err := top.Play("run", PlayOptions{}); err == nil {
		t.Error("an unknown animation played")
	}
}

func TestStoppingOneLayer(t *testing.T) {
	s, top, limb, play := puppet(t,
		moves("low", model.Position, model.Linear, []float32{0}, 2, 0, 0),
		moves("high", model.Position, model.Linear, []float32{0}, 6, 0, 0),
	)
	replaced := play("high", PlayOptions{})
	low, high := play("low", PlayOptions{}), play("high", PlayOptions{Layer: 1})
	if top.Playing(0) != low || top.Playing(1) != high || top.Playing(2) != nil || limb.Playing(0) != nil || low.Name() != "low" {
		t.Error("Playing or Name is wrong")
	}
	replaced.Stop(0)
	high.Stop(2)
	if top.Playing(0) != low || top.Playing(1) != nil {
		t.Error("the wrong layer stopped")
	}
	s.Advance(0.5)
	wantNear(t, "a quarter of the way back", limb.Position(), v3(5, 0, 0))
	s.Advance(2)
	wantNear(t, "the lower layer", limb.Position(), v3(2, 0, 0))
}

func TestAGameAdjustsThePoseAfterAdvance(t *testing.T) {
	s, _, limb, play := puppet(t, moves("walk", model.Position, model.Linear, []float32{0, 4}, 0, 0, 0, 4, 0, 0))
	play("walk", PlayOptions{})
	for _, x := range []float32{1, 2} {
		s.Advance(1)
		limb.Move(v3(0, 1, 0))
		wantNear(t, "the adjusted position", limb.WorldPosition(), v3(x, 1, 0))
	}
}
