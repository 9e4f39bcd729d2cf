package obj

import (
	"cmp"
	"strings"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// channel is one channel of an image. With no image it is 1 all over.
type channel struct {
	image *texture.Texture
	index int
}

// packer puts images that MTL keeps apart into the channels of one texture, as
// a Material wants them. It makes each texture once.
type packer map[[4]channel]*texture.Texture

// scalar returns the channel that -imfchan names. Images without it are grey.
func (m *mapStatement) scalar() channel {
	if m == nil {
		return channel{}
	}
	return channel{m.Texture, max(strings.Index("rgbm", cmp.Or(m.channel, "r")), 0)}
}

func (p packer) withOpacity(color, opacity *mapStatement) *model.Map {
	channels := [4]channel{3: opacity.scalar()}
	if opacity.channel == "" && !opacity.Texture.Opaque() {
		channels[3].index = 3
	}
	if color != nil {
		// Exporters name the colour map here whether or not it has alpha.
		if color.Texture == opacity.Texture && (opacity.channel == "" || channels[3].index == 3) {
			return color.toMap()
		}
		channels[0], channels[1], channels[2] = channel{color.Texture, 0}, channel{color.Texture, 1}, channel{color.Texture, 2}
	}
	m := cmp.Or(color, opacity).toMap()
	m.Texture = p.pack(channels, texture.RGBA8SRGB)
	return m
}

func (p packer) metallicRoughness(metallic, roughness *mapStatement) *model.Map {
	m := cmp.Or(roughness, metallic).toMap()
	if m != nil && (roughness.scalar() != channel{m.Texture, 1} || metallic.scalar() != channel{m.Texture, 2}) {
		m.Texture = p.pack([4]channel{1: roughness.scalar(), 2: metallic.scalar()}, texture.RGBA8)
	}
	return m
}

// pack returns the stored values of the channels, at the size of the largest image.
func (p packer) pack(channels [4]channel, format texture.Format) *texture.Texture {
	if t := p[channels]; t != nil {
		return t
	}
	var largest *texture.Texture
	for _, c := range channels {
		if c.image != nil && (largest == nil || c.image.Width*c.image.Height > largest.Width*largest.Height) {
			largest = c.image
		}
	}
	t := texture.New(format, largest.Width, largest.Height)
	t.Name, p[channels] = largest.Name, t
	for i, c := range channels {
		c.copyTo(t, i)
	}
	return t
}

// copyTo fills one channel of a texture that has four bytes a texel.
func (c channel) copyTo(t *texture.Texture, index int) {
	row := make([]math32.Color4, t.Width)
	for x := range row {
		row[x] = math32.RGBA(1, 1, 1, 1)
	}
	var stored *texture.Texture
	if c.image != nil {
		stored = c.image.As(texture.KindData)
	}
	for y := range t.Height {
		switch {
		case stored == nil:
		case stored.Width == t.Width && stored.Height == t.Height:
			stored.Format.Decode(row, stored.Row(0, 0, y))
		default:
			for x := range row {
				row[x] = texture.Sampler{}.Sample(stored, math32.Vec2((float32(x)+0.5)/float32(t.Width), (float32(y)+0.5)/float32(t.Height)), 0)
			}
		}
		out := t.Row(0, 0, y)
		for x, texel := range row {
			out[4*x+index] = byte(255*unit([4]float32{texel.R, texel.G, texel.B, texel.A}[c.index]) + 0.5)
		}
	}
}

// alphaModeOf takes an image as a cut-out if most of what it hides, it hides wholly.
func alphaModeOf(t *texture.Texture) model.AlphaMode {
	if t.Opaque() {
		return model.Opaque
	}
	var hidden, partial int
	row := make([]math32.Color4, t.Width)
	for y := 0; y < t.Height; y += 1 + t.Height/256 {
		t.Format.Decode(row, t.Row(0, 0, y))
		for _, texel := range row {
			if texel.A < 0.1 {
				hidden++
			} else if texel.A < 0.9 {
				partial++
			}
		}
	}
	if hidden > 3*partial {
		return model.Mask
	}
	return model.Blend
}
