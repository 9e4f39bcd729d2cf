package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
)

func putText(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

func putNoise(t *testing.T, path string, side int, seed byte) {
	t.Helper()
	noise := texture.New(texture.RGBA8SRGB, side, side)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(noise.Levels[0]) // It cannot fail.
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), asset.SaveTexture(t.Context(), path, noise, ktx2.Options{})); err != nil {
		t.Fatal(err)
	}
}

// filesIn returns what each file in a folder holds.
func filesIn(t *testing.T, folder string) map[string]string {
	t.Helper()
	all, system := map[string]string{}, os.DirFS(folder)
	err := fs.WalkDir(system, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(system, path)
		all[path] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestBuildGivesTheBytesOfTheSingleCommands(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, name := range []string{"-wall.png", "ui/icon.png", "rock/orm.png", "rock/bumps.png", "box/px.png", "box/nx.png", "box/py.png", "box/ny.png", "box/pz.png", "box/nz.png"} {
		putNoise(t, "src/"+name, 16, byte(i))
	}
	savePanorama(t, "src/sun.hdr", 1024)
	putText(t, "src/bake.toml", `
		env.size = 16
		[[rule]]
		match = "ui"
		texture = {format = "rgba8", no-mips = true, alpha-cutoff = 0.5}
		[[rule]]
		match = "orm.png"
		texture.normal-map = "bumps.png"`)
	expect(t, "build src -o out", exitDone, "baked out/ui/icon.ktx2", "6 baked, 0 up to date")
	built := filesIn(t, "out")
	for output, line := range map[string]string{
		"-wall.ktx2":    "texture src/-wall.png",
		"ui/icon.ktx2":  "texture src/ui/icon.png --format rgba8 --no-mips --alpha-cutoff 0.5",
		"rock/orm.ktx2": "texture src/rock/orm.png --normal-map src/rock/bumps.png",
		"sun.ktx2":      "env src/sun.hdr --size 16",
		"box.ktx2":      "env src/box --size 16",
	} {
		expect(t, line+" -o single.ktx2", exitDone)
		if single, err := os.ReadFile("single.ktx2"); err != nil || string(single) != built[output] {
			t.Errorf("%s is not what \"bake %s\" gives: %v", output, line, err)
		}
	}

	putNoise(t, "src/rock/bumps.png", 16, 99)
	t.Chdir("src")
	expect(t, "build . -o ../out", exitDone, "rock/orm.ktx2", "2 baked, 4 up to date")
	expect(t, "build . -o ../out --force -j 1", exitDone, "6 baked")
}

func TestBuildFollowsAModelsFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	putText(t, "src/ship/ship.obj", "mtllib ship.mtl\nusemtl hull\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n")
	putText(t, "src/ship/ship.mtl", "newmtl hull\nmap_Kd ../maps/HULL.png\n")
	putText(t, "src/bake.toml", "model.keep-sources = true")
	putNoise(t, "src/maps/loose.png", 8, 0)
	expect(t, "build src -o out", exitDone, "warning: src/ship/ship.obj", "HULL.png", "2 baked")
	expect(t, "build src -o out", exitDone, "0 baked")
	for seed := range byte(2) { // The texture arrives, and then changes.
		putNoise(t, "src/maps/hull.png", 8, seed)
		expect(t, "build src -o out", exitDone, "baked out/ship/ship.glb", "1 baked, 1 up to date")
	}
	expect(t, "model src/ship/ship.obj --keep-sources -o single.glb", exitDone, "1 texture")
	if all := filesIn(t, "."); all["single.glb"] != all["out/ship/ship.glb"] || all["out/maps/hull.ktx2"] != "" {
		t.Error("the model is not what \"bake model\" gives, or its texture was baked by itself too")
	}
}

func TestBuildReportsFailures(t *testing.T) {
	t.Chdir(t.TempDir())
	putNoise(t, "src/good.png", 8, 0)
	putNoise(t, "src/large.png", 64, 0)
	putText(t, "src/bad.png", "not an image")
	expect(t, "build src", exitUsage, "-o")
	expect(t, "build -o out", exitUsage, "SRC is missing")
	expect(t, "build src -o out --max-image-side 32", exitFailed, "src/bad.png: not a", "src/large.png: ", "1 baked", "2 files failed")
	for settings, want := range map[string]string{
		"[texture]\nfromat = 'bc1'":  `bake.toml:2: unknown key "fromat": texture takes alpha-cutoff, `,
		"[texture]\nformat = 'bc9'":  `bake.toml:2: format cannot be "bc9": choose bc1`,
		"env.size = 'large'":         "bake.toml:1: size cannot be",
		"env.size = 100":             "bake.toml:1: size cannot be",
		"texture.alpha-cutoff = 2":   "bake.toml:1: alpha-cutoff cannot be",
		"texture.output = 'a.ktx2'":  `unknown key "output"`,
		"texture.sheet = 'a.png'":    `unknown key "sheet"`,
		"texture.depfile = 'a.d'":    `unknown key "depfile"`,
		"texture.root = '/'":         `unknown key "root"`,
		"texture.normal-map = 'a.x'": "src/a.x",
	} {
		putText(t, "src/bake.toml", settings)
		expect(t, "build src -o out", exitFailed, want)
	}
}

// cancelOn ends a context once some words have been written.
type cancelOn struct {
	words  string
	cancel func()
}

func (c cancelOn) Write(line []byte) (int, error) {
	if strings.Contains(string(line), c.words) {
		c.cancel()
	}
	return len(line), nil
}

func TestBuildWatchEndsWell(t *testing.T) {
	t.Chdir(t.TempDir())
	putNoise(t, "src/a.png", 8, 0)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if status := run(ctx, strings.Fields("build src -o out --watch"), cancelOn{"1 baked", cancel}, io.Discard); status != exitDone {
		t.Errorf("Ctrl-C gave the status %d", status)
	}
	expect(t, "build src -o out", exitDone, "1 up to date")
}
