package texture_test

import (
	"bytes"
	"image"
	"image/color"
	"testing"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func TestEveryFormatSurvivesFloats(t *testing.T) {
	for _, format := range plainFormats() {
		want := imagetest.Noise(texture.Texture{Format: format, Width: 77, Height: 31, Layers: 2}, 3)
		got := imagetest.Must(imagetest.Must(want.Convert(texture.RGBA32F)).Convert(format))
		for level := range want.Levels {
			if !bytes.Equal(got.Levels[level], want.Levels[level]) {
				t.Errorf("%v changed in level %d", format, level)
			}
		}
	}
}

func TestTexelsAreLinear(t *testing.T) {
	for format, want := range map[texture.Format]math32.Color4{
		texture.R8: {R: 0.2, A: 1}, texture.RG8: {R: 0.2, G: 0.4, A: 1}, texture.R16: {R: 0x6633 / 65535.0, A: 1},
		texture.RGBA8: {R: 0.2, G: 0.4, B: 0.6, A: 0.8}, texture.RGBA8SRGB: {R: 0.033105, G: 0.132868, B: 0.318547, A: 0.8},
	} {
		one := texture.Texture{Format: format, Width: 1, Height: 1, Levels: [][]byte{{0x33, 0x66, 0x99, 0xcc}}}
		near(t, format.String(), one.At(0, 0, 0, 0), want, 1e-6)
	}
	ramp := paint(texture.RGBA8SRGB, 5000, 1, func(x, _ int) math32.Color4 { return grey(float32(x) / 4999) })
	for x := range ramp.Width {
		if got, want := float32(ramp.Levels[0][4*x]), 255*math32.LinearToSRGB(float32(x)/4999); math32.Abs(got-want) > 0.53 {
			t.Fatalf("%v is stored as %v", want, got)
		}
	}
}

func TestSixteenBitColourDoesNotBand(t *testing.T) {
	ramp := paint(texture.RGBA16, 2048, 1, func(x, _ int) math32.Color4 { return grey(float32(x) / 2047) }).As(texture.KindColor)
	for x := 1; x < ramp.Width; x++ {
		want := math32.SRGBToLinear(float32(x) / 2047)
		near(t, "a texel", ramp.At(0, 0, x, 0), grey(want), want/1500+1e-6)
		if ramp.At(0, 0, x, 0) == ramp.At(0, 0, x-1, 0) {
			t.Fatalf("steps %d and %d are one", x-1, x)
		}
	}
}

func TestAsKeepsTheValuesOfEachKind(t *testing.T) {
	for _, format := range plainFormats() {
		source := noise(format, 3, 2)
		want := source.As(texture.KindData).At(0, 0, 2, 1)
		near(t, "a height", source.As(texture.KindHeight).At(0, 0, 2, 1), math32.Color4{R: want.R, A: 1}, 0)
		if format.Channels() == 1 {
			near(t, "grey", want, grey(source.At(0, 0, 2, 1).R), 0)
		}
		once := source.As(texture.KindColor)
		near(t, "colour, taken as colour again", once.As(texture.KindColor).At(0, 0, 2, 1), once.At(0, 0, 2, 1), 0)
	}
	xy := paint(texture.RG16, 1, 1, func(int, int) math32.Color4 { return math32.RGBA(0.8, 0.5, 0, 1) })
	near(t, "a completed normal", xy.As(texture.KindNormal).At(0, 0, 0, 0), math32.RGBA(0.8, 0.5, 0.9, 1), 1e-4)
}

// Go's image types premultiply alpha.
func TestFromImageGivesStraightAlpha(t *testing.T) {
	bounds := image.Rect(3, 4, 6, 6)
	for _, img := range []interface {
		image.Image
		Set(x, y int, c color.Color)
	}{image.NewRGBA(bounds), image.NewNRGBA(bounds), image.NewRGBA64(bounds), image.NewNRGBA64(bounds)} {
		img.Set(5, 5, color.NRGBA{255, 0, 51, 102})
		near(t, "a texel", texture.FromImage(img).As(texture.KindData).At(0, 0, 2, 1), math32.RGBA(1, 0, 0.2, 0.4), 0.005)
	}
}

func TestToImageEncodesLight(t *testing.T) {
	img := imagetest.Must(paint(texture.RGBA16F, 1, 1, func(int, int) math32.Color4 { return math32.RGBA(0.5, 9, -1, 0.5) }).ToImage(0, 0))
	if got := img.At(0, 0); got != (color.NRGBA64{48192, 0xffff, 0, 0x8000}) {
		t.Errorf("got %v", got)
	}
}

func TestOpaque(t *testing.T) {
	for _, format := range []texture.Format{texture.RGBA8SRGB, texture.RGBA16, texture.RGBA32F} {
		for hole := range 36 {
			tex := paint(format, 7, 5, func(x, y int) math32.Color4 { return math32.Color4{A: 1 - 0.01*float32(1-min((7*y+x)^hole, 1))} })
			if tex.Opaque() != (hole == 35) {
				t.Errorf("%v with a hole at %d", format, hole)
			}
		}
	}
}

func TestStack(t *testing.T) {
	white := paint(texture.R8, 2, 2, func(int, int) math32.Color4 { return grey(1) })
	deep := noise(texture.RGBA16, 2, 2)
	got := imagetest.Must(texture.Stack(white, deep))
	near(t, "layer 0", got.Layer(0).At(0, 0, 1, 1), grey(1), 0)
	near(t, "layer 1", got.Layer(1).At(0, 0, 1, 1), deep.At(0, 0, 1, 1), 0)
	for words, other := range map[string]*texture.Texture{"is 3x2": noise(texture.R8, 3, 2), "does not mix": noise(texture.R32F, 2, 2)} {
		imagetest.Refused(t, words, func() error {
			_, err := texture.Stack(white, other)
			return err
		})
	}
}
