package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/limits"
)

var errTruncated = errors.New("the file is truncated")

// library is a decoder in the style of package image.
type library struct {
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
	// texelsPerByte is the most that the format can make of a byte, or 0 for any number.
	texelsPerByte float64
}

// read decodes an image, once its size is known to be within the limits.
func (lib library) read(data []byte, l limits.Limits) (img image.Image, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			img, err = nil, fmt.Errorf("the file is malformed: %v", fault)
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			err = errTruncated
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
	return lib.decode(bytes.NewReader(data))
}
