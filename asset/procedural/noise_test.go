package procedural

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func randomPoints(n int, reach float32) []math32.Vector3 {
	random := rand.New(rand.NewPCG(5, 6))
	points := make([]math32.Vector3, n)
	for i := range points {
		points[i] = math32.Vec3(random.Float32()-0.5, random.Float32()-0.5, random.Float32()-0.5).Scale(2 * reach)
	}
	return points
}

func flat(f func(math32.Vector2) float32) func(math32.Vector3) float32 {
	return func(p math32.Vector3) float32 { return f(math32.Vec2(p.X, p.Y)) }
}

func TestNoiseKeepsItsContrast(t *testing.T) {
	points := randomPoints(20000, 100)
	for _, n := range []Noise{{}, {Seed: 1, Octaves: 4}, {Octaves: 8, Gain: 0.9}} {
		for _, f := range []func(math32.Vector3) float32{flat(n.At2), n.At3} {
			mean, deviation := meanAndDeviation(len(points), func(i int) float64 { return float64(f(points[i])) })
			if math.Abs(mean) > 0.01 || math.Abs(deviation-0.27) > 0.02 {
				t.Errorf("%+v: mean %.3f, deviation %.3f", n, mean, deviation)
			}
		}
		for _, f := range []func(math32.Vector3) float32{flat(n.Turbulence2), n.Turbulence3} {
			if mean, _ := meanAndDeviation(len(points), func(i int) float64 { return float64(f(points[i])) }); math.Abs(mean-1.6*meanMagnitude) > 0.015 {
				t.Errorf("%+v: mean turbulence %.3f, but it fades to %.3f", n, mean, 1.6*meanMagnitude)
			}
		}
	}
}

// Gradient noise is zero on its lattice, and has no crease anywhere.
func TestNoiseIsGradientNoise(t *testing.T) {
	n, seed := Noise{Seed: 3}, nextSeed(3)
	shift := math32.Vec3(unit(seed, 0), unit(seed, 1), unit(seed, 2))
	for _, f := range []func(math32.Vector3) float32{flat(n.At2), n.At3} {
		for _, p := range randomPoints(5000, 4) {
			if v := f(math32.Vec3(math32.Floor(p.X), math32.Floor(p.Y), math32.Floor(p.Z)).Sub(shift)); v != 0 {
				t.Fatalf("%v on the lattice near %v", v, p)
			}
			step := math32.Vec3(0.01, 0.01, 0.01)
			if bend := f(p.Add(step)) - 2*f(p) + f(p.Sub(step)); math32.Abs(bend) > 0.005 {
				t.Fatalf("a crease of %v at %v", bend, p)
			}
		}
	}
}

func TestNoisePeriod(t *testing.T) {
	n := Noise{Octaves: 4, Period: [3]int{3, 0, 5}}
	var unlike float32
	for _, p := range randomPoints(500, 8) {
		for _, f := range []func(math32.Vector3) float32{flat(n.At2), n.At3, n.Turbulence3} {
			if a, b := f(p), f(p.Add(math32.Vec3(-6, 0, 5))); math32.Abs(a-b) > 1e-4 {
				t.Fatalf("%v at %v, but %v a period on", a, p, b)
			}
			unlike = max(unlike, f(p)-f(p.Add(math32.Vec3(0, 15, 0))))
		}
	}
	if unlike < 0.5 {
		t.Error("the noise repeats along Y too")
	}
}

// From afar a solid must fade to its mean, not shimmer or change its tone.
func TestSolidsFadeToTheirMean(t *testing.T) {
	points := randomPoints(20000, 5)
	for _, pattern := range patterns {
		s := NewSolid(pattern)
		statistics := func(width float32) (mean, deviation float64) {
			return meanAndDeviation(len(points), func(i int) float64 {
				v := s.Value(points[i], width)
				if !(v >= 0 && v <= 1) {
					t.Fatalf("%v is %v at %v", pattern, v, points[i])
				}
				return float64(v)
			})
		}
		near, contrast := statistics(0)
		if _, shimmer := statistics(1); contrast < 0.1 || shimmer > 1e-3 {
			t.Errorf("%v has contrast %.3f from near and %.3f from afar", pattern, contrast, shimmer)
		}
		for _, width := range []float32{0.003, 0.03, 0.1, 1} {
			if far, _ := statistics(width); math.Abs(far-near) > 0.03 {
				t.Errorf("%v has mean %.3f from near, and %.3f at width %v", pattern, near, far, width)
			}
		}
	}
}

func TestUndistortedWoodHasRingsAboutY(t *testing.T) {
	s := NewSolid(Wood)
	s.Distortion = 0
	const count = 400
	circle := func(radius float32) (mean, deviation float64) {
		return meanAndDeviation(count, func(i int) float64 {
			angle := 2 * math32.Pi * float32(i) / count
			return float64(s.Value(math32.Vec3(radius*math32.Cos(angle), 0, radius*math32.Sin(angle)-0.22), 0.012))
		})
	}
	var round float64
	_, outward := meanAndDeviation(100, func(i int) float64 {
		mean, deviation := circle(0.1 + 0.004*float32(i))
		round = max(round, deviation)
		return mean
	})
	if outward < 2*round {
		t.Errorf("wood varies by %.3f round the trunk, and %.3f outward", round, outward)
	}
}

func TestStoredVolumeIsTheSolid(t *testing.T) {
	for _, pattern := range patterns {
		s := NewSolid(pattern)
		volume := must(t)(s.Texture(background, Options{Width: 16, Height: 8, Depth: 4, Format: texture.RGBA32F}))
		for i := range 16 * 8 * 4 {
			x, y, z := i%16, i/16%8, i/128
			want := s.At(math32.Vec3(float32(x)-7.5, float32(y)-3.5, float32(z)-1.5).Scale(1.0/16), 1.0/16)
			if got := volume.At(0, z, x, y); math32.Abs(got.G-want.G) > 1e-4 || got.A != 1 {
				t.Fatalf("%v: texel %d, %d, %d is %v, want %v", pattern, x, y, z, got, want)
			}
		}
	}
}
