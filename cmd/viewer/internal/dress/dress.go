// Package dress changes the materials of a model, or of a built-in shape, as the command line asks.
package dress

import (
	"cmp"
	"context"
	"slices"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/math32"
)

// Options say what to change in every material. A nil or zero field changes nothing.
type Options struct {
	Color               *math32.Color4
	Metallic, Roughness *float32
	Alpha               *model.AlphaMode
	IOR                 float32
	Specular            *float32
	Emissive            *math32.Color
	// Thickness is that of Glass, and Attenuation what white becomes through it.
	Thickness   *float32
	Attenuation *math32.Color4

	Flat, Unlit, DoubleSided, Glass, Clearcoat bool

	// These are the paths of images. A ramp runs from bottom to top, and a volume fills the model's box.
	Texture, NormalMap, HeightMap, VectorMap, Ramp, Volume string
	// Depth is the relief's, in the meshes' units. Its default follows their size.
	Depth *float32
	// Mapping lays on the texture and the three maps, or if there are none, the model's own.
	Mapping Mapping
	Layers  []Layer
	Solid   *procedural.Pattern
	Seed    uint32

	// Subdivide cuts coarse meshes finer, so that deformers can curve them.
	Subdivide bool
}

// Layer is an image over the base colour.
type Layer struct {
	Path    string
	Mode    model.LayerMode
	Mapping Mapping
}

// dresser applies options to one model.
type dresser struct {
	Options
	images
	// box holds all the meshes, each in its own space, and size is its longest side.
	box  math32.Box3
	size float32
}

// Apply edits m, and reads the images that the options name.
func (o Options) Apply(ctx context.Context, loader asset.Loader, m *model.Model) error {
	d := &dresser{Options: o, box: math32.EmptyBox3()}
	if err := d.load(ctx, loader); err != nil {
		return err
	}
	for _, shape := range m.Meshes() {
		d.box = d.box.Union(shape.Bounds())
	}
	if d.box.IsEmpty() {
		return nil
	}
	sides := d.box.Size()
	d.size = cmp.Or(max(sides.X, sides.Y, sides.Z), 1)
	d.projectIfBare(m)
	if err := d.refineMeshes(ctx, m); err != nil {
		return err
	}
	plain := model.NewMaterial()
	for part := range parts(m) {
		part.Material = cmp.Or(part.Material, plain)
	}
	for _, material := range m.Materials() {
		d.setMaps(material)
		d.setFactors(material)
	}
	return nil
}

func parts(m *model.Model) func(yield func(*model.Part) bool) {
	return func(yield func(*model.Part) bool) {
		for i := range m.Nodes {
			for j := range m.Nodes[i].Parts {
				if !yield(&m.Nodes[i].Parts[j]) {
					return
				}
			}
		}
	}
}

func hasUVs(m *mesh.Mesh, set int) bool { return set < len(m.UVs) && len(m.UVs[set]) > 0 }

// projectIfBare projects the images that have no uvs to lie on.
func (d *dresser) projectIfBare(m *model.Model) {
	project := func(mapping *Mapping) {
		bare := func(shape *mesh.Mesh) bool { return shape.Topology == mesh.Triangles && !hasUVs(shape, mapping.UVSet) }
		if mapping.Project == nil && slices.ContainsFunc(m.Meshes(), bare) {
			mapping.Project = new(model.ProjectTriplanar)
			m.Warnings = append(m.Warnings, "a mesh lacks the uvs for an image, which is projected along three axes instead")
		}
	}
	if d.hasMaps() {
		project(&d.Mapping)
	}
	d.Layers = slices.Clone(d.Layers)
	for i := range d.Layers {
		project(&d.Layers[i].Mapping)
	}
}

// refineMeshes adds the vertices and the tangents that the options need.
func (d *dresser) refineMeshes(ctx context.Context, m *model.Model) (err error) {
	const triangles, cuts = 200_000, 40
	meshes, refined := m.Meshes(), map[*mesh.Mesh]*mesh.Mesh{}
	bumpy := cmp.Or(d.NormalMap, d.HeightMap, d.VectorMap) != "" && d.Mapping.Project == nil
	for _, shape := range meshes {
		next := shape
		if shape.Topology == mesh.Triangles && d.Subdivide {
			options := mesh.SubdivideOptions{EdgeLength: d.size / cuts, MaxTriangles: triangles/len(meshes) + 1}
			if next, _, err = mesh.Subdivide(ctx, next, options); err != nil {
				return err
			}
		}
		if shape.Topology == mesh.Triangles && bumpy && (len(next.Tangents) == 0 || d.Mapping.UVSet != 0) {
			if next, _, err = mesh.WithTangents(next, d.Mapping.UVSet); err != nil {
				return err
			}
		}
		refined[shape] = next
	}
	for part := range parts(m) {
		part.Mesh = refined[part.Mesh]
	}
	return nil
}

func (d *dresser) setFactors(m *model.Material) {
	if d.Glass {
		m.Transmission = &model.Transmission{Strength: 1, Thickness: *cmp.Or(d.Thickness, &d.size)}
		if d.Attenuation != nil {
			m.Transmission.AttenuationColor, m.Transmission.AttenuationDistance = d.Attenuation.RGB(), m.Transmission.Thickness
		}
		m.BaseColor, m.Metallic, m.Roughness, m.MetallicRoughnessMap, m.SpecularGlossiness = white, 0, 0, nil, nil
	}
	if d.Clearcoat {
		m.Clearcoat = &model.Clearcoat{Strength: 1, Roughness: 0.03, NormalScale: 1}
	}
	if d.Specular != nil {
		m.Specular = &model.Specular{Strength: *d.Specular, Color: white.RGB()}
	}
	if d.Metallic != nil || d.Roughness != nil || d.Specular != nil {
		m.SpecularGlossiness = nil
	}
	if d.Color != nil && d.Color.A < 1 {
		m.Alpha = model.Blend
	}
	if d.Alpha != nil {
		m.Alpha, m.AlphaCutoff = *d.Alpha, cmp.Or(m.AlphaCutoff, 0.5)
	}
	if m.Relief != nil {
		override(&m.Relief.Depth, d.Depth)
	}
	override(&m.BaseColor, d.Color)
	override(&m.Emissive, d.Emissive)
	override(&m.Metallic, d.Metallic)
	override(&m.Roughness, d.Roughness)
	m.IOR = cmp.Or(d.IOR, m.IOR)
	m.FlatShaded, m.Unlit, m.DoubleSided = m.FlatShaded || d.Flat, m.Unlit || d.Unlit, m.DoubleSided || d.DoubleSided
}

var white = math32.RGBA(1, 1, 1, 1)

func override[T any](field, with *T) {
	if with != nil {
		*field = *with
	}
}
