package main

import (
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// level is what the yard's model says by the names of its nodes, so it can be edited in any 3D program.
type level struct {
	node   *scene.Node
	start  math32.Vector3
	coins  []math32.Vector3
	floor  math32.Box3
	solids []math32.Box3
}

func readLevel(yard *scene.Node) level {
	l := level{node: yard}
	for node := range yard.All() {
		switch node.Name() {
		case "start":
			l.start = node.WorldPosition()
		case "coin":
			l.coins = append(l.coins, node.WorldPosition())
		case "floor":
			l.floor = node.Bounds()
		case "solid":
			l.solids = append(l.solids, node.Bounds())
		}
	}
	return l
}

// blocks reports whether a box is in a solid, or off the floor.
func (l *level) blocks(b math32.Box3) bool {
	for _, solid := range l.solids {
		if !solid.Intersect(b).IsEmpty() {
			return true
		}
	}
	return b.Min.X < l.floor.Min.X || b.Max.X > l.floor.Max.X || b.Min.Z < l.floor.Min.Z || b.Max.Z > l.floor.Max.Z
}

// ground returns the height on which a box would land.
func (l *level) ground(b math32.Box3) float32 {
	height := l.floor.Max.Y
	b.Min.Y = height
	for _, solid := range l.solids {
		if !solid.Intersect(b).IsEmpty() {
			height = max(height, solid.Max.Y)
		}
	}
	return height
}
