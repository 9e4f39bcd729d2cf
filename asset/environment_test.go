package asset

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/shared"
	"github.com/relief/relief/math32"
)

// sunnyPanorama is grey, with a sun just above +X.
func sunnyPanorama() *texture.Texture {
	t := texture.New(texture.RGBA32F, 128, 64)
	for i := range t.Width * t.Height {
		t.Set(0, 0, i%t.Width, i/t.Width, math32.RGBA(0.25, 0.25, 0.25, 1))
	}
	t.Set(0, 0, 64, 28, math32.RGBA(2048, 2048, 1024, 1))
	return t
}

func saveForEnvironment(t *testing.T, path string, source *texture.Texture, keys map[string][]byte) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), SaveTexture(t.Context(), path, source, ktx2.Options{Keys: keys})); err != nil {
		t.Fatal(err)
	}
	return path
}

func loadEnvironment(t *testing.T, path string, options env.Options) *env.Environment {
	t.Helper()
	e, err := Loader{}.LoadEnvironment(t.Context(), path, options)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// meanLight returns the mean green radiance of cube and lights.
func meanLight(e *env.Environment) float32 {
	mean := e.Harmonics[0].G
	for _, light := range e.Lights {
		mean += light.Irradiance.G / (4 * math.Pi)
	}
	return mean
}

func TestBakedEnvironmentLoadsAsItWasSaved(t *testing.T) {
	dir := t.TempDir()
	made := loadEnvironment(t, saveForEnvironment(t, filepath.Join(dir, "sun.hdr"), sunnyPanorama(), nil), env.Options{})
	path := filepath.Join(dir, "sun.ktx2")
	for _, e := range []*env.Environment{env.Uniform(math32.RGB(1, 2, 3)), made} {
		if err := SaveEnvironment(t.Context(), path, e, ktx2.Options{Zstd: e != made}); err != nil {
			t.Fatal(err)
		}
		e.Cube.Name = "sun.ktx2"
		if loaded, err := LoadEnvironment(path); err != nil || !reflect.DeepEqual(loaded, e) {
			t.Fatalf("the environment changed on its way through a file: %v", err)
		}
	}

	kept := loadEnvironment(t, path, env.Options{LightsInCube: true})
	if len(made.Lights) != 1 || len(kept.Lights) != 0 || math32.Abs(meanLight(kept)/meanLight(made)-1) > 0.005 {
		t.Errorf("%v with a mean of %v became %v with %v", made.Lights, meanLight(made), kept.Lights, meanLight(kept))
	}
	if small := loadEnvironment(t, path, env.Options{Size: 16}); small.Cube.Width != 16 || len(small.Lights) != 1 {
		t.Errorf("asked for 16 texels, got %d and the lights %v", small.Cube.Width, small.Lights)
	}
}

func TestEverySourceLayoutLoads(t *testing.T) {
	dir := t.TempDir()
	want := loadEnvironment(t, saveForEnvironment(t, filepath.Join(dir, "sun.hdr"), sunnyPanorama(), nil), env.Options{})
	convert := func(to env.Layout) *texture.Texture {
		result, err := env.Convert(t.Context(), sunnyPanorama(), to, env.ConvertOptions{})
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	paths := []string{
		saveForEnvironment(t, filepath.Join(dir, "cross.hdr"), convert(env.Cross), nil),
		saveForEnvironment(t, filepath.Join(dir, "ball.hdr"), convert(env.SphereMap), nil),
		saveForEnvironment(t, filepath.Join(dir, "cube.ktx2"), convert(env.Cube), nil),
		saveForEnvironment(t, filepath.Join(dir, "array.ktx2"), convert(env.Faces), nil),
		filepath.Join(dir, "box"),
	}
	for i, name := range []string{"right", "left", "top", "bottom", "front", "back"} {
		paths = append(paths, saveForEnvironment(t, filepath.Join(dir, "box", "sky_"+name+".hdr"), convert(env.Faces).Layer(i), nil))
	}
	for _, path := range paths {
		inside, _ := filepath.Rel(dir, path)
		got, err := Loader{FS: os.DirFS(dir)}.LoadEnvironment(t.Context(), inside, env.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if len(got.Lights) != 1 || got.Lights[0].Direction.Distance(want.Lights[0].Direction) > 0.01 || math32.Abs(meanLight(got)/meanLight(want)-1) > 0.015 {
			t.Errorf("%s gives %v and a mean of %v, want %v and %v", inside, got.Lights, meanLight(got), want.Lights, meanLight(want))
		}
	}
}

func TestEightBitEnvironmentsAreSRGB(t *testing.T) {
	grey := func(format texture.Format, width, height int) *texture.Texture {
		t := texture.New(format, width, height)
		t.Levels[0] = bytes.Repeat([]byte{188}, len(t.Levels[0]))
		return t
	}
	blocks, err := bc.Encode(t.Context(), grey(texture.RGBA8SRGB, 16, 8), texture.BC7SRGB, bc.Options{})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for i, face := range []string{"px", "nx", "py", "ny", "pz", "nz"} {
		format := []texture.Format{texture.R8, texture.RGBA8SRGB, texture.RGBA16}[i%3]
		saveForEnvironment(t, filepath.Join(dir, face+".png"), grey(format, 4, 4), nil)
	}
	for _, path := range []string{
		dir,
		saveForEnvironment(t, filepath.Join(dir, "grey.png"), grey(texture.R8, 16, 8), nil),
		saveForEnvironment(t, filepath.Join(dir, "blocks.ktx2"), blocks, nil),
	} {
		if mean := meanLight(loadEnvironment(t, path, env.Options{})); math32.Abs(mean-0.503) > 0.005 {
			t.Errorf("%s: sRGB 188 gives a radiance of %v", path, mean)
		}
	}
}

func TestBadEnvironmentFilesAreNamed(t *testing.T) {
	dir := t.TempDir()
	faces := func(folder, prefix string, sizes ...int) string {
		for i, size := range sizes {
			name := prefix + []string{"px", "nx", "py", "ny", "pz", "nz"}[i] + ".png"
			saveForEnvironment(t, filepath.Join(dir, folder, name), texture.New(texture.R8, size, size), nil)
		}
		return filepath.Join(dir, folder)
	}
	keyed := func(name string, cube *texture.Texture, value string) string {
		return saveForEnvironment(t, filepath.Join(dir, name+".ktx2"), cube, map[string][]byte{environmentKey: []byte(value)})
	}
	cube := env.Uniform(math32.Color{}).Cube
	start := `{"version":1,"harmonics":[` + strings.Repeat("[0,0,0],", 8) + "[0,0,0]]"
	faces("two", "day_", 4, 4, 4, 4, 4, 4)
	for path, want := range map[string]string{
		filepath.Join(dir, "absent.hdr"): "absent.hdr",
		saveForEnvironment(t, filepath.Join(dir, "wide.png"), texture.New(texture.R8, 30, 10), nil): "30x10 is not the shape",
		faces("one", "", 4): "no sky box",
		filepath.Join(faces("five", "", 4, 4, 4, 4, 4), "px.png"): `"nz" is missing`,
		faces("uneven", "", 4, 4, 8, 4, 4, 4):                     "py.png: is 8 texels wide",
		faces("two", "night_", 4, 4, 4, 4, 4, 4):                  "several sky boxes",
		keyed("newer", cube, `{"harmonics":"new","version":2}`):   "version 2",
		keyed("bare", cube, `{}`):                                 "no version",
		keyed("few", cube, `{"version":1,"harmonics":[]}`):        "0 harmonics",
		keyed("short", cube, `{"version":1,"harmonics":[[1]]}`):   "1 numbers",
		keyed("nowhere", cube, start+`,"lights":[{}]}`):           "light 0: its direction",
		keyed("flat", texture.New(texture.R8, 1, 1), start+"}"):   "must be one cube",
	} {
		_, err := LoadEnvironment(path)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), dir) {
			t.Errorf("%s: got %v, want an error with its name and %q", path, err, want)
		}
	}
	if _, err := (Loader{}).LoadEnvironment(t.Context(), filepath.Join(dir, "five", "px.png"), env.Options{Layout: env.SphereMap}); err != nil {
		t.Errorf("with its layout named: %v", err)
	}
}

func TestRealPanoramasKeepTheirEnergy(t *testing.T) {
	if testing.Short() {
		t.Skip("goes through public files")
	}
	for _, name := range []string{"chinese_garden_1k.hdr", "qwantani_afternoon_puresky_1k.hdr"} {
		path := shared.Path(t, "data/environments/"+name)
		source, err := Loader{}.LoadImage(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		var sum, total float64
		for i := range source.Width * source.Height {
			x, y := i%source.Width, i/source.Width
			area := math.Sin(math.Pi * (float64(y) + 0.5) / float64(source.Height))
			sum, total = sum+area*float64(source.At(0, 0, x, y).G), total+area
		}
		for lights, keep := range []bool{true, false} {
			e := loadEnvironment(t, path, env.Options{LightsInCube: keep})
			ratio := float64(meanLight(e)) / (sum / total)
			t.Logf("%s: %d lights, %.5f of the energy", name, len(e.Lights), ratio)
			if len(e.Lights) != lights || math.Abs(ratio-1) > 0.001 {
				t.Errorf("%s has the lights %v and %v of the energy", name, e.Lights, ratio)
			}
		}
	}
}

func FuzzEnvironmentKey(f *testing.F) {
	sky := env.Uniform(math32.RGB(1, 2, 3))
	sky.Lights = []env.Light{{Direction: math32.Vec3(0, 0.6, 0.8), Irradiance: math32.RGB(3, 2, 1), Radius: 0.01}}
	seed, err := encodeEnvironment(sky)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, value []byte) {
		e, err := decodeEnvironment(sky.Cube, value)
		if err != nil {
			return
		}
		if _, err := e.Radiance(t.Context()); err != nil {
			t.Fatal(err)
		}
		again, err := encodeEnvironment(e)
		if err != nil {
			t.Fatal(err)
		}
		if back, err := decodeEnvironment(sky.Cube, again); err != nil || !reflect.DeepEqual(back, e) {
			t.Fatalf("%s changed on its way through %s: %v", value, again, err)
		}
	})
}
