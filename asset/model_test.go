package asset

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/shared"
)

const (
	sampleGLTF  = "gltf/testdata/sample.gltf"
	triangleOBJ = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl a\nf 1/1 2/2 3/3\n"
)

// triangleGLTF returns a textured triangle whose 60 bytes and image are at the given URIs.
func triangleGLTF(buffer, image string) string {
	return `{"asset":{"version":"2.0"},"nodes":[{"mesh":0}],"meshes":[{"primitives":[{"attributes":{"POSITION":0,"TEXCOORD_0":1},"material":0}]}],
"materials":[{"pbrMetallicRoughness":{"baseColorTexture":{"index":0}}}],"textures":[{"source":0}],"images":[{"uri":"` + image + `","mimeType":"image/png"}],
"accessors":[{"bufferView":0,"componentType":5126,"type":"VEC3","count":3},{"bufferView":0,"componentType":5126,"type":"VEC2","count":3}],
"bufferViews":[{"buffer":0,"byteLength":60}],"buffers":[{"byteLength":60,"uri":"` + buffer + `"}]}`
}

var triangleBytes = strings.Repeat("\x00", 60)

func plainImageFile(c color.NRGBA, asJPEG bool) string {
	img := image.NewNRGBA(image.Rect(0, 0, 8, 8))
	draw.Draw(img, img.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	var file bytes.Buffer
	if asJPEG {
		_ = jpeg.Encode(&file, img, nil) // A buffer cannot fail.
	} else {
		_ = png.Encode(&file, img)
	}
	return file.String()
}

var redImageFile = plainImageFile(color.NRGBA{255, 0, 0, 255}, false)

// modelFolder returns a new folder with the given files in it.
func modelFolder(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func mustLoadModel(t *testing.T, l Loader, path string) *model.Model {
	t.Helper()
	m, err := l.LoadModel(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func isRedModel(m *model.Model) bool {
	paint := m.Materials()[0].BaseColorMap
	return paint != nil && len(m.Warnings) == 0 && paint.Texture.At(0, 0, 0, 0).R > 0.9 && paint.Texture.At(0, 0, 0, 0).G < 0.1
}

// Embedded textures get mips on load, so that they do not shimmer, and the slot decides the colour space.
func TestLoadModelPreparesTexturesAndTangents(t *testing.T) {
	m := mustLoadModel(t, Loader{}, sampleGLTF)
	material := m.Materials()[0]
	for want, slot := range map[texture.Format]*model.Map{texture.RGBA8SRGB: material.BaseColorMap, texture.R8: material.Relief.HeightMap} {
		if got := slot.Texture; got.Format != want || len(got.Levels) != 2 || got.Levels[0][0] != 200 {
			t.Errorf("got %+v, want %v with mips", got, want)
		}
	}
	if got := material.OcclusionMap.Texture; got.Format != texture.R8 || len(got.Levels) != 2 || got.Levels[1][0] != 200 {
		t.Errorf("a map that is read only from red is %+v", got)
	}
	if material.OcclusionMap.Texture != material.Clearcoat.StrengthMap.Texture {
		t.Error("two slots of one kind do not share their texture")
	}
	// The sheet's u runs along +X and its v down -Y, so up in the image is +Y = normal × tangent.
	if tangent := m.Meshes()[0].Tangents[0]; tangent.X < 0.999 || tangent.W != 1 {
		t.Errorf("the tangent is %v", tangent)
	}
}

// Spaces in names, backslashes, another letter case and the artist's absolute
// path all lead to the file beside the model.
func TestModelReferences(t *testing.T) {
	for reference, file := range map[string]string{
		"my wall.png":                        "ship/my wall.png",
		`.\Maps\WALL.PNG`:                    "ship/maps/wall.png",
		`C:\Users\me\ship\maps\wall.png`:     "ship/maps/wall.png",
		"/home/me/wall.png":                  "ship/wall.png",
		"file:///D:/art/my%20wall.png":       "ship/my wall.png",
		"wall.png":                           "ship/Textures/wall.png",
		"../textures/wall.png":               "textures/wall.png",
		"../../../../elsewhere/wall.png":     "ship/wall.png",
		"fa\xe7ade.png":                      "ship/fac\u0327ade.png",
		`-clamp on "wall number 2 (#3).png"`: "ship/wall number 2 (#3).png",
	} {
		files := map[string]string{"ship/a.obj": "mtllib MY Ship.mtl\n" + triangleOBJ, "ship/my ship.mtl": "newmtl a\nmap_Kd " + reference, file: redImageFile}
		memory := fstest.MapFS{}
		for name, content := range files {
			memory[name] = &fstest.MapFile{Data: []byte(content)}
		}
		for _, m := range []*model.Model{mustLoadModel(t, Loader{}, filepath.Join(modelFolder(t, files), "ship/a.obj")), mustLoadModel(t, Loader{FS: memory}, "ship/a.obj")} {
			if !isRedModel(m) {
				t.Errorf("%q did not lead to %q: %q", reference, file, m.Warnings)
			}
		}
	}
}

// A glTF's %20 is decoded, and a JPEG labelled PNG is read by its bytes.
func TestGLTFReferences(t *testing.T) {
	folder := modelFolder(t, map[string]string{
		"a.gltf": triangleGLTF("my%20data.bin", "100%.png"), "My Data.bin": triangleBytes, "100%.png": plainImageFile(color.NRGBA{255, 0, 0, 255}, true),
	})
	if m := mustLoadModel(t, Loader{}, filepath.Join(folder, "a.gltf")); !isRedModel(m) {
		t.Errorf("warnings: %q", m.Warnings)
	}
}

func TestGLTFWithWebP(t *testing.T) {
	const red = "data:image/webp;base64,UklGRhwAAABXRUJQVlA4TA8AAAAvAUAAAAcQ/Y/+ByKi/wEA"
	file := strings.Replace(triangleGLTF("a.bin", red), `{"source":0}]`,
		`{"extensions":{"EXT_texture_webp":{"source":0}}}],"extensionsUsed":["EXT_texture_webp"],"extensionsRequired":["EXT_texture_webp"]`, 1)
	folder := modelFolder(t, map[string]string{"a.gltf": file, "a.bin": triangleBytes})
	for _, name := range []string{"b.glb", "b.obj"} {
		mustSaveModel(t, mustOpenModel(t, filepath.Join(folder, "a.gltf")), filepath.Join(folder, name), SaveOptions{})
	}
	for _, name := range []string{"a.gltf", "b.glb", "b.obj"} {
		if !isRedModel(mustLoadModel(t, Loader{}, filepath.Join(folder, name))) {
			t.Errorf("%s is not red", name)
		}
	}
}

// An image that cannot be had gets a warning, and the model is drawn without it.
func TestModelImagesThatAreLeftOut(t *testing.T) {
	outside := filepath.ToSlash(filepath.Join(modelFolder(t, map[string]string{"wall.png": redImageFile}), "wall.png"))
	for reference, want := range map[string]string{
		"gone.png": "does not exist", outside: "does not exist", "../notes.txt": "not a PNG", "relief-test://host/wall.png": "fetches nothing", "..": "does not exist",
	} {
		folder := modelFolder(t, map[string]string{"ship/a.gltf": triangleGLTF("a.bin", reference), "ship/a.bin": triangleBytes, "notes.txt": "private words"})
		path := filepath.Join(folder, "ship/a.gltf")
		if m := mustLoadModel(t, Loader{}, path); m.Materials()[0].BaseColorMap != nil || len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], want) {
			t.Errorf("%s: got %q, want %q", reference, m.Warnings, want)
		}
		f, output := mustOpenModel(t, path), filepath.Join(folder, "a.glb")
		if err := f.Save(t.Context(), output, SaveOptions{}); !errors.As(err, new(*LossError)) {
			t.Errorf("%s: saving gave %v", reference, err)
		}
		if bytes.Contains(mustSaveModel(t, f, output, SaveOptions{AcceptLoss: func(string) {}}), []byte("private")) {
			t.Errorf("%s reached the output", reference)
		}
	}
}

func TestFileThatOnlyStartsAsAnImageIsNotCopied(t *testing.T) {
	folder := modelFolder(t, map[string]string{"ship/a.gltf": triangleGLTF("a.bin", "../b.png"), "ship/a.bin": triangleBytes, "b.png": redImageFile[:8] + "private words"})
	f := mustOpenModel(t, filepath.Join(folder, "ship/a.gltf"))
	if bytes.Contains(mustSaveModel(t, f, filepath.Join(folder, "a.glb"), SaveOptions{AcceptLoss: func(string) {}}), []byte("private")) {
		t.Error("it reached the output")
	}
}

// Windows-1252 is a guess, which names in another code page show to be wrong.
func TestModelInAnotherCodePage(t *testing.T) {
	const wall = "\xf1\xf2\xe5\xed\xe0" // In Windows-1251.
	for file, warned := range map[[2]string]bool{
		{"o " + wall, ""}: true, {"", "newmtl " + wall}: true, {"# " + wall, "# " + wall}: false, {"o cr\xe9\xe9", ""}: false, {"o стена", ""}: false,
	} {
		folder := modelFolder(t, map[string]string{"a.obj": file[0] + "\n" + triangleOBJ, "a.mtl": "newmtl a\n" + file[1]})
		if got := mustLoadModel(t, Loader{}, filepath.Join(folder, "a.obj")).Warnings; (len(got) > 0) != warned || warned && !strings.Contains(got[0], "save it as UTF-8") {
			t.Errorf("%q gave the warnings %q", file, got)
		}
	}
}

func TestModelConfinement(t *testing.T) {
	folder := modelFolder(t, map[string]string{
		"ship/up.gltf": triangleGLTF("../a.bin", "a.png"), "ship/link.gltf": triangleGLTF("link.bin", "a.png"), "ship/image.gltf": triangleGLTF("a.bin", "../b.png"),
		"a.bin": triangleBytes, "b.png": redImageFile, "ship/a.bin": triangleBytes, "ship/a.png": redImageFile,
	})
	escaping := []string{"ship/up.gltf"}
	if os.Symlink("../a.bin", filepath.Join(folder, "ship/link.bin")) == nil {
		escaping = append(escaping, "ship/link.gltf")
		links := t.TempDir()
		for _, name := range []string{"image.gltf", "a.bin"} {
			if err := os.Symlink(filepath.Join(folder, "ship", name), filepath.Join(links, name)); err != nil {
				t.Fatal(err)
			}
		}
		mustLoadModel(t, Loader{}, filepath.Join(links, "image.gltf"))
	}
	for _, name := range escaping {
		if _, err := LoadModel(filepath.Join(folder, name)); !errors.Is(err, ErrOutsideRoot) {
			t.Errorf("%s: a buffer outside the model's folder gave %v", name, err)
		}
		mustLoadModel(t, Loader{Root: folder}, filepath.Join(folder, name))
	}
	if _, err := (Loader{FS: os.DirFS(folder)}).LoadModel(t.Context(), "ship/up.gltf"); !errors.Is(err, ErrOutsideRoot) {
		t.Errorf("in an FS, got %v", err)
	}
	mustLoadModel(t, Loader{FS: os.DirFS(folder), Root: "."}, "ship/up.gltf")
	ship := filepath.Join(folder, "ship")
	for _, m := range []*model.Model{mustLoadModel(t, Loader{Root: ship}, filepath.Join(ship, "image.gltf")), mustLoadModel(t, Loader{FS: os.DirFS(ship)}, "image.gltf")} {
		if isRedModel(m) || !strings.Contains(m.Warnings[0], "outside the root") {
			t.Errorf("an image outside the root gave %q", m.Warnings)
		}
	}
}

func TestManySmallImagesAreLimitedTogether(t *testing.T) {
	files := map[string]string{"a.obj": triangleOBJ}
	for i := range 40 { // Each decodes to 256 bytes.
		files["a.obj"] += fmt.Sprintf("usemtl %d\nf 1/1 2/2 3/3\n", i)
		files["a.mtl"] += fmt.Sprintf("newmtl %d\nmap_Kd %[1]d.png\n", i)
		files[fmt.Sprint(i, ".png")] = redImageFile
	}
	path := filepath.Join(modelFolder(t, files), "a.obj")
	mustLoadModel(t, Loader{Limits: limits.Limits{Bytes: 2560}}, path)
	if _, err := (Loader{Limits: limits.Limits{Bytes: 2500}}).LoadModel(t.Context(), path); !errors.Is(err, limits.ErrExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestModelErrorsNameTheFile(t *testing.T) {
	files := map[string]string{
		"ship.obj": "v 0 0 0\nf 1 1 900", "empty.glb": "", "a.fbx": "Kaydara FBX Binary\x00", "lfs.glb": "version https://git-lfs", "picture": redImageFile,
		"lib.obj": triangleOBJ, "lib.mtl": "newmtl a\nKd x", "cut.gltf": triangleGLTF("a.bin", "cut.png"), "cut.png": redImageFile[:50], "a.bin": triangleBytes,
		"gone.gltf": triangleGLTF("gone.bin", "a.png"), "ok.gltf": triangleGLTF("a.bin", "a.png"), "a.png": redImageFile,
	}
	l := Loader{FS: os.DirFS(modelFolder(t, files))}
	for name, want := range map[string]string{
		"ship.obj": "ship.obj:2: face uses vertex 900, but only 1 are defined", "empty.glb": "empty.glb: the file is empty", "a.fbx": "a.fbx: not a glTF",
		"lfs.glb": "lfs.glb: this is a Git LFS pointer", "picture": "picture: this is a PNG image", "lib.obj": `lib.mtl:2: "x" is not a number`,
		"cut.gltf": `cut.gltf: image "cut.png": PNG`, "gone.gltf": `gone.gltf: buffers[0]: "gone.bin": file does not exist`,
	} {
		if _, err := l.LoadModel(t.Context(), name); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	l.Limits.ImageSide = 4
	if _, err := l.LoadModel(t.Context(), "ok.gltf"); !errors.Is(err, limits.ErrExceeded) {
		t.Errorf("a large image gave %v", err)
	}
}

func TestModelFormatIsToldByItsBytes(t *testing.T) {
	for _, content := range []string{
		triangleOBJ, triangleGLTF("a.bin", "a.png"),
		"solid\nfacet\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid",
		"ply\nformat ascii 1.0\nelement vertex 3\nproperty int x\nproperty int y\nproperty int z\nend_header\n0 0 0 1 0 0 0 1 0",
	} {
		m := mustLoadModel(t, Loader{}, filepath.Join(modelFolder(t, map[string]string{"download": content, "a.bin": triangleBytes}), "download"))
		if len(m.Meshes()[0].Positions) != 3 {
			t.Errorf("%.10s gave %+v", content, m.Meshes()[0])
		}
	}
}

// publicModels returns the paths of the public glTF and OBJ files that are sound.
func publicModels(t *testing.T) (paths []string) {
	t.Helper()
	for _, folder := range []string{"data/gltf", "data/obj"} {
		err := filepath.WalkDir(shared.Path(t, folder), func(path string, _ fs.DirEntry, err error) error {
			if slices.Contains([]string{".gltf", ".glb", ".obj"}, filepath.Ext(path)) && filepath.Base(path) != "number_formats.obj" {
				paths = append(paths, path)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return paths
}
