package asset

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/internal/shared"
	"github.com/relief/relief/math32"
)

const validatorScript = `
const [module, ...files] = process.argv.slice(1), fs = require("fs"), path = require("path");
(async () => {
  const errors = {};
  for (const file of files) {
    const externalResourceFunction = async uri => new Uint8Array(fs.readFileSync(path.join(path.dirname(file), decodeURIComponent(uri))));
    const report = await require(module).validateBytes(new Uint8Array(fs.readFileSync(file)), {externalResourceFunction});
    errors[file] = [...new Set(report.issues.messages.filter(m => m.severity == 0).map(m => m.code))];
  }
  console.log(JSON.stringify(errors));
})()`

// checkWithValidator fails if Khronos's validator finds a kind of error in an
// output that its source does not have.
func checkWithValidator(t *testing.T, sourceOf map[string]string) {
	t.Helper()
	module := filepath.Join(cmp.Or(os.Getenv("PEERS"), filepath.Join(os.TempDir(), "relief-peers")), "node_modules", "gltf-validator")
	if _, err := os.Stat(module); err != nil {
		t.Skipf("needs %s", module)
	}
	var files []string
	for output, source := range sourceOf {
		if files = append(files, output); strings.HasPrefix(filepath.Ext(source), ".gl") && !slices.Contains(files, source) {
			files = append(files, source)
		}
	}
	report, err := exec.CommandContext(t.Context(), "node", append([]string{"-e", validatorScript, module}, files...)...).CombinedOutput()
	var errorsIn map[string][]string
	if err != nil || json.Unmarshal(report, &errorsIn) != nil || len(errorsIn) != len(files) {
		t.Fatalf("the validator failed: %v\n%s", err, report)
	}
	for output, source := range sourceOf {
		for _, code := range errorsIn[output] {
			if !slices.Contains(errorsIn[source], code) {
				t.Errorf("%s, from %s: %s", filepath.Base(output), source, code)
			}
		}
	}
}

// Each public model is saved with its vertices in a new order, and as a new file from the Model alone.
func TestSavedModelsAreValid(t *testing.T) {
	if testing.Short() {
		t.Skip("goes through public files")
	}
	folder, sourceOf := t.TempDir(), map[string]string{}
	for i, path := range append(publicModels(t), sampleGLTF) {
		f := mustOpenModel(t, path)
		want := f.Model.Bounds()
		for _, m := range f.Model.Meshes() {
			next, from, err := mesh.Reorder(m)
			if err = cmp.Or(err, f.ReplaceMesh(m, next, from)); err != nil {
				t.Fatal(err)
			}
		}
		output := filepath.Join(folder, fmt.Sprint(i))
		mustSaveModel(t, f, output+".gltf", SaveOptions{})
		mustSaveModel(t, f, output+".obj", SaveOptions{AcceptLoss: func(string) {}})
		f.gltf = nil
		mustSaveModel(t, f, output+".glb", SaveOptions{})
		for _, name := range []string{output + ".gltf", output + ".glb"} {
			if sourceOf[name] = path; !nearBox(mustOpenModel(t, name).Model.Bounds(), want, 1e-5) {
				t.Errorf("%s has moved in %s", path, filepath.Base(name))
			}
		}
		if got := mustOpenModel(t, output+".obj").Model; triangleCount(got) != triangleCount(f.Model) {
			t.Errorf("%s has %d triangles as an OBJ, not %d", path, triangleCount(got), triangleCount(f.Model))
		}
	}
	checkWithValidator(t, sourceOf)
}

func nearBox(a, b math32.Box3, share float32) bool {
	return max(a.Min.Distance(b.Min), a.Max.Distance(b.Max)) <= share*b.Size().Length()
}

func triangleCount(m *model.Model) (count int) {
	for _, node := range m.Nodes {
		for _, part := range node.Parts {
			if part.Mesh.Topology == mesh.Triangles {
				count += len(part.Mesh.Indices) / 3 * max(len(node.Instances), 1)
			}
		}
	}
	return count
}

