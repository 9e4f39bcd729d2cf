package texture

import (
	"cmp"
	"fmt"
)

// Format says how texels are stored. Its values are those of VkFormat, as in
// KTX2 files. Channels of more than one byte are little-endian.
type Format uint32

// The formats. A channel that a format lacks reads as 0, and alpha as 1.
const (
	R8        Format = 9
	RG8       Format = 16
	RGBA8     Format = 37
	RGBA8SRGB Format = 43
	R16       Format = 70
	R16F      Format = 76
	RG16      Format = 77
	RG16F     Format = 83
	RGBA16    Format = 91
	RGBA16F   Format = 97
	R32F      Format = 100
	RGBA32F   Format = 109
	BC1       Format = 131 // Opaque.
	BC1SRGB   Format = 132
	BC1A      Format = 133 // With one bit of alpha.
	BC1ASRGB  Format = 134
	BC2       Format = 135
	BC2SRGB   Format = 136
	BC3       Format = 137
	BC3SRGB   Format = 138
	BC4       Format = 139
	BC5       Format = 141
	BC7       Format = 145
	BC7SRGB   Format = 146
)

type formatInfo struct {
	name     string
	channels int
	bytes    int    // Of one texel, or of one 4×4 block if compressed.
	linear   Format // For an sRGB format, its twin.
}

// formats is an array, not a map, because samplers consult it for each texel.
var formats = [...]formatInfo{
	R8: {"r8", 1, 1, 0}, RG8: {"rg8", 2, 2, 0},
	RGBA8: {"rgba8", 4, 4, 0}, RGBA8SRGB: {"rgba8-srgb", 4, 4, RGBA8},
	R16: {"r16", 1, 2, 0}, RG16: {"rg16", 2, 4, 0}, RGBA16: {"rgba16", 4, 8, 0},
	R16F: {"r16f", 1, 2, 0}, RG16F: {"rg16f", 2, 4, 0}, RGBA16F: {"rgba16f", 4, 8, 0},
	R32F: {"r32f", 1, 4, 0}, RGBA32F: {"rgba32f", 4, 16, 0},
	BC1: {"bc1", 3, 8, 0}, BC1SRGB: {"bc1-srgb", 3, 8, BC1},
	BC1A: {"bc1a", 4, 8, 0}, BC1ASRGB: {"bc1a-srgb", 4, 8, BC1A},
	BC2: {"bc2", 4, 16, 0}, BC2SRGB: {"bc2-srgb", 4, 16, BC2},
	BC3: {"bc3", 4, 16, 0}, BC3SRGB: {"bc3-srgb", 4, 16, BC3},
	BC4: {"bc4", 1, 8, 0}, BC5: {"bc5", 2, 16, 0},
	BC7: {"bc7", 4, 16, 0}, BC7SRGB: {"bc7-srgb", 4, 16, BC7},
}

func (f Format) info() *formatInfo {
	if uint(f) >= uint(len(formats)) {
		f = 0
	}
	return &formats[f]
}

// String returns a short name such as "bc7-srgb".
func (f Format) String() string {
	if name := f.info().name; name != "" {
		return name
	}
	return fmt.Sprintf("VkFormat %d", uint32(f))
}

// Channels returns how many channels f holds, or 0 if f is not a known format.
func (f Format) Channels() int { return f.info().channels }

// Compressed reports whether f stores blocks of 4×4 texels.
func (f Format) Compressed() bool { return f >= BC1 && f <= BC7SRGB }

// IsSRGB reports whether f's colour channels are sRGB-encoded.
func (f Format) IsSRGB() bool { return f.info().linear != 0 }

// WithSRGB returns the format with the same bytes as f that is, or is not,
// sRGB-encoded. It returns f if there is none.
func (f Format) WithSRGB(srgb bool) Format {
	if !srgb {
		return cmp.Or(f.info().linear, f)
	}
	for twin := range formats {
		if f != 0 && formats[twin].linear == f {
			return Format(twin)
		}
	}
	return f
}

// IsFloat reports whether f holds floating-point numbers, which may lie outside 0 to 1.
func (f Format) IsFloat() bool {
	return f == R16F || f == RG16F || f == RGBA16F || f == R32F || f == RGBA32F
}

// channelBytes returns the size of one channel of an uncompressed format.
func (f Format) channelBytes() int { return f.info().bytes / f.info().channels }

// withChannels returns the linear format with f's type of channel that holds at least n of them.
func (f Format) withChannels(n int) Format {
	family := [3]Format{R8, RG8, RGBA8}
	switch {
	case f.channelBytes() == 4:
		family = [3]Format{R32F, RGBA32F, RGBA32F}
	case f.IsFloat():
		family = [3]Format{R16F, RG16F, RGBA16F}
	case f.channelBytes() == 2:
		family = [3]Format{R16, RG16, RGBA16}
	}
	return family[min(n, 3)-1]
}

// Size returns the bytes of one image of the given size. Blocks are rounded up.
func (f Format) Size(width, height int) int {
	if f.Compressed() {
		width, height = (width+3)/4, (height+3)/4
	}
	return width * height * f.info().bytes
}
