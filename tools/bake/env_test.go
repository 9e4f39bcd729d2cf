package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// savePanorama writes a dim panorama with one bright texel, toward (0.69, 0.22, 0.69).
func savePanorama(t *testing.T, path string, sun float32) {
	t.Helper()
	panorama := texture.New(texture.RGBA32F, 100, 50)
	for i := range 100 * 50 {
		panorama.Set(0, 0, i%100, i/100, math32.RGBA(0.25, 0.25, 0.5, 1))
	}
	panorama.Set(0, 0, 62, 21, math32.RGBA(sun, sun, sun, 1))
	if err := asset.SaveTexture(t.Context(), path, panorama, ktx2.Options{}); err != nil {
		t.Fatal(err)
	}
}

// expect runs a command line, and checks its status and that it printed the given words.
func expect(t *testing.T, line string, status int, words ...string) {
	t.Helper()
	stdout, stderr := expectStatus(t, status, strings.Fields(line)...)
	printed := filepath.ToSlash(stdout + stderr)
	for _, word := range words {
		if !strings.Contains(printed, word) {
			t.Errorf("bake %s printed %q, want %q in it", line, printed, word)
		}
	}
}

func environmentIn(t *testing.T, path string) *env.Environment {
	t.Helper()
	e, err := asset.LoadEnvironment(path)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestEnvBakes(t *testing.T) {
	t.Chdir(t.TempDir())
	savePanorama(t, "sun.hdr", 1024)
	expect(t, "env sun.hdr -o sun.ktx2", exitDone, "guessed --layout panorama", "32x32 cube, rgba16f, 3 levels", "1 light", "toward 0.69")
	expect(t, "env sun.hdr --size 16 --lights-in-cube --zstd -o kept.ktx2", exitDone, "0 lights")
	expect(t, "env sun.hdr --mirror -o mirrored.ktx2", exitDone, ",-0.69")
	taken, kept := environmentIn(t, "sun.ktx2"), environmentIn(t, "kept.ktx2")
	if mean := taken.Harmonics[0].G + taken.Lights[0].Irradiance.G/(4*math32.Pi); kept.Cube.Width != 16 || math32.Abs(kept.Harmonics[0].G/mean-1) > 0.003 {
		t.Errorf("with its light kept, a cube of %d has the mean %v, want 16 and %v", kept.Cube.Width, kept.Harmonics[0].G, mean)
	}
}

// E2: each step's output is the next one's source, and the sun must survive them all.
func TestEnvConverts(t *testing.T) {
	t.Chdir(t.TempDir())
	savePanorama(t, "sun.hdr", 1024)
	for _, line := range []string{
		"sun.hdr --size 64 -o baked.ktx2",
		"baked.ktx2 --to cross -o cross.hdr",
		"cross.hdr --to faces -o box.hdr --depfile box.d",
		"box_ny.hdr --to sphere -o ball.hdr",
		"box_px.hdr box_nx.hdr box_py.hdr box_ny.hdr box_pz.hdr box_nz.hdr --to faces -o array.ktx2",
		". --to cube -o cube.ktx2",
		"cube.ktx2 --size 50 -o panorama.hdr",
	} {
		expect(t, "env "+line, exitDone)
	}
	want := environmentIn(t, "sun.hdr").Lights[0]
	for _, path := range []string{"ball.hdr", "array.ktx2", "panorama.hdr"} {
		got := environmentIn(t, path).Lights
		if len(got) != 1 || got[0].Direction.Distance(want.Direction) > 0.01 || math32.Abs(got[0].Irradiance.G/want.Irradiance.G-1) > 0.02 {
			t.Errorf("%s has the lights %v, want %v", path, got, want)
		}
	}
	if rule, err := os.ReadFile("box.d"); err != nil || !strings.Contains(string(rule), "box_nz.hdr: \\\n  cross.hdr") {
		t.Errorf("the depfile is %q: %v", rule, err)
	}

	expect(t, "env sun.hdr -o clipped.png", exitDone, "brighter than white is lost")
	savePanorama(t, "dim.jpg", 0.25)
	expect(t, "env dim.jpg --to cross -o dim.png", exitDone, "cross, 100x75")
	if sky := environmentIn(t, "dim.png").Harmonics[0]; math32.Abs(sky.R-0.25) > 0.01 || math32.Abs(sky.B-0.5) > 0.01 {
		t.Errorf("through JPEG and PNG, the sky became %v", sky)
	}
}

func TestEnvRefuses(t *testing.T) {
	t.Chdir(t.TempDir())
	savePanorama(t, "sun.hdr", 1)
	savePanorama(t, "sky_pz.hdr", 1)
	if err := asset.SaveTexture(t.Context(), "odd.png", texture.New(texture.R8, 30, 10), ktx2.Options{}); err != nil {
		t.Fatal(err)
	}
	expect(t, "env -o a.ktx2", exitUsage, "SOURCE is missing")
	expect(t, "env sun.hdr sun.hdr -o a.ktx2", exitUsage, "one source or six faces")
	expect(t, "env sun.hdr --size 100 -o a.ktx2", exitUsage, "power of two")
	expect(t, "env sun.hdr --size 9999 -o a.hdr", exitUsage, "from 1 to 4096")
	expect(t, "env sun.hdr --to cube -o a.png", exitUsage, "need an output in .ktx2")
	expect(t, "env absent.hdr -o a.ktx2", exitFailed, "absent.hdr")
	expect(t, "env odd.png -o a.ktx2", exitFailed, "odd.png: 30x10", "--layout")
	expect(t, "env sun.hdr --layout cross -o a.ktx2", exitFailed, "sun.hdr: an image of 100x50")
	expect(t, "env sun.hdr -o sun.hdr", exitFailed, "will not write over")
	expect(t, "env sky_pz.hdr --to faces -o sky.hdr", exitFailed, "will not write over")
	if left, err := os.ReadDir("."); err != nil || len(left) != 3 {
		t.Errorf("the failures left %v: %v", left, err)
	}
	expect(t, "env odd.png --layout panorama -o a.ktx2", exitDone)
}
