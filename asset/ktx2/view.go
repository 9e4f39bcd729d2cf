package ktx2

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// view is the way in which a file asks for its texels to be read.
type view struct {
	flipX, flipY  bool
	swizzle       string // Empty if the channels are where they belong.
	premultiplied bool
}

var (
	orientationPattern = regexp.MustCompile(`^[rl]([du][oi]?)?$`)
	swizzlePattern     = regexp.MustCompile(`^[rgba01]{4}$`)
)

// takeView parses the keys that make up a view, and deletes them.
func takeView(keys map[string][]byte, premultiplied bool) (view, error) {
	take := func(key, usual string) string {
		defer delete(keys, key)
		return cmp.Or(strings.TrimRight(string(keys[key]), "\x00"), usual)
	}
	orientation, swizzle := take(keyOrientation, "rd"), take(keySwizzle, "rgba")
	if !orientationPattern.MatchString(orientation) {
		return view{}, fmt.Errorf("%s is %.20q, which is not an orientation such as rd or ru", keyOrientation, orientation)
	}
	if !swizzlePattern.MatchString(swizzle) {
		return view{}, fmt.Errorf("%s is %.20q, which is not four of r, g, b, a, 0 and 1", keySwizzle, swizzle)
	}
	// Slices stay in the order of the file, as GPUs take them, whichever way z is said to point.
	return view{
		flipX: orientation[0] == 'l', flipY: strings.Contains(orientation, "u"),
		swizzle: strings.TrimPrefix(swizzle, "rgba"), premultiplied: premultiplied,
	}, nil
}

// format returns the format that apply gives to a texture in the stored format, or one as large.
func (v view) format(stored texture.Format) texture.Format {
	switch {
	case v == view{}:
		return stored
	case stored.Compressed():
		return texture.RGBA8.WithSRGB(stored.IsSRGB())
	case v.swizzle == "":
		return stored
	}
	return cmp.Or(fourChannels[stored], stored)
}

var fourChannels = map[texture.Format]texture.Format{
	texture.R8: texture.RGBA8, texture.RG8: texture.RGBA8, texture.R16: texture.RGBA16, texture.RG16: texture.RGBA16,
	texture.R16F: texture.RGBA16F, texture.RG16F: texture.RGBA16F, texture.R32F: texture.RGBA32F,
}

// apply returns t with rows from the top, channels in order and straight alpha.
// Blocks cannot be rearranged so, and are decoded first.
func (v view) apply(t *texture.Texture) (*texture.Texture, error) {
	if v == (view{}) {
		return t, nil
	}
	if t.Format.Compressed() {
		plain, err := bc.Decode(t)
		if err != nil {
			return nil, err
		}
		return v.apply(plain)
	}
	result := &texture.Texture{Format: v.format(t.Format), Width: t.Width, Height: t.Height, Depth: t.Depth, Layers: t.Layers, Cube: t.Cube}
	for level := range t.Levels {
		result.AddLevel()
		width, height, _ := t.LevelSize(level)
		row := make([]math32.Color4, width)
		for index := range t.ImageCount(level) {
			for y := range height {
				t.Format.Decode(row, t.Row(level, index, y))
				v.applyToRow(row)
				if v.flipY {
					y = height - 1 - y
				}
				result.Format.Encode(result.Row(level, index, y), row)
			}
		}
	}
	return result, nil
}

func (v view) applyToRow(row []math32.Color4) {
	if v.flipX {
		slices.Reverse(row)
	}
	for x, c := range row {
		if v.swizzle != "" {
			values := [...]float32{c.R, c.G, c.B, c.A, 0, 1}
			pick := func(channel int) float32 { return values[strings.IndexByte("rgba01", v.swizzle[channel])] }
			c = math32.RGBA(pick(0), pick(1), pick(2), pick(3))
		}
		if v.premultiplied && c.A > 0 {
			c = c.RGB().Scale(1 / c.A).WithAlpha(c.A)
		}
		row[x] = c
	}
}
