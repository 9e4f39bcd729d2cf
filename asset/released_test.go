package asset_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// The files in testdata/v1 were baked by the first release. Every later version
// must read them, so they are never made again: a new version of a format gets
// a folder of its own.

const released = "testdata/v1"

// releasedTexel is what level 0 of the released textures was painted with, in linear light.
func releasedTexel(x, y, image int) math32.Color4 {
	t := float32(x+2*y) / 32
	return math32.RGBA(0.1+0.5*t, 0.8-0.4*t, 0.2+0.1*float32(image), 1-0.25*t)
}

// checkReleased compares a texture that was baked from releasedTexel with that, in so many channels.
func checkReleased(t *testing.T, got *texture.Texture, channels int) {
	t.Helper()
	tolerance := float32(0.005)
	if got.Format.Compressed() {
		got, tolerance = imagetest.Must(bc.Decode(got)), 0.05
	}
	check := func(what string, got, want math32.Color4) {
		t.Helper()
		g, w := []float32{got.R, got.G, got.B, got.A}[:channels], []float32{want.R, want.G, want.B, want.A}[:channels]
		if !slices.EqualFunc(g, w, func(a, b float32) bool { return math32.Abs(a-b) <= tolerance }) {
			t.Fatalf("%s is %v, want %v", what, g, w)
		}
	}
	if got.Width != 8 || got.Height != 8 || len(got.Levels) != 4 {
		t.Fatalf("got %dx%d with %d levels", got.Width, got.Height, len(got.Levels))
	}
	for i := range 64 * got.ImageCount(0) {
		x, y, image := i%8, i/8%8, i/64
		check(fmt.Sprint("texel ", x, y, image), got.At(0, image, x, y), releasedTexel(x, y, image))
	}
	// The painting is linear, so its mean is that of two opposite corners.
	mean := releasedTexel(0, 0, 0).Lerp(releasedTexel(7, 7, max(got.Depth-1, 0)), 0.5)
	check("the last level", got.At(3, 0, 0, 0), mean)
}

func TestReleasedShapes(t *testing.T) {
	type shape struct {
		depth, layers int
		cube          bool
	}
	for name, want := range map[string]shape{"flat": {}, "array": {layers: 3}, "cube": {cube: true}, "volume": {depth: 4}} {
		for _, name := range []string{name + ".ktx2", name + "-zstd.ktx2"} {
			t.Run(name, func(t *testing.T) {
				got := imagetest.Must(asset.LoadTexture(filepath.Join(released, "shapes", name)))
				if (shape{got.Depth, got.Layers, got.Cube}) != want || got.Format != texture.RGBA8SRGB {
					t.Fatalf("got %v with depth %d, %d layers and cube %v", got.Format, got.Depth, got.Layers, got.Cube)
				}
				checkReleased(t, got, 4)
			})
		}
	}
}

func TestReleasedFormats(t *testing.T) {
	for channels, formats := range map[int]string{
		1: "r8 r16 r16f r32f bc4",
		2: "rg8 rg16 rg16f bc5",
		3: "bc1 bc1-srgb bc1a bc1a-srgb",
		4: "rgba8 rgba16 rgba16f rgba32f bc3 bc3-srgb bc7 bc7-srgb",
	} {
		for format := range strings.FieldsSeq(formats) {
			t.Run(format, func(t *testing.T) {
				got := imagetest.Must(asset.LoadTexture(filepath.Join(released, "formats", format+".ktx2")))
				if got.Format.String() != format {
					t.Fatalf("got %v", got.Format)
				}
				checkReleased(t, got, channels)
			})
		}
	}
}

// The source had the radiance 1 + (x, y, z)/2 toward (x, y, z), and a sun.
func TestReleasedEnvironment(t *testing.T) {
	e := imagetest.Must(asset.LoadEnvironment(filepath.Join(released, "environment.ktx2")))
	if e.Cube.Width != 16 || len(e.Lights) != 1 {
		t.Fatalf("got a cube of %d and the lights %v", e.Cube.Width, e.Lights)
	}
	sun := e.Lights[0]
	if sun.Direction.Distance(math32.Vec3(0.6, 0.8, 0)) > 0.01 || math32.Abs(sun.Radius-0.05) > 0.01 {
		t.Errorf("the sun is %+v", sun)
	}
	imagetest.Near(t, "the sun's irradiance", sun.Irradiance.WithAlpha(1), math32.RGBA(6, 4, 2, 1), 0.2)
	last := float32(len(e.Cube.Levels) - 1)
	for _, d := range []math32.Vector3{{X: 1}, {X: -1}, {Y: -1}, {Z: 1}, {Z: -1}} {
		// A cosine keeps two thirds of a linear change.
		for level, share := range map[float32]float32{0: 1.0 / 2, last: 1.0 / 3} {
			imagetest.Near(t, fmt.Sprint("level ", level, " toward ", d), texture.Sampler{}.SampleCube(e.Cube, d, level), math32.RGBA(1+share*d.X, 1+share*d.Y, 1+share*d.Z, 1), 0.02)
		}
	}
	for i, want := range [9]math32.Color{{R: 1, G: 1, B: 1}, {G: 1.0 / 3}, {B: 1.0 / 3}, {R: 1.0 / 3}} {
		imagetest.Near(t, fmt.Sprint("harmonic ", i), e.Harmonics[i].WithAlpha(1), want.WithAlpha(1), 0.02)
	}
}

// Each is a triangle whose maps were painted with releasedTexel.
func TestReleasedModels(t *testing.T) {
	for _, name := range []string{"model.glb", "model-zstd.glb", "model-with-sources.glb"} {
		t.Run(name, func(t *testing.T) {
			m := imagetest.Must(asset.LoadModel(filepath.Join(released, name)))
			shape, material := m.Meshes()[0], m.Materials()[0]
			if len(m.Warnings) > 0 || m.Bounds().Max != math32.Vec3(2, 3, 0) || shape.Normals[0] != math32.Vec3(0, 0, 1) || shape.Tangents[0].X != 1 {
				t.Errorf("got %+v, with the warnings %q", shape, m.Warnings)
			}
			relief := material.Relief
			if material.Name != "stone" || relief.Mode != model.ReliefDisplace || relief.Depth != 0.25 {
				t.Errorf("got %q with %+v", material.Name, relief)
			}
			for format, slot := range map[texture.Format]*model.Map{
				texture.BC7SRGB: material.BaseColorMap, texture.BC4: material.OcclusionMap, texture.R16: relief.HeightMap, texture.RGBA8: relief.VectorMap,
			} {
				if slot.Texture.Format != format {
					t.Fatalf("got %v, want %v", slot.Texture.Format, format)
				}
				checkReleased(t, slot.Texture, format.Channels())
			}
			if normals := material.NormalMap.Texture; normals.Format != texture.BC5 {
				t.Errorf("the normals are %v", normals.Format)
			} else {
				imagetest.Near(t, "the normal", imagetest.Must(bc.Decode(normals)).At(0, 0, 0, 0), math32.RGBA(0.8, 0.5, 0, 1), 0.01)
			}
		})
	}
}
