package main

import (
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// pose is how far the hips rise, and each joint's angles. X swings a limb back,
// Y turns it to the left, and Z swings it to the left.
type pose struct {
	rise  float32
	turns [joints]math32.Vector3
}

// cycle samples a move, whose phase goes once around the circle, as key frames.
func cycle(name string, seconds float32, move func(phase float32) pose) model.Animation {
	const keys = 16
	channels := make([]model.Channel, joints+1)
	for joint := range joints {
		channels[joint] = model.Channel{Node: joint, Property: model.Rotation}
	}
	channels[joints] = model.Channel{Node: hips, Property: model.Position}
	for key := range keys + 1 {
		share := float32(key) / keys
		add := func(c *model.Channel, values ...float32) {
			c.Times, c.Values = append(c.Times, share*seconds), append(c.Values, values...)
		}
		p := move(2 * math32.Pi * share)
		for joint, turn := range p.turns {
			q := math32.AxisAngle(yAxis, turn.Y).Mul(math32.AxisAngle(zAxis, turn.Z)).Mul(math32.AxisAngle(xAxis, turn.X))
			add(&channels[joint], q.X, q.Y, q.Z, q.W)
		}
		add(&channels[joints], 0, skeleton[hips].at.Y+p.rise, 0)
	}
	return model.Animation{Name: name, Channels: channels}
}

// sides has the signs of the left and the right.
var sides = [2]float32{1, -1}

func idle(phase float32) (p pose) {
	breath := math32.Sin(2 * phase)
	p.turns[chest].X, p.turns[aerial].Z = 0.04*breath, 0.15*math32.Sin(3*phase)
	p.turns[head] = v3(-0.04*breath, 0.45*math32.Sin(phase), 0)
	for i, side := range sides {
		p.turns[shoulder+i].Z, p.turns[elbow+i].X = side*(0.2+0.05*breath), -0.3
	}
	return p
}

func run(phase float32) (p pose) {
	swing := math32.Sin(phase)
	p.rise = 0.01 - 0.035*math32.Cos(2*phase)
	p.turns[chest], p.turns[head] = v3(0.2, -0.2*swing, 0), v3(-0.14, 0.16*swing, 0)
	p.turns[aerial].X = -0.4 + 0.25*math32.Sin(2*phase)
	for i, side := range sides {
		p.turns[thigh+i].X = 0.85*side*swing - 0.25
		p.turns[knee+i].X = 0.8 - 0.7*side*math32.Cos(phase+0.6)
		p.turns[shoulder+i], p.turns[elbow+i].X = v3(-0.9*side*swing, 0, 0.2*side), -1.1
	}
	return p
}

func jump(phase float32) (p pose) {
	p.turns[aerial].X = -0.5
	for i, side := range sides {
		p.turns[thigh+i].X, p.turns[knee+i].X = 0.55*side-0.35, 0.9
		p.turns[shoulder+i].Z, p.turns[elbow+i].Z = side*(1.3+0.25*math32.Sin(phase)), 0.5*side
	}
	return p
}

func cheer(phase float32) (p pose) {
	hop, wave := math32.Sin(phase/2), math32.Sin(phase)
	p.rise, p.turns[head], p.turns[aerial].Z = 0.3*hop, v3(-0.2, 0, 0.12*wave), 0.4*wave
	for i, side := range sides {
		p.turns[thigh+i], p.turns[knee+i].X = v3(-0.3*hop, 0, 0.2*side*hop), 0.9*hop
		p.turns[shoulder+i].Z, p.turns[elbow+i].Z = side*(1.7+0.4*hop), 0.5*side
	}
	return p
}
