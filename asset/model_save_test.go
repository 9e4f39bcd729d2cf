package asset

import (
	"bytes"
	"errors"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func mustOpenModel(t *testing.T, path string) *ModelFile {
	t.Helper()
	f, err := Loader{}.OpenModel(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// mustSaveModel returns the bytes of the model's own file.
func mustSaveModel(t *testing.T, f *ModelFile, path string, options SaveOptions) []byte {
	t.Helper()
	if err := f.Save(t.Context(), path, options); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestImagesKeepTheirBytesUntilTheyAreEdited(t *testing.T) {
	photo := plainImageFile(color.NRGBA{255, 0, 0, 255}, true)
	folder := modelFolder(t, map[string]string{"a.obj": triangleOBJ, "a.mtl": "newmtl a\nmap_Kd a.jpg", "a.jpg": photo, "a.gltf": triangleGLTF("a.bin", "a.jpg"), "a.bin": triangleBytes})
	for _, name := range []string{"a.obj", "a.gltf"} {
		f, output := mustOpenModel(t, filepath.Join(folder, name)), filepath.Join(folder, "out.glb")
		paint := f.Model.Materials()[0].BaseColorMap.Texture
		if paint.Levels != nil {
			t.Errorf("%s: the image was decoded unasked", name)
		}
		if err := f.DecodeTextures(t.Context()); err != nil {
			t.Fatal(err)
		}
		if !bytes.Contains(mustSaveModel(t, f, output, SaveOptions{}), []byte(photo)) {
			t.Errorf("%s: the JPEG was not kept", name)
		}
		paint.Set(0, 0, 0, 0, math32.RGBA(0, 1, 0, 1))
		if bytes.Contains(mustSaveModel(t, f, output, SaveOptions{}), []byte(photo)) {
			t.Errorf("%s: the old JPEG is still there", name)
		}
		if got := mustLoadModel(t, Loader{}, output).Materials()[0].BaseColorMap.Texture.At(0, 0, 0, 0); got != math32.RGBA(0, 1, 0, 1) {
			t.Errorf("%s: the edited texel is %v", name, got)
		}
	}
}

func TestSaveRefusesLossAndSources(t *testing.T) {
	folder := t.TempDir()
	err := mustOpenModel(t, sampleGLTF).Save(t.Context(), filepath.Join(folder, "a.obj"), SaveOptions{})
	for _, want := range []string{"Skin", "Animations", "Targets", "KHR_materials_sheen", "_ID", "extras", "OcclusionMap"} {
		if !errors.As(err, new(*LossError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want it to name %s", err, want)
		}
	}
	if written, _ := os.ReadDir(folder); len(written) > 0 {
		t.Errorf("a refused save wrote %v", written)
	}
	folder = modelFolder(t, map[string]string{"a.obj": "mtllib b.mtl\n" + triangleOBJ, "b.mtl": "newmtl a\nKd 1 0 0"})
	for _, name := range []string{"a.obj", "b.obj"} {
		if err := mustOpenModel(t, filepath.Join(folder, "a.obj")).Save(t.Context(), filepath.Join(folder, name), SaveOptions{}); err == nil || !strings.Contains(err.Error(), "will not write over") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestReplaceMesh(t *testing.T) {
	f := mustOpenModel(t, sampleGLTF)
	sheet := f.Model.Meshes()[0]
	half := mesh.Remap(sheet, []uint32{1, 3, 2}, []uint32{0, 1, 2})
	if err := f.ReplaceMesh(sheet, half, []uint32{1}); err == nil {
		t.Error("a short vertex map was accepted")
	}
	if err := f.ReplaceMesh(sheet, half, []uint32{1, 3, 2}); err != nil {
		t.Fatal(err)
	}
	if file := mustSaveModel(t, f, filepath.Join(t.TempDir(), "a.glb"), SaveOptions{}); !bytes.Contains(file, []byte{11, 0, 0, 0, 13, 0, 0, 0, 12, 0, 0, 0}) {
		t.Error("the sample's own attribute did not follow")
	}
}

// Whatever their formats, textures that were made in code read the same once they are saved and loaded.
func TestSaveModelTextures(t *testing.T) {
	filled := func(format texture.Format, c math32.Color4) *model.Map {
		plain := texture.New(texture.RGBA32F, 4, 4)
		texture.RGBA32F.Encode(plain.Levels[0], slices.Repeat([]math32.Color4{c}, 16))
		converted, err := plain.Convert(map[bool]texture.Format{false: format, true: texture.RG8}[format.Compressed()])
		if err == nil && format.Compressed() {
			converted, err = bc.Encode(t.Context(), converted, format, bc.Options{})
		}
		if err != nil {
			t.Fatal(err)
		}
		return &model.Map{Texture: converted}
	}
	material := model.NewMaterial()
	material.BaseColorMap, material.Metallic = filled(texture.RGBA8, math32.RGBA(0.2, 0.4, 0.6, 1)), 1
	material.EmissiveMap, material.Emissive = filled(texture.RGBA16F, math32.RGBA(0.25, 0.5, 0, 1)), math32.RGB(1, 1, 1)
	material.MetallicRoughnessMap = filled(texture.RGBA32F, math32.RGBA(0, 0.25, 0.5, 1))
	material.NormalMap = filled(texture.BC5, math32.RGBA(0.8, 0.5, 0, 1))
	material.Relief = &model.Relief{Depth: 0.1, HeightMap: filled(texture.R16, math32.RGBA(0.001, 0, 0, 1))}
	triangle := mustLoadModel(t, Loader{}, filepath.Join(modelFolder(t, map[string]string{"a.obj": triangleOBJ}), "a.obj")).Meshes()[0]
	for _, name := range []string{"a b.glb", "a b.gltf", "a b.obj"} {
		path := filepath.Join(t.TempDir(), name)
		if err := SaveModel(t.Context(), path, model.New(triangle, material), SaveOptions{}); err != nil {
			t.Fatal(err)
		}
		slots := mustLoadModel(t, Loader{}, path).Materials()[0].Slots()
		for i, slot := range material.Slots() {
			want, got := firstTexel(t, *slot.Map), firstTexel(t, *slots[i].Map)
			if slot.Kind == texture.KindNormal && name == "a b.obj" {
				want.Z = 0.9
			}
			if got.Distance(want) > 0.01*want.Length() {
				t.Errorf("%s, slot %d: got %v, want %v", name, i, got, want)
			}
		}
	}
}

func firstTexel(t *testing.T, m *model.Map) math32.Vector3 {
	t.Helper()
	plain, err := plainLevel0(m.Texture)
	if err != nil {
		t.Fatal(err)
	}
	c := plain.At(0, 0, 0, 0)
	return math32.Vec3(c.R, c.G, c.B)
}
