package texture_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"testing"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

var kernels = []texture.Kernel{texture.Box, texture.Kaiser, texture.Lanczos}

func TestAChainTakesUnderAThirdMore(t *testing.T) {
	chain, texels := withMips(texture.New(texture.R8, 256, 256), texture.MipOptions{}), 0
	for _, level := range chain.Levels {
		texels += len(level)
	}
	if len(chain.Levels) != 9 || len(chain.Levels[8]) != 1 || 3*texels >= 4*256*256 {
		t.Errorf("%d levels of %d texels", len(chain.Levels), texels)
	}
}

// Mips go dark when they are filtered in sRGB.
func TestACheckerAveragesTo188(t *testing.T) {
	checker := paint(texture.RGBA8SRGB, 16, 16, func(x, y int) math32.Color4 { return grey(float32((x + y) % 2)) })
	for _, kernel := range kernels {
		for level, data := range withMips(checker, texture.MipOptions{Kernel: kernel}).Levels[1:] {
			if [4]byte(data) != [4]byte{188, 188, 188, 255} {
				t.Errorf("%v: level %d starts with %v", kernel, level+1, data[:4])
			}
		}
	}
}

func TestBoxMipsAreAreaMeans(t *testing.T) {
	for _, test := range []struct{ width, height, levels int }{{64, 32, 7}, {37, 21, 2}, {48, 1, 5}, {1, 9, 2}} {
		source := noise(texture.RGBA32F, test.width, test.height)
		chain, table := withMips(source, texture.MipOptions{}), imagetest.Must(texture.NewAreaTable(source, texture.KindColor))
		for level := 1; level < test.levels; level++ {
			width, height, _ := chain.LevelSize(level)
			corner := func(x, y int) math32.Vector2 {
				return math32.Vec2(float32(x)/float32(width), float32(y)/float32(height))
			}
			for i := range width * height {
				x, y := i%width, i/width
				near(t, fmt.Sprint(test, " at level ", level), chain.At(level, 0, x, y), texture.Sampler{}.SampleArea(table, corner(x, y), corner(x+1, y+1)), 1e-4)
			}
		}
	}
}

// Odd sizes drift when the last row and column are dropped.
func TestBrightnessIsKeptInEveryShape(t *testing.T) {
	for _, shape := range []texture.Texture{
		{Width: 101, Height: 67}, {Width: 3, Height: 255}, {Width: 9, Height: 7, Depth: 13}, {Width: 7, Height: 7, Cube: true, Layers: 2},
	} {
		for _, shape.Format = range []texture.Format{texture.R32F, texture.RG16F, texture.RGBA32F} {
			source := imagetest.Noise(shape, 1)
			for y := range source.Height {
				source.Set(0, source.ImageCount(0)-1, source.Width-1, y, grey(5))
			}
			for _, kernel := range kernels {
				chain := withMips(source, texture.MipOptions{Kind: texture.KindData, Kernel: kernel})
				tolerance := map[bool]float32{true: 0.001, false: 0.02}[kernel == texture.Box]
				for level := range chain.Levels {
					if drift := meanOf(chain, level, red)/meanOf(source, 0, red) - 1; !(math32.Abs(drift) < tolerance) {
						t.Errorf("%v of %+v drifts by %v at level %d", kernel, shape, drift, level)
					}
				}
			}
		}
	}
}

func TestSincKernelsKeepDetailAndStopAliasing(t *testing.T) {
	// contrast returns the share of a wave's amplitude that is left in level 1.
	contrast := func(kernel texture.Kernel, cycles float32) float32 {
		wave := paint(texture.R32F, 256, 2, func(x, _ int) math32.Color4 { return grey(math32.Sin(2 * math32.Pi * cycles * float32(x) / 256)) })
		return math32.Sqrt(2 * meanOf(withMips(wave, texture.MipOptions{Kernel: kernel}), 1, func(c math32.Color4) float32 { return c.R * c.R }))
	}
	for _, kernel := range kernels[1:] {
		if kept, aliased := contrast(kernel, 33), contrast(kernel, 101); math32.Abs(kept-1) > 0.03 || aliased > 0.02 {
			t.Errorf("%v keeps %v of what fits, and %v of what does not", kernel, kept, aliased)
		}
	}
	if got, want := contrast(texture.Box, 101), math32.Cos(math32.Pi*101/256); math32.Abs(got-want) > 1e-3 {
		t.Errorf("box keeps %v, want %v", got, want)
	}
}

