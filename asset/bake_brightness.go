package asset

import (
	"context"
	"math"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// keepBrightness encodes the small mips of a colour texture again where
// compression has changed their brightness.
//
// In a small level each block spans much of the picture, and the encoder has to
// give up contrast. It keeps the mean of the sRGB values, but less contrast
// there is less light, so a surface would darken by some percent with distance.
func keepBrightness(ctx context.Context, compressed, plain *texture.Texture, options bc.Options) error {
	const mostTexels = 64 * 64
	options.Progress = nil
	if !compressed.Format.IsSRGB() || compressed.Format == texture.BC1ASRGB && !plain.Opaque() {
		return nil // A cut-out's holes are black, which no gain should make up for.
	}
	for level := 1; level < len(plain.Levels); level++ {
		width, height, _ := plain.LevelSize(level)
		for index := 0; index < plain.Images(level) && width*height <= mostTexels; index++ {
			imageOf := func(t *texture.Texture) *texture.Texture {
				return &texture.Texture{Format: t.Format, Width: width, Height: height, Levels: [][]byte{t.Image(level, index)}}
			}
			if err := matchBrightness(ctx, imageOf(compressed), imageOf(plain), options); err != nil {
				return err
			}
		}
	}
	return nil
}

// matchBrightness encodes one image with rising gains, and takes over each block
// that brings the light of the whole nearer to what it should be.
func matchBrightness(ctx context.Context, compressed, plain *texture.Texture, options bc.Options) error {
	const tries, gainStep, unseen = 10, 0.008, 0.002
	lights, err := blockLights(compressed, plain)
	if err != nil {
		return err
	}
	wanted, err := blockLights(plain, plain)
	if err != nil {
		return err
	}
	var total, excess float64
	for i, light := range wanted {
		total, excess = total+light, excess+lights[i]-light
	}
	for try := 1; try <= tries && math.Abs(excess) > unseen*total; try++ {
		gain := 1 - math.Copysign(gainStep*float64(try), excess)
		attempt, err := bc.Encode(ctx, brightened(plain, float32(gain)), compressed.Format, options)
		if err != nil {
			return err
		}
		offered, err := blockLights(attempt, plain)
		if err != nil {
			return err
		}
		size := compressed.Format.Size(1, 1)
		for i, light := range offered {
			if after := excess + light - lights[i]; math.Abs(after) < math.Abs(excess) {
				excess, lights[i] = after, light
				copy(compressed.Levels[0][i*size:], attempt.Levels[0][i*size:][:size])
			}
		}
	}
	return nil
}

// blockLights returns the light in each 4×4 block of an image, as far as plain is opaque there.
func blockLights(t, plain *texture.Texture) ([]float64, error) {
	t, err := plainLevel0(t)
	if err != nil {
		return nil, err
	}
	across, opacities := (t.Width+3)/4, texelsOf(plain)
	lights := make([]float64, across*((t.Height+3)/4))
	for i, c := range texelsOf(t) {
		lights[i/t.Width/4*across+i%t.Width/4] += float64((c.R + c.G + c.B) * opacities[i].A)
	}
	return lights, nil
}

func brightened(t *texture.Texture, gain float32) *texture.Texture {
	texels := texelsOf(t)
	for i, c := range texels {
		texels[i] = c.RGB().Scale(gain).WithAlpha(c.A)
	}
	result := texture.New(t.Format, t.Width, t.Height)
	t.Format.Encode(result.Levels[0], texels)
	return result
}

func texelsOf(t *texture.Texture) []math32.Color4 {
	texels := make([]math32.Color4, t.Width*t.Height)
	t.Format.Decode(texels, t.Levels[0])
	return texels
}
