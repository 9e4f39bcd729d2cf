package scene_test

import (
	"fmt"
	"log"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

func Example() {
	world := scene.New()
	cart := world.AddGroup("cart")
	cart.AddMesh(mesh.Cube{}.Mesh(), nil)
	lamp := cart.AddLight(model.Light{Color: math32.Hex(0xffd8a0), Intensity: 5, Shadows: true})
	lamp.SetPosition(math32.Vec3(0, 1, 2))

	cart.Move(math32.Vec3(10, 0, 0)) // The lamp goes with it.
	cart.Rotate(math32.Vec3(0, 1, 0), math32.Radians(60))
	fmt.Printf("%.1f\n", lamp.WorldPosition())
	// Output: {11.7 1.0 1.0}
}

// liftModel stands for a model from a file. Its platform takes two seconds to go up 4 m.
func liftModel() *model.Model {
	m := model.New(mesh.Cube{}.Mesh(), nil)
	m.Nodes[0].Name = "platform"
	m.Animations = []model.Animation{{Name: "up", Channels: []model.Channel{
		{Property: model.Position, Times: []float32{0, 2}, Values: []float32{0, 0, 0, 0, 4, 0}},
	}}}
	return m
}

func ExampleNode_Play() {
	world := scene.New()
	lift := world.Add(liftModel())
	up, err := lift.Play("up", scene.PlayOptions{Loop: true, Fade: 0.2})
	if err != nil {
		log.Fatal(err)
	}
	up.Speed = 0.5
	world.Advance(1) // In a game: world.Advance(win.Delta()), for each frame.
	fmt.Println(lift.Playing(0).Name(), lift.Find("platform").Position())
	// Output: up {0 1 0}
}

func ExampleNode_SetMaterial() {
	world, paint := scene.New(), model.NewMaterial()
	crate := model.New(mesh.Cube{}.Mesh(), paint)
	plain, chosen := world.Add(crate), world.Add(crate)

	paint.Roughness = 0.2 // Both crates change.
	glowing := *paint
	glowing.Emissive = math32.RGB(1, 0.5, 0)
	chosen.SetMaterial(&glowing) // Only this one does.
	fmt.Println(plain.Parts()[0].Material.Emissive, chosen.Parts()[0].Material.Emissive)
	// Output: {0 0 0} {1 0.5 0}
}

func ExampleScene_Pick() {
	world := scene.New()
	crate := world.AddMesh(mesh.Cube{}.Mesh(), nil)
	camera := scene.Camera{Eye: math32.Vec3(0, 0, 5)}
	mouse, width, height := math32.Vec2(640, 360), 1280, 720

	if hit, ok := world.Pick(camera.Ray(mouse, width, height)); ok && crate.Contains(hit.Node) {
		fmt.Println(hit.Point, hit.Normal, hit.UV)
		world.Lines = append(world.Lines[:0], scene.Line{From: hit.Point, To: hit.Point.Add(hit.Normal), Color: math32.RGB(1, 0, 0)})
	}
	// Output: {0 0 0.5} {0 0 1} {0.5 0.5}
}
