package scene

import (
	"slices"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// animator poses one placed copy of a model.
type animator struct {
	model *model.Model
	nodes []*Node
	// playing is ordered by layer, and then by age.
	playing []*Playback
	stale   bool

	// tracks are the properties that the playbacks move; all else is left to
	// the game. A pose is their values one after another.
	tracks []track
	// slots gives the index in tracks, from 1, of each node's properties.
	slots                [][4]int
	rest                 []float32
	pose, below, sampled []float32
}

type track struct {
	node     *Node
	property model.Property
	from, to int
}

func (a *animator) findTracks() {
	if a.slots == nil {
		a.slots = make([][4]int, len(a.nodes))
	}
	for _, p := range a.playing {
		if p.animation == nil {
			continue
		}
		for _, channel := range p.animation.Channels {
			if slot := &a.slots[channel.Node][channel.Property]; *slot == 0 {
				from := len(a.rest)
				a.rest = a.appendRest(a.rest, channel.Node, channel.Property)
				a.tracks = append(a.tracks, track{a.nodes[channel.Node], channel.Property, from, len(a.rest)})
				*slot = len(a.tracks)
			}
		}
	}
}

func (a *animator) appendRest(values []float32, index int, property model.Property) []float32 {
	source := &a.model.Nodes[index]
	switch t := source.Transform; property {
	case model.Position:
		return append(values, t.Position.X, t.Position.Y, t.Position.Z)
	case model.Rotation:
		q := t.Rotation.Normalize()
		return append(values, q.X, q.Y, q.Z, q.W)
	case model.Scale:
		return append(values, t.Scale.X, t.Scale.Y, t.Scale.Z)
	}
	weights := a.nodes[index].Weights()
	clear(weights[copy(weights, source.Weights):])
	return append(values, weights...)
}

// apply poses the nodes, if anything has changed since it last did.
func (a *animator) apply() {
	for _, p := range a.playing {
		if now := p.position(); now != p.shown {
			p.shown, a.stale = now, true
		}
	}
	if !a.stale {
		return
	}
	a.stale = false
	a.blend()
	for _, t := range a.tracks {
		t.set(a.pose[t.from:t.to])
	}
	a.dropFinished()
}

// blend lays each playback over the pose so far. What a playback does not move
// comes from the layers below, so that it fades out what the last one moved.
func (a *animator) blend() {
	a.pose = append(a.pose[:0], a.rest...)
	for i, p := range a.playing {
		if i == 0 || a.playing[i-1].layer != p.layer {
			a.below = append(a.below[:0], a.pose...)
		}
		a.sampled = append(a.sampled[:0], a.below...)
		if p.animation != nil {
			for c := range p.animation.Channels {
				channel := &p.animation.Channels[c]
				t := &a.tracks[a.slots[channel.Node][channel.Property]-1]
				sample(channel, p.shown, a.sampled[t.from:t.to])
			}
		}
		if p.weight >= 1 {
			a.pose, a.sampled = a.sampled, a.pose
			continue
		}
		for _, t := range a.tracks {
			mix(t.property, a.pose[t.from:t.to], a.pose[t.from:t.to], a.sampled[t.from:t.to], p.weight)
		}
	}
}

// dropFinished forgets playbacks that a later one has fully replaced, and then
// the tracks that only they moved, which are at rest by now.
func (a *animator) dropFinished() {
	count := len(a.playing)
	for i := count - 1; i >= 0; i-- {
		if p := a.playing[i]; p.weight >= 1 {
			first := slices.IndexFunc(a.playing, func(q *Playback) bool { return q.layer == p.layer })
			if p.animation == nil {
				i++
			}
			a.playing, i = slices.Delete(a.playing, first, i), first
		}
	}
	if len(a.playing) != count {
		clear(a.slots)
		a.tracks, a.rest = a.tracks[:0], a.rest[:0]
		a.findTracks()
	}
}

func (t track) set(v []float32) {
	switch t.property {
	case model.Position:
		t.node.SetPosition(math32.Vec3(v[0], v[1], v[2]))
	case model.Rotation:
		t.node.SetRotation(quaternion(v))
	case model.Scale:
		t.node.SetScale(math32.Vec3(v[0], v[1], v[2]))
	case model.Weights:
		t.node.SetWeights(v...)
	}
}
