package main

import (
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

var up = math32.Vec3(0, 1, 0)

// game is all the state of play. It knows no window and no renderer.
type game struct {
	world  *scene.Scene
	level  level
	player player
	coins  coins
	camera camera
	// clock runs from the first move to the last coin. best is 0 until a round is won.
	clock, best float32
}

func newGame(models assets) *game {
	world := scene.New()
	world.Sun = scene.Sun{Direction: math32.Vec3(-0.7, 0.65, 0.2), Color: math32.Hex(0xffe6c4), Intensity: 5, Radius: 0.005}
	world.EnvironmentIntensity = 0.7
	g := &game{world: world, level: readLevel(world.Add(models.yard))}
	g.player.node = world.Add(models.robot)
	g.coins = coins{model: models.coin, group: world.AddGroup("coins")}
	g.restart()
	return g
}

func (g *game) restart() {
	g.player = player{node: g.player.node, position: g.level.start, facing: math32.AxisAngle(up, math32.Pi)}
	g.coins.scatter(g.level.coins)
	g.camera, g.clock = camera{focus: g.level.start}, 0
}

func (g *game) score() int { return len(g.level.coins) - len(g.coins.left) }

func (g *game) won() bool { return len(g.coins.left) == 0 }

// update plays some seconds, in steps short enough that nothing passes through anything.
func (g *game) update(c controls, seconds float32) error {
	if c.restart {
		g.restart()
	}
	if c.jump {
		g.player.wantsJump = grace
	}
	direction := g.camera.turn().Rotate(math32.Vec3(c.move.X, 0, -c.move.Y))
	steps := 1 + int(seconds*120)
	step := seconds / float32(steps)
	for range steps {
		if !g.won() && (g.clock > 0 || direction != math32.Vector3{}) {
			g.clock += step
		}
		g.player.step(direction, &g.level, step)
		g.coins.step(g.player.box(), step)
	}
	if g.won() && (g.best == 0 || g.clock < g.best) {
		g.best = g.clock
	}
	g.camera.follow(g.player.position, c.look, g.level.node, seconds)
	err := g.player.show(g.won())
	g.world.Advance(seconds)
	return err
}

// ease returns how far to go toward a goal in some seconds, so that the rate is the same however long the frames are.
func ease(rate, seconds float32) float32 { return 1 - math32.Exp(-rate*seconds) }
