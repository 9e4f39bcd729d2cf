package main

import (
	"os"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/internal/showcase"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// makeSources writes the files that the page starts from.
func (s *studio) makeSources() {
	stones := showcase.Stones(1024, 1)
	brick, brickHeights := bricks()
	images := map[string]*texture.Texture{
		"card.png": card(), "checker.png": checker(), "leaf.png": leaf(), "label.png": label(), "net.png": net(), "thorns.png": thorns(),
		"bricks.png": brick, "bricks-height.png": brickHeights,
		"stones.png": stones.BaseColorMap.Texture, "stones-height.png": stones.Relief.HeightMap.Texture,
		"court.hdr": s.court(),
	}
	s.check(os.MkdirAll(s.path("faces"), 0o777))
	for i, name := range []string{"right", "left", "top", "bottom", "front", "back"} {
		images["faces/"+name+".png"] = face(name, i)
	}
	for name, t := range images {
		s.save(name, t)
		s.isSource[name] = true
	}
	for name, m := range map[string]*model.Model{"vase.glb": vase(), "knot.glb": knot(), "temple.glb": temple()} {
		s.check(asset.SaveModel(s.ctx, s.path(name), m, asset.SaveOptions{}))
	}
}

// court returns a panorama of the showcase from among its arches, with the sun in it.
func (s *studio) court() *texture.Texture {
	const side, stops = 512, 2
	world, eye := showcase.New(), math32.Vec3(0.6, 1.2, 2.6)
	// The views are drawn darker than they are, since a picture ends at white.
	settings := engine.Settings{Exposure: -stops, ToneMap: engine.ToneNone, NoAmbientOcclusion: true}
	target, faces := texture.New(texture.RGBA16F, side, side), make([]*texture.Texture, 6)
	for i := range faces {
		forward, top := texture.CubeDirection(i, math32.Vec2(0.5, 0.5)), texture.CubeDirection(i, math32.Vec2(0.5, 0))
		camera := scene.Camera{Eye: eye, Target: eye.Add(forward), Up: top, FOV: math32.Pi / 2}
		s.check(s.renderer.DrawViews(engine.View{Scene: world, Camera: camera, Target: target, Settings: &settings}))
		view, err := s.renderer.ReadTarget(target)
		if !s.check(err) {
			return nil
		}
		// A cube's faces are seen from outside.
		faces[i] = painted(texture.RGBA16F, side, side, func(x, y float32) math32.Color4 {
			return view.At(0, 0, int(side-x), int(y)).RGB().Scale(1 << stops).WithAlpha(1)
		})
	}
	cube, err := texture.Stack(faces...)
	if !s.check(err) {
		return nil
	}
	cube.Cube, cube.Layers = true, 0
	sun := env.Light{Direction: world.Sun.Direction.Normalize(), Irradiance: world.Sun.Color.Scale(world.Sun.Intensity), Radius: 0.015}
	if cube, err = (&env.Environment{Cube: cube, Lights: []env.Light{sun}}).Radiance(s.ctx); !s.check(err) {
		return nil
	}
	panorama, err := env.Convert(s.ctx, cube, env.Panorama, env.ConvertOptions{})
	s.check(err)
	return panorama
}
