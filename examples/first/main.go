// Command first shows a gold ring that spins above its shadow.
package main

import (
	"log"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/engine/window"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

func main() {
	win, err := window.Open(window.Options{Title: "First"})
	check(err)
	defer win.Close()
	r, err := engine.New(engine.Options{Surface: win})
	check(err)

	world := scene.New() // It comes with a sun and a sky.
	world.AddMesh(mesh.Plane{Width: 4}.Mesh(), nil).SetPosition(math32.Vec3(0, -0.6, 0))
	gold := model.NewMaterial()
	gold.BaseColor, gold.Metallic = math32.RGBA(1, 0.6, 0.2, 1), 1
	ring := world.AddMesh(mesh.Torus{}.Mesh(), gold)
	for win.Poll() {
		ring.Rotate(math32.Vec3(1, 1, 0), win.Delta())
		check(r.Draw(world, scene.Camera{Eye: math32.Vec3(0, 0.8, 2.5)}))
	}
	check(r.Close())
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
