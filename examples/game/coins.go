package main

import (
	"slices"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// coins are copies of one model, which the renderer draws together and frees by itself.
type coins struct {
	model  *model.Model
	group  *scene.Node
	left   []*scene.Node
	sparks []spark
}

// spark is a small coin that flies out of a collected one.
type spark struct {
	node     *scene.Node
	velocity math32.Vector3
	size     float32
}

func (c *coins) scatter(places []math32.Vector3) {
	for _, node := range c.group.Children() {
		node.Remove()
	}
	c.left, c.sparks = nil, nil
	for i, place := range places {
		c.left = append(c.left, c.add(place, 0.5*float32(i)))
	}
}

func (c *coins) add(place math32.Vector3, angle float32) *scene.Node {
	node := c.group.Add(c.model)
	node.SetPosition(place)
	node.Rotate(up, angle)
	return node
}

// step spins the coins, and collects those that the player touches.
func (c *coins) step(player math32.Box3, seconds float32) {
	c.left = slices.DeleteFunc(c.left, func(coin *scene.Node) bool {
		coin.Rotate(up, 2.5*seconds)
		touched := player.Grow(0.3).Contains(coin.Position())
		if touched {
			c.burst(coin.Position())
			coin.Remove()
		}
		return touched
	})
	for i := range c.sparks {
		s := &c.sparks[i]
		s.velocity.Y -= gravity / 2 * seconds
		s.node.Move(s.velocity.Scale(seconds))
		s.node.SetScale(math32.Vec3(s.size, s.size, s.size))
		if s.size -= 0.6 * seconds; s.size <= 0 {
			s.node.Remove()
		}
	}
	c.sparks = slices.DeleteFunc(c.sparks, func(s spark) bool { return s.size <= 0 })
}

func (c *coins) burst(place math32.Vector3) {
	const count = 9
	for i := range count {
		angle := 2 * math32.Pi * float32(i) / count
		c.sparks = append(c.sparks, spark{c.add(place, angle), math32.Vec3(1.8*math32.Sin(angle), 4, 1.8*math32.Cos(angle)), 0.4})
	}
}
