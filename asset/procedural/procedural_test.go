package procedural

import (
	"bytes"
	"context"
	"errors"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

var (
	background = context.Background()
	patterns   = []Pattern{Fractal, Turbulence, Marble, Wood}
)

// must returns a function that takes a result and its error, and ends the test on the error.
func must(t *testing.T) func(*texture.Texture, error) *texture.Texture {
	return func(result *texture.Texture, err error) *texture.Texture {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
}

func red(t *texture.Texture, at [3]int) float64 { return float64(t.At(0, at[2], at[0], at[1]).R) }

func meanAndDeviation(n int, value func(i int) float64) (mean, deviation float64) {
	var squares float64
	for i := range n {
		v := value(i)
		mean, squares = mean+v/float64(n), squares+v*v/float64(n)
	}
	return mean, math.Sqrt(squares - mean*mean)
}

// seam returns the step from the last slice along an axis to the first, over
// the greatest step between any two others.
func seam(t *texture.Texture, axis int) float64 {
	size := [3]int{t.Width, t.Height, max(t.Depth, 1)}
	steps := make([]float64, size[axis])
	for i := range size[0] * size[1] * size[2] {
		at := [3]int{i % size[0], i / size[0] % size[1], i / size[0] / size[1]}
		next := at
		next[axis] = (at[axis] + 1) % size[axis]
		steps[at[axis]] += math.Abs(red(t, at) - red(t, next))
	}
	var most float64
	for _, step := range steps[:len(steps)-1] {
		most = max(most, step)
	}
	return steps[len(steps)-1] / most
}

// blob returns a stamp that is opaque and white within a circle, and hides green outside it.
func blob() *texture.Texture {
	t := texture.New(texture.RGBA8, 32, 32)
	for i := range 32 * 32 {
		c := math32.RGBA(0, 1, 0, 0)
		if math.Hypot(float64(i%32)-15.5, float64(i/32)-15.5) < 12 {
			c = math32.RGBA(1, 1, 1, 1)
		}
		t.Set(0, 0, i%32, i/32, c)
	}
	return t
}

// makers returns every way of making a texture from a seed.
func makers(t *testing.T, seed uint32) map[string]func(context.Context, Options) (*texture.Texture, error) {
	all := map[string]func(context.Context, Options) (*texture.Texture, error){"spectrum": Spectrum{seed, PowerLaw(2, 0, 0)}.Texture}
	for _, pattern := range patterns {
		s := NewSolid(pattern)
		s.Seed = seed
		all[pattern.String()] = s.Texture
	}
	clouds := must(t)(NewSolid(Fractal).Texture(background, Options{Width: 32, Tile: true}))
	for mode, source := range map[BombingMode]*texture.Texture{Stamps: blob(), Patches: clouds} {
		b := NewBombing(mode)
		b.Seed = seed
		all[mode.String()] = func(ctx context.Context, o Options) (*texture.Texture, error) {
			return b.Texture(ctx, source, BombingOptions{Options: o, Background: math32.Color4{A: 1}})
		}
	}
	return all
}

// Pitfall: output changes with the number of cores.
func TestOnlyTheSeedChangesTheResult(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	draw := func(name string, seed uint32, cores int) []byte {
		runtime.GOMAXPROCS(cores)
		return must(t)(makers(t, seed)[name](background, Options{Width: 48})).Levels[0]
	}
	for name := range makers(t, 0) {
		if first := draw(name, 0, 1); !bytes.Equal(first, draw(name, 0, 5)) || bytes.Equal(first, draw(name, 1, 1)) {
			t.Errorf("%s changes with the cores, or not with the seed", name)
		}
	}
}

func TestTiling(t *testing.T) {
	for name, draw := range makers(t, 7) {
		sizes := []Options{{Width: 250, Height: 170}, {Width: 96, Height: 60, Depth: 40}}
		if name == "stamps" || name == "patches" {
			sizes = sizes[:1]
		}
		for _, o := range sizes {
			o.Tile, o.Format = true, texture.R16
			tiled := must(t)(draw(background, o))
			for axis := range 2 + min(o.Depth, 1) {
				if got := seam(tiled, axis); got > 1.1 {
					t.Errorf("%s, %d deep: the seam along axis %d is %.2f times the worst step inside", name, o.Depth, axis, got)
				}
			}
		}
		if loose := must(t)(draw(background, Options{Width: 250, Format: texture.R16})); name != "spectrum" && seam(loose, 1) < 1.5 {
			t.Errorf("%s has no seam even without Tile, so the measure is blind", name)
		}
	}
}

func TestProgressAndCancelling(t *testing.T) {
	for name, draw := range makers(t, 0) {
		var done, total int
		must(t)(draw(background, Options{Width: 16, Progress: func(d, n int) { done, total = d, n }}))
		if done == 0 || done != total {
			t.Errorf("%s: progress ended at %d of %d", name, done, total)
		}
		ctx, cancel := context.WithCancel(background)
		cancel()
		if _, err := draw(ctx, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: cancelling gave %v", name, err)
		}
		if _, err := draw(background, Options{Width: 4096, Limits: limits.Limits{Bytes: 1 << 20}}); !errors.Is(err, limits.ErrExceeded) {
			t.Errorf("%s: passing the limit gave %v", name, err)
		}
	}
}

func TestImpossibleParametersAreNamed(t *testing.T) {
	nan := float32(math.NaN())
	failure := func(_ *texture.Texture, err error) error { return err }
	solid := func(change func(*Solid, *Options)) error {
		s, o := NewSolid(Marble), Options{Width: 4}
		change(&s, &o)
		return failure(s.Texture(background, o))
	}
	bombing := func(source *texture.Texture, change func(*Bombing, *BombingOptions)) error {
		b, o := NewBombing(Stamps), BombingOptions{Options: Options{Width: 4}}
		change(&b, &o)
		return failure(b.Texture(background, source, o))
	}
	spectrum := func(amplitude func(math32.Vector3) float32) error {
		return failure(Spectrum{Amplitude: amplitude}.Texture(background, Options{Width: 8}))
	}
	for want, err := range map[string]error{
		"Pattern(9)":         solid(func(s *Solid, _ *Options) { s.Pattern = 9 }),
		"scale is 0":         solid(func(s *Solid, _ *Options) { s.Scale = 0 }),
		"octaves is 13":      solid(func(s *Solid, _ *Options) { s.Octaves = 13 }),
		"gain is NaN":        solid(func(s *Solid, _ *Options) { s.Gain = nan }),
		"distortion is -1":   solid(func(s *Solid, _ *Options) { s.Distortion = -1 }),
		"high is not":        solid(func(s *Solid, _ *Options) { s.High.G = nan }),
		"size is -1x-1":      solid(func(_ *Solid, o *Options) { o.Width = -1 }),
		"depth -2":           solid(func(_ *Solid, o *Options) { o.Depth = -2 }),
		"draw in bc7":        solid(func(_ *Solid, o *Options) { o.Format = texture.BC7 }),
		"takes no ramp":      solid(func(_ *Solid, o *Options) { o.Format, o.Ramp = texture.R8, Ramp{{}} }),
		"stop 2 of the ramp": solid(func(_ *Solid, o *Options) { o.Ramp = Ramp{{Position: 0.6}, {Position: 0.5}} }),
		"BombingMode(2)":     bombing(blob(), func(b *Bombing, _ *BombingOptions) { b.Mode = 2 }),
		"size is 0,":         bombing(blob(), func(b *Bombing, _ *BombingOptions) { b.Size = 0 }),
		"density is 201":     bombing(blob(), func(b *Bombing, _ *BombingOptions) { b.Density = 201 }),
		"shrink is 1":        bombing(blob(), func(b *Bombing, _ *BombingOptions) { b.Shrink = 1 }),
		"rotation is 90":     bombing(blob(), func(b *Bombing, _ *BombingOptions) { b.Rotation = 90 }),
		"too large to tile":  bombing(blob(), func(b *Bombing, o *BombingOptions) { b.Size, b.Density, o.Tile = 2, 1, true }),
		"span is -1":         bombing(blob(), func(_ *Bombing, o *BombingOptions) { o.Span = -1 }),
		"no depth":           bombing(blob(), func(_ *Bombing, o *BombingOptions) { o.Depth = 4 }),
		"decode it first":    bombing(texture.New(texture.BC1, 4, 4), func(*Bombing, *BombingOptions) {}),
		"no Amplitude":       spectrum(nil),
		"0 at every":         spectrum(PowerLaw(1, 100, 0)),
		"is NaN":             spectrum(PowerLaw(nan, 0, 0)),
		"needs a stop":       failure(Ramp{}.Texture(background, Options{})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func TestRamp(t *testing.T) {
	black, white, clearRed := math32.RGBA(0, 0, 0, 1), math32.RGBA(1, 1, 1, 1), math32.RGBA(1, 0, 0, 0)
	r := Ramp{{0.25, black}, {0.5, white}, {0.5, black}, {1, clearRed}}
	for x, want := range map[float32]math32.Color4{-1: black, 0.375: math32.RGBA(0.5, 0.5, 0.5, 1), 0.5: black, 0.75: {A: 0.5}, 2: clearRed} {
		if got := r.At(x); got != want {
			t.Errorf("at %v: %v, want %v", x, got, want)
		}
	}
	// Half way from black to white is half the light: sRGB 188.
	drawn := must(t)(Ramp{{0, black}, {1, white}}.Texture(background, Options{Width: 3}))
	if drawn.Height != 1 || drawn.Levels[0][4] != 188 {
		t.Errorf("%d rows, with texels %v", drawn.Height, drawn.Levels[0])
	}
}
