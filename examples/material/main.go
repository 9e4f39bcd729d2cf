// Command material shows a shader of a game's own, which Relief lights and
// shadows: a stone ball inlaid with bands of metal that glow.
package main

import (
	"context"
	_ "embed"
	"errors"
	"log"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/engine/window"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// The shader needs no include and no part of Relief to compile.
//
//go:generate glslc -O inlay.frag -o inlay.frag.spv
//go:embed inlay.frag.spv
var inlayShader []byte

var camera = scene.Camera{Eye: math32.Vec3(0, 0.6, 2.2)}

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func newInlay() (*model.Material, error) {
	noise := procedural.NewSolid(procedural.Fractal)
	noise.Scale, noise.Octaves = 3, 1
	waves, err := noise.Texture(context.Background(), procedural.Options{Width: 128, Format: texture.R16F, Tile: true})
	if err != nil {
		return nil, err
	}
	m := model.NewMaterial()
	m.BaseColor, m.Roughness = math32.RGBA(0.03, 0.06, 0.2, 1), 0.6
	m.Shader = &model.Shader{
		SPIRV:  inlayShader,
		Params: []math32.Vector4{math32.Vec4(1, 0.7, 0.3, 6), math32.Vec4(4, 0.3, 0.05, 2)},
		Maps:   []*model.Map{{Texture: waves}},
	}
	return m, nil
}

// newScene puts a ball on a floor, with a post whose shadow crosses it.
func newScene(material *model.Material) (world *scene.Scene, ball *scene.Node) {
	world = scene.New()
	world.AddMesh(mesh.Plane{Width: 6}.Mesh(), nil).SetPosition(math32.Vec3(0, -0.5, 0))
	world.AddMesh(mesh.Cylinder{Radius: 0.08, Height: 3}.Mesh(), nil).SetPosition(math32.Vec3(-0.8, 1, 0.9))
	return world, world.AddMesh(mesh.Sphere{}.Mesh(), material)
}

func run() (err error) {
	inlay, err := newInlay()
	if err != nil {
		return err
	}
	win, err := window.Open(window.Options{Title: "A custom material"})
	if err != nil {
		return err
	}
	defer win.Close()
	r, err := engine.New(engine.Options{Surface: win})
	if err != nil {
		return err
	}
	world, ball := newScene(inlay)
	for err == nil && win.Poll() {
		ball.Rotate(math32.Vec3(0, 1, 0), 0.3*win.Delta())
		world.Advance(win.Delta()) // This is the shader's time.
		err = r.Draw(world, camera)
	}
	return errors.Join(err, r.Close())
}
