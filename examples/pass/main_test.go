package main

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/examples/internal/exampletest"
	"github.com/relief/relief/internal/xtest"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/passes"
	"github.com/relief/relief/scene"
)

func TestFogFollowsBeersLawAndFirefliesHideBehindThings(t *testing.T) {
	r := exampletest.Renderer(t)
	r.Settings = engine.Settings{ToneMap: engine.ToneNone, NoAmbientOcclusion: true}
	world, red := scene.New(), model.NewMaterial()
	world.Background, world.Sun = &math32.Color4{A: 1}, scene.Sun{}
	red.BaseColor, red.Unlit = math32.RGBA(1, 0, 0, 1), true
	world.AddMesh(mesh.Cube{}.Mesh(), red).SetPosition(math32.Vec3(0, 0, -0.5))
	camera := scene.Camera{Eye: math32.Vec3(0, 0, 3)}

	hidden, inFront, beside := math32.Vec3(0, 0, -2), math32.Vec3(0.3, 0.3, 0.5), math32.Vec3(-1.5, -0.5, -1)
	swarm, err := newFireflies(0)
	exampletest.Must(t, err)
	swarm.places = []math32.Vector3{hidden, inFront, beside}
	fog, err := newFog(math32.RGB(0, 0, 1), 0.1)
	exampletest.Must(t, err)
	r.AddPass(passes.InScene, swarm)
	r.AddPass(passes.BeforeToneMap, fog)
	picture := exampletest.Shoot(t, r, world, camera)
	at := func(point math32.Vector3) color.RGBA {
		pixel, _ := camera.Project(point, exampletest.Width, exampletest.Height)
		return picture.RGBAAt(int(pixel.X), int(pixel.Y))
	}

	near := func(got uint8, want float64) bool {
		return math.Abs(float64(math32.SRGBToLinear(float32(got)/255))-want) < 0.01
	}
	for point, distance := range map[math32.Vector3]float64{hidden: 3, {X: 1.5}: 22} {
		left := math.Exp(-0.1 * distance)
		if c := at(point); !near(c.B, 1-left) || c.G != 0 || point == hidden && !near(c.R, left) {
			t.Errorf("through %g m of fog: got %v, with %.2f of the surface left", distance, c, left)
		}
	}
	if at(inFront).G < 250 || at(beside).G < 150 {
		t.Errorf("the fireflies in sight are %v and %v", at(inFront), at(beside))
	}
}

func TestTheProgram(t *testing.T) {
	program, win := exampletest.Play(t, xtest.Build(t, "./examples/pass"), "Custom passes")
	shows := func(foggy bool) func(*image.RGBA) bool {
		return func(now *image.RGBA) bool {
			flies := exampletest.Share(now, now.Rect, func(c color.RGBA) bool { return c.G > 150 && c.B < c.G-20 })
			return flies > 0.001 && (now.RGBAAt(now.Rect.Dx()/2, 0).B > 50) == foggy
		}
	}
	win.WaitFor("fireflies in fog", shows(true))
	win.Key("f")
	win.WaitFor("a clear night", shows(false))
	win.Key("f")
	win.WaitFor("fog again", shows(true))
	win.Close()
	program.Wait()
}
