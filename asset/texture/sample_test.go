package texture_test

import (
	"math/rand/v2"
	"testing"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// coordinates returns a texture in which each texel holds its x and y.
func coordinates(width, height int) *texture.Texture {
	return paint(texture.RGBA32F, width, height, func(x, y int) math32.Color4 { return math32.RGBA(float32(x), float32(y), 0, 1) })
}

func TestWrapModes(t *testing.T) {
	tex, border := coordinates(10, 10), math32.RGBA(7, 7, 7, 7)
	uv := math32.Vec2(-0.15, 1.35)
	for _, test := range []struct {
		u, v texture.Wrap
		want math32.Color4
	}{
		{texture.Repeat, texture.Repeat, math32.RGBA(8, 3, 0, 1)}, // A torus.
		{texture.Repeat, texture.Clamp, math32.RGBA(8, 9, 0, 1)},  // A cylinder.
		{texture.Mirror, texture.Mirror, math32.RGBA(1, 6, 0, 1)},
		{texture.Clamp, texture.Border, border},
	} {
		near(t, "a sample", texture.Sampler{WrapU: test.u, WrapV: test.v, BorderColor: border}.Sample(tex, uv, 0), test.want, 1e-5)
	}
	random, s := noise(texture.RGBA8, 7, 5), texture.Sampler{}
	near(t, "repeat at (-0.1, 1.5)", s.Sample(random, math32.Vec2(-0.1, 1.5), 0), s.Sample(random, math32.Vec2(0.9, 0.5), 0), 1e-5)
}

func TestFilters(t *testing.T) {
	tex := coordinates(8, 1)
	nearest := texture.Sampler{WrapU: texture.Clamp, Mag: texture.Nearest}
	for u, want := range map[float32]float32{0: 0, 0.124: 0, 0.125: 1, 0.6: 4, 1: 7} {
		near(t, "nearest", nearest.Sample(tex, math32.Vec2(u, 0.5), 0), math32.RGBA(want, 0, 0, 1), 0)
	}
	near(t, "bilinear, at Nu - ½", texture.Sampler{}.Sample(tex, math32.Vec2(0.4, 0.5), 0), math32.RGBA(2.7, 0, 0, 1), 1e-6)
	// Catmull-Rom splines reproduce parabolas.
	parabola := paint(texture.R32F, 8, 8, func(x, y int) math32.Color4 { return grey(float32(x*x + y*y)) })
	near(t, "bicubic", texture.Sampler{Mag: texture.Bicubic}.Sample(parabola, math32.Vec2(0.4, 0.6), 0), math32.RGBA(2.7*2.7+4.3*4.3, 0, 0, 1), 1e-4)
}

func TestLevelsOfDetail(t *testing.T) {
	tex := &texture.Texture{Format: texture.R8, Width: 4, Height: 1, Levels: [][]byte{{0, 0, 0, 0}, {51, 51}, {255}}}
	for _, test := range []struct {
		mip       texture.MipMode
		lod, want float32
	}{
		{texture.MipLinear, -1, 0}, {texture.MipLinear, 1.25, 0.4}, {texture.MipLinear, 9, 1},
		{texture.MipNearest, 1.5, 0.2}, {texture.MipNearest, 1.51, 1}, {texture.MipNone, 2, 0},
	} {
		near(t, "a sample", texture.Sampler{Mip: test.mip}.Sample(tex, math32.Vector2{}, test.lod), math32.Color4{R: test.want, A: 1}, 1e-6)
	}
}

func TestAnisotropyKeepsStripesAlongTheFootprint(t *testing.T) {
	stripes := withMips(paint(texture.R32F, 64, 64, func(_, y int) math32.Color4 { return grey(float32(y % 2)) }), texture.MipOptions{})
	for anisotropy, want := range map[int]float32{0: 0.5, 8: 1, 16: 1} {
		got := texture.Sampler{Anisotropy: anisotropy}.SampleGrad(stripes, math32.Vec2(0.5, 1.5/64), math32.Vec2(0, 1.0/64), math32.Vec2(8.0/64, 0))
		near(t, "a white stripe", got, math32.Color4{R: want, A: 1}, 1e-6)
	}
}

func TestVolumes(t *testing.T) {
	tex := &texture.Texture{Format: texture.R8, Width: 1, Height: 1, Depth: 2, Levels: [][]byte{{51, 255}}}
	for wrap, want := range map[texture.Wrap]float32{texture.Repeat: 0.8, texture.Clamp: 1, texture.Border: 0.75} {
		near(t, "a sample", texture.Sampler{WrapW: wrap}.SampleVolume(tex, math32.Vec3(0.5, 0.5, 0.875), 0), math32.Color4{R: want, A: 1}, 1e-6)
	}
}

func TestCubeFaces(t *testing.T) {
	if face, uv := texture.CubeFace(math32.Vec3(-0.2, 0.5, -0.84)); face != 5 || uv.Distance(math32.Vec2(0.5+0.1/0.84, 0.5-0.25/0.84)) > 1e-6 {
		t.Errorf("got face %d at %v, want -Z", face, uv)
	}
	// The top left corners, from the table in Vulkan's specification.
	for face, want := range []math32.Vector3{{X: 1, Y: 1, Z: 1}, {X: -1, Y: 1, Z: -1}, {X: -1, Y: 1, Z: -1}, {X: -1, Y: -1, Z: 1}, {X: -1, Y: 1, Z: 1}, {X: 1, Y: 1, Z: -1}} {
		if got := texture.CubeDirection(face, math32.Vector2{}); got.Distance(want.Normalize()) > 1e-6 {
			t.Errorf("face %d starts at %v", face, got)
		}
		if back, uv := texture.CubeFace(texture.CubeDirection(face, math32.Vec2(0.2, 0.7))); back != face || uv.Distance(math32.Vec2(0.2, 0.7)) > 1e-6 {
			t.Errorf("face %d comes back as %d at %v", face, back, uv)
		}
	}
}

func TestCubesHaveNoSeamAtAnyLevel(t *testing.T) {
	cube := imagetest.Noise(texture.Texture{Format: texture.RGBA8, Width: 5, Height: 5, Cube: true}, 3)
	for face := range 6 {
		for along := float32(0); along <= 1; along += 1.0 / 16 {
			const step = 1e-5
			for _, pair := range [][2]math32.Vector2{
				{{X: along, Y: -step}, {X: along, Y: step}}, {{X: along, Y: 1 + step}, {X: along, Y: 1 - step}},
				{{X: -step, Y: along}, {X: step, Y: along}}, {{X: 1 + step, Y: along}, {X: 1 - step, Y: along}},
			} {
				for lod := range 3 {
					sample := func(uv math32.Vector2) math32.Color4 {
						return texture.Sampler{}.SampleCube(cube, texture.CubeDirection(face, uv), float32(lod))
					}
					near(t, "a sample over the edge", sample(pair[0]), sample(pair[1]), 1e-3)
				}
			}
		}
	}
}

func TestAreasAgreeWithManySamples(t *testing.T) {
	tex := noise(texture.RGBA8SRGB, 5, 4)
	table, random := imagetest.Must(texture.NewAreaTable(tex, texture.KindData)), rand.New(rand.NewPCG(1, 2))
	const grid = 40 // Corners lie on it, and so do the edges of texels.
	for round := range 64 {
		s := texture.Sampler{WrapU: texture.Wrap(round % 4), WrapV: texture.Wrap(round / 4 % 4), Mag: texture.Nearest, BorderColor: grey(0.3)}
		left, top, width, height := random.IntN(160)-100, random.IntN(160)-100, random.IntN(90)+1, random.IntN(90)+1
		at := func(x, y int, offset float32) math32.Vector2 {
			return math32.Vec2(float32(left+x)+offset, float32(top+y)+offset).Scale(1.0 / grid)
		}
		var want math32.Color4
		for i := range width * height {
			want = want.Add(s.Sample(tex, at(i%width, i/width, 0.5), 0).Scale(1 / float32(width*height)))
		}
		near(t, "an area", s.SampleArea(table, at(width, 0, 0), at(0, height, 0), at(0, 0, 0)), want, 2e-4)
	}
	near(t, "a point", texture.Sampler{}.SampleArea(table, math32.Vec2(0.5, 0.3)), tex.At(0, 0, 2, 1), 1e-6)
}

func BenchmarkSample(b *testing.B) {
	t := imagetest.Noise(texture.Texture{Format: texture.RGBA8SRGB, Width: 64, Height: 64}, 1)
	for name, filter := range map[string]texture.Filter{"bilinear": texture.Bilinear, "bicubic": texture.Bicubic} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				texture.Sampler{Mag: filter}.Sample(t, math32.Vec2(0.3, 0.6), 0)
			}
		})
	}
}
