package asset_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/shared"
	"github.com/relief/relief/math32"
)

func filledTexture(name string, format texture.Format, c math32.Color4) *texture.Texture {
	t := imagetest.Paint(format.WithSRGB(false), 10, 6, func(int, int) math32.Color4 { return c })
	t.Name, t.Format = name, format
	return t
}

func decodedTexture(t *texture.Texture) *texture.Texture {
	if t.Format.Compressed() {
		return imagetest.Must(bc.Decode(t))
	}
	return t
}

func TestBakeTextureFormats(t *testing.T) {
	type options = asset.BakeTextureOptions
	const png8 = texture.RGBA8SRGB
	brown, clear, flat := math32.RGBA(0.6, 0.4, 0.2, 1), math32.RGBA(0.6, 0.4, 0.2, 0.6), math32.RGBA(0.5, 0.5, 1, 1)
	lit := math32.RGBA(0.3185, 0.1329, 0.0331, 1) // Brown, in linear light.
	normals := texture.MipOptions{Kind: texture.KindNormal}
	for name, test := range map[string]struct {
		source  *texture.Texture
		options options
		format  texture.Format
		want    math32.Color4
		warning string
	}{
		"colour":          {filledTexture("a.png", png8, brown), options{}, texture.BC7SRGB, lit, ""},
		"16-bit colour":   {filledTexture("a.png", texture.RGBA16, brown), options{}, texture.BC7SRGB, lit, ""},
		"colour to float": {filledTexture("a.png", png8, brown), options{Format: texture.RGBA16F}, texture.RGBA16F, lit, ""},
		"uncompressed":    {filledTexture("a.png", png8, brown), options{Uncompressed: true}, png8, lit, ""},
		"linear KTX2":     {filledTexture("a.ktx2", texture.RGBA16, brown), options{}, texture.BC7, brown, ""},
		"HDR":             {filledTexture("a.hdr", texture.RGBA32F, math32.RGBA(9, 1, 0, 1)), options{}, texture.RGBA16F, math32.RGBA(9, 1, 0, 1), ""},
		"HDR, clamped":    {filledTexture("a.hdr", texture.RGBA32F, math32.RGBA(9, 1, 0, 1)), options{Format: texture.RGBA8}, png8, math32.RGBA(1, 1, 0, 1), "clamped"},
		"data":            {filledTexture("a_orm.png", png8, brown), options{Format: texture.BC7SRGB}, texture.BC7, brown, ""},
		"one channel":     {filledTexture("a.png", png8, brown), options{Format: texture.BC4}, texture.BC4, math32.Color4{R: 0.6, A: 1}, ""},
		"alpha lost":      {filledTexture("a.png", png8, clear), options{Format: texture.BC1}, texture.BC1SRGB, lit, "alpha is lost"},
		"cut-out":         {filledTexture("a.png", png8, clear), options{Format: texture.BC1, Mips: texture.MipOptions{AlphaCutoff: 0.5}}, texture.BC1ASRGB, lit, ""},
		"normals":         {filledTexture("a.png", png8, flat), options{}, texture.BC5, math32.RGBA(0.5, 0.5, 0, 1), ""},
		"object space":    {filledTexture("a.png", png8, math32.RGBA(0.5, 0.5, 0, 1)), options{Mips: normals}, texture.BC7, math32.RGBA(0.5, 0.5, 0, 1), ""},
		"DirectX normals": {filledTexture("a.png", png8, math32.RGBA(0.5, 0.8, 0.9, 1)), options{FlipGreen: true}, texture.BC5, math32.RGBA(0.5, 0.2, 0, 1), ""},
		"from heights":    {filledTexture("a.png", png8, brown), options{HeightToNormal: 1, Format: texture.RGBA8}, texture.RGBA8, flat, ""},
		"heights":         {filledTexture("a.png", texture.R16, brown), options{}, texture.R16, math32.Color4{R: 0.6, A: 1}, ""},
		"heights, cut":    {filledTexture("a.png", texture.R16, brown), options{Format: texture.BC4}, texture.BC4, math32.Color4{R: 0.6, A: 1}, "8 bits"},
	} {
		before := bytes.Clone(test.source.Levels[0])
		got := imagetest.Must(asset.BakeTexture(t.Context(), test.source, test.options))
		warnings := strings.Join(got.Warnings, "\n")
		if got.Texture.Format != test.format || len(got.Texture.Levels) != 4 || !strings.Contains(warnings, test.warning) || (warnings == "") != (test.warning == "") {
			t.Errorf("%s: got %v with %d levels, and warnings %q", name, got.Texture.Format, len(got.Texture.Levels), warnings)
		}
		for level := range got.Texture.Levels {
			imagetest.Near(t, name, decodedTexture(got.Texture).At(level, 0, 0, 0), test.want, 0.012)
		}
		if !bytes.Equal(before, test.source.Levels[0]) || len(test.source.Levels) != 1 {
			t.Errorf("%s: the source changed", name)
		}
	}
}

func TestBakeTextureFitsAndRoughens(t *testing.T) {
	bumps := imagetest.Must(imagetest.Noise(texture.Texture{Format: texture.R8, Width: 16, Height: 16}, 1).NormalsFromHeight(0.1, texture.Repeat, texture.Repeat))
	options := asset.BakeTextureOptions{FitSide: 5, Uncompressed: true, NormalMap: bumps, RoughnessChannel: 1}
	got := imagetest.Must(asset.BakeTexture(t.Context(), filledTexture("a.png", texture.RGBA8SRGB, math32.RGBA(1, 0, 0, 1)), options)).Texture
	if got.Width != 5 || got.Height != 3 || got.At(0, 0, 0, 0).G != 0 || got.At(2, 0, 0, 0).G < 0.5 {
		t.Errorf("%dx%d, with a last level of %v", got.Width, got.Height, got.At(2, 0, 0, 0))
	}
}

func TestBakingALoadedTextureIsBakingItsImage(t *testing.T) {
	path := shared.Path(t, "data/pngsuite/basn6a16.png")
	var results []*texture.Texture
	for _, source := range []*texture.Texture{imagetest.Must(asset.LoadTexture(path)), imagetest.Must(asset.Loader{}.LoadImage(t.Context(), path))} {
		results = append(results, imagetest.Must(asset.BakeTexture(t.Context(), source, asset.BakeTextureOptions{})).Texture)
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Error("the results differ")
	}
}

// Mips go dark, and in BC1 the smallest would even after the best filter.
func TestCompressedMipsKeepTheirBrightness(t *testing.T) {
	folder := shared.Path(t, "data/textures")
	for _, entry := range imagetest.Must(os.ReadDir(folder)) {
		source := imagetest.Must(asset.Loader{}.LoadImage(t.Context(), filepath.Join(folder, entry.Name())))
		got := decodedTexture(imagetest.Must(asset.BakeTexture(t.Context(), source, asset.BakeTextureOptions{Format: texture.BC1, FitSide: 393})).Texture)
		mean := func(t *texture.Texture, level int) (sum float64) {
			texels := make([]math32.Color4, len(t.Levels[level])/4)
			t.Format.Decode(texels, t.Levels[level])
			for _, c := range texels {
				sum += float64(c.R+c.G+c.B) / float64(len(texels))
			}
			return sum
		}
		for level := 0; min(got.Width, got.Height)>>level >= 4; level++ {
			if drift := mean(got, level)/mean(source, 0) - 1; math.Abs(drift) > 0.01 {
				t.Errorf("%s drifts by %.4f at level %d", entry.Name(), drift, level)
			}
		}
	}
}
