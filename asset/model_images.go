package asset

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/relief/relief/asset/gltf"
	"github.com/relief/relief/asset/internal/imagefile"
	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// modelImage is what a texture of a model came from.
type modelImage struct {
	// Image is as a glTF refers to it, but always with Data for a Path that was read.
	gltf.Image
	// texels is the hash of the texture's level 0 when it was decoded, which
	// shows whether it has been edited since.
	texels uint64
	// counted says that it is in ModelFile.imageBytes.
	counted bool
}

// original returns what a texture came from, or nil if it was made or edited in memory.
func (f *ModelFile) original(t *texture.Texture) *modelImage {
	image := f.images[t]
	if image != nil && len(t.Levels) > 0 && xxh3.Hash(t.Levels[0]) != image.texels {
		return nil
	}
	return image
}

// fill gives a texture the texels of its own image.
func (image *modelImage) fill(t, decoded *texture.Texture) {
	name := t.Name
	*t = *decoded
	t.Name, image.texels = name, xxh3.Hash(t.Levels[0])
}

// decodeImage returns a texture's values as they are stored. Given a choice, it
// takes the baked image or its source as asked.
func (f *ModelFile) decodeImage(ctx context.Context, t *texture.Texture, baked bool) (*imagefile.Image, error) {
	image := f.images[t]
	// Texels that are there already will do, but a KTX2 file is drawn with its own levels.
	if image == nil || len(t.Levels) > 0 && (!baked || imagefile.Detect(image.Data) != imagefile.KTX2) {
		if err := t.Validate(); err != nil {
			return nil, blameTexture(t, err)
		}
		return &imagefile.Image{Texture: t}, nil
	}
	data := image.Data
	if image.Baked != nil && (baked || data == nil) {
		data = image.Baked
	}
	decoded, err := imagefile.Decode(ctx, data, f.limits)
	if err != nil {
		return nil, blameTexture(t, err)
	}
	if decoded.Texture.Name = t.Name; decoded.Texture.ImageCount(0) > 1 || decoded.Texture.Depth+decoded.Texture.Layers > 0 {
		return nil, blameTexture(t, errors.New("a model's image must be 2D, not an array, a cube or a volume"))
	}
	if err := f.countImage(image, decoded.Texture); err != nil {
		return nil, err
	}
	return decoded, nil
}

// countImage bounds the sum of a model's images, since a small file can name any number.
func (f *ModelFile) countImage(image *modelImage, decoded *texture.Texture) error {
	const timesOne = 4
	if image.counted {
		return nil
	}
	image.counted = true
	if most := f.limits.OrDefault().Bytes; f.imageBytes.Add(int64(len(decoded.Levels[0])))/timesOne > most {
		return fmt.Errorf("the images together are %w of %d times %d bytes", limits.ErrExceeded, timesOne, most)
	}
	return nil
}

func blameTexture(t *texture.Texture, err error) error {
	return fmt.Errorf("image %s: %w", text.Quote(t.Name), err)
}

// textureFor returns the texture for a reference to an image file, with no texels yet.
func (f *ModelFile) textureFor(folder, reference string) (*texture.Texture, error) {
	path, err := f.finder.Find(folder, reference)
	if err != nil {
		return nil, err
	}
	if t := f.textureAt[path]; t != nil {
		return t, nil
	}
	data, err := f.finder.Files.ReadFile(path)
	if err != nil {
		return nil, err
	}
	// These bytes may be copied to an output as they are, so from outside the
	// model's folder it is not enough that they start as an image does.
	if imagefile.Detect(data) == "" || !f.toDraw && !f.finder.Holds(path) {
		if _, err := imagefile.Decode(context.Background(), data, f.limits); err != nil {
			return nil, err
		}
	}
	t := &texture.Texture{Name: filepath.Base(path)}
	f.textureAt[path], f.images[t] = t, &modelImage{Image: gltf.Image{Data: data}}
	return t, nil
}

// readImage returns the bytes of an image file that a glTF refers to.
func (f *ModelFile) readImage(reference string) ([]byte, error) {
	t, err := f.textureFor(f.finder.Folder(), reference)
	if err != nil {
		return nil, err
	}
	return f.images[t].Data, nil
}

// readGLTFImages reads the images that are files of their own, and takes those
// that cannot be had out of the materials.
func (f *ModelFile) readGLTFImages() error {
	for _, uses := range textureUses(f.Model) {
		t := uses.texture
		image := &modelImage{Image: f.gltf.Images[t]}
		if f.images[t] = image; image.Path == "" || f.toDraw && image.Baked != nil {
			continue
		}
		var err error
		if image.Data, err = f.readImage(image.Path); errors.Is(err, limits.ErrExceeded) {
			return err
		} else if err != nil && image.Baked == nil {
			f.warnings.Addf("image %s is left out: %v", text.Quote(image.Path), err)
			f.lost.Addf("image %s, which cannot be read", text.Quote(image.Path))
			for _, use := range uses.uses {
				if *use.Map = nil; use.Map == &use.material.EmissiveMap {
					use.material.Emissive = math32.Color{} // The factor alone would light the whole surface.
				}
			}
		}
	}
	return nil
}

// objFiles finds an OBJ's libraries and images.
type objFiles struct {
	ctx context.Context
	*ModelFile
}

func (f objFiles) Library(name string) (path string, data []byte, err error) {
	base := filepath.Base(f.path)
	if path, err = f.finder.Find(f.finder.Folder(), cmp.Or(name, strings.TrimSuffix(base, filepath.Ext(base))+".mtl")); err != nil {
		return "", nil, err
	}
	// A file from elsewhere must at least be called a library.
	if !f.finder.Holds(path) && !strings.EqualFold(filepath.Ext(path), ".mtl") {
		return "", nil, errors.New("it is outside the model's folder, and its name does not end in .mtl")
	}
	data, err = f.finder.Files.ReadFile(path)
	f.checkCodePage(path, data)
	return path, data, err
}

func (f objFiles) Texture(library, name string) (*texture.Texture, error) {
	return f.textureFor(filepath.Dir(library), name)
}

func (f objFiles) Decode(textures []*texture.Texture) error {
	seen := map[*texture.Texture]bool{}
	textures = slices.DeleteFunc(slices.Clone(textures), func(t *texture.Texture) bool {
		repeated := seen[t]
		seen[t] = true
		return repeated
	})
	return parallel.Try(f.ctx, len(textures), func(i int) error {
		t := textures[i]
		image, err := f.decodeImage(f.ctx, t, false)
		if err != nil {
			return err
		}
		plain, err := plainLevel0(image.Texture)
		if err == nil {
			f.images[t].fill(t, plain)
		}
		return err
	})
}
