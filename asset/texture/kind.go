package texture

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/relief/relief/internal/half"
	"github.com/relief/relief/math32"
)

// Kind says what a texture's values mean, which decides how it is stored and filtered.
type Kind uint8

// The kinds.
const (
	KindUnknown Kind = iota // Not said: see GuessKind.
	KindColor               // Light or reflectance, with opacity in alpha.
	KindNormal              // Unit vectors, with -1 to 1 stored as 0 to 1.
	KindHeight              // One channel, in which white is high.
	KindData                // Independent linear channels, such as roughness.
)

// String returns "color", "normal", "height", "data" or "unknown".
func (k Kind) String() string {
	if k > KindData {
		return fmt.Sprintf("Kind %d", uint8(k))
	}
	return [...]string{"unknown", "color", "normal", "height", "data"}[k]
}

// As takes t's values as an image file stores them, and returns a texture that
// reads correctly as the given kind:
//
//   - Colour in 8 bits is labelled sRGB, and in 16 bits is decoded to RGBA16F.
//     Floats are linear already.
//   - Normals and data are labelled linear. Normals in two channels get their third.
//   - Heights are the red channel, at its full depth.
//   - One channel means grey, and except for heights is spread over red, green and blue.
//
// The result shares t's memory where it can. A compressed texture is only labelled.
func (t *Texture) As(kind Kind) *Texture {
	if kind == KindUnknown {
		kind = KindColor
	}
	t = t.labelled(t.Format.WithSRGB(false))
	switch {
	case t.Format.Compressed():
	case kind == KindHeight && t.Format.Channels() > 1:
		return t.mapBytes(t.Format.withChannels(1), t.Format.keepRed)
	case kind == KindNormal && t.Format.Channels() == 2:
		return t.mapColors(t.Format.withChannels(4), deriveZ)
	case kind != KindHeight && t.Format.Channels() == 1:
		t = t.mapBytes(t.Format.withChannels(4), t.Format.spreadGrey)
	}
	switch {
	case kind != KindColor:
		return t
	case t.Format == RGBA16:
		return t.mapBytes(RGBA16F, linearize16)
	}
	return t.labelled(t.Format.WithSRGB(true))
}

// labelled returns a texture that reads t's bytes as another format.
func (t *Texture) labelled(format Format) *Texture {
	result := t.like(format)
	result.Levels = slices.Clone(t.Levels)
	return result
}

func (f Format) keepRed(dst, src []byte) {
	if f == RGBA8 {
		for ; len(dst) >= 4 && len(src) >= 16; dst, src = dst[4:], src[16:] {
			dst[0], dst[1], dst[2], dst[3] = src[0], src[4], src[8], src[12]
		}
	}
	size, stride := f.channelBytes(), f.info().bytes
	for b := range size {
		for to, from := b, b; to < len(dst); to, from = to+size, from+stride {
			dst[to] = src[from]
		}
	}
}

func (f Format) spreadGrey(dst, src []byte) {
	if f == R8 {
		for i, grey := range src {
			binary.LittleEndian.PutUint32(dst[4*i:], uint32(grey)*0x010101|0xff<<24)
		}
		return
	}
	size := f.channelBytes()
	opaque := make([]byte, size)
	f.Encode(opaque, []math32.Color4{{R: 1}})
	dst = dst[:0]
	for grey := range slices.Chunk(src, size) {
		dst = append(append(append(append(dst, grey...), grey...), grey...), opaque...)
	}
}

func linearize16(dst, src []byte) {
	table := srgb16()
	for i := 0; i < len(src); i += 2 {
		code := binary.LittleEndian.Uint16(src[i:])
		linear := table[code]
		if i%8 == 6 {
			linear = half.FromFloat(float32(code) / 0xffff)
		}
		binary.LittleEndian.PutUint16(dst[i:], linear)
	}
}

// Opaque reports whether alpha is 1 all over level 0. For a compressed texture,
// it reports whether the format lacks alpha.
func (t *Texture) Opaque() bool {
	if t.Format.Channels() < 4 || t.Format.Compressed() {
		return t.Format.Channels() < 4
	}
	data := t.Levels[0]
	if t.Format.channelBytes() == 1 {
		const alphas = 0xff000000_ff000000
		word := binary.LittleEndian.Uint64
		for len(data) >= 32 && word(data)&word(data[8:])&word(data[16:])&word(data[24:])&alphas == alphas {
			data = data[32:]
		}
	}
	var buffer [256]math32.Color4
	for chunk := range slices.Chunk(data, t.Format.Size(len(buffer), 1)) {
		run := buffer[:len(chunk)/t.Format.info().bytes]
		t.Format.Decode(run, chunk)
		if slices.ContainsFunc(run, func(c math32.Color4) bool { return c.A != 1 }) {
			return false
		}
	}
	return true
}
