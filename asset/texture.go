package asset

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/relief/relief/asset/internal/files"
	"github.com/relief/relief/asset/internal/imagefile"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
)

// LoadTexture reads a PNG, JPEG, TGA, BMP, TIFF, WebP, HDR or KTX2 file as a
// texture that is ready to draw. It guesses the kind: to say it, use
// [Loader.LoadTexture].
func LoadTexture(path string) (*texture.Texture, error) {
	return Loader{}.LoadTexture(context.Background(), path, texture.MipOptions{})
}

// LoadTexture reads an image file as a texture of options.Kind, which is guessed
// if it is unknown, and gives it mips. A KTX2 file keeps its format and levels.
func (l Loader) LoadTexture(ctx context.Context, path string, options texture.MipOptions) (*texture.Texture, error) {
	img, err := l.decodeImage(ctx, path)
	if err != nil {
		return nil, err
	}
	t, err := img.Prepare(ctx, options)
	return t, files.Blame(path, err)
}

// LoadImage reads an image file's values as they are stored, and makes no mips.
// [texture.Texture.As] then says what they mean.
func (l Loader) LoadImage(ctx context.Context, path string) (*texture.Texture, error) {
	img, err := l.decodeImage(ctx, path)
	if err != nil {
		return nil, err
	}
	return img.Texture, nil
}

func (l Loader) decodeImage(ctx context.Context, path string) (*imagefile.Image, error) {
	data, err := l.files().ReadFile(path)
	if err != nil {
		return nil, err
	}
	return l.decodeImageBytes(ctx, path, data)
}

func (l Loader) decodeImageBytes(ctx context.Context, path string, data []byte) (*imagefile.Image, error) {
	img, err := imagefile.Decode(ctx, data, l.Limits)
	if err != nil {
		return nil, files.Blame(path, err)
	}
	img.Texture.Name = filepath.Base(path)
	return img, nil
}

var imageTypes = map[string]imagefile.Type{".png": imagefile.PNG, ".jpg": imagefile.JPEG, ".jpeg": imagefile.JPEG, ".hdr": imagefile.HDR}

// SaveTexture writes t in the format that the path's extension names. A .ktx2
// file holds any texture, and is written with the options. A .png (of 8 or 16
// bits), .jpg or .hdr file holds level 0 of an uncompressed 2D texture.
//
// To save an [image.Image], pass it through [texture.FromImage].
func SaveTexture(ctx context.Context, path string, t *texture.Texture, options ktx2.Options) error {
	extension := strings.ToLower(filepath.Ext(path))
	if extension == ".ktx2" {
		return WriteFile(ctx, path, func(w io.Writer) error { return ktx2.Encode(ctx, w, t, options) })
	}
	as, ok := imageTypes[extension]
	if !ok {
		return fmt.Errorf("%s: cannot tell the format: the name must end in .ktx2, .png, .jpg or .hdr", path)
	}
	return WriteFile(ctx, path, func(w io.Writer) error { return imagefile.Encode(ctx, w, t, as) })
}