// gltfpack writes each model quantized, and again with that same data
// compressed, in all modes and filters between them.
func TestGltfpack(t *testing.T) {
	if testing.Short() {
		t.Skip("goes through public files")
	}
	if _, err := exec.LookPath("gltfpack"); err != nil {
		t.Skip("needs gltfpack")
	}
	folder, sourceOf := t.TempDir(), map[string]string{}
	var allJSON []byte
	for i, name := range []string{
		"gltf/CesiumMan/CesiumMan.glb", "gltf/AnimatedMorphCube/AnimatedMorphCube.glb", "gltf/BoxAnimated/BoxAnimated.glb",
		"gltf/PrimitiveModes/Mesh_PrimitiveMode_08.gltf", "scenes/yard.glb", "meshes/cow.obj",
	} {
		source := shared.Path(t, "data/"+name)
		pack := func(flags ...string) (string, *model.Model) {
			path := filepath.Join(folder, fmt.Sprint(i, flags[0], ".glb"))
			if out, err := exec.CommandContext(t.Context(), "gltfpack", append(flags, "-i", source, "-o", path)...).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			return path, mustOpenModel(t, path).Model
		}
		_, plain := pack("-mi")
		if original := mustOpenModel(t, source).Model; !nearBox(plain.Bounds(), original.Bounds(), 0.01) {
			t.Errorf("%s: quantized, it fills %v and not %v", name, plain.Bounds(), original.Bounds())
		}
		for _, flag := range []string{"-c", "-cc", "-cf"} {
			path, packed := pack(flag, "-mi")
			checkPackedModel(t, name+" "+flag, plain, packed)
			// Compressed views pass through beside new ones.
			f := mustOpenModel(t, path)
			f.Model.Meshes()[0].Positions[0].X++
			allJSON, sourceOf[path+".glb"] = append(allJSON, mustSaveModel(t, f, path+".glb", SaveOptions{})...), path
			checkPackedModel(t, name+" saved", f.Model, mustOpenModel(t, path+".glb").Model)
		}
	}
	for _, feature := range []string{"ATTRIBUTES", "TRIANGLES", "INDICES", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "EXT_mesh_gpu_instancing", "KHR_mesh_quantization"} {
		if !strings.Contains(string(allJSON), feature) {
			t.Errorf("no file used %s", feature)
		}
	}
	checkWithValidator(t, sourceOf)
}

// checkPackedModel allows for the filters' rounding, and for triangles that start at another corner.
func checkPackedModel(t *testing.T, name string, want, got *model.Model) {
	t.Helper()
	if !nearBox(got.Bounds(), want.Bounds(), 1e-3) {
		t.Errorf("%s fills %v, not %v", name, got.Bounds(), want.Bounds())
	}
	for i, m := range want.Meshes() {
		for j, sum := range meshSums(m) {
			if other := meshSums(got.Meshes()[i])[j]; other.Distance(sum) > 0.01*max(sum.Length(), 1) {
				t.Errorf("%s, mesh %d: sum %d is %v, not %v", name, i, j, other, sum)
			}
		}
	}
	for i, animation := range want.Animations {
		for j, channel := range animation.Channels {
			// A quaternion and its negative are one rotation.
			near := func(a, b float32) bool { return math32.Abs(math32.Abs(a)-math32.Abs(b)) < 0.01 }
			if !slices.EqualFunc(channel.Values, got.Animations[i].Channels[j].Values, near) {
				t.Errorf("%s: channel %d differs", name, j)
			}
		}
	}
}

// meshSums returns sums that a wrong index or normal would change, and the order of triangles would not.
func meshSums(m *mesh.Mesh) (sums [2]math32.Vector3) {
	corners := 3 - int(m.Topology)
	for i, index := range m.Indices {
		next := m.Indices[i-i%corners+(i+1)%corners]
		sums[0] = sums[0].Add(m.Positions[index].Sub(m.Positions[next]).Abs())
		if m.Normals != nil {
			sums[1] = sums[1].Add(m.Normals[index].Mul(m.Positions[index]))
		}
	}
	return sums
}
