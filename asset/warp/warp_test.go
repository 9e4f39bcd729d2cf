package warp

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

var (
	background = context.Background()
	identity   = must(Homography(square))
	mappings   = map[string]func(context.Context, *texture.Texture, Map, Options) (*texture.Texture, error){"pull": Pull, "push": Push}
)

func grey(v float32) math32.Color4 { return math32.RGBA(v, v, v, 1) }

func picture(format texture.Format, width, height int, color func(x, y int) math32.Color4) *texture.Texture {
	t := texture.New(format, width, height)
	for i := range width * height {
		t.Set(0, 0, i%width, i/width, color(i%width, i/width))
	}
	return t
}

func checker(side, cell int) *texture.Texture {
	return picture(texture.RGBA8SRGB, side, side, func(x, y int) math32.Color4 { return grey(float32((x/cell + y/cell) % 2)) })
}

func everyMap() map[string]Map {
	maps := map[string]Map{
		"affine": must(Affine(slanted[0], slanted[1], slanted[3])), "triangle": must(Triangle(slanted[0], slanted[1], slanted[3])),
		"bilinear": must(Bilinear(slanted)), "homography": must(Homography(slanted)),
		"radial": RadialDisc(), "elliptical": EllipticalDisc(),
	}
	both := map[string]Map{}
	for name, m := range maps {
		both[name], both["inverse "+name] = m, Invert(m)
	}
	return both
}

func TestIdentityChangesNothing(t *testing.T) {
	for _, format := range []texture.Format{texture.RGBA8SRGB, texture.R8, texture.RG8} {
		for _, ignoreAlpha := range []bool{false, true} {
			random := rand.New(rand.NewPCG(1, 1))
			source := picture(format, 37, 22, func(_, _ int) math32.Color4 {
				return math32.RGBA(random.Float32(), random.Float32(), random.Float32(), 0.1+0.9*random.Float32())
			})
			for name, warp := range mappings {
				if got := must(warp(background, source, identity, Options{IgnoreAlpha: ignoreAlpha})); !bytes.Equal(got.Levels[0], source.Levels[0]) {
					t.Errorf("%s changed %v", name, format)
				}
			}
		}
	}
}

// The truth is the mean of 400 point samples in each texel.
func TestAgainstSupersampling(t *testing.T) {
	const side, samples = 24, 20
	source := checker(240, 7)
	for shape, m := range everyMap() {
		truth := picture(texture.RGBA32F, side, side, func(x, y int) (sum math32.Color4) {
			for i := range samples * samples {
				p, ok := m.Inverse(math32.Vec2(float32(x*samples+i%samples)+0.5, float32(y*samples+i/samples)+0.5).Scale(1.0 / (side * samples)))
				if ok && inSquare(p) {
					sum = sum.Add(source.At(0, 0, min(int(p.X*240), 239), min(int(p.Y*240), 239)).Scale(1.0 / (samples * samples)))
				}
			}
			return sum
		})
		for name, warp := range mappings {
			got := must(warp(background, source, m, Options{Width: side, Format: texture.RGBA32F}))
			var squares float64
			for i := range side * side {
				c, want := got.At(0, 0, i%side, i/side), truth.At(0, 0, i%side, i/side)
				squares += math.Pow(float64(c.R*c.A-want.R), 2) + math.Pow(float64(c.A-want.A), 2)
			}
			if miss := math.Sqrt(squares / (side * side)); miss > 0.03 {
				t.Errorf("%s, %s: off by %.3f", name, shape, miss)
			}
		}
	}
}

// A checker that runs to the horizon must fade to half the light: sRGB 188, with no moiré.
func TestNoAliasingAtTheHorizon(t *testing.T) {
	floor := must(Homography(Quad{{X: 0.45, Y: 0.4}, {X: 0.55, Y: 0.4}, {X: 0.6, Y: 0.6}, {X: 0.4, Y: 0.6}}))
	got := must(Pull(background, checker(256, 2), floor, Options{Width: 100, Extend: true}))
	for y := range 40 {
		for x := range 100 {
			texel := got.Row(0, 0, y)[4*x:]
			if sky := y < 20; sky && texel[3] != 0 || !sky && (texel[0] < 186 || texel[0] > 190 || texel[3] != 255) {
				t.Fatalf("texel %d, %d is %v", x, y, texel[:4])
			}
		}
	}
}

func TestForwardMappingLeavesNoHoles(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {5, 3}, {64, 64}} {
		white := picture(texture.RGBA8SRGB, size[0], size[1], func(_, _ int) math32.Color4 { return grey(1) })
		for shape, m := range everyMap() {
			o := Options{Width: 150, Height: 130}
			pushed, pulled := must(Push(background, white, m, o)), must(Pull(background, white, m, o))
			if !slices.EqualFunc(pushed.Levels[0], pulled.Levels[0], func(a, b byte) bool { return max(a, b)-min(a, b) <= 1 }) {
				t.Errorf("%s of %v texels covers other texels forward than inversely", shape, size)
			}
		}
	}
}

func TestOverlapsAddUpToTheQuad(t *testing.T) {
	for want, quad := range map[float32][4]point{
		20:   {{1.5, 0.25}, {7.5, 2.25}, {6.5, 5.25}, {0.5, 3.25}},
		0.04: {{2.9, 2.9}, {2.9, 3.1}, {3.1, 3.1}, {3.1, 2.9}},
		64:   {{-1e6, 4}, {4, -1e6}, {1e6, 4}, {4, 1e6}},
	} {
		var sum float32
		eachOverlap(quad, 8, 8, func(_, _ int, area float32) { sum += area })
		if math32.Abs(sum-want) > 1e-4 {
			t.Errorf("%v covers %v texels, want %v", quad, sum, want)
		}
	}
}

