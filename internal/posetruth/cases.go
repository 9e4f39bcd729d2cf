package posetruth

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/relief/relief/internal/shared"
)

const (
	step  = "STEP"
	cubic = "CUBICSPLINE"
)

// Case is an animated file for Relief to load, and the truth about it.
type Case struct {
	FS    fs.FS
	Path  string
	Truth *File
}

// Each runs a test on a rig of our own, and on every animated file among the
// public ones. Each is tried as it is, with steps, and with splines.
func Each(t *testing.T, test func(t *testing.T, c Case)) {
	each := func(t *testing.T, folder fs.FS, name string) {
		if truth := read(folder, name); truth != nil {
			t.Run(name, func(t *testing.T) { test(t, Case{folder, name, truth}) })
			for _, interpolation := range []string{step, cubic} {
				recast := fstest.MapFS{"recast.gltf": {Data: read(folder, name).recast(interpolation).text()}}
				t.Run(name+"-"+interpolation, func(t *testing.T) { test(t, Case{recast, "recast.gltf", read(recast, "recast.gltf")}) })
			}
		}
	}
	each(t, fstest.MapFS{"rig.gltf": {Data: rig().text()}}, "rig.gltf")
	t.Run("public", func(t *testing.T) {
		paths := must(filepath.Glob(filepath.Join(shared.Path(t, "data/gltf"), "*", "*.gl[tb]*")))
		if len(paths) == 0 {
			t.Fatal("the folder has no glTF files")
		}
		for _, path := range paths {
			each(t, os.DirFS(filepath.Dir(path)), filepath.Base(path))
		}
	})
}

// recast gives the linear samplers another interpolation. A spline's tangents
// are random, and differ on the two sides of a key, so that no mix-up can hide.
func (f *File) recast(interpolation string) *File {
	random := rand.New(rand.NewPCG(1, 2))
	for _, a := range f.Animations {
		for i := range a.Samplers {
			s := &a.Samplers[i]
			if s.Interpolation == step || s.Interpolation == cubic {
				continue
			}
			if s.Interpolation = interpolation; interpolation == step {
				continue
			}
			values, times := f.numbers(s.Output), f.numbers(s.Input)
			steepest := 0.3 * float64(len(times)) / max(slices.Max(times), 1)
			var spline []float64
			for key := range slices.Chunk(values, len(values)/len(times)) {
				tangents := make([]float64, 2*len(key))
				for j := range tangents {
					tangents[j] = steepest * (2*random.Float64() - 1)
				}
				spline = slices.Concat(spline, tangents[:len(key)], key, tangents[len(key):])
			}
			s.Output = f.add(f.Accessors[s.Output].Type, float, spline...)
		}
	}
	return f
}

// rig has what the public files lack: morph targets on a skin, weights far from
// a sum of 1, uneven scales, a skinned node whose own place must not count,
// packed rotations, keys that start late, and two animations.
func rig() *File {
	f := &File{Asset: asset{"2.0"}, Scenes: []roots{{[]int{0, 3}}}}
	const side = 0.5773503
	corners := []float64{side, side, side, side, -side, -side, -side, side, -side, -side, -side, side}
	solid := primitive{
		Indices:    f.add("SCALAR", unsignedShort, 0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2),
		Attributes: map[string]int{"POSITION": f.add("VEC3", float, corners...), "NORMAL": f.add("VEC3", float, corners...)},
	}
	soft := primitive{Indices: solid.Indices, Attributes: map[string]int{
		"POSITION": solid.Attributes["POSITION"], "NORMAL": solid.Attributes["NORMAL"],
		"JOINTS_0":  f.add("VEC4", unsignedShort, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1),
		"WEIGHTS_0": f.add("VEC4", float, 0.2, 1.4, 0, 0, 1, 0, 0, 0, 0.5, 0, 0, 0, 0.3, 0, 0, 0.1),
	}, Targets: []map[string]int{
		{"POSITION": f.add("VEC3", float, 1, 0, 0, 0, 0, 0, 0, 0.5, 0, 0, 0, 0), "NORMAL": f.add("VEC3", float, 0.8, 0, 0, 0, 0, 0, 0, 0.8, 0, 0, 0, 0)},
		{"POSITION": f.add("VEC3", float, 0, 0, 0, 0, -1, 0, 0, 0, 0, -0.5, 0, 0.5)},
	}}
	f.Meshes = []mesh{{Primitives: []primitive{soft}, Weights: []float64{0.25, 0.5}}, {Primitives: []primitive{solid}}}
	lowered := identity
	lowered[13] = -0.5
	f.Skins = []skin{{[]int{0, 1}, f.add("MAT4", float, append(identity[:], lowered[:]...)...)}}
	f.Nodes = []node{
		{Children: []int{1}, Rotation: []float64{0, 0.6, 0, 0.8}},
		{Children: []int{2}, Translation: []float64{0, 0.5, 0}},
		{Mesh: new(1), Translation: []float64{0, 1.2, 0}, Scale: []float64{0.5, 0.3, 0.7}},
		{Mesh: new(0), Skin: new(0), Translation: []float64{5, 5, 5}},
	}
	times := f.add("SCALAR", float, 0.25, 1, 3)
	keys := func(kind string, component int, values ...float64) sampler {
		return sampler{Input: times, Output: f.add(kind, component, values...)}
	}
	f.Animations = []animation{{
		[]channel{{0, target{1, "rotation"}}, {1, target{1, "scale"}}, {2, target{3, "weights"}}},
		[]sampler{
			keys("VEC4", short, 0, 0, 0, 1, 0, 0, 0.6, 0.8, -0.6, 0, 0, -0.8),
			keys("VEC3", float, 1, 1, 1, 2, 1, 0.7, 1, 1.8, 1),
			keys("SCALAR", float, 0, 0, 1, -0.3, 0.2, 1.5),
		},
	}, {
		[]channel{{0, target{0, "translation"}}},
		[]sampler{keys("VEC3", float, 0, 0, 0, 9, 0, 0, 9, 4, -20)},
	}}
	return f
}
