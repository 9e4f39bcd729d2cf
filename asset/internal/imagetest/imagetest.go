// Package imagetest holds what the tests of textures and image files share.
package imagetest

import (
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Small are limits under which a fuzzer stays quick.
var Small = limits.Limits{ImageSide: 512, Bytes: 1 << 20}

// Paint returns a 2D texture with the given linear colours.
func Paint(format texture.Format, width, height int, color func(x, y int) math32.Color4) *texture.Texture {
	t := texture.New(format, width, height)
	for y := range height {
		for x := range width {
			t.Set(0, 0, x, y, color(x, y))
		}
	}
	return t
}

// Noise returns a texture of the given shape, with levels of seeded random values from 0 to 1.
func Noise(shape texture.Texture, levels int) *texture.Texture {
	t, source := &shape, rand.NewChaCha8([32]byte{})
	random := rand.New(source)
	for level := range levels {
		t.AddLevel()
		data := t.Levels[level]
		_, _ = source.Read(data) // It never fails.
		for ; t.Format.IsFloat() && len(data) > 0; data = data[t.Format.Size(1, 1):] {
			t.Format.Encode(data, []math32.Color4{{R: random.Float32(), G: random.Float32(), B: random.Float32(), A: random.Float32()}})
		}
	}
	return t
}

// Near fails the test if a channel of got is further than tolerance from want's.
func Near(t testing.TB, what string, got, want math32.Color4, tolerance float32) {
	t.Helper()
	d := got.Add(want.Scale(-1))
	if off := max(math32.Abs(d.R), math32.Abs(d.G), math32.Abs(d.B), math32.Abs(d.A)); !(off <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

// Refused fails the test unless try returns an error that has the words in it,
// having allocated no more than a few megabytes.
func Refused(t testing.TB, words string, try func() error) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := try()
	runtime.ReadMemStats(&after)
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got error %v, want one with %q", err, words)
	}
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 16<<20 {
		t.Errorf("allocated %d bytes before the error %v", allocated, err)
	}
}

// Must returns a result, and panics if it comes with an error.
func Must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}
