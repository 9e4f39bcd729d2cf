package ktx2

import (
	"fmt"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// layout says how a VkFormat's texels become those of a texture.Format.
type layout struct {
	format texture.Format
	// order gives the channel of format that each stored channel goes to. It is
	// nil if the bytes are the same.
	order []int
}

var (
	rgb = []int{0, 1, 2}
	bgr = []int{2, 1, 0}

	// widened holds the formats that are read, but are not formats of ours.
	widened = map[uint32]layout{
		15: {texture.RGBA8SRGB, rgb[:1]}, 22: {texture.RGBA8SRGB, rgb[:2]},
		23: {texture.RGBA8, rgb}, 29: {texture.RGBA8SRGB, rgb},
		30: {texture.RGBA8, bgr}, 36: {texture.RGBA8SRGB, bgr},
		44: {texture.RGBA8, []int{2, 1, 0, 3}}, 50: {texture.RGBA8SRGB, []int{2, 1, 0, 3}},
		84: {texture.RGBA16, rgb}, 90: {texture.RGBA16F, rgb},
		103: {texture.RGBA32F, rgb[:2]}, 106: {texture.RGBA32F, rgb},
	}
)

func layoutOf(vkFormat uint32) (l layout, known bool) {
	if format := texture.Format(vkFormat); format.Channels() > 0 {
		return layout{format: format}, true
	}
	l, known = widened[vkFormat]
	return l, known
}

// size returns the bytes that an image takes in the file.
func (l layout) size(width, height int) int {
	if l.order == nil {
		return l.format.Size(width, height)
	}
	return l.format.Size(width, height) / 4 * len(l.order)
}

func (l layout) widen(stored []byte) []byte {
	if l.order == nil {
		return stored
	}
	black := make([]byte, l.format.Size(1, 1))
	l.format.Encode(black, []math32.Color4{{A: 1}})
	channelBytes := len(black) / 4
	wide := make([]byte, 0, len(stored)/len(l.order)*4)
	for len(stored) > 0 {
		start := len(wide)
		wide = append(wide, black...)
		for _, channel := range l.order {
			stored = stored[copy(wide[start+channel*channelBytes:][:channelBytes], stored):]
		}
	}
	return wide
}

// foreignName names a VkFormat that is not read.
func foreignName(vkFormat uint32) string {
	for _, family := range []struct {
		first, last uint32
		name        string
	}{
		{1, 8, "a packed 16-bit format"}, {58, 69, "a packed 10-bit format"},
		{122, 122, "B10G11R11"}, {123, 123, "E5B9G9R9"}, {124, 130, "a depth or stencil format"},
		{140, 140, "signed BC4"}, {142, 142, "signed BC5"}, {143, 144, "BC6H"},
		{147, 152, "ETC2"}, {153, 156, "EAC"}, {157, 184, "ASTC"},
		{1000054000, 1000054007, "PVRTC"}, {1000066000, 1000066013, "ASTC HDR"}, {1000288000, 1000288029, "ASTC 3D"},
	} {
		if vkFormat >= family.first && vkFormat <= family.last {
			return fmt.Sprintf("%s (VkFormat %d)", family.name, vkFormat)
		}
	}
	return fmt.Sprintf("VkFormat %d", vkFormat)
}
