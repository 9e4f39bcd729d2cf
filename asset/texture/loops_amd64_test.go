//go:build !purego

package texture_test

import (
	"bytes"
	"math"
	"reflect"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func bothPaths[T any](t *testing.T, work func() T) (vector, portable T) {
	if !*texture.UseAVX2 {
		t.Skip("needs AVX2")
	}
	defer func() { *texture.UseAVX2 = true }()
	vector = work()
	*texture.UseAVX2 = false
	return vector, work()
}

// Floats are among the formats, so a difference in the last bit shows.
func TestVectorMipsAreThePortableOnes(t *testing.T) {
	for _, format := range plainFormats() {
		for _, source := range []*texture.Texture{noise(format, 104, 56), noise(format, 77, 39)} {
			for _, kernel := range kernels {
				for _, kind := range []texture.Kind{texture.KindColor, texture.KindNormal, texture.KindData} {
					vector, portable := bothPaths(t, func() *texture.Texture { return withMips(source, texture.MipOptions{Kind: kind, Kernel: kernel}) })
					if !reflect.DeepEqual(vector, portable) {
						t.Errorf("%v, %v, %v, %d wide: the paths differ", format, kernel, kind, source.Width)
					}
				}
			}
		}
	}
}

func TestVectorEncodingIsThePortableOne(t *testing.T) {
	values := []float32{float32(math.NaN()), float32(math.Inf(1)), float32(math.Inf(-1)), -1, 1e20, 1.5}
	for i := range 1 << 17 {
		values = append(values, float32(i)/(1<<17-2))
	}
	var colors []math32.Color4
	for _, v := range values {
		colors = append(colors, math32.RGBA(v, v, v, v))
	}
	for _, format := range []texture.Format{texture.R8, texture.RGBA8, texture.RGBA8SRGB} {
		if !bytes.Equal(bothPaths(t, func() []byte {
			encoded := make([]byte, format.Size(len(colors), 1))
			format.Encode(encoded, colors)
			return encoded
		})) {
			t.Errorf("%v: the paths differ", format)
		}
	}
}
