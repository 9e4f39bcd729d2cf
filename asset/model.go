package asset

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/relief/relief/asset/gltf"
	"github.com/relief/relief/asset/internal/imagefile"
	"github.com/relief/relief/asset/internal/ply"
	"github.com/relief/relief/asset/internal/refs"
	"github.com/relief/relief/asset/internal/stl"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/obj"
	"github.com/relief/relief/asset/texture"
)

// LoadModel reads a glTF, GLB, OBJ, STL or PLY file as a model that is ready to
// draw: its textures have mips, and its meshes the tangents that their materials
// need. A map that is read only from red, as occlusion is, keeps that alone.
// What had to be left out, such as a missing image, is told in its Warnings.
func LoadModel(path string) (*model.Model, error) {
	return Loader{}.LoadModel(context.Background(), path)
}

// LoadModel is like the function LoadModel. To change a model and save it, use
// [Loader.OpenModel], which keeps what a Model does not hold.
func (l Loader) LoadModel(ctx context.Context, path string) (*model.Model, error) {
	f, err := l.openModel(ctx, path, true)
	if err != nil {
		return nil, err
	}
	meshes := meshUses(f.Model)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return f.prepareTextures(ctx) })
	group.Go(func() error { return addTangents(ctx, meshes) })
	if err := group.Wait(); err != nil {
		return nil, text.InFile(path, err)
	}
	for _, u := range meshes {
		for _, part := range u.parts {
			part.Mesh = u.mesh
		}
	}
	return f.Model, nil
}

// openModel reads a model and the bytes of its images. One that is only to be
// drawn shares memory with the file, and does without the sources of baked textures.
func (l Loader) openModel(ctx context.Context, path string, toDraw bool) (*ModelFile, error) {
	f := &ModelFile{path: path, toDraw: toDraw, limits: l.Limits, images: map[*texture.Texture]*modelImage{}, textureAt: map[string]*texture.Texture{}}
	f.finder = refs.Finder{Files: l.files(), Model: path}
	f.finder.Files.OnRead = func(path string) {
		if l.FS == nil {
			f.sources = append(f.sources, path)
		}
		if l.OnRead != nil {
			l.OnRead(path)
		}
	}
	data, err := f.finder.Files.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if err := f.decode(ctx, data); err != nil {
		return nil, text.InFile(path, err)
	}
	if len(f.Model.Meshes()) == 0 {
		f.warnings.Addf("the file has no meshes")
	}
	f.Model.Name, f.Model.Warnings = filepath.Base(path), append(f.Model.Warnings, f.warnings...)
	return f, nil
}

func (f *ModelFile) decode(ctx context.Context, data []byte) error {
	f.checkCodePage(f.path, data)
	format, err := modelFormat(f.path, data)
	switch format {
	case ".gltf":
		if f.gltf, err = gltf.Decode(ctx, data, gltf.DecodeOptions{ReadBuffer: f.finder.ReadRaw, Alias: f.toDraw, Limits: f.limits}); err == nil {
			f.Model = f.gltf.Model
			err = f.readGLTFImages()
		}
	case ".obj":
		if f.obj, err = obj.Decode(ctx, data, obj.DecodeOptions{Files: objFiles{ctx, f}, Limits: f.limits}); err == nil {
			f.Model = f.obj.Model
		}
	case ".stl":
		f.Model, err = stl.Decode(ctx, data, f.limits)
	case ".ply":
		f.Model, err = ply.Decode(ctx, data, f.limits, func(name string) *texture.Texture {
			t, err := f.textureFor(f.finder.Folder(), name)
			if err != nil {
				f.warnings.Addf("image %s is left out: %v", text.Quote(name), err)
			}
			return t
		})
	}
	return err
}

func (f *ModelFile) checkCodePage(path string, data []byte) {
	if text.OtherCodePage(data) {
		f.warnings.Addf("%s seems to be in a code page other than Windows-1252, so its names are read wrongly: save it as UTF-8", text.Quote(filepath.Base(path)))
	}
}

var objVertex = regexp.MustCompile(`(?m)^v[ \t]+[-+.0-9]`)

// modelFormat returns the usual extension of a file's format. It goes by the
// bytes where they tell, and otherwise by the name.
func modelFormat(path string, data []byte) (string, error) {
	start := data[:min(len(data), 4096)]
	if decoded, err := text.Decode(start); err == nil {
		start = bytes.TrimSpace(decoded)
	}
	startsWith := func(prefix string) bool { return bytes.HasPrefix(start, []byte(prefix)) }
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case len(data) == 0:
		return "", errors.New("the file is empty")
	case startsWith("glTF"):
		return ".gltf", nil
	case ply.Is(start):
		return ".ply", nil
	case stl.Is(data):
		return ".stl", nil
	case startsWith("version https://git-lfs"):
		return "", errors.New("this is a Git LFS pointer, not the model: run git lfs pull")
	case extension == ".stl":
		return extension, nil
	case startsWith("{"), extension == ".gltf", extension == ".glb":
		return ".gltf", nil
	case extension == ".obj", extension == ".ply":
		return extension, nil
	case objVertex.Match(start):
		return ".obj", nil
	case imagefile.Detect(data) != "":
		return "", fmt.Errorf("this is a %s image, not a model", imagefile.Detect(data))
	}
	return "", errors.New("not a glTF, GLB, OBJ, STL or PLY model: export it as one of those")
}
