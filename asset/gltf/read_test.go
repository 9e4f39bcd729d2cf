package gltf

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// sample returns a small file that uses nearly everything, with each old text replaced by a new one.
func sample(t testing.TB, oldNew ...string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/sample.gltf")
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	for pair := range slices.Chunk(oldNew, 2) {
		if !strings.Contains(text, pair[0]) {
			t.Fatalf("the sample has no %s", pair[0])
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	return []byte(text)
}

func decode(t testing.TB, data []byte) *Document {
	t.Helper()
	d, err := Decode(t.Context(), data, DecodeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func checkSame(t *testing.T, want, got any) {
	t.Helper()
	options := []cmp.Option{cmpopts.IgnoreUnexported(mesh.Mesh{}, texture.Texture{}), cmpopts.IgnoreFields(model.Model{}, "Warnings"), cmpopts.EquateEmpty()}
	if diff := cmp.Diff(want, got, options...); diff != "" {
		t.Error(diff)
	}
}

func sampleMaterial() *model.Material {
	paint := model.Map{
		Texture: &texture.Texture{Name: "paint"},
		Sampler: texture.Sampler{WrapU: texture.Clamp, WrapV: texture.Mirror, Mag: texture.Nearest, Mip: texture.MipNearest},
	}
	moved := paint
	moved.Transform = model.UVTransform{Offset: math32.Vec2(0.5, 0), Rotation: 1, Scale: math32.Vec2(2, 3)}
	return &model.Material{
		Name: "all", DoubleSided: true, Alpha: model.Mask, AlphaCutoff: 0.25, IOR: 1.25, Emissive: math32.RGB(4, 2, 0),
		BaseColor: math32.RGBA(0.8, 0.5, 0.25, 1), BaseColorMap: &moved, Metallic: 0.5, Roughness: 0.75,
		NormalMap: &model.Map{Texture: &texture.Texture{Name: "flat"}}, NormalScale: 2, OcclusionMap: &paint, OcclusionStrength: 0.5,
		Clearcoat:    &model.Clearcoat{Strength: 0.5, StrengthMap: &paint, NormalScale: 1},
		Specular:     &model.Specular{Strength: 1, Color: math32.RGB(2, 1, 1)},
		Transmission: &model.Transmission{Strength: 0.5, Thickness: 2, AttenuationDistance: 3, AttenuationColor: math32.RGB(1, 1, 1)},
		Relief:       &model.Relief{Mode: model.ReliefDisplace, HeightMap: &paint, Depth: 0.125},
	}
}

// sampleModel is what the sample means, written out by hand.
func sampleModel() *model.Model {
	positions := []math32.Vector3{{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}}
	sheet := &mesh.Mesh{
		Indices: []uint32{0, 1, 2, 1, 3, 2}, Positions: positions, Normals: slices.Repeat([]math32.Vector3{{Z: 1}}, 4),
		UVs:        [][]math32.Vector2{{{Y: 1}, {X: 1, Y: 1}, {}, {X: 1}}},
		Colors:     []math32.Color4{{R: 1, A: 1}, {G: 1, A: 1}, {B: 1, A: 1}, {R: 0.2, G: 0.2, B: 0.2, A: 1}},
		Influences: [][]mesh.Influence{slices.Repeat([]mesh.Influence{{Weights: [4]float32{1}}}, 4)},
		Targets:    []mesh.Target{{Name: "lift", Positions: []math32.Vector3{3: {Z: 2}}}},
	}
	plain := model.Material{BaseColor: math32.RGBA(1, 1, 1, 1), Metallic: 1, Roughness: 1, NormalScale: 1, OcclusionStrength: 1, AlphaCutoff: 0.5}
	old, unlit := plain, plain
	old.Name, old.BaseColor, old.Metallic, old.Roughness = "old", math32.RGBA(1, 0, 0, 1), 0, 0
	old.SpecularGlossiness = &model.SpecularGlossiness{Specular: math32.RGB(1, 1, 1), Glossiness: 0.5}
	unlit.Name, unlit.Unlit = "unlit", true
	at := func(x, y, z, scale float32) model.Transform {
		return model.Transform{Position: math32.Vec3(x, y, z), Rotation: math32.Quaternion{W: 1}, Scale: math32.Vec3(scale, scale, scale)}
	}
	return &model.Model{
		Roots: []int{0, 1, 3}, Variants: []string{"red", "bright"},
		Nodes: []model.Node{
			{
				Name: "sheet", Transform: at(0, 0, 0, 1), Weights: []float32{0.5},
				Parts: []model.Part{{Mesh: sheet, Material: sampleMaterial(), Variants: map[int]*model.Material{0: &old, 1: &unlit}}},
				Skin:  &model.Skin{Joints: []int{2}, InverseBind: []math32.Matrix4{math32.Translation(math32.Vec3(0, -1, 0))}},
			},
			{Name: "rig", Transform: at(1, 2, 3, 2), Children: []int{2}, Camera: &model.Camera{FOV: 1, Near: 0.5}},
			{Name: "joint", Transform: at(0, 1, 0, 1), Light: &model.Light{Kind: model.SpotLight, Color: math32.RGB(1, 1, 1), Intensity: 7, OuterCone: 0.5, Shadows: true}},
			{
				Name: "dots", Transform: at(0, 0, 0, 1), Instances: []model.Transform{at(5, 0, 0, 1), at(6, 0, 0, 1)},
				Parts:  []model.Part{{Mesh: &mesh.Mesh{Topology: mesh.Points, Indices: []uint32{0, 1, 2, 3}, Positions: positions}, Material: &plain}},
				Camera: &model.Camera{Height: 2, Aspect: 2, Far: 9},
			},
		},
		Animations: []model.Animation{{Name: "wave", Channels: []model.Channel{
			{Node: 2, Property: model.Rotation, Times: []float32{0, 2}, Values: []float32{0, 0, 0, 1, 0, -1, 0, 0}},
			{Property: model.Weights, Interpolation: model.CubicSpline, Times: []float32{0, 2}, Values: []float32{0, 0, 0, 0, 1, 0}},
		}}},
	}
}

func TestDecode(t *testing.T) {
	d := decode(t, sample(t))
	checkSame(t, sampleModel(), d.Model)
	if m := d.Model.Nodes[0].Parts[0].Material; m.BaseColorMap.Texture != m.OcclusionMap.Texture || len(d.Images) != 2 {
		t.Error("a texture that the file shares is not shared")
	}
}

// A glTF with a BOM, in UTF-16, or with whole numbers written as 1.0 is the same as the clean one.
func TestDecodeUntidyFiles(t *testing.T) {
	clean := string(sample(t))
	for _, file := range []string{
		"\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"\xff\xfe" + strings.Join(strings.Split(clean, ""), "\x00") + "\x00",
		string(sample(t, `"count":4`, `"count":4.0`, `"mesh":1`, `"mesh":1e0,"skin":null`, `"MASK"`, `"Mask"`)),
	} {
		checkSame(t, sampleModel(), decode(t, []byte(file)).Model)
	}
}

// An extension that we lack gets a warning if it is optional, and is refused by name if it is required.
func TestUnknownExtension(t *testing.T) {
	if warnings := decode(t, sample(t)).Model.Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], "KHR_materials_sheen") {
		t.Errorf("got %q", warnings)
	}
	_, err := Decode(t.Context(), sample(t, `"scene":0`, `"extensionsRequired":["KHR_draco_mesh_compression"]`), DecodeOptions{})
	if err == nil || !strings.Contains(err.Error(), `requires the extension "KHR_draco_mesh_compression"`) {
		t.Errorf("got %v", err)
	}
}

func TestModes(t *testing.T) {
	for mode, want := range [][]uint32{
		modePoints: {0, 1, 2, 3}, modeLines: {0, 1, 2, 3}, modeLineLoop: {0, 1, 1, 2, 2, 3, 3, 0}, modeLineStrip: {0, 1, 1, 2, 2, 3},
		modeTriangles: {0, 1, 2}, modeTriangleStrip: {0, 1, 2, 1, 3, 2}, modeTriangleFan: {1, 2, 0, 2, 3, 0},
	} {
		checkSame(t, want, decode(t, sample(t, `"mode":0`, fmt.Sprintf(`"mode":%d`, mode))).Model.Nodes[3].Parts[0].Mesh.Indices)
	}
}

func TestShadowsOnlyForAFewLights(t *testing.T) {
	const lamp = `,{"extensions":{"KHR_lights_punctual":{"light":0}}}`
	for more, want := range map[int]bool{3: true, 4: false} {
		m := decode(t, sample(t, "\n],\n\"meshes\"", strings.Repeat(lamp, more)+`],"meshes"`)).Model
		if m.Nodes[2].Light.Shadows != want {
			t.Errorf("with %d lights, shadows are %v", 1+more, !want)
		}
	}
}

func TestPrimitivesTakeOnlyTheSharedVerticesThatTheyUse(t *testing.T) {
	d := decode(t, sample(t, `"mode":5`, `"mode":1`, `"bufferView":6,`, `"bufferView":6,"byteOffset":2,`, `"SCALAR","count":4}`, `"SCALAR","count":2}`))
	m := d.Model.Nodes[0].Parts[0].Mesh
	checkSame(t, []math32.Vector3{{Y: 1}, {X: 1, Y: 1}}, m.Positions)
	m.Positions[0].Z = 1
	checkSame(t, []float32{12, 13}, identifiers(t, encode(t, d, nil)))
}

func TestBadFiles(t *testing.T) {
	for want, change := range map[string][]string{
		"line 5, column 9: the JSON is malformed": {`"scene":0`, `"scene":?`},
		"only glTF 2": {`"2.0"`, `"1.0"`},
		"nodes[3].mesh: refers to number 5, but only 2 are defined":       {`"mesh":1`, `"mesh":5`},
		"nodes[2].translation: must hold 3 numbers, not 2":                {`[0,1,0]`, `[0,1]`},
		"intensity: must be a number that fits":                           {`"intensity":7`, `"intensity":1e60`},
		"the hierarchy has a cycle":                                       {`"name":"joint"`, `"children":[1]`},
		"accessors[0]: 150000000 elements end at byte":                    {`"count":4`, `"count":150000000`},
		"accessors[0]: claims 150000000 elements, but has no buffer view": {`"bufferView":0,`, ``, `"count":4`, `"count":150000000`},
		"accessors[7]: 150000000 elements end at byte":                    {`"mode":5`, `"mode":4`, `"SCALAR","count":4}`, `"SCALAR","count":150000000}`},
		"buffers[0]: claims 9":                                            {"[\n {\"byteLength\":", `[{"byteLength":999999`},
		"bufferViews[0]: ends at byte 9600, but its buffer has only":      {`"byteLength":96`, `"byteLength":9600`},
		"cannot be 4 bytes apart":                                         {`"byteStride":24`, `"byteStride":4`},
		"index 0 uses vertex 10, but only 4 are defined":                  {`"indices":7`, `"indices":6`},
		"NORMAL: has 2 elements, but the attributes beside it have 4":     {`"NORMAL":1`, `"NORMAL":13`},
		"NORMAL: needs elements of 3 numbers":                             {`"NORMAL":1`, `"NORMAL":2`},
		"replaces element 10, but the accessor has only 4":                {`"indices":{"bufferView":7`, `"indices":{"bufferView":5`},
		"uses joint 0, but the skin has only 0":                           {`"joints":[2]`, `"joints":[]`},
		"6 values, but 2 key frames need 1 each":                          {`"CUBICSPLINE"`, `"STEP"`},
		`mode: "steep" is not one of ["parallax","bump","displace"]`:      {`"displace"`, `"steep"`},
		"RELIEF_materials_height: version 2 needs a newer Relief":         {`"depth"`, `"version":2,"depth"`},
		`is in another file, "a b.bin"`:                                   {`"uri":"data:application`, `"uri":"a%20b.bin","x":"`},
	} {
		var before, after runtime.MemStats
		data := sample(t, change...)
		runtime.ReadMemStats(&before)
		if _, err := Decode(t.Context(), data, DecodeOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 1<<20 {
			t.Errorf("%q took %d bytes", want, after.TotalAlloc-before.TotalAlloc)
		}
	}
}

func TestTruncatedGLB(t *testing.T) {
	data := encode(t, decode(t, sample(t)), nil)
	for length := range data {
		if _, err := Decode(t.Context(), data[:length], DecodeOptions{}); err == nil {
			t.Fatalf("%d of %d bytes were accepted", length, len(data))
		}
	}
}

func TestLimitsAndCancelling(t *testing.T) {
	for _, l := range []limits.Limits{{Elements: 5}, {NodeDepth: 1}, {Bytes: 1000}} {
		if _, err := Decode(t.Context(), sample(t), DecodeOptions{Limits: l}); !errors.Is(err, limits.ErrExceeded) {
			t.Errorf("%+v gave %v", l, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Decode(ctx, sample(t), DecodeOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
