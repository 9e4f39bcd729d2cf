package swatch

import (
	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// develop returns a part of t as a picture for the screen. Floats are light, and
// are sRGB-encoded. Any other number shows as it is stored, as in a paint program.
func develop(t *texture.Texture, p Part, exposure float32) (_ *texture.Texture, err error) {
	width, height, _ := t.LevelSize(p.Level)
	one := &texture.Texture{Name: t.Name, Format: t.Format, Width: width, Height: height, Levels: [][]byte{t.ImageBytes(p.Level, p.Image)}}
	if one.Format.Compressed() {
		if one, err = bc.Decode(one); err != nil {
			return nil, err
		}
	}
	if one.Format = one.Format.WithSRGB(true); one.Format == texture.RGBA8SRGB && p.Channel == RGBA && exposure == 0 {
		return one, nil
	}
	picture, row := texture.New(texture.RGBA8SRGB, width, height), make([]math32.Color4, width)
	linear, grey, gain := one.Format.IsFloat() || one.Format.IsSRGB(), one.Format.Channels() == 1, math32.Pow(2, exposure)
	for y := range height {
		one.Format.Decode(row, one.Row(0, 0, y))
		for x, c := range row {
			if !linear {
				c.R, c.G, c.B = math32.SRGBToLinear(c.R), math32.SRGBToLinear(c.G), math32.SRGBToLinear(c.B)
			}
			if grey && p.Channel <= RGB {
				c.G, c.B = c.R, c.R
			}
			row[x] = p.Channel.of(c.RGB().Scale(gain).WithAlpha(c.A))
		}
		picture.Format.Encode(picture.Row(0, 0, y), row)
	}
	return picture, nil
}

func (channel Channel) of(c math32.Color4) math32.Color4 {
	grey := func(x float32) math32.Color4 { return math32.RGBA(x, x, x, 1) }
	switch channel {
	case RGB:
		c.A = 1
	case Red:
		return grey(c.R)
	case Green:
		return grey(c.G)
	case Blue:
		return grey(c.B)
	case Alpha:
		return grey(math32.SRGBToLinear(c.A))
	}
	return c
}
