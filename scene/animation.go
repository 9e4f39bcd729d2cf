package scene

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/relief/relief/asset/model"
)

// PlayOptions say how an animation starts. The zero value plays it once, at
// once, and holds its last pose.
type PlayOptions struct {
	// Loop starts the animation again whenever it ends.
	Loop bool
	// Fade is the seconds over which it takes over from what played before.
	Fade float32
	// Layer lets animations play together. Each replaces only the one on its
	// own layer, and where two move the same thing the higher layer wins.
	Layer int
}

// Playback is an animation that is playing. Its fields may be changed at any
// time, and the nodes follow at the next Scene.Advance or draw.
type Playback struct {
	// Time is the seconds since the animation's start.
	Time float32
	// Speed scales the passing of time: 1 at first, 0 to pause, negative to go back.
	Speed float32
	// Loop wraps Time around; otherwise the first and last poses hold.
	Loop bool

	animator *animator
	// animation is nil for a fade back to rest.
	animation *model.Animation
	duration  float32
	layer     int
	// weight rises to 1 over fade seconds.
	weight, fade float32
	// shown is the time that the nodes were last posed for.
	shown float32
}

// Name returns the animation's name.
func (p *Playback) Name() string { return p.animation.Name }

// Duration returns the animation's length in seconds.
func (p *Playback) Duration() float32 { return p.duration }

// Done reports whether an animation that does not loop has reached its end.
func (p *Playback) Done() bool {
	return !p.Loop && (p.Time >= p.duration && p.Speed >= 0 || p.Time <= 0 && p.Speed < 0)
}

// Stop ends the animation, unless another has replaced it. What it moved returns
// over fade seconds to the layers below, or to rest.
func (p *Playback) Stop(fade float32) {
	if p.animator.top(p.layer) == p {
		p.animator.start(&Playback{layer: p.layer, fade: fade})
	}
}

// position returns Time within the animation.
func (p *Playback) position() float32 {
	switch {
	case p.duration <= 0 || math.IsNaN(float64(p.Time)):
		return 0
	case !p.Loop || math.IsInf(float64(p.Time), 0):
		return min(max(p.Time, 0), p.duration)
	}
	return p.Time - p.duration*float32(math.Floor(float64(p.Time/p.duration)))
}

// Play starts one of the animations of the model that Add placed at n, by its
// name. The empty name plays the first. Scene.Advance moves it on. One that is
// playing already starts again: see Playing.
func (n *Node) Play(name string, options PlayOptions) (*Playback, error) {
	var names []string
	if n.extra != nil && n.extra.animator != nil {
		for i, animation := range n.extra.animator.model.Animations {
			if animation.Name == name || name == "" {
				return n.PlayIndex(i, options)
			}
			names = append(names, animation.Name)
		}
	}
	return nil, fmt.Errorf("%q has no animation %q; it has %q", n.name, name, names)
}

// PlayIndex is Play by index into the model's animations, which need not have names.
func (n *Node) PlayIndex(index int, options PlayOptions) (*Playback, error) {
	if n.extra == nil || n.extra.animator == nil || index < 0 || index >= len(n.extra.animator.model.Animations) {
		return nil, fmt.Errorf("%q has no animation number %d", n.name, index)
	}
	a := n.extra.animator
	animation := &a.model.Animations[index]
	p := &Playback{Speed: 1, Loop: options.Loop, animation: animation, duration: animation.Duration(), layer: options.Layer, fade: options.Fade}
	a.start(p)
	return p, nil
}

// Playing returns the animation that was last started on a layer of the model
// that Add placed at n. It returns nil if there is none, or that was stopped.
func (n *Node) Playing(layer int) *Playback {
	if n.extra == nil || n.extra.animator == nil {
		return nil
	}
	if p := n.extra.animator.top(layer); p != nil && p.animation != nil {
		return p
	}
	return nil
}

// Stop ends the animations on all layers of the model that Add placed at n. It
// returns to rest over fade seconds.
func (n *Node) Stop(fade float32) {
	if n.extra == nil || n.extra.animator == nil {
		return
	}
	a := n.extra.animator
	for _, p := range slices.CompactFunc(slices.Clone(a.playing), func(p, q *Playback) bool { return p.layer == q.layer }) {
		a.start(&Playback{layer: p.layer, fade: fade})
	}
}

// Advance moves all animations and fades, and the time that material shaders
// see, on by some seconds, and poses the animated nodes. A game may then adjust
// those, as to turn a head, until the next Advance.
func (s *Scene) Advance(seconds float32) {
	s.stage.Time += float64(seconds)
	for _, a := range s.animators {
		for _, p := range a.playing {
			p.Time += seconds * p.Speed
			p.Time = p.position()
			if p.weight < 1 && seconds > 0 {
				p.weight, a.stale = min(p.weight+seconds/p.fade, 1), true
			}
		}
		a.apply()
	}
}

// top returns the last playback that was started on a layer, or nil.
func (a *animator) top(layer int) *Playback {
	for _, p := range slices.Backward(a.playing) {
		if p.layer == layer {
			return p
		}
	}
	return nil
}

// start puts a playback on top of its layer.
func (a *animator) start(p *Playback) {
	if fades := p.fade > 0; !fades {
		p.weight = 1
	}
	p.animator, a.playing, a.stale = a, append(a.playing, p), true
	slices.SortStableFunc(a.playing, func(p, q *Playback) int { return cmp.Compare(p.layer, q.layer) })
	a.findTracks()
}
