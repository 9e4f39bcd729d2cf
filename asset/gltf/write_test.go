package gltf

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// encode returns a GLB, and fails unless each loss has one of the given texts in it.
func encode(t testing.TB, d *Document, lost []string) []byte {
	t.Helper()
	output, err := d.Encode(t.Context(), "a.glb", EncodeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.EqualFunc(output.Lost, lost, strings.Contains) {
		t.Errorf("lost %q, want %q", output.Lost, lost)
	}
	return output.Files["a.glb"]
}

// jsonOf returns a file's JSON as another parser reads it, with its numbers as they are written.
func jsonOf(t *testing.T, file []byte) (root map[string]any) {
	t.Helper()
	if file[0] != '{' {
		file = file[20:][:le.Uint32(file[12:])]
	}
	decoder := json.NewDecoder(bytes.NewReader(file))
	decoder.UseNumber()
	if err := decoder.Decode(&root); err != nil {
		t.Fatal(err)
	}
	return root
}

// identifiers returns the sample's own attribute, which a Mesh does not hold.
func identifiers(t *testing.T, file []byte) []float32 {
	t.Helper()
	r, err := read(t.Context(), decode(t, file).file, false)
	if err != nil {
		t.Fatal(err)
	}
	return r.floats(r.root.Find("meshes/*/primitives/*/attributes/_ID")[0], 1)
}

func reverseVertices(t *testing.T, d *Document, m *mesh.Mesh) {
	t.Helper()
	from := geom.Sequence(len(m.Positions))
	slices.Reverse(from)
	*m = *mesh.Remap(m, from, geom.Gather(from, m.Indices))
	if err := d.MeshReplaced(m, m, from); err != nil {
		t.Fatal(err)
	}
}

func TestUnchangedFileKeepsItsJSON(t *testing.T) {
	source := sample(t, `"scene":0`, `"scene":0,"stray":[1.50]`)
	file := encode(t, decode(t, source), nil)
	want, got := jsonOf(t, source), jsonOf(t, file)
	for _, packed := range []string{"buffers", "bufferViews", "images"} {
		delete(want, packed)
		delete(got, packed)
	}
	checkSame(t, want, got)
	checkSame(t, sampleModel(), decode(t, file).Model)
}

func TestWhatCannotBeDrawnIsKept(t *testing.T) {
	source := sample(t, `{"source":1}`, `{"extensions":{"MSFT_texture_dds":{"source":1}}}`, `"yfov":1`, `"yfov":0`)
	d := decode(t, source)
	if d.Model.Materials()[0].NormalMap != nil || d.Model.Nodes[1].Camera != nil || len(d.Model.Warnings) != 3 {
		t.Errorf("warnings: %q", d.Model.Warnings)
	}
	want, got := jsonOf(t, source), jsonOf(t, encode(t, d, nil))
	for _, list := range []string{"materials", "textures", "nodes", "cameras"} {
		checkSame(t, want[list], got[list])
	}
}

func TestNewFileHoldsTheModel(t *testing.T) {
	read := decode(t, sample(t))
	output, err := (&Document{Model: read.Model, Images: read.Images}).Encode(t.Context(), "a b.gltf", EncodeOptions{})
	if err != nil || len(output.Files) != 4 || len(output.Lost) > 0 {
		t.Fatalf("got %v, %v", output, err)
	}
	d, err := Decode(t.Context(), output.Files["a b.gltf"], DecodeOptions{ReadBuffer: func(path string) ([]byte, error) { return output.Files[path], nil }})
	if err != nil {
		t.Fatal(err)
	}
	for texture := range d.Images {
		texture.Name = map[string]string{"a b-0.png": "paint", "a b-1.png": "flat"}[texture.Name]
	}
	checkSame(t, sampleModel(), d.Model)
}

func TestEditsComeBack(t *testing.T) {
	for name, edit := range map[string]func(*model.Model, *model.Material){
		"material": func(_ *model.Model, m *model.Material) {
			m.BaseColorMap.Transform, m.Clearcoat.StrengthMap, m.Clearcoat.Roughness, m.Specular = model.UVTransform{}, nil, 0.5, nil
			m.Emissive, m.IOR, m.Relief.VectorMap, m.Transmission.AttenuationDistance = math32.RGB(0, 0, 0.5), 0, m.NormalMap, 0
			m.OcclusionMap.Sampler, m.OcclusionMap.UVSet = texture.Sampler{Mip: texture.MipNone}, 1
		},
		"nodes": func(m *model.Model, _ *model.Material) {
			m.Nodes[1].Transform.Position.X, m.Nodes[1].Camera.Far, m.Nodes[2].Light, m.Nodes[3].Instances = 9, 5, nil, nil
			m.Nodes, m.Roots = append(m.Nodes, model.Node{Transform: model.Identity(), Parts: m.Nodes[3].Parts}), []int{4, 0, 1}
		},
		"one of a mesh's users": func(m *model.Model, all *model.Material) { m.Nodes[3].Parts[0].Material = all },
		"variants":              func(m *model.Model, _ *model.Material) { m.Variants, m.Nodes[0].Parts[0].Variants = nil, nil },
		"animation and skin": func(m *model.Model, _ *model.Material) {
			m.Animations[0].Channels[0].Node, m.Nodes[0].Skin.InverseBind[0][12], m.Nodes[0].Weights[0] = 1, 4, 1
		},
		"a uv set": func(m *model.Model, _ *model.Material) {
			sheet := m.Nodes[0].Parts[0].Mesh
			sheet.UVs = append(sheet.UVs, []math32.Vector2{3: {X: 0.1}})
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := decode(t, sample(t))
			edit(d.Model, d.Model.Nodes[0].Parts[0].Material)
			file := encode(t, d, nil)
			checkSame(t, d.Model, decode(t, file).Model)
			checkSame(t, []float32{10, 11, 12, 13}, identifiers(t, file))
			for _, kept := range []string{`"price":0.1234567890123`, `"sheenColorTexture"`, `"tags":["a"]`, `"loop":true`, `"name":"skin"`} {
				if !bytes.Contains(file, []byte(kept)) {
					t.Errorf("%s is gone", kept)
				}
			}
		})
	}
}

