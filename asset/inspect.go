package asset

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/internal/files"
	"github.com/relief/relief/asset/internal/imagefile"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
)

// Contents is what a file holds. Either Texture or Model is set.
type Contents struct {
	// Type is the file's format, such as "PNG", "KTX2" or "glTF".
	Type string
	// Texture is as [Loader.LoadImage] returns it.
	Texture *texture.Texture
	// KTX2 is set too if the file is of that type, and Environment if it is a baked environment.
	KTX2        *ktx2.File
	Environment *env.Environment
	// Model is as [Loader.LoadModel] returns it.
	Model *model.Model
}

// Inspect reads a file that may hold an image, a baked environment or a model.
func (l Loader) Inspect(ctx context.Context, path string) (*Contents, error) {
	data, err := l.files().ReadFile(path)
	if err != nil {
		return nil, err
	}
	img, err := l.decodeImageBytes(ctx, path, data)
	if errors.Is(err, imagefile.ErrNotImage) {
		if extension, err := modelFormat(path, data); err == nil {
			return l.inspectModel(ctx, path, extension)
		}
		return nil, fmt.Errorf("%w; nor is it a glTF, GLB, OBJ, STL or PLY model", err)
	}
	if err != nil {
		return nil, err
	}
	c := &Contents{Type: string(img.Type), Texture: img.Texture, KTX2: img.KTX2}
	if img.KTX2 != nil && img.KTX2.Keys[environmentKey] != nil {
		if c.Environment, err = decodeEnvironment(img.Texture, img.KTX2.Keys[environmentKey]); err != nil {
			return nil, files.Blame(path, fmt.Errorf("key %s: %w", environmentKey, err))
		}
	}
	return c, nil
}

func (l Loader) inspectModel(ctx context.Context, path, extension string) (*Contents, error) {
	m, err := l.LoadModel(ctx, path)
	if err != nil {
		return nil, err
	}
	return &Contents{Type: strings.Replace(strings.ToUpper(extension[1:]), "GLTF", "glTF", 1), Model: m}, nil
}
