package texture

import (
	"encoding/binary"
	"image"
	"image/color"

	"github.com/relief/relief/math32"
)

// FromImage copies an image's stored values into a texture, at their full depth
// and with straight alpha. The format is R8 or R16 for grey, and otherwise
// RGBA8SRGB or RGBA16. [Texture.As] then says what the values mean.
func FromImage(img image.Image) *Texture {
	bounds := img.Bounds()
	format, readRow := rowReader(img)
	t := New(format, bounds.Dx(), bounds.Dy())
	if bounds.Empty() {
		return t
	}
	inParallel(t.Height, texelsPerJob/t.Width, func(start, end int) {
		for y := start; y < end; y++ {
			readRow(t.Row(0, 0, y), bounds.Min.X, bounds.Min.Y+y)
		}
	})
	return t
}

// rowReader returns the format that holds img, and a function that fills a row from (x, y) on.
func rowReader(img image.Image) (Format, func(row []byte, x, y int)) {
	switch img := img.(type) {
	case *image.NRGBA:
		return RGBA8SRGB, func(row []byte, x, y int) { copy(row, img.Pix[img.PixOffset(x, y):]) }
	case *image.Gray:
		return R8, func(row []byte, x, y int) { copy(row, img.Pix[img.PixOffset(x, y):]) }
	case *image.Gray16:
		return R16, func(row []byte, x, y int) { swapBytes(row, img.Pix[img.PixOffset(x, y):]) }
	case *image.NRGBA64:
		return RGBA16, func(row []byte, x, y int) { swapBytes(row, img.Pix[img.PixOffset(x, y):]) }
	case *image.RGBA:
		return RGBA8SRGB, func(row []byte, x, y int) {
			copy(row, img.Pix[img.PixOffset(x, y):])
			for i := 0; i < len(row); i += 4 {
				if row[i+3] != 0xff {
					putColor(row[i:], img.RGBAAt(x+i/4, y))
				}
			}
		}
	case *image.YCbCr:
		return RGBA8SRGB, func(row []byte, x, y int) {
			for i := range len(row) / 4 {
				c := img.YCbCrAt(x+i, y)
				r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
				row[4*i], row[4*i+1], row[4*i+2], row[4*i+3] = r, g, b, 0xff
			}
		}
	case *image.Paletted, *image.NYCbCrA, *image.CMYK, *image.Alpha:
		return RGBA8SRGB, func(row []byte, x, y int) {
			for i := range len(row) / 4 {
				putColor(row[4*i:], img.At(x+i, y))
			}
		}
	}
	return RGBA16, func(row []byte, x, y int) {
		for i := range len(row) / 8 {
			c := color.NRGBA64Model.Convert(img.At(x+i, y)).(color.NRGBA64)
			binary.LittleEndian.PutUint64(row[8*i:], uint64(c.R)|uint64(c.G)<<16|uint64(c.B)<<32|uint64(c.A)<<48)
		}
	}
}

func putColor(dst []byte, c color.Color) {
	straight := color.NRGBAModel.Convert(c).(color.NRGBA)
	dst[0], dst[1], dst[2], dst[3] = straight.R, straight.G, straight.B, straight.A
}

// swapBytes fills dst with the 16-bit values of src in the other byte order.
func swapBytes(dst, src []byte) {
	for i := 0; i < len(dst); i += 2 {
		dst[i], dst[i+1] = src[i+1], src[i]
	}
}

// ToImage copies one of a level's images as an image file would store it: as
// Gray or Gray16 for one channel, and otherwise as NRGBA or NRGBA64. Floats are
// clamped to 16 bits, and sRGB-encoded if they have four channels.
func (t *Texture) ToImage(level, index int) (image.Image, error) {
	if err := t.validateTexels(); err != nil {
		return nil, err
	}
	width, height, _ := t.LevelSize(level)
	flat := &Texture{Format: t.Format.WithSRGB(false), Width: width, Height: height, Levels: [][]byte{t.ImageBytes(level, index)}}
	format := RGBA16
	switch deep := t.Format.channelBytes() > 1; {
	case t.Format.Channels() == 1 && deep:
		format = R16
	case t.Format.Channels() == 1:
		format = R8
	case !deep:
		format = RGBA8
	}
	light := t.Format.IsFloat() && t.Format.Channels() == 4
	pix := flat.mapColors(format, func(run []math32.Color4) {
		for i := 0; light && i < len(run); i++ {
			c := &run[i]
			c.R, c.G, c.B = math32.LinearToSRGB(c.R), math32.LinearToSRGB(c.G), math32.LinearToSRGB(c.B)
		}
	}).Levels[0]

	stride, bounds := format.Size(width, 1), image.Rect(0, 0, width, height)
	if format.channelBytes() == 2 {
		swapBytes(pix, pix)
	}
	switch format {
	case R8:
		return &image.Gray{Pix: pix, Stride: stride, Rect: bounds}, nil
	case R16:
		return &image.Gray16{Pix: pix, Stride: stride, Rect: bounds}, nil
	case RGBA8:
		return &image.NRGBA{Pix: pix, Stride: stride, Rect: bounds}, nil
	}
	return &image.NRGBA64{Pix: pix, Stride: stride, Rect: bounds}, nil
}
