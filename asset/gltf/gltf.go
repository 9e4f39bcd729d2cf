// Package gltf reads and writes glTF 2.0, as .gltf and as .glb.
//
// It opens no files and decodes no images. Package asset does both, and is
// what most programs want.
package gltf

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/jsontree"
	"github.com/relief/relief/asset/internal/notes"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
)

type value = jsontree.Value

// Document is a model and the file that it came from. When it is encoded, all
// that Model does not hold, or holds unchanged, is kept as the file had it.
// A Document with only Model and Images set encodes a new file.
type Document struct {
	Model *model.Model
	// Images holds the image of each texture in Model. Decode gives the
	// textures nothing but a name, and Encode never reads their texels.
	Images map[*texture.Texture]Image

	file      *file
	meshes    map[*mesh.Mesh]meshOrigin
	materials map[*model.Material]int
}

// Image is where a texture's texels are.
type Image struct {
	// Path is the file that holds the image, as the glTF names it.
	Path string
	// Data is the image, if Path is empty. It is a PNG, a JPEG or a WebP.
	Data []byte
	// Baked is a KTX2 file that stands in for the image (RELIEF_texture_ktx2).
	Baked []byte
}

// DecodeOptions adjusts Decode.
type DecodeOptions struct {
	// ReadBuffer returns the file that holds a buffer, by the path that the
	// glTF gives. If it is nil, buffers must be inside the glTF.
	ReadBuffer func(path string) ([]byte, error)
	// Alias lets the model's vertices and key frames share memory with the
	// file and its buffers. Do not then edit them in place and encode.
	Alias  bool
	Limits limits.Limits
}

// Decode reads a .gltf or a .glb. The document refers to data, which must not
// change afterwards.
func Decode(ctx context.Context, data []byte, options DecodeOptions) (*Document, error) {
	f, err := openFile(data, options)
	if err != nil {
		return nil, err
	}
	r, err := read(ctx, f, options.Alias)
	if err != nil {
		return nil, err
	}
	return r.doc, nil
}

// meshOrigin says which of a file's vertices a mesh descends from.
type meshOrigin struct {
	// geometry is the primitives' key: see geometryKey.
	geometry string
	// from gives each vertex's index in the mesh as it was read. It is nil
	// until the mesh is replaced.
	from []uint32
}

// MeshReplaced records that vertex i of next descends from vertex from[i] of
// previous, so that the attributes that a Mesh does not hold can follow. The
// two may be the same mesh.
func (d *Document) MeshReplaced(previous, next *mesh.Mesh, from []uint32) error {
	if len(from) != len(next.Positions) {
		return fmt.Errorf("the vertex map has %d entries for %d vertices", len(from), len(next.Positions))
	}
	origin, known := d.meshes[previous]
	if !known {
		return nil
	}
	composed := append([]uint32{}, from...)
	if origin.from != nil {
		for i, index := range from {
			if int(index) >= len(origin.from) {
				return fmt.Errorf("the vertex map uses vertex %d, but the mesh had only %d", index, len(origin.from))
			}
			composed[i] = origin.from[index]
		}
	}
	d.meshes[next] = meshOrigin{origin.geometry, composed}
	return nil
}

// Unread tells of the extras, extensions and attributes in the file that Model
// does not hold, and that would be lost in another format.
func (d *Document) Unread() []string {
	if d.file == nil {
		return nil
	}
	var unread notes.List
	for _, extension := range extensionsIn(d.file.root) {
		if !slices.Contains(supported, extension.Key()) {
			unread.Addf("the extension %s", text.Quote(extension.Key()))
		}
	}
	walk(d.file.root, 0, func(v *value) {
		if v.Key() == "extras" && (!v.IsObject() || len(v.Members()) > 0) {
			unread.Addf("the extras")
		}
	})
	for _, attribute := range d.file.root.Find("meshes/*/primitives/*/attributes/*") {
		if name := attribute.Key(); strings.HasPrefix(name, "_") || strings.HasPrefix(name, "COLOR_") && name != "COLOR_0" {
			unread.Addf("the attribute %s", text.Quote(name))
		}
	}
	return unread
}

// The extensions that this package reads.
const (
	extClearcoat          = "KHR_materials_clearcoat"
	extEmissiveStrength   = "KHR_materials_emissive_strength"
	extHeight             = "RELIEF_materials_height"
	extInstancing         = "EXT_mesh_gpu_instancing"
	extIOR                = "KHR_materials_ior"
	extKTX2               = "RELIEF_texture_ktx2"
	extLights             = "KHR_lights_punctual"
	extMeshopt            = "EXT_meshopt_compression"
	extQuantization       = "KHR_mesh_quantization"
	extSpecular           = "KHR_materials_specular"
	extSpecularGlossiness = "KHR_materials_pbrSpecularGlossiness"
	extTextureTransform   = "KHR_texture_transform"
	extTransmission       = "KHR_materials_transmission"
	extUnlit              = "KHR_materials_unlit"
	extVariants           = "KHR_materials_variants"
	extVolume             = "KHR_materials_volume"
	extWebP               = "EXT_texture_webp"
)

var supported = []string{
	extClearcoat, extEmissiveStrength, extHeight, extInstancing, extIOR, extKTX2, extLights, extMeshopt, extQuantization,
	extSpecular, extSpecularGlossiness, extTextureTransform, extTransmission, extUnlit, extVariants, extVolume, extWebP,
}

// reliefVersion is the version of the RELIEF_* extensions that this package
// writes, and the highest that it reads.
const reliefVersion = 1

// checkVersion refuses one of our extensions that a later Relief wrote.
func checkVersion(extension *value) {
	if version := extension.Get("version").Int(1); version > reliefVersion {
		extension.Failf("version %d needs a newer Relief: this one reads version %d", version, reliefVersion)
	}
}
