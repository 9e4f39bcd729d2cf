package env

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/half"
	"github.com/relief/relief/math32"
)

func TestUniform(t *testing.T) {
	color := math32.RGB(0.25, 0.3, 0.4)
	tiny := Uniform(color)
	if err := tiny.Validate(); err != nil || tiny.Cube.Width != 1 || len(tiny.Cube.Levels) != 1 {
		t.Fatalf("Uniform is %d wide with %d levels: %v", tiny.Cube.Width, len(tiny.Cube.Levels), err)
	}
	baked := mustNew(t, field(func(math32.Vector3) math32.Color { return color }).panorama(100), Options{})
	for _, e := range []*Environment{tiny, baked} {
		for level := range e.Cube.Levels {
			for c := range cellsOf(e.Cube, level) {
				checkNear(t, "a texel", c.in(e.Cube, level), color, 0.001)
				checkNear(t, "a matte surface", matte(e, c.direction), color, 0.001)
			}
		}
	}
}

// E1: (-0.2, 0.5, -0.84) falls on face -Z.
func TestDirectionFallsOnItsFace(t *testing.T) {
	e := mustNew(t, flat(0).withDisc(math32.Vec3(-0.2, 0.5, -0.84), 0.1, grey(1)).panorama(256), Options{LightsInCube: true})
	lit := map[int]bool{}
	for c := range cellsOf(e.Cube, 0) {
		if c.in(e.Cube, 0).G > 0 {
			lit[c.image] = true
		}
	}
	if !reflect.DeepEqual(lit, map[int]bool{5: true}) {
		t.Errorf("the lit faces are %v, want only 5", lit)
	}
}

func TestDefaultSizeFollowsTheSource(t *testing.T) {
	for width, want := range map[int]int{2: 16, 64: 16, 200: 64, 512: 128, 600: 128, 1000: 256} {
		if got := mustNew(t, texture.New(texture.RGBA8SRGB, width, width/2), Options{}).Cube.Width; got != want {
			t.Errorf("a panorama %d wide gives faces of %d, want %d", width, got, want)
		}
	}
}

func TestHarmonicsGiveTheLightOnAMatteSurface(t *testing.T) {
	lopsided := func(d math32.Vector3) math32.Color {
		return smooth(d).Add(math32.RGB(d.X*d.X, d.Y*d.Z+d.Z*d.Z, 0.4*d.X*d.Z))
	}
	for _, test := range []struct {
		light     field
		tolerance float32
	}{
		{lopsided, 0.003}, // Three bands hold it exactly.
		{room, 0.1},
	} {
		e := mustNew(t, test.light.panorama(256), Options{})
		for c := range cubeCells(2) {
			want := integrate(e.Cube, 0, func(d math32.Vector3) float64 { return max(float64(d.Dot(c.direction)), 0) / math.Pi })
			checkNear(t, "a matte surface", matte(e, c.direction), want, test.tolerance)
		}
	}
}

func TestHarmonicsAreNeverNegative(t *testing.T) {
	sun := flat(0).withDisc(math32.Vec3(0.3, 0.8, -0.5), 0.05, math32.RGB(1000, 500, 0))
	for _, light := range []field{sun, sun.withDisc(math32.Vec3(-1, 0.2, 0), 0.2, math32.RGB(5, 30, 8)), flat(0)} {
		source := light.panorama(256)
		e := mustNew(t, source, Options{LightsInCube: true})
		for c := range cubeCells(64) {
			if got := matte(e, c.direction); !(min(got.R, got.G, got.B) >= 0) {
				t.Fatalf("a matte surface facing %v has %v", c.direction, got)
			}
		}
		checkNear(t, "the mean", e.Harmonics[0].Add(grey(1e-6)), energy(source, 0).Scale(1/(4*math.Pi)).Add(grey(1e-6)), 0.002)
	}
}

// An HDR sun overflows half floats or loses energy.
func TestSunBeyondHalfFloatsKeepsItsEnergy(t *testing.T) {
	toward := math32.Vec3(1, 1, 1).Normalize() // A corner of the cube.
	for _, radiance := range []float32{2e5, 3e7} {
		source := flat(1).withDisc(toward, 0.015, math32.RGB(1, 0.8, 0.5).Scale(radiance)).panorama(512)
		e := mustNew(t, source, Options{LightsInCube: true})
		checkNear(t, "the energy", energy(e.Cube, 0), energy(source, 0), 0.002)
		for level := range e.Cube.Levels {
			checkNear(t, "a level's energy", energy(e.Cube, level), energy(source, 0), 0.03)
		}
		if miss := angle(centroid(e.Cube), toward); miss > 0.01 {
			t.Errorf("the sun moved by %v", miss)
		}
	}
	if _, err := New(t.Context(), flat(1e5).panorama(16), Options{}); !errors.Is(err, errTooBright) {
		t.Errorf("a sky that cannot fit gives %v", err)
	}
}

func centroid(t *texture.Texture) (sum math32.Vector3) {
	for c := range cellsOf(t, 0) {
		sum = sum.Add(c.direction.Scale(c.in(t, 0).G * float32(c.area)))
	}
	return sum.Normalize()
}

func TestValuesThatAreNotLight(t *testing.T) {
	source := flat(1).panorama(64)
	for x, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), -5} {
		source.Set(0, 0, 10*x, 9, grey(float32(bad)).WithAlpha(1))
	}
	e := mustNew(t, source, Options{})
	for level := range e.Cube.Levels {
		for c := range cellsOf(e.Cube, level) {
			if got := c.in(e.Cube, level).G; !(got >= 0 && got <= half.Max) {
				t.Fatalf("level %d has the texel %v", level, got)
			}
		}
	}
}

// Output changes with the number of cores.
func TestSameBytesOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	source := room.panorama(400)
	one := mustNew(t, source, Options{})
	runtime.GOMAXPROCS(7)
	if !reflect.DeepEqual(one, mustNew(t, source, Options{})) {
		t.Error("1 core and 7 give different environments")
	}
}

func TestNewRefuses(t *testing.T) {
	good := texture.New(texture.RGBA8, 64, 32)
	for _, test := range []struct {
		source  *texture.Texture
		options Options
		want    string
	}{
		{nil, Options{}, "no source"},
		{good, Options{Size: 100}, "size 100 is not a power of two"},
		{good, Options{Size: 8}, "from 16 to 4096"},
		{good, Options{Layout: Cross}, `cannot have the layout "cross"`},
		{good, Options{Layout: Cube}, `cannot have the layout "cube"`},
		{good, Options{Layout: 99}, "Layout(99)"},
		{texture.New(texture.RGBA8, 50, 10), Options{}, "50x10 is not the shape"},
		{texture.New(texture.BC1, 64, 32), Options{}, "decompress"},
		{&texture.Texture{Format: texture.R8, Width: 2, Height: 1, Levels: [][]byte{{0}}}, Options{}, "level 0 has 1 bytes"},
		{&texture.Texture{Format: texture.R8, Width: 1, Height: 1, Layers: 2, Levels: [][]byte{{0, 0}}}, Options{}, "2 images"},
	} {
		if _, err := New(t.Context(), test.source, test.options); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want an error with %q", err, test.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(ctx, good, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

func BenchmarkNew(b *testing.B) {
	source := room.panorama(1024)
	for b.Loop() {
		mustNew(b, source, Options{})
	}
}
