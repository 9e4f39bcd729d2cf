package procedural

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// wave measures one frequency of a texture by the definition of the transform.
func wave(t *texture.Texture, cycles [3]int) (sum complex128) {
	size := [3]int{t.Width, t.Height, max(t.Depth, 1)}
	for i := range size[0] * size[1] * size[2] {
		at := [3]int{i % size[0], i / size[0] % size[1], i / size[0] / size[1]}
		var turns float64
		for axis := range at {
			turns += float64(cycles[axis]) * (float64(at[axis]) + 0.5) / float64(size[axis])
		}
		sum += cmplx.Rect(red(t, at), -2*math.Pi*turns)
	}
	return sum
}

func TestSpectrumHasItsAmplitudes(t *testing.T) {
	for _, o := range []Options{{Width: 32}, {Width: 45, Height: 22}, {Width: 16, Height: 13, Depth: 12}} {
		o.Format = texture.R32F
		field := must(t)(Spectrum{Seed: 1, Amplitude: PowerLaw(1.5, 0, 7)}.Texture(background, o))
		first := cmplx.Abs(wave(field, [3]int{1}))
		for _, cycles := range [][3]int{{2}, {0, 1}, {3, -2}, {-1, 3}, {7, 4}, {1, 1, min(o.Depth, 2)}, {0, 1, -min(o.Depth, 3)}} {
			f := math.Hypot(math.Hypot(float64(cycles[0]), float64(cycles[1]*field.Width)/float64(field.Height)), float64(cycles[2]*field.Width)/float64(max(o.Depth, 1)))
			want := math.Pow(f, -1.5)
			if f > 7 {
				want = 0
			}
			if got := cmplx.Abs(wave(field, cycles)) / first; math.Abs(got-want) > 1e-4 {
				t.Errorf("%dx%d: amplitude %.4f at %v, want %.4f", field.Width, field.Height, got, cycles, want)
			}
		}
	}
}

func TestSpectrumIsTheSameAtAnySize(t *testing.T) {
	s := Spectrum{Seed: 2, Amplitude: func(f math32.Vector3) float32 { return 1 / (1 + f.X*f.X + 9*f.Y*f.Y) }}
	small := must(t)(s.Texture(background, Options{Width: 16, Format: texture.R32F}))
	large := must(t)(s.Texture(background, Options{Width: 50, Format: texture.R32F}))
	for _, cycles := range [][3]int{{1}, {2, -3}, {0, 5}} {
		if turned := cmplx.Phase(wave(small, cycles) / wave(large, cycles)); math.Abs(turned) > 1e-3 {
			t.Errorf("the wave %v is %.3f radians apart", cycles, turned)
		}
	}
	low, high := 1.0, 0.0
	for i := range 16 * 16 {
		v := red(small, [3]int{i % 16, i / 16})
		low, high = min(low, v), max(high, v)
	}
	if low != 0 || high != 1 {
		t.Errorf("values run from %v to %v", low, high)
	}
}
