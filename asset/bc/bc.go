// Package bc compresses textures into the block formats that GPUs read
// directly, BC1 to BC5 and BC7, and decodes them again.
//
// The encoders minimise the squared error of the stored values, with every
// channel counting the same, so they suit normal maps and packed data as well
// as colour. Their output is the same on every machine.
package bc

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/relief/relief/asset/texture"
)

// Options adjust Encode. The zero value is a good default.
type Options struct {
	Quality Quality
	// AlphaCutoff is the least alpha that BC1A keeps opaque. 0 means 0.5.
	AlphaCutoff float32
	// Progress, if set, is told how many blocks are done. It is called from
	// several goroutines, but by one at a time.
	Progress func(done, total int)
}

// Encode returns t compressed to format: BC1, BC1A, BC3, BC4, BC5, BC7 or the
// sRGB twin of one. It keeps every level, layer, face and slice, and uses all
// cores. Like Texture.Convert, it keeps the linear values of t, which may have
// any uncompressed format.
func Encode(ctx context.Context, t *texture.Texture, format texture.Format, opts Options) (*texture.Texture, error) {
	if err := t.Validate(); err != nil {
		return nil, fmt.Errorf("cannot compress the texture: %w", err)
	}
	encode, err := blockEncoder(format, opts)
	if err != nil {
		return nil, err
	}
	if t.Format.Compressed() {
		return nil, fmt.Errorf("cannot compress to %v: the texture is %v already, so decode it first", format, t.Format)
	}
	out := sameShape(t, format)
	plain := decodedFormat(format)
	if t.Format == texture.RGBA8 && !format.IsSRGB() {
		plain = t.Format // BC4 and BC5 can pick their channels from it as it is.
	}
	blockSize, channels := format.Size(1, 1), plain.Channels()
	freshBalancer := newBalancer(format, encode)
	err = eachStrip(ctx, t, out, opts.Progress, func(s strip) {
		if t.Format != plain {
			s.convert(t.Format, plain)
		}
		balance := freshBalancer
		var b block
		for x := 0; x < s.width; x += 4 {
			b.load(s, x, channels)
			if data := s.blocks[x/4*blockSize:][:blockSize]; s.smallMip {
				balance.next(&b, s.width-x, s.height, data)
			} else {
				encode(&b, data)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return out, nil
}

// Decode returns the texels of a compressed texture: R8 for BC4, RG8 for BC5,
// and RGBA8 or RGBA8SRGB for the others.
func Decode(t *texture.Texture) (*texture.Texture, error) {
	if err := t.Validate(); err != nil {
		return nil, fmt.Errorf("cannot decode the texture: %w", err)
	}
	decode, ok := blockDecoders[t.Format.WithSRGB(false)]
	if !ok {
		return nil, fmt.Errorf("cannot decode %v: it is not a block format", t.Format)
	}
	out := sameShape(t, decodedFormat(t.Format))
	blockSize, channels := t.Format.Size(1, 1), out.Format.Channels()
	return out, eachStrip(context.Background(), out, t, nil, func(s strip) {
		var b block
		for x := vectorDecode(t.Format, s); x < s.width; x += 4 {
			decode(&b, s.blocks[x/4*blockSize:][:blockSize])
			b.store(s, x, channels)
		}
	})
}

var blockDecoders = map[texture.Format]func(b *block, data []byte){
	texture.BC1: decodeBC1, texture.BC1A: decodeBC1A, texture.BC2: decodeBC2, texture.BC3: decodeBC3,
	texture.BC4: decodeBC4, texture.BC5: decodeBC5, texture.BC7: decodeBC7,
}

func blockEncoder(format texture.Format, opts Options) (func(b *block, data []byte), error) {
	if int(opts.Quality) >= len(efforts) {
		return nil, fmt.Errorf("%v is not a compression quality", opts.Quality)
	}
	if !(opts.AlphaCutoff >= 0 && opts.AlphaCutoff <= 1) {
		return nil, fmt.Errorf("alpha cutoff %v is not between 0 and 1", opts.AlphaCutoff)
	}
	e := &efforts[opts.Quality]
	switch format.WithSRGB(false) {
	case texture.BC1:
		return func(b *block, data []byte) { e.encodeBC1(b, 0, data) }, nil
	case texture.BC1A:
		cutoff := int16(math.Ceil(float64(cmp.Or(opts.AlphaCutoff, 0.5) * 255)))
		return func(b *block, data []byte) { e.encodeBC1(b, cutoff, data) }, nil
	case texture.BC3:
		return e.encodeBC3, nil
	case texture.BC4:
		return e.encodeBC4, nil
	case texture.BC5:
		return e.encodeBC5, nil
	case texture.BC7:
		return e.encodeBC7, nil
	}
	return nil, fmt.Errorf("cannot compress to %v: choose bc1, bc1a, bc3, bc4, bc5 or bc7", format)
}

// decodedFormat returns the plain format that holds what a block format holds.
func decodedFormat(format texture.Format) texture.Format {
	switch format {
	case texture.BC4:
		return texture.R8
	case texture.BC5:
		return texture.RG8
	}
	return texture.RGBA8.WithSRGB(format.IsSRGB())
}

// sameShape returns an empty texture like t in another format.
func sameShape(t *texture.Texture, format texture.Format) *texture.Texture {
	out := &texture.Texture{Name: t.Name, Format: format, Width: t.Width, Height: t.Height, Depth: t.Depth, Layers: t.Layers, Cube: t.Cube}
	for range t.Levels {
		out.AddLevel()
	}
	return out
}
