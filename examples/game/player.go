package main

import (
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// In metres and seconds.
const (
	runSpeed  = 4.5
	jumpSpeed = 7.5
	gravity   = 20
	// kerb is the highest step that needs no jump.
	kerb = 0.3
	// grace is how early before landing, or how late after an edge, a jump still counts.
	grace = 0.12
)

type player struct {
	node               *scene.Node
	position, velocity math32.Vector3
	facing             math32.Quaternion
	// These count down from grace.
	wantsJump, footing float32
}

// box is the player's body, from the knees up.
func (p *player) box() math32.Box3 {
	return math32.Box3{Min: p.position.Add(math32.Vec3(-0.3, kerb, -0.3)), Max: p.position.Add(math32.Vec3(0.3, 1.4, 0.3))}
}

func (p *player) step(direction math32.Vector3, l *level, seconds float32) {
	goal := direction.Scale(runSpeed)
	goal.Y = p.velocity.Y
	p.velocity = p.velocity.Lerp(goal, ease(12, seconds))
	if direction != (math32.Vector3{}) {
		p.facing = p.facing.Slerp(math32.AxisAngle(up, math32.Atan2(direction.X, direction.Z)), ease(14, seconds))
	}
	// Each axis by itself, to slide along what is in the way.
	for _, along := range [...]math32.Vector3{{X: p.velocity.X}, {Z: p.velocity.Z}} {
		from := p.position
		if p.position = from.Add(along.Scale(seconds)); l.blocks(p.box()) {
			p.position, p.velocity = from, p.velocity.Sub(along)
		}
	}

	if p.wantsJump > 0 && p.footing > 0 {
		p.velocity.Y, p.wantsJump, p.footing = jumpSpeed, 0, 0
	}
	p.wantsJump, p.footing = p.wantsJump-seconds, p.footing-seconds
	ground := l.ground(p.box())
	p.velocity.Y -= gravity * seconds
	if p.position.Y += p.velocity.Y * seconds; p.position.Y <= ground && p.velocity.Y <= 0 {
		p.position.Y, p.velocity.Y, p.footing = ground, 0, grace
	}
}

// show puts the robot in its place, and fades to the animation that suits what it does.
func (p *player) show(won bool) (err error) {
	p.node.SetPosition(p.position)
	p.node.SetRotation(p.facing)
	name, speed := "idle", float32(1)
	switch pace := math32.Vec2(p.velocity.X, p.velocity.Z).Length() / runSpeed; {
	case p.footing <= 0 && p.velocity.Y != 0:
		name = "jump"
	case pace > 0.1:
		name, speed = "run", max(pace, 0.4)
	case won:
		name = "cheer"
	}
	playback := p.node.Playing(0)
	if playback == nil || playback.Name() != name {
		if playback, err = p.node.Play(name, scene.PlayOptions{Loop: true, Fade: 0.15}); err != nil {
			return err
		}
	}
	playback.Speed = speed
	return nil
}
