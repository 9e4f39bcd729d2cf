package asset

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/relief/relief/asset/gltf"
	"github.com/relief/relief/asset/internal/imagefile"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/obj"
	"github.com/relief/relief/asset/texture"
)

// SaveOptions adjusts the saving of a model.
type SaveOptions struct {
	// AcceptLoss, if it is not nil, lets a model be saved without what the format
	// cannot hold, and is told of each such thing. If it is nil, the save fails
	// with a *LossError and writes nothing.
	AcceptLoss func(what string)
	// BeforeWrite, if it is not nil, is given the paths of all the files that
	// are about to be written, the model's own first. An error stops the save.
	BeforeWrite func(paths ...string) error
}

// LossError says that a model was not saved, because a part of it would have been lost.
type LossError struct {
	Path string
	Lost []string
}

// Error lists what would be lost.
func (e *LossError) Error() string {
	return fmt.Sprintf("%s: this would lose %s", e.Path, strings.Join(e.Lost, "; "))
}

// SaveModel writes a model in the format that the path's extension names: .glb,
// .gltf or .obj. The last two have further files beside them, whose names start
// with theirs. Textures become PNG images, or KTX2 where PNG cannot hold them.
func SaveModel(ctx context.Context, path string, m *model.Model, options SaveOptions) error {
	return (&ModelFile{Model: m}).Save(ctx, path, options)
}

// Save writes the model as [SaveModel] does, but with all that has not changed
// kept as the file had it. It refuses to write over a file that was read.
func (f *ModelFile) Save(ctx context.Context, path string, options SaveOptions) error {
	files, lost, err := f.encode(ctx, filepath.Base(path))
	if err != nil {
		return text.InFile(path, err)
	}
	if lost = slices.Concat(f.lost, lost); len(lost) > 0 && options.AcceptLoss == nil {
		return &LossError{path, lost}
	}
	folder, main := filepath.Split(path)
	paths := []string{path}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if name != main {
			paths = append(paths, folder+name)
		}
	}
	if err := f.checkTargets(paths); err != nil {
		return err
	}
	if options.BeforeWrite != nil {
		if err := options.BeforeWrite(paths...); err != nil {
			return err
		}
	}
	for _, what := range lost {
		options.AcceptLoss(what)
	}
	// The model's own file goes last, so that it never refers to one that is not there.
	for _, path := range slices.Backward(paths) {
		err := WriteFile(ctx, path, func(w io.Writer) error {
			_, err := io.Copy(w, bytes.NewReader(files[filepath.Base(path)]))
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *ModelFile) checkTargets(paths []string) error {
	for _, path := range paths {
		target, err := os.Stat(path)
		if err != nil {
			continue
		}
		for _, source := range f.sources {
			if info, err := os.Stat(source); err == nil && os.SameFile(info, target) {
				return fmt.Errorf("%s: will not write over the input %s; choose another name", path, source)
			}
		}
	}
	return nil
}

// encode returns the files for a model of the given name, and what they lack.
func (f *ModelFile) encode(ctx context.Context, name string) (files map[string][]byte, lost []string, err error) {
	if err := f.Model.Validate(); err != nil {
		return nil, nil, err
	}
	switch strings.ToLower(filepath.Ext(name)) {
	case ".glb", ".gltf":
		return f.encodeGLTF(ctx, name)
	case ".obj":
		return f.encodeOBJ(ctx, name)
	}
	return nil, nil, errors.New("cannot tell the format: the name must end in .glb, .gltf or .obj")
}

func (f *ModelFile) encodeGLTF(ctx context.Context, name string) (files map[string][]byte, lost []string, err error) {
	document := *cmp.Or(f.gltf, &gltf.Document{})
	if document.Images, err = encodeImages(ctx, f.Model, f.gltfImage); err != nil {
		return nil, nil, err
	}
	document.Model = f.Model
	output, err := document.Encode(ctx, name, gltf.EncodeOptions{ReadImage: f.readImage})
	if err != nil {
		return nil, nil, err
	}
	return output.Files, output.Lost, nil
}

func (f *ModelFile) encodeOBJ(ctx context.Context, name string) (files map[string][]byte, lost []string, err error) {
	images, err := encodeImages(ctx, f.Model, f.objImage)
	if err != nil {
		return nil, nil, err
	}
	document := *cmp.Or(f.obj, &obj.Document{})
	document.Model = f.Model
	output, err := document.Encode(ctx, name, obj.EncodeOptions{Limits: f.limits, Image: func(t *texture.Texture) ([]byte, string, error) {
		return images[t], imageExtensions[imagefile.Detect(images[t])], nil
	}})
	if err != nil {
		return nil, nil, err
	}
	if f.gltf != nil {
		lost = f.gltf.Unread()
	}
	return output.Files, append(output.Lost, lost...), nil
}
