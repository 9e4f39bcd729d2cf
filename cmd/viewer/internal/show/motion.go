package show

import (
	"fmt"
	"math"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/scene"
)

// NoAnimation is the name that leaves a model at rest.
const NoAnimation = "none"

func (b *subject) animationNames() (names []string) {
	for _, animation := range b.model.Animations {
		names = append(names, animation.Name)
	}
	return names
}

// play starts an animation by its index. With none, it starts those that go together.
func (b *subject) play(index int) {
	b.node.Stop(0)
	b.animation, b.playbacks, b.box = index, nil, nil
	var indices []int
	if index == none {
		indices = together(b.model.Animations)
	} else if index != atRest {
		indices = []int{index}
	}
	for layer, i := range indices {
		if playback, err := b.node.PlayIndex(i, scene.PlayOptions{Loop: true, Layer: layer}); err == nil { // Else the model is not valid, as drawing it will say.
			b.playbacks = append(b.playbacks, playback)
		}
	}
	b.pose(b.time)
}

// together returns the first animation, and each later one that moves nothing that those before it do.
func together(animations []model.Animation) (indices []int) {
	type track struct {
		node     int
		property model.Property
	}
	moved := map[track]bool{}
	for i, animation := range animations {
		if slices.ContainsFunc(animation.Channels, func(c model.Channel) bool { return moved[track{c.Node, c.Property}] }) {
			continue
		}
		indices = append(indices, i)
		for _, c := range animation.Channels {
			moved[track{c.Node, c.Property}] = true
		}
	}
	return indices
}

// makeDeformers fits the deformers to the model at rest. Their amounts are set with each pose.
func (b *subject) makeDeformers() {
	if !b.deform.Any() {
		return
	}
	box := b.node.Bounds()
	half := box.Size().Dot(b.deform.Axis.Abs()) / 2
	if box.IsEmpty() || half == 0 {
		return
	}
	for kind, amount := range b.deform.amounts() {
		if amount != 0 {
			b.deformers = append(b.deformers, mesh.Deformer{
				Kind: mesh.DeformerKind(kind), Origin: box.Center().Sub(b.deform.Axis.Scale(half)), Axis: b.deform.Axis, To: 2 * half,
			})
		}
	}
}

func (o DeformOptions) amounts() [3]float32 {
	return [...]float32{mesh.Taper: o.Taper, mesh.Twist: o.Twist, mesh.Bend: o.Bend}
}

// pose puts the animations and the deformers at a time.
func (b *subject) pose(time float64) {
	b.time = time
	for _, playback := range b.playbacks {
		if duration := float64(playback.Duration()); duration > 0 {
			playback.Time = float32(math.Mod(time, duration))
		}
	}
	if len(b.deformers) > 0 {
		swing := float32(1)
		if b.deform.Period > 0 {
			swing = float32(math.Cos(2 * math.Pi * time / float64(b.deform.Period)))
		}
		for i := range b.deformers {
			d := &b.deformers[i]
			if d.Amount = swing * b.deform.amounts()[d.Kind]; d.Kind == mesh.Taper {
				d.Amount = max(d.Amount, -1)
			}
		}
		_ = b.deformed.SetDeformers(b.deformers...) // They have a length, and finite amounts.
	}
	b.refreshProbes()
}

// duration returns the length of the longest movement, and 0 if there is none.
func (b *subject) duration() (seconds float32) {
	if len(b.deformers) > 0 {
		seconds = b.deform.Period
	}
	for _, playback := range b.playbacks {
		seconds = max(seconds, playback.Duration())
	}
	return seconds
}

// Moving reports whether the picture changes as time passes.
func (s *Show) Moving() bool {
	return !s.flat && s.View != UVLayout && !s.paused && s.subject.duration() > 0
}

// Advance lets some seconds pass, forward or back.
func (s *Show) Advance(seconds float32) {
	s.time += float64(seconds)
	s.subject.pose(s.time)
	if s.subject.camera != none {
		s.rig.Refresh()
	}
}

const stillModel = "Nothing moves"

// TogglePause stops time, or lets it run again.
func (s *Show) TogglePause() string {
	if s.subject.duration() == 0 {
		return stillModel
	}
	if s.paused = !s.paused; s.paused {
		return s.Step(0)
	}
	return "Playing"
}

// Step pauses, and moves time by some seconds.
func (s *Show) Step(seconds float32) string {
	duration := float64(s.subject.duration())
	if duration == 0 {
		return stillModel
	}
	s.paused = true
	s.Advance(seconds)
	return fmt.Sprintf("Paused at %.2f of %.2f s", s.time-duration*math.Floor(s.time/duration), duration)
}

// NextAnimation goes through each animation alone, then none, then those that go together.
func (s *Show) NextAnimation() string {
	b := s.subject
	count := len(b.model.Animations)
	if count == 0 {
		return "The model has no animations"
	}
	next := b.animation + 1
	if next == 0 && len(b.playbacks) == 1 { // The first is playing alone already.
		next++
	}
	if next == count {
		next = atRest
	}
	s.time, s.paused, b.time = 0, false, 0
	b.play(next)
	switch {
	case next == atRest:
		return "At rest"
	case len(b.playbacks) > 1:
		return fmt.Sprintf("%d animations together", len(b.playbacks))
	}
	return "Animation " + numbered(max(next, 0), b.model.Animations[max(next, 0)].Name)
}
