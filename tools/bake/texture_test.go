package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
)

func TestTextureFlagsShapeTheFile(t *testing.T) {
	enterWithImages(t, "a.png")
	for flags, want := range map[string]string{
		"":                              "16x16, bc7-srgb, 5 levels",
		"--kind height":                 "16x16, r8, 5 levels",
		"--height-to-normal 0.1":        "16x16, bc5, 5 levels",
		"--format=rgba8 --fit 8 --zstd": "8x8, rgba8-srgb, 4 levels, 340 bytes\n  stored      with Zstandard",
		"--no-mips --kind data":         "16x16, bc7, 1 level",
		"a.png --stack array":           "16x16, 2 layers, bc7-srgb",
		"a.png a.png --stack volume":    "16x16x3, bc7-srgb",
		"a.png a.png a.png a.png a.png --stack cube": "16x16 cube, bc7-srgb",
	} {
		baked, _ := expectStatus(t, exitDone, strings.Fields("texture a.png -o a.ktx2 "+flags)...)
		if told := strings.Contains(flags, "--kind") || strings.Contains(flags, "normal"); strings.Contains(baked, "guessed --kind color") == told {
			t.Errorf("%s: printed %q", flags, baked)
		}
		if info, _ := expectStatus(t, exitDone, "info", "a.ktx2"); !strings.Contains(info, want) {
			t.Errorf("%s: got %q, want %q", flags, info, want)
		}
	}
}

func TestEachTextureFlagChangesTheTexels(t *testing.T) {
	enterWithImages(t, "a.png")
	seen := map[string]string{}
	for _, flags := range []string{
		"", "--filter kaiser", "--filter lanczos", "--filter kaiser --wrap clamp", "--filter kaiser --wrap clamp --wrap-u repeat",
		"--filter kaiser --wrap-u mirror", "--alpha-cutoff 0.7", "--ignore-alpha", "--quality fast", "--kind data",
		"--kind normal", "--flip-green", "--normal-map a.png", "--normal-map a.png --roughness-channel r",
	} {
		if stdout, _ := expectStatus(t, exitDone, strings.Fields("texture -q a.png -o a.ktx2 "+flags)...); stdout != "" {
			t.Errorf("-q printed %q", stdout)
		}
		file := folderContents(t)["a.ktx2"]
		if other, same := seen[file]; same {
			t.Errorf("%q gives what %q does", flags, other)
		}
		seen[file] = flags
	}
}

func TestTextureWritesPicturesAndSheets(t *testing.T) {
	enterWithImages(t, "a.png")
	expectStatus(t, exitDone, strings.Fields("texture a.png -o a.ktx2 --format rgba8 --sheet first.png")...)
	expectStatus(t, exitDone, strings.Fields("info a.ktx2 --sheet second.png")...)
	expectStatus(t, exitDone, strings.Fields("texture a.ktx2 -o back.png")...)
	if files := folderContents(t); files["back.png"] != files["a.png"] || files["first.png"] != files["second.png"] || files["first.png"] == "" {
		t.Error("the image or the sheet differs")
	}
}

func TestInfoAsJSON(t *testing.T) {
	enterWithImages(t, "a.png")
	const odd = "\x1b[2J\u202e\u009b\"é"
	keys := map[string][]byte{"note": []byte(odd + "\x00"), "raw": {0, 1}}
	for _, err := range []error{
		asset.SaveTexture(t.Context(), "sky.ktx2", texture.New(texture.RGBA8, 16, 8), ktx2.Options{Keys: keys}),
		os.WriteFile("a.obj", []byte("mtllib a.mtl\nv 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nvt 0 0\nusemtl wall\nf 1/1 2/1 3/1 4/1\n"), 0o666),
		os.WriteFile("a.mtl", []byte("newmtl wall\nmap_Kd a.png\n"), 0o666),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	expectStatus(t, exitDone, strings.Fields("env sky.ktx2 --size 16 -o env.ktx2")...)
	for path, wants := range map[string][]string{
		"sky.ktx2": {`"type":"KTX2"`, `"width":16,"height":8`, `"vk_format":37`, `"note":"\u001b[2J\u202e\u009b\"é"`, `"raw":"0x0001"`},
		"env.ktx2": {`"cube":true`, `"environment":{"ambient":[0,0,0],"lights":[]}`},
		"a.obj":    {`"type":"OBJ"`, `"triangles":2`, `"bounds":[[0,0,0],[2,3,0]]`, `"materials":["wall"]`, `"kind":"color","width":16`},
	} {
		stdout, _ := expectStatus(t, exitDone, "info", "--json", path)
		for _, want := range wants {
			if !json.Valid([]byte(stdout)) || !strings.Contains(stdout, want) {
				t.Errorf("%s lacks %s", stdout, want)
			}
		}
		if plain, _ := expectStatus(t, exitDone, "info", path); strings.ContainsAny(plain, "\x1b\u202e\u009b") || !strings.Contains(plain, "  texture") {
			t.Errorf("printed %q", plain)
		}
	}
}
