package engine_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"log"
	"testing/fstest"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// files stands for an embed.FS.
var files fs.FS = fstest.MapFS{"assets/ship.obj": {Data: []byte("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")}}

func Example() {
	r, err := engine.New(engine.Options{Width: 160, Height: 90}) // With no Surface, it needs no display.
	check(err)
	world := scene.New()
	world.AddMesh(mesh.Torus{}.Mesh(), nil)
	check(r.Draw(world, scene.Camera{}))
	picture, err := r.Image()
	check(err)
	fmt.Println(picture.At(80, 45))
	check(r.Close())
}

func ExampleRenderer_Prepare() {
	r, err := engine.New(engine.Options{Width: 160, Height: 90})
	check(err)
	world, ctx := scene.New(), context.Background()

	loaded := make(chan *model.Model, 1)
	go func() {
		ship, err := asset.Loader{FS: files}.LoadModel(ctx, "assets/ship.obj")
		check(err)
		check(r.Prepare(ctx, ship))
		loaded <- ship
	}()
	for waiting := true; waiting; {
		select {
		case ship := <-loaded:
			world.Add(ship)
			waiting = false
		default:
		}
		check(r.Draw(world, scene.Camera{}))
	}
	check(r.Close())
}

func ExampleRenderer_DrawViews() {
	r, err := engine.New(engine.Options{Width: 160, Height: 90})
	check(err)
	world := scene.New()
	world.AddMesh(mesh.Torus{}.Mesh(), nil)

	width, height := r.Size()
	first, second := scene.Camera{Eye: math32.Vec3(0, 1, 2)}, scene.Camera{Eye: math32.Vec3(2, 1, 0)}
	above := scene.Camera{Eye: math32.Vec3(0, 10, 0), Up: math32.Vec3(0, 0, -1), Height: 2}
	minimap := texture.New(texture.RGBA8SRGB, 32, 32) // Make it once, and keep it.
	r.Overlay().Image(minimap, image.Rect(4, 4, 36, 36), engine.ImageStyle{})
	check(r.DrawViews(
		engine.View{Scene: world, Camera: first, Viewport: image.Rect(0, 0, width/2, height)},
		engine.View{Scene: world, Camera: second, Viewport: image.Rect(width/2, 0, width, height)},
		engine.View{Scene: world, Camera: above, Target: minimap},
	))
	check(r.Close())
}

func ExampleOverlay() {
	r, err := engine.New(engine.Options{Width: 160, Height: 90})
	check(err)

	o, style, at := r.Overlay(), engine.TextStyle{Size: 24, Color: math32.Hex(0xffc83c).WithAlpha(1)}, image.Pt(16, 16)
	panel := image.Rectangle{Min: at, Max: at.Add(o.Measure("Score: 12", style))}
	o.Fill(panel.Inset(-6), math32.RGBA(0, 0, 0, 0.7))
	o.Text("Score: 12", at, style)
	check(r.DrawViews()) // With no view, the overlay is the whole frame.
	check(r.Close())
}

func ExampleRenderer_Draw_errors() {
	options := engine.Options{Width: 160, Height: 90}
	r, err := engine.New(options)
	check(err)
	world, camera := scene.New(), scene.Camera{}
	world.AddMesh(&mesh.Mesh{Indices: []uint32{0, 1, 7}, Positions: make([]math32.Vector3, 3)}, nil)

	switch err := r.Draw(world, camera); {
	case errors.Is(err, engine.ErrLeftOut):
		log.Print(err)
	case err != nil: // Such as ErrDeviceLost and ErrOutOfMemory.
		log.Print(errors.Join(err, r.Close()))
		r, err = engine.New(options) // The scene needs no reloading.
		check(err)
	}
	check(r.Close())
}
