package asset

import (
	"context"
	"fmt"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/internal/files"
	"github.com/relief/relief/asset/internal/imagefile"
	"github.com/relief/relief/asset/texture"
)

// LoadEnvironment reads a baked environment, or makes one from a panorama, a
// cross, a strip of faces, a sphere map or a KTX2 cube. For six face files, give
// their folder or any one of them.
func LoadEnvironment(path string) (*env.Environment, error) {
	return Loader{}.LoadEnvironment(context.Background(), path, env.Options{})
}

// LoadEnvironment is like the function [LoadEnvironment]. A baked environment is
// used as it is, unless the options ask for something that it is not.
func (l Loader) LoadEnvironment(ctx context.Context, path string, options env.Options) (*env.Environment, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	source, baked, err := l.readEnvironment(ctx, path, options.Layout)
	if err != nil {
		return nil, err
	}
	if baked != nil {
		if satisfies(baked, options) {
			return baked, nil
		}
		if source, err = baked.Radiance(ctx); err != nil {
			return nil, files.Blame(path, err)
		}
	}
	environment, err := env.New(ctx, source, options)
	return environment, files.Blame(path, err)
}

func satisfies(baked *env.Environment, options env.Options) bool {
	return (options.Layout == env.Auto || options.Layout == env.Cube) &&
		(options.Size == 0 || options.Size == baked.Cube.Width) &&
		(!options.LightsInCube || len(baked.Lights) == 0) &&
		!options.Mirror
}

// LoadRadiance reads whatever [LoadEnvironment] does as a source for [env.New]
// or [env.Convert]. A baked environment has its lights painted back in. The
// layout, which may be [env.Auto], only decides whether a square image is one of
// six face files.
func (l Loader) LoadRadiance(ctx context.Context, path string, layout env.Layout) (*texture.Texture, error) {
	source, baked, err := l.readEnvironment(ctx, path, layout)
	if baked == nil {
		return source, err
	}
	source, err = baked.Radiance(ctx)
	return source, files.Blame(path, err)
}

// readEnvironment returns either a source or a baked environment.
func (l Loader) readEnvironment(ctx context.Context, path string, layout env.Layout) (*texture.Texture, *env.Environment, error) {
	if info, err := l.files().Stat(path); err == nil && info.IsDir() {
		faces, err := l.loadFolderOfFaces(ctx, path)
		return faces, nil, err
	}
	img, err := l.decodeImage(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	if img.KTX2 != nil && img.KTX2.Keys[environmentKey] != nil {
		baked, err := decodeEnvironment(img.Texture, img.KTX2.Keys[environmentKey])
		if err != nil {
			return nil, nil, fmt.Errorf("%s: key %s: %w", path, environmentKey, err)
		}
		return nil, baked, nil
	}
	if t := img.Texture; t.Width == t.Height && t.ImageCount(0) == 1 && (layout == env.Auto || layout == env.Faces) {
		if faces, err := l.loadFacesBeside(ctx, path); faces != nil || err != nil {
			return faces, nil, err
		}
	}
	source, err := asLight(img)
	return source, nil, files.Blame(path, err)
}

// asLight returns an image in a format whose texels read as linear light.
func asLight(img *imagefile.Image) (*texture.Texture, error) {
	switch {
	case img.Texture.Format.Compressed():
		return bc.Decode(img.Texture)
	case img.KTX2 != nil: // Its format says whether it is sRGB.
		return img.Texture, nil
	}
	return img.Texture.As(texture.KindColor), nil
}
