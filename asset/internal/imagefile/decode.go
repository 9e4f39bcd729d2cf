// Package imagefile recognises image files by their bytes, decodes them, and
// makes them ready for a material.
package imagefile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/relief/relief/asset/internal/bmp"
	"github.com/relief/relief/asset/internal/hdr"
	"github.com/relief/relief/asset/internal/jpeg"
	"github.com/relief/relief/asset/internal/png"
	"github.com/relief/relief/asset/internal/tga"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
)

// Type is a type of image file, by the name that people know it by.
type Type string

// The types that are read.
const (
	PNG  Type = "PNG"
	JPEG Type = "JPEG"
	TGA  Type = "TGA"
	BMP  Type = "BMP"
	TIFF Type = "TIFF"
	WebP Type = "WebP"
	HDR  Type = "HDR"
	KTX2 Type = "KTX2"
)

// Detect returns the type of a file, or "" if it is not an image that is read.
func Detect(data []byte) Type {
	switch {
	case matches(data, "\x89PNG"):
		return PNG
	case matches(data, "\xff\xd8\xff"):
		return JPEG
	case ktx2.Is(data):
		return KTX2
	case matches(data, "BM????????????") && len(data) > 17 && data[16]|data[17] == 0: // Its second header is short.
		return BMP
	case matches(data, "II*\x00"), matches(data, "MM\x00*"):
		return TIFF
	case matches(data, "RIFF????WEBP"):
		return WebP
	case hdr.Is(data):
		return HDR
	case tga.Is(data):
		return TGA
	}
	return ""
}

// matches reports whether data starts with a pattern in which ? is any byte.
func matches(data []byte, pattern string) bool {
	if len(data) < len(pattern) {
		return false
	}
	for i := range len(pattern) {
		if pattern[i] != '?' && pattern[i] != data[i] {
			return false
		}
	}
	return true
}

// Image is a decoded file.
type Image struct {
	Type Type
	// Texture holds the values as the file stores them: see [texture.FromImage].
	// HDR is RGBA32F. Its name is left for the caller to set.
	Texture *texture.Texture
	// KTX2 is the whole file, if it is of that type.
	KTX2 *ktx2.File
}

// Decode reads an image of any type. It never changes data, but a KTX2 file's
// levels may share its memory. The caller adds the file's name to an error.
func Decode(ctx context.Context, data []byte, l limits.Limits) (*Image, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	img := &Image{Type: Detect(data)}
	var err error
	switch img.Type {
	case "":
		return nil, whyNot(data)
	case KTX2:
		if img.KTX2, err = ktx2.Decode(data, l); err == nil {
			img.Texture = img.KTX2.Texture
		}
	case PNG:
		img.Texture, err = png.Decode(ctx, data, l)
	case JPEG:
		img.Texture, err = jpeg.Decode(ctx, data, l)
	case HDR:
		img.Texture, err = hdr.Decode(data, l)
	case TGA:
		img.Texture, err = tga.Decode(data, l)
	case BMP:
		img.Texture, err = bmp.Decode(data, l)
	case TIFF:
		img.Texture, err = decodeTIFF(data, l)
	case WebP:
		img.Texture, err = decodeWebP(ctx, data, l)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", img.Type, err)
	}
	return img, nil
}

// ErrNotImage is wrapped by the error for a file that Detect does not recognise.
var ErrNotImage = errors.New("not a PNG, JPEG, TGA, BMP, TIFF, WebP, HDR or KTX2 image")

// whyNot says what a file is, where that helps.
func whyNot(data []byte) error {
	if len(data) == 0 {
		return fmt.Errorf("%w: the file is empty", ErrNotImage)
	}
	for _, other := range [][2]string{
		{"GIF8", "a GIF"}, {"DDS ", "a DDS file"}, {"\x76\x2f\x31\x01", "an OpenEXR file"}, {"8BPS", "a Photoshop file"},
		{"\xabKTX 11", "a KTX 1 file"}, {"\x13\xab\xa1\x5c", "an ASTC file"}, {"sB\x13\x00", "a Basis Universal file"},
		{"????ftypavif", "an AVIF file"}, {"????ftyphei", "a HEIC file"}, {"II+\x00", "a BigTIFF file"}, {"MM\x00+", "a BigTIFF file"},
		{"version https://git-lfs", "a Git LFS pointer (run git lfs pull)"},
	} {
		if matches(data, other[0]) {
			return fmt.Errorf("%w: it is %s", ErrNotImage, other[1])
		}
	}
	if start := strings.ToLower(string(bytes.TrimSpace(data[:min(len(data), 64)]))); strings.HasPrefix(start, "<!doctype html") {
		return fmt.Errorf("%w: it is a web page", ErrNotImage)
	}
	return ErrNotImage
}
