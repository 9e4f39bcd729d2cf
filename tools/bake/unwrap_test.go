package main

import (
	"bytes"
	"encoding/json"
	"image/png"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/uv"
	"github.com/relief/relief/internal/shared"
	"github.com/relief/relief/math32"
)

func TestUnwrapWritesAnAtlasAndItsLayout(t *testing.T) {
	inShapesFolder(t)
	expect(t, "shape plane --width 4 -o floor.obj", exitDone)
	expect(t, "unwrap floor.obj -o a.obj --size 100 --padding 20 --layout a.png --depfile a.d", exitDone,
		"a.obj: 1 chart, stretch 1.0000, seam length 0.0, 64.0% of 100x100 used, 20 texels a unit")
	expect(t, "unwrap floor.obj -o b.glb --padding 0 --layout b.SVG", exitDone, "100.0% of 1024x1024")
	files := folderContents(t)
	layout, err := png.Decode(strings.NewReader(files["a.png"]))
	if err != nil {
		t.Fatal(err)
	}
	for x, inside := range map[int]bool{7: false, 12: true, 87: true, 92: false} {
		if _, _, _, alpha := layout.At(x, 50).RGBA(); (alpha > 0) != inside {
			t.Errorf("the layout's opacity at %d is %d", x, alpha)
		}
	}
	if !strings.HasPrefix(files["b.SVG"], "<svg") || !strings.Contains(files["a.d"], "a.png") || !strings.Contains(files["a.d"], "floor.obj") {
		t.Errorf("the SVG is %.40q, and the depfile %q", files["b.SVG"], files["a.d"])
	}
}

func TestUnwrapWritesTheSameBytesOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	inShapesFolder(t)
	expect(t, "shape torus --segments 24 --sides 12 --texture slope.png -o ring.glb", exitDone)
	var results []map[string]string
	for _, cores := range []int{1, 6} {
		runtime.GOMAXPROCS(cores)
		expect(t, "unwrap ring.glb --transfer --size 128 --layout out.png -o out.glb", exitDone)
		results = append(results, folderContents(t))
	}
	if !maps.Equal(results[0], results[1]) {
		t.Error("the files differ")
	}
}

// Sources in several formats share a texture, which a file must be able to hold.
func TestUnwrapTransfersThroughAFile(t *testing.T) {
	slope := inShapesFolder(t)
	putNoise(t, "noise.png", 8, 1)
	expect(t, "shape plane --texture noise.png -o other.glb", exitDone)
	m, _ := reshapedBy(t, "mesh other.glb --reorder")
	sloped := model.NewMaterial()
	sloped.BaseColorMap = &model.Map{Texture: slope}
	m.Nodes[0].Parts = append(m.Nodes[0].Parts, model.Part{Mesh: mesh.Plane{Columns: 4}.Mesh(), Material: sloped})
	saveShapes(t, "in.glb", m)
	expect(t, "unwrap in.glb -o plain.glb", exitDone, "warning: in.glb: its textures use uv set 0")
	redAt := func(part model.Part, v int) float32 {
		mp := part.Material.BaseColorMap
		return mp.Sampler.SampleGrad(mp.Texture, part.Mesh.UVs[0][v], math32.Vector2{}, math32.Vector2{}).R
	}
	m, _ = reshapedBy(t, "mesh in.glb --reorder")
	want := map[math32.Vector3]float32{}
	for v, p := range m.Nodes[0].Parts[1].Mesh.Positions {
		want[p] = redAt(m.Nodes[0].Parts[1], v)
	}
	m, _ = reshapedBy(t, "unwrap in.glb --transfer --size 128")
	for v, p := range m.Nodes[0].Parts[1].Mesh.Positions {
		if got := redAt(m.Nodes[0].Parts[1], v); math32.Abs(p.X) < 0.4 && math32.Abs(got-want[p]) > 0.02 {
			t.Errorf("red at %v is %v, and was %v", p, got, want[p])
		}
	}
}

