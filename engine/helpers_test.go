package engine_test

import (
	"errors"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

var (
	v2, v3      = math32.Vec2, math32.Vec3
	rgb         = math32.RGB
	xAxis       = v3(1, 0, 0)
	yAxis       = v3(0, 1, 0)
	zAxis       = v3(0, 0, 1)
	black       = grey(0)
	white       = grey(1)
	red         = rgb(1, 0, 0)
	green       = rgb(0, 1, 0)
	blue        = rgb(0, 0, 1)
	whiteSky    = env.Uniform(white)
	plainColors = engine.Settings{ToneMap: engine.ToneNone, Samples: 1, NoAmbientOcclusion: true, ShadowSize: 512}
)

func grey(x float32) math32.Color { return rgb(x, x, x) }

// Most tests share one renderer, and so its pipelines.
var sharedRenderer = sync.OnceValues(func() (*engine.Renderer, error) {
	return engine.New(engine.Options{Validate: true, CacheDir: "off"})
})

func TestMain(m *testing.M) {
	status := m.Run()
	if r, err := sharedRenderer(); err == nil {
		if err := r.Close(); err != nil {
			fmt.Println(err)
			status = 1
		}
	}
	os.Exit(status)
}

// rig is a dark, empty scene and a renderer that shows radiance as it is. Its
// camera is parallel, and sees from -1 to 1 in X and Y along -Z.
type rig struct {
	*testing.T
	r      *engine.Renderer
	world  *scene.Scene
	camera scene.Camera
	shots  int
}

func newRig(t *testing.T) *rig {
	t.Helper()
	r, err := sharedRenderer()
	gputest.Opened(t, err)
	return rigFor(t, r)
}

// ownRig is for tests that must see a renderer's whole life.
func ownRig(t *testing.T) *rig {
	t.Helper()
	r, err := engine.New(engine.Options{Validate: true, CacheDir: "off"})
	gputest.Opened(t, err)
	g := rigFor(t, r)
	t.Cleanup(func() { g.must(r.Close()) })
	return g
}

func rigFor(t *testing.T, r *engine.Renderer) *rig {
	g := &rig{T: t, r: r, world: scene.New(), camera: scene.Camera{Eye: v3(0, 0, 10), Height: 2}}
	g.world.Environment, g.world.Sun, g.world.Background = nil, scene.Sun{}, &math32.Color4{A: 1}
	r.Settings = plainColors
	g.must(r.Resize(64, 64))
	return g
}

func (g *rig) must(err error) {
	g.Helper()
	if err != nil {
		g.Fatal(err)
	}
}

// fails draws a frame that must report all of some words.
func (g *rig) fails(words ...string) {
	g.Helper()
	err := g.r.Draw(g.world, g.camera)
	for _, word := range words {
		if !errors.Is(err, engine.ErrLeftOut) || !strings.Contains(err.Error(), word) {
			g.Errorf("got error %v, want one with %q", err, word)
		}
	}
}

// picture is a frame, and the camera that took it.
type picture struct {
	*image.NRGBA
	t      *testing.T
	camera scene.Camera
}

func (g *rig) shoot() picture {
	g.Helper()
	g.must(g.r.Draw(g.world, g.camera))
	return g.last()
}

// last reads the last frame. With RELIEF_PICTURES set, it is also saved in that folder.
func (g *rig) last() picture {
	g.Helper()
	img, err := g.r.Image()
	g.must(err)
	if dir := os.Getenv("RELIEF_PICTURES"); dir != "" {
		g.shots++
		file, err := os.Create(filepath.Join(dir, fmt.Sprintf("%s-%d.png", strings.ReplaceAll(g.Name(), "/", "-"), g.shots)))
		g.must(err)
		g.must(png.Encode(file, img))
		g.must(file.Close())
	}
	return picture{img, g.T, g.camera}
}

// pixel returns a pixel in linear light.
func (p picture) pixel(x, y int) math32.Color {
	c := p.NRGBAAt(x, y)
	decode := func(b uint8) float32 { return math32.SRGBToLinear(float32(b) / 255) }
	return rgb(decode(c.R), decode(c.G), decode(c.B))
}

// at returns the pixel that shows a point of the scene.
func (p picture) at(point math32.Vector3) math32.Color {
	pixel, _ := p.camera.Project(point, p.Rect.Dx(), p.Rect.Dy())
	return p.pixel(int(pixel.X), int(pixel.Y))
}

// ray returns the line of sight through a pixel's centre.
func (p picture) ray(x, y int) math32.Ray {
	return p.camera.Ray(v2(float32(x)+0.5, float32(y)+0.5), p.Rect.Dx(), p.Rect.Dy())
}

// each visits every pixel.
func (p picture) each(visit func(x, y int, c math32.Color)) {
	for y := range p.Rect.Dy() {
		for x := range p.Rect.Dx() {
			visit(x, y, p.pixel(x, y))
		}
	}
}

// share returns the share of the pixels that pass a test.
func (p picture) share(test func(math32.Color) bool) (share float64) {
	p.each(func(_, _ int, c math32.Color) {
		if test(c) {
			share++
		}
	})
	return share / float64(p.Rect.Dx()*p.Rect.Dy())
}

// steps returns the largest difference between two colours, in steps of 8-bit sRGB.
func steps(a, b math32.Color) float64 {
	of := func(x, y float32) float64 {
		return 255 * math.Abs(float64(math32.LinearToSRGB(math32.Clamp(x, 0, 1))-math32.LinearToSRGB(math32.Clamp(y, 0, 1))))
	}
	return max(of(a.R, b.R), of(a.G, b.G), of(a.B, b.B))
}

func near(c math32.Color) func(math32.Color) bool {
	return func(d math32.Color) bool { return steps(c, d) < 8 }
}

// want checks the pixel that shows a point.
func (p picture) want(point math32.Vector3, want math32.Color, tolerance float64) {
	p.t.Helper()
	if got := p.at(point); !(steps(got, want) <= tolerance) {
		p.t.Errorf("at %v: got %.3f, want %.3f within %g steps", point, got, want, tolerance)
	}
}

// wantAll checks the root mean square error of the pixels for which truth has an answer.
func (p picture) wantAll(tolerance float64, truth func(x, y int) (math32.Color, bool)) {
	p.t.Helper()
	var sum, count float64
	p.each(func(x, y int, c math32.Color) {
		if want, ok := truth(x, y); ok {
			sum, count = sum+math.Pow(steps(c, want), 2), count+1
		}
	})
	if rms := math.Sqrt(sum / count); count < 50 || !(rms <= tolerance) {
		p.t.Errorf("the error over %g pixels is %.2f steps, want at most %g", count, rms, tolerance)
	}
}

func (p picture) wantLike(other picture, tolerance float64) {
	p.t.Helper()
	p.wantAll(tolerance, func(x, y int) (math32.Color, bool) { return other.pixel(x, y), true })
}

// card returns a square in the XY plane that faces +Z, with its texture upright.
func card(side float32) *mesh.Mesh {
	h := side / 2
	return &mesh.Mesh{
		Indices:   []uint32{0, 1, 2, 2, 1, 3},
		Positions: []math32.Vector3{v3(-h, h, 0), v3(-h, -h, 0), v3(h, h, 0), v3(h, -h, 0)},
		Normals:   []math32.Vector3{zAxis, zAxis, zAxis, zAxis},
		Tangents:  []math32.Vector4{xAxis.Extend(1), xAxis.Extend(1), xAxis.Extend(1), xAxis.Extend(1)},
		UVs:       [][]math32.Vector2{{v2(0, 0), v2(0, 1), v2(1, 0), v2(1, 1)}},
	}
}

// onPlane returns where a ray meets the XY plane.
func onPlane(ray math32.Ray) math32.Vector3 { return ray.At(-ray.Origin.Z / ray.Direction.Z) }

func unlit(c math32.Color) *model.Material {
	m := model.NewMaterial()
	m.BaseColor, m.Unlit = c.WithAlpha(1), true
	return m
}

// matte follows Lambert's law exactly: it has no specular reflection.
func matte(c math32.Color) *model.Material {
	m := model.NewMaterial()
	m.BaseColor, m.Specular = c.WithAlpha(1), &model.Specular{}
	return m
}

func metal(c math32.Color, roughness float32) *model.Material {
	m := model.NewMaterial()
	m.BaseColor, m.Metallic, m.Roughness = c.WithAlpha(1), 1, roughness
	return m
}

func (g *rig) put(m *mesh.Mesh, material *model.Material, at math32.Vector3) *scene.Node {
	node := g.world.AddMesh(m, material)
	node.SetPosition(at)
	return node
}

// sun lights a matte white surface that faces it to a radiance of 1.
func (g *rig) sun(direction math32.Vector3) {
	g.world.Sun = scene.Sun{Direction: direction, Intensity: math32.Pi}
}

// paint returns a texture with the colours that a function has at its texels' centres.
func paint(format texture.Format, width, height int, color func(u, v float32) math32.Color4) *texture.Texture {
	t := texture.New(format, width, height)
	for y := range height {
		for x := range width {
			t.Set(0, 0, x, y, color((float32(x)+0.5)/float32(width), (float32(y)+0.5)/float32(height)))
		}
	}
	return t
}

func flat(c math32.Color4) *model.Map {
	return &model.Map{Texture: paint(texture.RGBA16F, 1, 1, func(_, _ float32) math32.Color4 { return c })}
}

// uvMap shows u in red and v in green.
func uvMap() *model.Map {
	t := paint(texture.RGBA16F, 64, 64, func(u, v float32) math32.Color4 { return math32.RGBA(u, v, 0, 1) })
	return &model.Map{Texture: t, Sampler: texture.Sampler{WrapU: texture.Clamp, WrapV: texture.Clamp}}
}

func mapped(m *model.Map) *model.Material {
	material := unlit(white)
	material.BaseColorMap = m
	return material
}
