package main

import (
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// boom leads from what the camera looks at to its eye.
var boom = math32.Vec3(0, 1.8, 5.6)

// camera trails the player.
type camera struct {
	scene.Camera
	focus math32.Vector3
	angle float32
	// pulled is the share of the boom that is given up, to stay in front of things.
	pulled float32
}

func (c *camera) turn() math32.Quaternion { return math32.AxisAngle(up, c.angle) }

func (c *camera) follow(player math32.Vector3, look float32, obstacles *scene.Node, seconds float32) {
	c.angle -= 2.2 * look * seconds
	c.focus = c.focus.Lerp(player, ease(7, seconds))
	c.Target, c.FOV = c.focus.Add(up.Scale(1.2)), math32.Radians(50)
	back := c.turn().Rotate(boom)

	// It moves in at once, and out again gently.
	c.pulled *= 1 - ease(2, seconds)
	if hit, ok := obstacles.Pick(math32.Ray{Origin: player.Add(up.Scale(1.4)), Direction: back}); ok {
		c.pulled = max(c.pulled, min(1-0.9*hit.Distance/back.Length(), 0.7))
	}
	c.Eye = c.Target.Add(back.Scale(1 - c.pulled))
}