func TestCanvasTakesRowsInAnyOrder(t *testing.T) {
	source, m := checker(16, 3), must(Bilinear(slanted))
	canvas, row := must(NewCanvas(16, 16, m, Options{Width: 40})), make([]math32.Color4, 16)
	for y := 15; y >= 0; y-- {
		source.Format.Decode(row, source.Row(0, 0, y))
		if err := canvas.Push(y, row); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(must(canvas.Texture(background)).Levels[0], must(Push(background, source, m, Options{Width: 40})).Levels[0]) {
		t.Error("pushing from the bottom up gave another picture")
	}
	if canvas.Push(16, row) == nil || canvas.Push(0, row[1:]) == nil {
		t.Error("a row that is not the source's was taken")
	}
}

// Pitfall: edges get halos.
func TestClearTexelsLendNoColor(t *testing.T) {
	source := picture(texture.RGBA8, 16, 16, func(x, y int) math32.Color4 {
		return []math32.Color4{{R: 1, A: 1}, {G: 1}}[(x/2+y/2)%2]
	})
	for name, warp := range mappings {
		for _, width := range []int{7, 90} {
			got := must(warp(background, source, EllipticalDisc(), Options{Width: width}))
			for i := range width * width {
				if c := got.At(0, 0, i%width, i/width); (c.G+1-c.R)*c.A > 1e-4 {
					t.Fatalf("%s to %d texels: %v", name, width, c)
				}
			}
		}
	}
}

// A wall of 3 by 2 is photographed through a pinhole, and straightened again.
func TestStraighten(t *testing.T) {
	wall := func(uv math32.Vector2) float32 { return 0.5 + 0.4*math32.Sin(14*uv.X)*math32.Cos(9*uv.Y) }
	const width, height, focal = 400, 300, 650
	right := math32.Vec3(0.7, 0.1, 0.7).Normalize()
	down := math32.Vec3(0.2, 1, 0).Cross(right).Cross(right).Negate().Normalize()
	origin, normal := math32.Vec3(-1.2, -1.1, 5), right.Cross(down)
	photo := picture(texture.R32F, width, height, func(x, y int) math32.Color4 {
		ray := math32.Vec3(float32(x)+0.5-width/2, float32(y)+0.5-height/2, focal)
		hit := ray.Scale(origin.Dot(normal) / ray.Dot(normal)).Sub(origin)
		return grey(wall(math32.Vec2(hit.Dot(right)/3, hit.Dot(down)/2)))
	})
	var corners Quad
	for i, uv := range square {
		p := origin.Add(right.Scale(3 * uv.X)).Add(down.Scale(2 * uv.Y))
		corners[i] = math32.Vec2(0.5+focal*p.X/p.Z/width, 0.5+focal*p.Y/p.Z/height)
	}
	got := must(Straighten(background, photo, corners, Options{}))
	if aspect := float64(got.Width) / float64(got.Height); math.Abs(aspect-1.5) > 0.01 {
		t.Errorf("the wall is %dx%d", got.Width, got.Height)
	}
	for i := range got.Width * got.Height {
		x, y := i%got.Width, i/got.Width
		want := wall(math32.Vec2((float32(x)+0.5)/float32(got.Width), (float32(y)+0.5)/float32(got.Height)))
		if c := got.At(0, 0, x, y); math32.Abs(c.R-want) > 0.005 {
			t.Fatalf("texel %d, %d is %v, want %v", x, y, c.R, want)
		}
	}
	if size := identity.NaturalSize(width, height); size != math32.Vec2(width, height) {
		t.Errorf("a whole photograph has the natural size %v", size)
	}
}

// Pitfall: output changes with the number of cores.
func TestSameOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, warp := range mappings {
		var results [2][]byte
		for i := range results {
			runtime.GOMAXPROCS(1 + 4*i)
			results[i] = must(warp(background, checker(64, 3), RadialDisc(), Options{})).Levels[0]
		}
		if !bytes.Equal(results[0], results[1]) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestErrors(t *testing.T) {
	cancelled, cancel := context.WithCancel(background)
	cancel()
	source := checker(8, 1)
	failure := func(_ *texture.Texture, err error) error { return err }
	for name, warp := range mappings {
		for want, err := range map[string]error{
			"no map":          failure(warp(background, source, nil, Options{})),
			"decode it first": failure(warp(background, texture.New(texture.BC1, 4, 4), identity, Options{})),
			"2 images":        failure(warp(background, must(texture.Stack(source, source)), identity, Options{})),
			"size is -3x":     failure(warp(background, source, identity, Options{Width: -3})),
			"draw in bc7":     failure(warp(background, source, identity, Options{Format: texture.BC7})),
			"background":      failure(warp(background, source, identity, Options{Background: grey(float32(math.NaN()))})),
		} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: error %v, want one with %q", name, err, want)
			}
		}
		if err := failure(warp(background, source, identity, Options{Width: 1 << 20})); !errors.Is(err, limits.ErrExceeded) {
			t.Errorf("%s: passing the limit gave %v", name, err)
		}
		if err := failure(warp(cancelled, source, identity, Options{})); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: cancelling gave %v", name, err)
		}
	}
	if failure(Push(background, source, identity, Options{Extend: true})) == nil {
		t.Error("forward mapping claims to extend the source")
	}
}

func BenchmarkWarp(b *testing.B) {
	source := checker(512, 3)
	for name, warp := range mappings {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(warp(background, source, EllipticalDisc(), Options{}))
			}
		})
	}
}
