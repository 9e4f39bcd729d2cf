package asset

import (
	"bytes"
	"context"
	"errors"

	"github.com/relief/relief/asset/gltf"
	"github.com/relief/relief/asset/internal/imagefile"
	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// imageExtensions lists the images that are copied beside an OBJ as they are.
var imageExtensions = map[imagefile.Type]string{
	imagefile.PNG: ".png", imagefile.JPEG: ".jpg", imagefile.TGA: ".tga", imagefile.BMP: ".bmp", imagefile.TIFF: ".tif", imagefile.HDR: ".hdr",
}

// encodeImages calls encode for all of a model's textures in parallel.
func encodeImages[T any](ctx context.Context, m *model.Model, encode func(context.Context, *texture.Texture, texture.Kind) (T, error)) (map[*texture.Texture]T, error) {
	textures := textureUses(m)
	encoded := make([]T, len(textures))
	err := parallel.Try(ctx, len(textures), func(i int) (err error) {
		encoded[i], err = encode(ctx, textures[i].texture, textures[i].uses[0].Kind)
		return err
	})
	images := map[*texture.Texture]T{}
	for i, u := range textures {
		images[u.texture] = encoded[i]
	}
	return images, err
}

// gltfImage returns a texture's own image if glTF can hold that, and otherwise a new one.
func (f *ModelFile) gltfImage(ctx context.Context, t *texture.Texture, kind texture.Kind) (gltf.Image, error) {
	var image gltf.Image
	if original := f.original(t); original != nil {
		image = original.Image
		switch as := imagefile.Detect(image.Data); {
		case as == imagefile.PNG, as == imagefile.JPEG, image.Data == nil, f.gltf != nil && (image.Path == "" || as == imagefile.WebP):
			if image.Path != "" {
				image.Data = nil
			}
			return image, nil
		case as == imagefile.KTX2:
			return gltf.Image{Baked: image.Data}, nil
		}
	}
	t, err := f.texels(ctx, t, kind)
	if err != nil {
		return image, err
	}
	if t.Format.Compressed() || t.ImageCount(0) > 1 || t.Format.IsFloat() && shareOf(t, 1, isUnbounded) > 0 {
		if image.Baked == nil {
			image.Baked, err = encodeImage(ctx, t, imagefile.KTX2)
		}
		return gltf.Image{Baked: image.Baked}, err
	}
	data, err := encodePNG(ctx, t, kind)
	return gltf.Image{Data: data, Baked: image.Baked}, err
}

// objImage returns a texture's own image if other programs read that, and otherwise a PNG.
func (f *ModelFile) objImage(ctx context.Context, t *texture.Texture, kind texture.Kind) ([]byte, error) {
	if original := f.original(t); original != nil && imageExtensions[imagefile.Detect(original.Data)] != "" {
		return original.Data, nil
	}
	t, err := f.texels(ctx, t, kind)
	if err != nil {
		return nil, err
	}
	plain, err := plainLevel0(t)
	if err == nil && t.ImageCount(0) > 1 {
		err = errors.New("OBJ has no arrays, cubes or volumes")
	}
	if err != nil {
		return nil, blameTexture(t, err)
	}
	return encodePNG(ctx, plain, kind)
}

// texels returns a texture as its slot reads it, and decodes it first if need be.
func (f *ModelFile) texels(ctx context.Context, t *texture.Texture, kind texture.Kind) (*texture.Texture, error) {
	image, err := f.decodeImage(ctx, t, false)
	if err != nil {
		return nil, err
	}
	if f.original(t) != nil {
		return image.Texture.As(kind), nil
	}
	return image.Texture, nil
}

// encodePNG returns a file that reads, in a slot of the kind, as an uncompressed 2D texture does.
func encodePNG(ctx context.Context, t *texture.Texture, kind texture.Kind) ([]byte, error) {
	plain, err := plainLevel0(t)
	if err != nil {
		return nil, blameTexture(t, err)
	}
	format, deep := t.Format, channelBytes(t.Format) > 1
	switch {
	case kind == texture.KindColor && deep:
		format = texture.RGBA32F // Which is written as sRGB in 16 bits.
	case kind == texture.KindColor:
		format = texture.RGBA8SRGB
	case format.Channels() == 1:
	case deep:
		format = texture.RGBA16
	case format.Channels() == 2:
		format = texture.RGBA8
	}
	if format != t.Format {
		if plain, err = plain.Convert(format); err != nil {
			return nil, blameTexture(t, err)
		}
	}
	if kind == texture.KindNormal && t.Format.Channels() == 2 {
		deriveBlue(plain)
	}
	return encodeImage(ctx, plain, imagefile.PNG)
}

// deriveBlue completes the normals of a map that had two channels.
func deriveBlue(t *texture.Texture) {
	row := make([]math32.Color4, t.Width)
	for y := range t.Height {
		t.Format.Decode(row, t.Row(0, 0, y))
		for x, c := range row {
			tilt := math32.Vec2(2*c.R-1, 2*c.G-1)
			row[x].B = (1 + math32.Sqrt(max(1-tilt.Dot(tilt), 0))) / 2
		}
		t.Format.Encode(t.Row(0, 0, y), row)
	}
}

func encodeImage(ctx context.Context, t *texture.Texture, as imagefile.Type) ([]byte, error) {
	var file bytes.Buffer
	if err := imagefile.Encode(ctx, &file, t, as); err != nil {
		return nil, blameTexture(t, err)
	}
	return file.Bytes(), nil
}
