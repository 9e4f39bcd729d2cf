// Command pass adds two passes to a frame: fog, as a passes.Effect, and
// fireflies, as a passes.Pass that draws for itself. F switches the fog.
package main

import (
	"errors"
	"log"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/engine/window"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/passes"
	"github.com/relief/relief/scene"
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

// colonnade returns two rows of columns by moonlight.
func colonnade() *scene.Scene {
	world := scene.New()
	world.Background = &math32.Color4{A: 1}
	world.EnvironmentIntensity, world.Sun.Intensity, world.Sun.Color = 0.15, 0.6, math32.RGB(0.6, 0.75, 1)
	world.AddMesh(mesh.Plane{Width: 80}.Mesh(), nil)
	column := mesh.Cylinder{Radius: 0.3, Height: 4}.Mesh()
	for i := range 20 {
		world.AddMesh(column, nil).SetPosition(math32.Vec3(float32(i%2*4-2), 2, float32(2-i/2*3)))
	}
	return world
}

func run() (err error) {
	fog, err := newFog(math32.RGB(0.05, 0.08, 0.14), 0.1)
	if err != nil {
		return err
	}
	swarm, err := newFireflies(150)
	if err != nil {
		return err
	}
	win, err := window.Open(window.Options{Title: "Custom passes (F switches the fog)"})
	if err != nil {
		return err
	}
	defer win.Close()
	r, err := engine.New(engine.Options{Surface: win})
	if err != nil {
		return err
	}
	r.AddPass(passes.InScene, swarm)
	removeFog := r.AddPass(passes.BeforeToneMap, fog)

	world, camera := colonnade(), scene.Camera{Eye: math32.Vec3(0.6, 1.6, 7), Target: math32.Vec3(0, 1.4, 0)}
	for time := float32(0); err == nil && win.Poll(); time += win.Delta() {
		if win.KeyPressed(window.KeyF) && removeFog != nil {
			removeFog()
			removeFog = nil
		} else if win.KeyPressed(window.KeyF) {
			removeFog = r.AddPass(passes.BeforeToneMap, fog)
		}
		swarm.fly(time)
		err = r.Draw(world, camera)
	}
	return errors.Join(err, r.Close())
}
