package asset

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/facefiles"
	"github.com/relief/relief/asset/internal/files"
	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/texture"
)

// LoadFaces reads the right, left, top, bottom, front and back of a sky box as
// an array of six layers: a source for [env.New] or [env.Convert].
func (l Loader) LoadFaces(ctx context.Context, paths [6]string) (*texture.Texture, error) {
	var faces [6]*texture.Texture
	err := parallel.Try(ctx, len(faces), func(i int) error {
		img, err := l.decodeImage(ctx, paths[i])
		if err != nil {
			return err
		}
		faces[i], err = asLight(img)
		return files.Blame(paths[i], err)
	})
	if err != nil {
		return nil, err
	}
	first := faces[0]
	array := &texture.Texture{Name: first.Name, Format: first.Format, Width: first.Width, Height: first.Width, Layers: len(faces)}
	for i, face := range faces {
		switch {
		case face.Width != face.Height || face.ImageCount(0) != 1:
			return nil, fmt.Errorf("%s: a face must be one square image, but this is %d of %dx%d", paths[i], face.ImageCount(0), face.Width, face.Height)
		case face.Width != first.Width:
			return nil, fmt.Errorf("%s: is %d texels wide, but %s is %d: the faces must have one size", paths[i], face.Width, paths[0], first.Width)
		case face.Format != first.Format:
			array.Format = texture.RGBA32F
		}
	}
	array.AddLevel()
	for i, face := range faces {
		if face.Format != array.Format {
			if face, err = face.Convert(array.Format); err != nil {
				return nil, files.Blame(paths[i], err)
			}
		}
		copy(array.ImageBytes(0, i), face.Levels[0])
	}
	return array, nil
}

func (l Loader) loadFolderOfFaces(ctx context.Context, folder string) (*texture.Texture, error) {
	sets, err := l.faceSets(folder)
	switch {
	case err != nil:
		return nil, err
	case len(sets) == 0:
		return nil, fmt.Errorf("%s: is a folder with no sky box: its faces must be named %s, or posx, negx..., or right, left, top, bottom, front, back",
			folder, strings.Join(facefiles.Words[:], ", "))
	case len(sets) > 1 && sets[1].Missing() == nil:
		return nil, fmt.Errorf("%s: holds several sky boxes: name one face, such as %q or %q", folder, sets[0].Names[0], sets[1].Names[0])
	}
	return l.loadFaceSet(ctx, folder, sets[0])
}

// loadFacesBeside returns nil if the file at path is not one of a set of faces.
func (l Loader) loadFacesBeside(ctx context.Context, path string) (*texture.Texture, error) {
	folder := filepath.Dir(path)
	sets, _ := l.faceSets(folder) // A file may be readable in a folder that is not.
	for _, set := range sets {
		if slices.Contains(set.Names[:], filepath.Base(path)) {
			return l.loadFaceSet(ctx, folder, set)
		}
	}
	return nil, nil
}

func (l Loader) faceSets(folder string) ([]facefiles.Set, error) {
	entries, err := l.files().ReadDir(folder)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return facefiles.Find(names), err
}

func (l Loader) loadFaceSet(ctx context.Context, folder string, set facefiles.Set) (*texture.Texture, error) {
	if err := set.Missing(); err != nil {
		return nil, files.Blame(folder, err)
	}
	var paths [6]string
	for i, name := range set.Names {
		paths[i] = filepath.Join(folder, name)
	}
	return l.LoadFaces(ctx, paths)
}