func TestEdgesFollowTheWrapMode(t *testing.T) {
	source := noise(texture.RGBA32F, 16, 16)
	for _, wraps := range [][2]texture.Wrap{{texture.Repeat, texture.Clamp}, {texture.Mirror, texture.Repeat}, {texture.Clamp, texture.Mirror}} {
		// The middle of nine tiles has real neighbours.
		s := texture.Sampler{WrapU: wraps[0], WrapV: wraps[1], Mag: texture.Nearest}
		tiled := paint(texture.RGBA32F, 48, 48, func(x, y int) math32.Color4 {
			return s.Sample(source, math32.Vec2(float32(x-16), float32(y-16)).Scale(1.0/16), 0)
		})
		options := texture.MipOptions{Kernel: texture.Lanczos, WrapU: wraps[0], WrapV: wraps[1]}
		got, want := withMips(source, options), withMips(tiled, options)
		for i := range 64 {
			near(t, fmt.Sprint(wraps), got.At(1, 0, i%8, i/8), want.At(1, 0, 8+i%8, 8+i/8), 1e-6)
		}
	}
}

// Edges get halos when invisible colours count; but only true opacity may weight them.
func TestColoursAreWeightedByOpacityAlone(t *testing.T) {
	source := paint(texture.RGBA8, 8, 2, func(x, _ int) math32.Color4 {
		if x == 0 {
			return math32.RGBA(1, 0, 0, 1)
		}
		return math32.RGBA(0, 1, 0, 0)
	})
	weighted := withMips(source, texture.MipOptions{})
	near(t, "the edge", weighted.At(1, 0, 0, 0), math32.RGBA(1, 0, 0, 0.5), 0.002)
	near(t, "a clear texel", weighted.At(1, 0, 2, 0), math32.RGBA(0, 1, 0, 0), 0)
	for _, options := range []texture.MipOptions{{IgnoreAlpha: true}, {Kind: texture.KindData}} {
		near(t, "the plain mean", withMips(source, options).At(1, 0, 0, 0), math32.RGBA(0.5, 0.5, 0, 0.5), 0.002)
	}
}

// Distant leaves vanish when alpha is only averaged.
func TestCoverageIsKept(t *testing.T) {
	patterns := map[string]func(x, y int) float32{
		"a fence": func(x, _ int) float32 { return float32(1 - min(x%4, 1)) },
		"leaves": func(x, y int) float32 {
			return math32.Clamp(3*math32.Sin(float32(x*x)/90)*math32.Sin(float32(y)/2)-1, 0, 1)
		},
		"solid": func(int, int) float32 { return 1 },
	}
	for name, alpha := range patterns {
		for _, format := range []texture.Format{texture.RGBA8SRGB, texture.RGBA16, texture.RGBA16F, texture.RGBA32F} {
			for _, cutoff := range []float32{0.1, 0.5, 1} {
				source := paint(format, 128, 96, func(x, y int) math32.Color4 { return math32.Color4{G: 1, A: alpha(x, y)} })
				chain := withMips(source, texture.MipOptions{AlphaCutoff: cutoff})
				passes := func(c math32.Color4) float32 { return min(math32.Floor(c.A/cutoff), 1) }
				for level := range chain.Levels {
					width, height, _ := chain.LevelSize(level)
					got, want := meanOf(chain, level, passes), meanOf(source, 0, passes)
					if got == 0 || math32.Abs(got-want) > 1/float32(width*height)+1e-3 {
						t.Errorf("%s in %v at %v: level %d covers %v, want %v", name, format, cutoff, level, got, want)
					}
				}
				if name == "solid" && !reflect.DeepEqual(chain, withMips(source, texture.MipOptions{})) {
					t.Errorf("alpha in %v was scaled with no need", format)
				}
			}
		}
	}
}

