package texture_test

import (
	"context"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

var (
	paint = imagetest.Paint
	near  = imagetest.Near
)

func grey(value float32) math32.Color4 { return math32.RGBA(value, value, value, 1) }

func noise(format texture.Format, width, height int) *texture.Texture {
	return imagetest.Noise(texture.Texture{Format: format, Width: width, Height: height}, 1)
}

func withMips(t *texture.Texture, options texture.MipOptions) *texture.Texture {
	return imagetest.Must(t.WithMips(context.Background(), options))
}

// meanOf returns the mean of a function of all texels in a level.
func meanOf(t *texture.Texture, level int, value func(math32.Color4) float32) float32 {
	width, height, _ := t.LevelSize(level)
	count, sum := width*height*t.ImageCount(level), 0.0
	for i := range count {
		sum += float64(value(t.At(level, i/(width*height), i%width, i/width%height)))
	}
	return float32(sum / float64(count))
}

func red(c math32.Color4) float32 { return c.R }

func plainFormats() (formats []texture.Format) {
	for format := range texture.BC1 {
		if format.Channels() > 0 {
			formats = append(formats, format)
		}
	}
	return formats
}
