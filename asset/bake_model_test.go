package asset

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"unsafe"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// mustBakeModel returns the path and bytes of a baked GLB.
func mustBakeModel(t *testing.T, source string, options BakeModelOptions) (string, []byte) {
	t.Helper()
	f, path := mustOpenModel(t, source), filepath.Join(t.TempDir(), "baked.glb")
	if err := BakeModel(t.Context(), f, options); err != nil {
		t.Fatal(err)
	}
	return path, mustSaveModel(t, f, path, SaveOptions{})
}

func TestBakeModelStoresTexturesByRole(t *testing.T) {
	path, file := mustBakeModel(t, sampleGLTF, BakeModelOptions{})
	m := mustLoadModel(t, Loader{}, path).Materials()[0]
	for want, got := range map[texture.Format]*texture.Texture{
		texture.BC7SRGB: m.BaseColorMap.Texture, texture.BC5: m.NormalMap.Texture, texture.BC4: m.OcclusionMap.Texture, texture.R8: m.Relief.HeightMap.Texture,
	} {
		if got.Format != want || len(got.Levels) != 2 {
			t.Errorf("got %v with %d levels, want %v with 2", got.Format, len(got.Levels), want)
		}
	}
	// Levels that were copied would not lie in the file's order, smallest first and adjacent.
	if levels := m.BaseColorMap.Texture.Levels; uintptr(unsafe.Pointer(&levels[0][0]))-uintptr(unsafe.Pointer(&levels[1][0])) != 16 {
		t.Error("the levels do not share the file's memory")
	}
	// The one image that stays is that of an extension that we do not know.
	if images := bytes.Count(file, []byte("\x89PNG")); images != 1 {
		t.Errorf("%d images", images)
	}
	if _, again := mustBakeModel(t, path, BakeModelOptions{}); !bytes.Equal(again, file) {
		t.Error("baking a baked model changes it")
	}
	keptPath, kept := mustBakeModel(t, sampleGLTF, BakeModelOptions{KeepSources: true})
	if bytes.Count(kept, []byte("\x89PNG")) != 3 || bytes.Contains(kept, []byte("extensionsRequired")) {
		t.Error("with its sources kept, the file is not one for every reader")
	}
	if got := mustLoadModel(t, Loader{}, keptPath).Materials()[0].BaseColorMap.Texture.Format; got != texture.BC7SRGB {
		t.Errorf("with its sources kept, the model loads as %v", got)
	}
	checkWithValidator(t, map[string]string{path: sampleGLTF, keptPath: sampleGLTF})
}

// Heights of 16 bits are not cut to 8.
func TestBakeModelKeepsDeepHeights(t *testing.T) {
	heights := image.NewGray16(image.Rect(0, 0, 4, 4))
	heights.SetGray16(0, 0, color.Gray16{Y: 0x1234})
	var file bytes.Buffer
	if err := png.Encode(&file, heights); err != nil {
		t.Fatal(err)
	}
	folder := modelFolder(t, map[string]string{"a.obj": triangleOBJ, "a.mtl": "newmtl a\ndisp h.png", "h.png": file.String()})
	path, _ := mustBakeModel(t, filepath.Join(folder, "a.obj"), BakeModelOptions{})
	if got := mustLoadModel(t, Loader{}, path).Materials()[0].Relief.HeightMap.Texture; got.Format != texture.R16 || string(got.Levels[0][:2]) != "\x34\x12" {
		t.Errorf("got %+v", got)
	}
}

func TestBakeModelCompletesMeshes(t *testing.T) {
	roof := filepath.Join(modelFolder(t, map[string]string{"a.obj": "v 0 1 0\nv 0 1 1\nv -1 0 0\nv 1 0 0\nf 1 3 2\nf 1 2 4"}), "a.obj")
	baked := func(options BakeModelOptions) *mesh.Mesh {
		path, _ := mustBakeModel(t, roof, options)
		return mustOpenModel(t, path).Model.Meshes()[0]
	}
	isUp := func(n math32.Vector3) bool { return n.Y > 0.999 }
	if m := baked(BakeModelOptions{}); len(m.Normals) != 6 || slices.ContainsFunc(m.Normals, isUp) || len(m.Tangents) != 6 || len(m.UVs) != 1 {
		t.Errorf("by default, got %+v", m)
	}
	if m := baked(BakeModelOptions{Crease: 2, OnlyNeeded: true, Reorder: true}); len(m.Normals) != 4 || !slices.ContainsFunc(m.Normals, isUp) || len(m.Tangents)+len(m.UVs) > 0 {
		t.Errorf("smooth and lean, got %+v", m)
	}
}

func TestBakedModelsAreValidAndTheSameOnAnyCores(t *testing.T) {
	if testing.Short() {
		t.Skip("goes through public files")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	sourceOf := map[string]string{}
	for _, source := range publicModels(t) {
		f := mustOpenModel(t, source)
		size := triangleCount(f.Model) * 20
		for _, image := range f.images {
			size += len(image.Data)
		}
		if size > 500_000 {
			continue // Too slow for a test.
		}
		options := BakeModelOptions{KeepSources: len(sourceOf)%2 == 0, FitSide: 64}
		path, file := mustBakeModel(t, source, options)
		if sourceOf[path] = source; len(f.images) > 1 {
			runtime.GOMAXPROCS(1)
			if _, alone := mustBakeModel(t, source, options); !bytes.Equal(alone, file) {
				t.Errorf("%s differs on one core", source)
			}
			runtime.GOMAXPROCS(4)
		}
	}
	checkWithValidator(t, sourceOf)
}
