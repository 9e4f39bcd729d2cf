package main

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// studio gives the examples a renderer and the files of the working folder. It
// keeps the first error, so that the page need not show a check on every line.
type studio struct {
	ctx      context.Context
	folder   string
	renderer *engine.Renderer
	// isSource holds the files that makeSources wrote.
	isSource map[string]bool
	err      error
}

func newStudio(ctx context.Context, folder string) (*studio, error) {
	r, err := engine.New(engine.Options{})
	return &studio{ctx: ctx, folder: folder, renderer: r, isSource: map[string]bool{}}, err
}

// check reports whether all has gone well so far.
func (s *studio) check(err error) bool {
	s.err = cmp.Or(s.err, err)
	return s.err == nil
}

func (s *studio) path(name string) string { return filepath.Join(s.folder, name) }

func (s *studio) texture(name string) *texture.Texture {
	t, err := asset.LoadTexture(s.path(name))
	if !s.check(err) {
		return texture.New(texture.RGBA8, 1, 1)
	}
	return t
}

func (s *studio) model(name string) *model.Model {
	m, err := asset.LoadModel(s.path(name))
	if !s.check(err) {
		return &model.Model{}
	}
	return m
}

func (s *studio) environment(name string) *env.Environment {
	e, err := asset.LoadEnvironment(s.path(name))
	s.check(err)
	return e
}

func (s *studio) save(name string, t *texture.Texture) {
	if s.err == nil {
		s.check(asset.SaveTexture(s.ctx, s.path(name), t, ktx2.Options{}))
	}
}

// paint writes a colour image from its colour at the middle of each pixel.
func (s *studio) paint(name string, width, height int, at func(x, y float32) math32.Color4) {
	s.save(name, painted(texture.RGBA8SRGB, width, height, at))
}

func painted(format texture.Format, width, height int, at func(x, y float32) math32.Color4) *texture.Texture {
	t := texture.New(format, width, height)
	for y := range height {
		for x := range width {
			t.Set(0, 0, x, y, at(float32(x)+0.5, float32(y)+0.5))
		}
	}
	return t
}

// shot draws a scene to a PNG file.
func (s *studio) shot(name string, width, height int, world *scene.Scene, camera scene.Camera) {
	if !s.check(s.renderer.Resize(width, height)) || !s.check(s.renderer.Draw(world, camera)) {
		return
	}
	if img, err := s.renderer.Image(); s.check(err) {
		s.save(name, texture.FromImage(img))
	}
}

// finish returns a plain material.
func finish(r, g, b, metallic, roughness float32) *model.Material {
	m := model.NewMaterial()
	m.BaseColor, m.Metallic, m.Roughness = math32.RGBA(r, g, b, 1), metallic, roughness
	return m
}
