package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
)

// library is a decoder in the style of package image.
type library struct {
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
	// texelsPerByte is the most that the format can make of a byte, or 0 for any number.
	texelsPerByte float64
}

var libraries = map[Type]library{
	BMP:  {bmp.DecodeConfig, bmp.Decode, 8},
	TIFF: {tiff.DecodeConfig, tiff.Decode, 1 << 15},
	WebP: {webp.DecodeConfig, webp.Decode, 0},
}

func (lib library) read(data []byte, l limits.Limits) (t *texture.Texture, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			t, err = nil, fmt.Errorf("the file is malformed: %v", fault)
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			err = errors.New("the file is truncated")
		}
	}()
	config, err := lib.config(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	claimed := claim.Image{Width: config.Width, Height: config.Height, TexelBytes: 4, FileBytes: len(data), TexelsPerByte: lib.texelsPerByte}
	if config.ColorModel == color.RGBA64Model || config.ColorModel == color.NRGBA64Model {
		claimed.TexelBytes = 8
	}
	if err := claimed.Check(l); err != nil {
		return nil, err
	}
	img, err := lib.decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return texture.FromImage(img), nil
}
