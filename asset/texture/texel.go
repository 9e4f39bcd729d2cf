package texture

import (
	"encoding/binary"
	"fmt"
	"math"
	"unsafe"

	"github.com/relief/relief/internal/half"
	"github.com/relief/relief/math32"
)

// At returns a texel of one of a level's images, in linear light. It panics if
// t is compressed.
func (t *Texture) At(level, index, x, y int) math32.Color4 {
	var texel [1]math32.Color4
	t.Format.Decode(texel[:], t.Row(level, index, y)[x*t.Format.info().bytes:])
	return texel[0]
}

// Set stores a linear colour in a texel. It panics if t is compressed.
func (t *Texture) Set(level, index, x, y int, c math32.Color4) {
	t.Format.Encode(t.Row(level, index, y)[x*t.Format.info().bytes:], []math32.Color4{c})
}

// Decode fills dst with the first texels of src, in linear light. It panics if
// f is compressed.
func (f Format) Decode(dst []math32.Color4, src []byte) {
	switch channels := f.texelChannels(); channels {
	case 4:
		f.decodeValues(floats(dst), src)
	default:
		// Decode to the front of dst, then spread the values out from the back.
		values := floats(dst)[:len(dst)*channels]
		f.decodeValues(values, src)
		for i := len(dst) - 1; i >= 0; i-- {
			texel := math32.Color4{R: values[i*channels], A: 1}
			if channels == 2 {
				texel.G = values[i*2+1]
			}
			dst[i] = texel
		}
	}
}

// Encode stores linear colours at the start of dst, each as the nearest value
// that f holds. It panics if f is compressed.
func (f Format) Encode(dst []byte, src []math32.Color4) {
	channels := f.texelChannels()
	if channels == 4 {
		f.encodeValues(dst, floats(src))
		return
	}
	var packed [64]float32
	for len(src) > 0 {
		count := min(len(src), len(packed)/2)
		for i, texel := range src[:count] {
			packed[i*channels], packed[i*channels+1] = texel.R, texel.G
		}
		f.encodeValues(dst, packed[:count*channels])
		dst, src = dst[count*f.info().bytes:], src[count:]
	}
}

func (f Format) texelChannels() int {
	if f.Compressed() || f.Channels() == 0 {
		panic(fmt.Sprintf("texture: format %v has no single texels", f))
	}
	return f.Channels()
}

// decodeValues fills dst with the channels that src holds, as they follow each other.
func (f Format) decodeValues(dst []float32, src []byte) {
	switch f {
	case R8, RG8, RGBA8, RGBA8SRGB:
		decodeBytes(dst, src[:len(dst)], f.codec())
	case R16, RG16, RGBA16:
		for i := range dst {
			dst[i] = float32(binary.LittleEndian.Uint16(src[2*i:])) / 0xffff
		}
	case R16F, RG16F, RGBA16F:
		for i := range dst {
			dst[i] = half.ToFloat(binary.LittleEndian.Uint16(src[2*i:]))
		}
	default:
		for i := range dst {
			dst[i] = math.Float32frombits(binary.LittleEndian.Uint32(src[4*i:]))
		}
	}
}

// encodeValues is the inverse of decodeValues.
func (f Format) encodeValues(dst []byte, src []float32) {
	switch f {
	case R8, RG8, RGBA8, RGBA8SRGB:
		encodeBytes(dst[:len(src)], src, f.codec())
	case R16, RG16, RGBA16:
		for i, x := range src {
			binary.LittleEndian.PutUint16(dst[2*i:], uint16(quantize(x, 0xffff)))
		}
	case R16F, RG16F, RGBA16F:
		for i, x := range src {
			binary.LittleEndian.PutUint16(dst[2*i:], half.FromFloat(x))
		}
	default:
		for i, x := range src {
			binary.LittleEndian.PutUint32(dst[4*i:], math.Float32bits(x))
		}
	}
}

// quantize returns the nearest of the steps from 0 to top. NaN gives 0.
func quantize(x, top float32) uint32 {
	if x >= 1 {
		return uint32(top)
	}
	if x > 0 {
		return uint32(float32(x*top) + 0.5)
	}
	return 0
}

// floats views colours as their channels.
func floats(colors []math32.Color4) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(colors))), 4*len(colors))
}

// colors views channels, four at a time, as colours.
func colors(values []float32) []math32.Color4 {
	return unsafe.Slice((*math32.Color4)(unsafe.Pointer(unsafe.SliceData(values))), len(values)/4)
}
