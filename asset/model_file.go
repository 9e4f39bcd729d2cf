package asset

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/relief/relief/asset/gltf"
	"github.com/relief/relief/asset/internal/notes"
	"github.com/relief/relief/asset/internal/refs"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/obj"
	"github.com/relief/relief/asset/texture"
)

// ModelFile is a model that is open for editing. Change Model in any way, such
// as by moving vertices, appending a uv set or setting a material's maps, and
// Save finds out what has changed. All else is written as the file had it: a
// glTF keeps its extras, its unknown extensions and the bytes of its images.
//
// Only when a mesh's vertices are split, joined or put in another order is
// there more to say: see ReplaceMesh.
//
// It is not for several goroutines at once.
type ModelFile struct {
	// Model is as the file has it, with no tangents added. Until DecodeTextures
	// is called, its textures may have nothing but names.
	Model *model.Model

	path    string
	toDraw  bool // It will not be saved.
	limits  limits.Limits
	finder  refs.Finder
	sources []string // The operating system's files that were read.

	// At most one of these is set, by the file's format.
	gltf *gltf.Document
	obj  *obj.Document

	images     map[*texture.Texture]*modelImage // Of the textures that came from image files.
	textureAt  map[string]*texture.Texture      // By the path of the image.
	imageBytes atomic.Int64                     // Of all that have been decoded.
	warnings   notes.List
	lost       notes.List // What Model already lacks of the file.
}

// OpenModel reads a glTF, GLB, OBJ, STL or PLY file for editing. It reads the
// images that the model refers to, but does not decode them.
func (l Loader) OpenModel(ctx context.Context, path string) (*ModelFile, error) {
	return l.openModel(ctx, path, false)
}

// ReplaceMesh puts next wherever the model has previous. Vertex i of next
// descends from vertex from[i] of previous, which lets the attributes that a
// Mesh does not hold follow their vertices. For a mesh that was changed in
// place, give it as both.
func (f *ModelFile) ReplaceMesh(previous, next *mesh.Mesh, from []uint32) error {
	if len(from) != len(next.Positions) {
		return fmt.Errorf("%s: the vertex map has %d entries for %d vertices", f.path, len(from), len(next.Positions))
	}
	if f.gltf != nil {
		if err := f.gltf.MeshReplaced(previous, next, from); err != nil {
			return text.InFile(f.path, err)
		}
	}
	for i := 0; i < len(f.Model.Nodes) && next != previous; i++ {
		for j, part := range f.Model.Nodes[i].Parts {
			if part.Mesh == previous {
				f.Model.Nodes[i].Parts[j].Mesh = next
			}
		}
	}
	return nil
}

// DecodeTextures gives each of the model's textures its texels: one level, not
// compressed, in the format that [texture.Texture.As] gives for its slot. A
// texture in slots of two kinds becomes two. One whose texels are then left
// alone is still saved as the image that it came from.
func (f *ModelFile) DecodeTextures(ctx context.Context) error {
	if err := f.decodeTextures(ctx); err != nil {
		return text.InFile(f.path, err)
	}
	return nil
}
