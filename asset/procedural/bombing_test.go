package procedural

import (
	"math"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Stamps of area a, dropped at random with density d, add up to a·d. A faint
// stamp shows that sum, and would show less if a cell cut one off.
func TestStampsHaveTheirDensityAndSize(t *testing.T) {
	const faint = 0.001
	points := randomPoints(40000, 30)
	for _, c := range []struct {
		height        int
		size, density float32
	}{{4, 0.2, 10}, {4, 0.5, 32}, {1, 0.3, 40}} {
		stamp := texture.New(texture.RGBA32F, 4, c.height)
		for i := range 4 * c.height {
			stamp.Set(0, 0, i%4, i/4, math32.RGBA(1, 1, 1, faint))
		}
		b := Bombing{Size: c.size, Density: c.density, Rotation: math32.Pi}
		got, _ := meanAndDeviation(len(points), func(i int) float64 {
			return float64(b.Sample(stamp, texture.Sampler{}, math32.Vec2(points[i].X, points[i].Y), math32.Vector2{}, math32.Vector2{}).A) / faint
		})
		if want := float64(c.size*c.size*c.density) * float64(c.height) / 4; math.Abs(got/want-1) > 0.025 {
			t.Errorf("%+v: %.3f stamps deep, want %.3f", c, got, want)
		}
	}
}

// Pitfall: edges get halos.
func TestStampsHaveNoHalo(t *testing.T) {
	drawn := must(t)(NewBombing(Stamps).Texture(background, blob(), BombingOptions{Options: Options{Width: 128}}))
	rims := 0
	for i := range 128 * 128 {
		if c := drawn.At(0, 0, i%128, i/128); c.A > 0 && c.A < 1 {
			if rims++; c.R < 0.99 {
				t.Fatalf("a white stamp's rim is %v", c)
			}
		}
	}
	if rims == 0 {
		t.Error("no rim is smooth")
	}
}

// bumps returns smooth heights that repeat, twice as wide as they are high, and their normals.
func bumps() (heights, normals *texture.Texture) {
	heights, normals = texture.New(texture.R32F, 128, 64), texture.New(texture.RGBA32F, 128, 64)
	for i := range 128 * 64 {
		u, v := 2*math32.Pi*(float32(i%128)+0.5)/64, 2*math32.Pi*(float32(i/128)+0.5)/64
		heights.Set(0, 0, i%128, i/128, math32.Color4{R: 0.5 + 0.25*(math32.Sin(u)+math32.Sin(v))})
		normals.Set(0, 0, i%128, i/128, math32.RGBA(0.5-0.1*math32.Cos(u), 0.5+0.1*math32.Cos(v), 1, 1))
	}
	return heights, normals
}

func TestPatchesHideTilingWithoutSeams(t *testing.T) {
	heights, _ := bumps()
	b, points := NewBombing(Patches), randomPoints(20000, 20)
	at := func(i int, du float32) float64 {
		return float64(b.Sample(heights, texture.Sampler{}, math32.Vec2(points[i].X+du, points[i].Y), math32.Vector2{}, math32.Vector2{}).R)
	}
	mean, deviation := meanAndDeviation(len(points), func(i int) float64 { return at(i, 0) })
	if math.Abs(mean-0.5) > 0.01 || deviation < 0.2 { // The source's are 0.5 and 0.25.
		t.Errorf("mean %.3f, deviation %.3f", mean, deviation)
	}
	alike, _ := meanAndDeviation(len(points), func(i int) float64 { return (at(i, 0) - mean) * (at(i, 1) - mean) })
	if correlation := alike / deviation / deviation; math.Abs(correlation) > 0.05 {
		t.Errorf("correlation %.2f with the next tile", correlation)
	}
	for i := range points {
		if step := math.Abs(at(i, 0.001) - at(i, 0)); step > 0.03 {
			t.Fatalf("a step of %.3f at %v", step, points[i])
		}
	}
}

// Scattered normals must be those of the heights scattered alike.
func TestNormalsTurnWithTheirPatches(t *testing.T) {
	heights, normals := bumps()
	b := Bombing{Mode: Patches, Size: 20, Rotation: math32.Pi}
	turned := b
	turned.Normals = true
	var zero math32.Vector2
	points := randomPoints(2000, 200)
	agreement, _ := meanAndDeviation(len(points), func(i int) float64 {
		uv := math32.Vec2(points[i].X, points[i].Y)
		height := func(du, dv float32) float32 {
			return b.Sample(heights, texture.Sampler{}, uv.Add(math32.Vec2(du, dv)), zero, zero).R
		}
		downhill := math32.Vec2(height(-0.01, 0)-height(0.01, 0), height(0, 0.02)-height(0, -0.02)) // With Y up.
		n := turned.Sample(normals, texture.Sampler{}, uv, zero, zero)
		return float64(downhill.Normalize().Dot(math32.Vec2(n.R-0.5, n.G-0.5).Normalize()))
	})
	if agreement < 0.98 {
		t.Errorf("the mean cosine between normal and slope is %.3f", agreement)
	}
}