func TestUnwrapKeepsTheRestOfAGLTF(t *testing.T) {
	sample, err := os.ReadFile("../../asset/gltf/testdata/sample.gltf")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	putText(t, "in.gltf", string(sample))
	expect(t, "unwrap in.gltf --set 1 -o lit.gltf", exitDone)
	written := []byte(folderContents(t)["lit.gltf"])
	type kept struct {
		Asset                                struct{ Copyright string }
		Nodes, Materials, Scenes, Extensions any
		Meshes, Animations, Skins            []struct{ Name, Extras, Weights any }
	}
	var got, want kept
	if json.Unmarshal(sample, &want) != nil || json.Unmarshal(written, &got) != nil || !reflect.DeepEqual(got, want) || !bytes.Contains(written, []byte(`"_ID"`)) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	source, _ := reshapedBy(t, "mesh in.gltf --reorder")
	lit, _ := reshapedBy(t, "mesh lit.gltf --reorder")
	before, after := source.Meshes()[0], lit.Meshes()[0]
	if q, err := (uv.Atlas{Meshes: []uv.Placed{{Mesh: after}}, Set: 1, Size: 64}).Analyze(t.Context()); err != nil || q.Used < 0.9 {
		t.Fatalf("the light map has %+v, %v", q, err)
	}
	if !reflect.DeepEqual(after.UVs[0], before.UVs[0]) || !reflect.DeepEqual(after.Influences, before.Influences) || !reflect.DeepEqual(after.Targets, before.Targets) ||
		!reflect.DeepEqual(lit.Animations, source.Animations) || !reflect.DeepEqual(lit.Nodes[0].Skin, source.Nodes[0].Skin) {
		t.Error("set 0, the skin, the morph target or an animation has changed")
	}
}

func TestUnwrapSaysWhyItCannotAndWritesNothing(t *testing.T) {
	inShapesFolder(t)
	expect(t, "shape sphere --segments 8 --texture slope.png -o ball.obj", exitDone)
	putText(t, "dots.obj", "v 0 0 0\np 1\n")
	before := folderContents(t)
	for status, lines := range map[int]map[string]string{
		exitUsage: {
			"ball.obj -o a.glb --size 0":       "--size must be",
			"ball.obj -o a.glb --padding -1":   "--padding must be",
			"ball.obj -o a.glb --set 8":        "--set must be",
			"ball.obj -o a.obj --set 1":        "OBJ holds only uv set 0",
			"ball.obj -o a.glb --layout a.jpg": "must end in .png or .svg",
		},
		exitFailed: {
			"dots.obj -o a.glb":                         "dots.obj: it has no triangles",
			"ball.obj -o ball.obj":                      "over the input",
			"ball.obj -o a.glb --layout none/a.png":     "no folder none",
			"ball.obj -o a.glb --size 16 --padding 15":  "choose a larger size or less padding",
			"ball.obj -o a.glb --transfer --size 32768": "size over 16384",
		},
	} {
		for line, want := range lines {
			expect(t, "unwrap "+line, status, want)
		}
	}
	if !maps.Equal(folderContents(t), before) {
		t.Error("the folder has changed")
	}
}

func TestUnwrapPassesTheAtlasCheck(t *testing.T) {
	check := shared.Path(t, "checks/atlas")
	for _, name := range []string{"beetle.obj", "suzanne.obj"} {
		source, out := shared.Path(t, "data/meshes/"+name), filepath.Join(t.TempDir(), "out.obj")
		expectStatus(t, exitDone, "unwrap", source, "-o", out)
		printed, err := exec.CommandContext(t.Context(), check, source, out).CombinedOutput()
		if bytes.Contains(printed, []byte("ModuleNotFoundError")) {
			t.Skip("the check needs numpy")
		}
		var q struct{ Used, Stretch float64 }
		if err != nil || json.Unmarshal(printed, &q) != nil || q.Used < 0.7 || q.Stretch > 1.005 {
			t.Errorf("%s: %v, %s", name, err, printed)
		}
	}
}
