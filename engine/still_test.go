package engine_test

import (
	"math/rand/v2"
	"testing"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// Shifting the lens by whole pixels must only shift the picture. What else changes would shimmer in motion.
func TestAmbientOcclusionHoldsStill(t *testing.T) {
	g, random := newRig(t), rand.New(rand.NewPCG(5, 6))
	g.world.Environment = env.Uniform(grey(0.8))
	g.r.Settings = engine.Settings{ToneMap: engine.ToneNone, Samples: 1}
	g.world.AddMesh(mesh.Plane{Width: 30}.Mesh(), matte(grey(0.5)))
	for i := range 24 {
		shape, color := []*mesh.Mesh{unitCube, ball}[i%2], rgb(random.Float32(), random.Float32(), random.Float32())
		g.put(shape, matte(color), v3(float32(i%5)*3-6+random.Float32(), 0.5+0.5*float32(i%2), float32(i/5)*3-7))
	}
	for _, width := range []int{320, 768} { // The larger has occlusion at half size.
		height := width / 2
		g.must(g.r.Resize(width, height))
		const by = 2
		pair := func(occlusion bool) (before, after picture) {
			g.r.Settings.NoAmbientOcclusion, g.camera = !occlusion, scene.Camera{Eye: v3(5, 5, 10)}
			before = g.shoot()
			g.camera.Shift = v2(2*by/float32(width), 0)
			return before, g.shoot()
		}
		plainBefore, plainAfter := pair(false)
		before, after := pair(true)
		after.wantAll(2, func(x, y int) (math32.Color, bool) {
			// A rasteriser may round a few pixels of an outline the other way.
			return before.pixel(x+by, y), x+by < width && steps(plainBefore.pixel(x+by, y), plainAfter.pixel(x, y)) <= 1
		})
	}
}
