package gltf

import (
	"context"
	"errors"

	"github.com/relief/relief/asset/internal/jsontree"
	"github.com/relief/relief/asset/internal/notes"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
)

// EncodeOptions adjusts Encode.
type EncodeOptions struct {
	// ReadImage returns the PNG, JPEG or WebP in the file that an Image's Path
	// names, to be copied into the output. If it is nil, paths stay as they are.
	ReadImage func(path string) ([]byte, error)
}

// Output is an encoded document.
type Output struct {
	// Files holds the file that was asked for and those that it refers to, by name.
	Files map[string][]byte
	// Lost tells what the files lack of the model, or of the file that it came from.
	Lost []string
}

// Encode returns d as a file with the given name: a GLB if that ends in .glb,
// and otherwise a .gltf with a buffer and images whose names start with its own.
//
// Nodes may be changed and added, but not removed from Model.Nodes, as the
// parts of the file that Model does not hold refer to them by index.
func (d *Document) Encode(ctx context.Context, name string, options EncodeOptions) (output *Output, err error) {
	defer jsontree.Catch(&err)
	if err := d.Model.Validate(); err != nil {
		return nil, err
	}
	w, err := newWriter(ctx, d)
	if err != nil {
		return nil, err
	}
	w.writeModel()
	w.dropUnused()
	w.declareExtensions()
	output = &Output{Files: map[string][]byte{}}
	w.pack(output.Files, name, options.ReadImage)
	output.Lost = w.lost
	return output, nil
}

// writer edits a copy of a file's JSON until it describes the model. It tells
// what has changed by reading the file once more.
type writer struct {
	doc    *Document
	source *reader
	root   *value
	lost   notes.List

	// origins maps the copy's accessors and buffer views to the source's.
	origins map[*value]*value
	// added holds the bytes of new buffer views and images.
	added map[*value][]byte

	inUse      map[int]bool // The source's materials that the model still has.
	claimed    map[*value]bool
	materials  map[*model.Material]int
	geometries map[*mesh.Mesh]*writtenGeometry
	meshes     map[string]int
	textures   map[textureKey]int
	images     map[imageKey]int
	baked      map[*byte]int
	skins      map[*model.Skin]int
	cameras    map[*model.Camera]int
	lights     map[*model.Light]int
}

const emptyFile = `{"asset":{"version":"2.0","generator":"Relief"}}`

func newWriter(ctx context.Context, d *Document) (w *writer, err error) {
	f := d.file
	if f == nil {
		if f, err = openFile([]byte(emptyFile), DecodeOptions{}); err != nil {
			return nil, err
		}
	}
	source, err := read(ctx, f, true)
	if err != nil {
		return nil, err
	}
	if len(d.Model.Nodes) < len(source.doc.Model.Nodes) {
		return nil, errors.New("nodes cannot be removed from a glTF: take them out of Roots or Children instead")
	}
	w = &writer{
		doc: d, source: source, root: f.root.Clone(), origins: map[*value]*value{}, added: map[*value][]byte{},
		inUse: map[int]bool{}, claimed: map[*value]bool{}, materials: map[*model.Material]int{},
		geometries: map[*mesh.Mesh]*writtenGeometry{}, meshes: map[string]int{},
		textures: map[textureKey]int{}, images: map[imageKey]int{}, baked: map[*byte]int{},
		skins: map[*model.Skin]int{}, cameras: map[*model.Camera]int{}, lights: map[*model.Light]int{},
	}
	for _, list := range []string{"accessors", "bufferViews"} {
		for i, entry := range w.root.Get(list).Items() {
			w.origins[entry] = f.root.Get(list).Items()[i]
		}
	}
	return w, nil
}

// place finds an entry of a top-level list for something that descends from
// the source's entry at an index. The first to ask gets that entry, and any
// other a new copy of it.
func (w *writer) place(list string, index int) (int, *value) {
	if index == noIndex {
		return w.root.Append(list, jsontree.Object())
	}
	original := w.source.root.Get(list).Items()[index]
	if w.claimed[original] {
		return w.root.Append(list, original)
	}
	w.claimed[original] = true
	return index, w.root.Get(list).Items()[index]
}

// setIndex makes a member refer to an entry, or removes it for noIndex.
func setIndex(object *value, key string, index int) {
	if index == noIndex {
		object.Delete(key)
	} else if object.Get(key).Int(noIndex) != index {
		object.Set(key, index)
	}
}

func dropExtension(object *value, name string) {
	if object.Get("extensions", name) != nil {
		object.Get("extensions").Delete(name)
		object.DeleteEmpty("extensions")
	}
}

// setList sets an array, or removes it if it is empty, which glTF never allows.
func setList[T any](object *value, key string, list []T) {
	if len(list) == 0 {
		object.Delete(key)
	} else {
		object.Set(key, list)
	}
}

// withinUnit returns x clamped to the range from 0 to 1, and notes a real loss.
func (w *writer) withinUnit(what string, x float32) float32 {
	if x < -1e-3 || x > 1+1e-3 {
		w.lost.Addf("the part of %s that is not from 0 to 1", what)
	}
	return min(max(x, 0), 1)
}