func TestRingingMakesNoNegativeLight(t *testing.T) {
	sun := paint(texture.RGBA32F, 32, 32, func(x, y int) math32.Color4 { return grey(float32(1000 * (1 - min(x^y^5, 1)))) })
	if meanOf(withMips(sun, texture.MipOptions{Kernel: texture.Lanczos}), 1, func(c math32.Color4) float32 { return min(c.R, 0) }) < 0 {
		t.Error("there are negative texels")
	}
}

// 16-bit heights get cut to 8.
func TestHeightsKeepSixteenBits(t *testing.T) {
	source := paint(texture.R16, 4, 2, func(x, _ int) math32.Color4 { return grey(float32(30000+2*x) / 65535) })
	near(t, "a height", withMips(source, texture.MipOptions{Kind: texture.KindHeight}).At(1, 0, 1, 0), math32.Color4{R: 30005.0 / 65535, A: 1}, 1e-7)
}

// Output changes with the number of cores.
func TestAnyNumberOfCoresGivesTheSameBytes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	source := noise(texture.RGBA8SRGB, 1000, 840)
	for _, kernel := range kernels[:2] {
		runtime.GOMAXPROCS(1)
		want := withMips(source, texture.MipOptions{Kernel: kernel, AlphaCutoff: 0.5})
		runtime.GOMAXPROCS(7)
		if !reflect.DeepEqual(withMips(source, texture.MipOptions{Kernel: kernel, AlphaCutoff: 0.5}), want) {
			t.Errorf("%v differs", kernel)
		}
	}
}

func TestResize(t *testing.T) {
	for _, kernel := range kernels {
		for _, size := range [][2]int{{10, 90}, {1, 1}, {60, 30}, {200, 7}} {
			got := imagetest.Must(coordinates(60, 30).Resize(t.Context(), size[0], size[1], texture.MipOptions{Kernel: kernel, WrapU: texture.Mirror, WrapV: texture.Mirror}))
			if mean := meanOf(got, 0, red); got.Width != size[0] || got.Height != size[1] || math32.Abs(mean-29.5) > 0.05 {
				t.Errorf("%v to %v: %dx%d with mean %v", kernel, size, got.Width, got.Height, mean)
			}
		}
	}
}

func TestASteepResizeTakesLittleMemory(t *testing.T) {
	source := noise(texture.R8, 512, 4099)
	for _, kernel := range kernels {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got := imagetest.Must(source.Resize(t.Context(), 1, 1, texture.MipOptions{Kernel: kernel}))
		runtime.ReadMemStats(&after)
		near(t, "the one texel", got.At(0, 0, 0, 0), math32.Color4{R: 0.5, A: 1}, 0.003)
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > uint64(len(source.Levels[0])) {
			t.Errorf("%v allocated %d bytes", kernel, allocated)
		}
	}
}

func TestMipsFailCleanly(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := noise(texture.R8, 9, 9).WithMips(cancelled, texture.MipOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	for words, try := range map[string]struct {
		format  texture.Format
		options texture.MipOptions
	}{
		"compressed":   {format: texture.BC1},
		"alpha cutoff": {texture.RGBA8, texture.MipOptions{AlphaCutoff: float32(math.NaN())}},
		"unknown":      {texture.RGBA8, texture.MipOptions{Kernel: 9}},
	} {
		imagetest.Refused(t, words, func() error {
			_, err := texture.New(try.format, 4, 4).WithMips(t.Context(), try.options)
			return err
		})
	}
}
