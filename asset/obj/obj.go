// Package obj reads and writes Wavefront OBJ files and their MTL material libraries.
//
// It opens no files and decodes no images. Package asset does both, and is
// what most programs want.
package obj

import (
	"context"

	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
)

// Document is a model, and what its library said of each material that a
// Material does not hold. A Document with only Model set encodes a new file.
type Document struct {
	Model *model.Model

	highlights map[*model.Material]highlight
}

// Files finds the files that an OBJ refers to. What it cannot find is left
// out, with a warning.
type Files interface {
	// Library returns the path and contents of a material library. Given no
	// name, it returns the library that is named after the OBJ.
	Library(name string) (path string, data []byte, err error)
	// Texture returns the texture for an image that the library at a path
	// names, and the same one for the same image. It need have no texels yet.
	Texture(library, name string) (*texture.Texture, error)
	// Decode gives such textures their texels, as their files store them. It
	// is called for those whose use depends on what they hold.
	Decode(textures []*texture.Texture) error
}

// DecodeOptions adjusts Decode.
type DecodeOptions struct {
	// Files may be nil, to read no materials.
	Files  Files
	Limits limits.Limits
}

// Decode reads an OBJ file. Each object or group becomes a node, with a part
// for each of its materials.
func Decode(ctx context.Context, data []byte, options DecodeOptions) (*Document, error) {
	data, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	p := &parser{limit: min(options.Limits.OrDefault().Elements, mostElements), batchOf: map[batchKey]*batch{}}
	if err := p.parse(ctx, data); err != nil {
		return nil, err
	}
	if err := p.checkIndices(); err != nil {
		return nil, err
	}
	p.generateNormals()
	d := &Document{Model: &model.Model{}, highlights: map[*model.Material]highlight{}}
	if err := p.buildMeshes(ctx); err != nil {
		return nil, err
	}
	if err := d.assemble(p, options); err != nil {
		return nil, err
	}
	d.Model.Warnings = p.warnings
	return d, nil
}

// assemble gives the model its nodes and materials.
func (d *Document) assemble(p *parser, options DecodeOptions) error {
	materials, err := d.readMaterials(p, options)
	if err != nil {
		return err
	}
	m, nodeOf := d.Model, map[group]int{}
	for _, b := range p.batches {
		index, known := nodeOf[b.group]
		if !known {
			index = len(m.Nodes)
			nodeOf[b.group] = index
			m.Nodes, m.Roots = append(m.Nodes, model.Node{Name: b.group.name(), Transform: model.Identity()}), append(m.Roots, index)
		}
		m.Nodes[index].Parts = append(m.Nodes[index].Parts, model.Part{Mesh: b.mesh, Material: materials[b.material]})
	}
	return nil
}