func TestAnImageThatMovesIsNotCopied(t *testing.T) {
	d := decode(t, sample(t))
	m := d.Model.Materials()[0]
	m.EmissiveMap = &model.Map{Texture: m.BaseColorMap.Texture}
	checkSame(t, 3, len(jsonOf(t, encode(t, d, nil))["images"].([]any)))
}

func TestUnknownAttributesFollowTheirVertices(t *testing.T) {
	d := decode(t, sample(t))
	part := &d.Model.Nodes[0].Parts[0]
	reverseVertices(t, d, part.Mesh)
	split := mesh.Remap(part.Mesh, []uint32{0, 0, 2}, []uint32{0, 1, 2})
	if err := d.MeshReplaced(part.Mesh, split, []uint32{0, 0, 2}); err != nil {
		t.Fatal(err)
	}
	part.Mesh = split
	file := encode(t, d, nil)
	checkSame(t, []float32{13, 13, 11}, identifiers(t, file))
	checkSame(t, d.Model, decode(t, file).Model)
	// Nothing is left of the old attributes, but for the positions that the dots use.
	if got := len(jsonOf(t, file)["accessors"].([]any)); got != 15 {
		t.Errorf("%d accessors", got)
	}
}

func TestLosses(t *testing.T) {
	d := decode(t, sample(t))
	part := &d.Model.Nodes[0].Parts[0]
	part.Mesh = mesh.Remap(part.Mesh, []uint32{2, 1, 0}, []uint32{0, 1, 2})
	part.Material.FlatShaded, part.Material.NormalMap.Sampler.Mag = true, texture.Bicubic
	encode(t, d, []string{"attributes._ID, as the mesh was replaced with no vertex map", `material "all"'s FlatShaded`, "bicubic"})

	outlined := sample(t, `"KHR_materials_variants":{"mappings"`, `"X_outline":{"indices":7},"KHR_materials_variants":{"mappings"`)
	d = decode(t, outlined)
	d.Model.Nodes[0].Parts[0].Mesh.Positions[0].Z = 1
	encode(t, d, nil)
	reverseVertices(t, d, d.Model.Nodes[0].Parts[0].Mesh)
	encode(t, d, []string{"X_outline, which may depend on the vertices"})

	encode(t, decode(t, sample(t, `"name":"stage"`, `"extensions":{"X_audio":{"uri":"a.mp3"}}`)), []string{"X_audio.uri"})
}

func TestReplacedImagesGoUnlessAnExtensionMayNeedThem(t *testing.T) {
	for images, source := range map[int][]byte{1: sample(t), 3: sample(t, `"name":"stage"`, `"extensions":{"X_sky":{"picture":1}}`)} {
		d := decode(t, source)
		for texture := range d.Images {
			d.Images[texture] = Image{Baked: []byte(texture.Name)}
		}
		file := encode(t, d, nil)
		root, back := jsonOf(t, file), decode(t, file)
		checkSame(t, []any{extKTX2}, root["extensionsRequired"])
		checkSame(t, images, len(root["images"].([]any)))
		checkSame(t, Image{Baked: []byte("flat")}, back.Images[back.Model.Materials()[0].NormalMap.Texture])
		sheen := back.file.entry("textures", back.file.root.Find("materials/*/extensions/*/sheenColorTexture/index")[0])
		checkSame(t, "sheen", back.file.entry("images", sheen.Get("source")).Get("name").Text())
	}
}
