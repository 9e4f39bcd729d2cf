package imagefile

import (
	"bytes"
	"io"
	"testing"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/texture"
)

func reread(t *testing.T, source *texture.Texture, as Type) *Image {
	t.Helper()
	var file bytes.Buffer
	if err := Encode(t.Context(), &file, source, as); err != nil {
		t.Fatal(err)
	}
	return imagetest.Must(decode(file.Bytes()))
}

// The material's slot decides the colour space, whatever the file says.
func TestTheSlotDecidesTheFormat(t *testing.T) {
	kinds := []texture.Kind{texture.KindColor, texture.KindNormal, texture.KindHeight, texture.KindData}
	for _, test := range []struct {
		as     Type
		stored texture.Format
		levels int
		want   [4]texture.Format
	}{
		{PNG, texture.RGBA8SRGB, 4, [4]texture.Format{texture.RGBA8SRGB, texture.RGBA8, texture.R8, texture.RGBA8}},
		{PNG, texture.R8, 4, [4]texture.Format{texture.RGBA8SRGB, texture.RGBA8, texture.R8, texture.RGBA8}},
		{PNG, texture.R16, 4, [4]texture.Format{texture.RGBA16F, texture.RGBA16, texture.R16, texture.RGBA16}},
		{HDR, texture.RGBA32F, 4, [4]texture.Format{texture.RGBA32F, texture.RGBA32F, texture.R32F, texture.RGBA32F}},
		{KTX2, texture.BC7SRGB, 1, [4]texture.Format{texture.BC7SRGB, texture.BC7, texture.BC7, texture.BC7}},
		{KTX2, texture.RGBA16, 1, [4]texture.Format{texture.RGBA16, texture.RGBA16, texture.RGBA16, texture.RGBA16}},
	} {
		img := reread(t, imagetest.Noise(texture.Texture{Format: test.stored, Width: 8, Height: 5}, 1), test.as)
		for i, kind := range kinds {
			got := imagetest.Must(img.Prepare(t.Context(), texture.MipOptions{Kind: kind}))
			if got.Format != test.want[i] || len(got.Levels) != test.levels || got.Validate() != nil {
				t.Errorf("%v in %s as %v: got %v with %d levels", test.stored, test.as, kind, got.Format, len(got.Levels))
			}
		}
		if img.Texture.Format != test.stored || len(img.Texture.Levels) != 1 {
			t.Errorf("%v in %s was changed", test.stored, test.as)
		}
	}
}

func TestKTX2ThatAsksForMipsGetsThem(t *testing.T) {
	img := reread(t, texture.New(texture.RGBA8, 8, 8), KTX2)
	img.KTX2.WantsMips = true
	if got := imagetest.Must(img.Prepare(t.Context(), texture.MipOptions{})); len(got.Levels) != 4 {
		t.Errorf("%d levels", len(got.Levels))
	}
}

func TestEncodeRefusesWhatWouldBeLost(t *testing.T) {
	encode := func(shape texture.Texture, as Type) func() error {
		shape.Width, shape.Height = 4, 4
		return func() error { return Encode(t.Context(), io.Discard, imagetest.Noise(shape, 1), as) }
	}
	imagetest.Refused(t, "write it as KTX2", encode(texture.Texture{Format: texture.RGBA8, Cube: true}, PNG))
	imagetest.Refused(t, "write it as KTX2", encode(texture.Texture{Format: texture.BC1}, HDR))
	imagetest.Refused(t, "alpha", encode(texture.Texture{Format: texture.RGBA8}, JPEG))
}
