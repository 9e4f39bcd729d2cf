package main

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relief/relief/asset"
)

// drawIn runs a command line in which "$" stands for a folder, and "_" for a
// space within an argument. It returns the status and all that was printed.
func drawIn(dir, line string) (int, string) {
	args := strings.Fields(line)
	for i, arg := range args {
		args[i] = strings.ReplaceAll(strings.ReplaceAll(arg, "_", " "), "$", dir+string(filepath.Separator))
	}
	var printed bytes.Buffer
	return run(context.Background(), args, &printed, &printed), printed.String()
}

// drawPNG runs a command line that lacks its -o, and returns its picture.
func drawPNG(t *testing.T, dir, line string) image.Image {
	t.Helper()
	if status, printed := drawIn(dir, line+" -o $out.png"); status != exitDone {
		t.Fatalf("%s: %s", line, printed)
	}
	data, err := os.ReadFile(filepath.Join(dir, "out.png"))
	if err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// folderWithFlag returns a folder whose flag.png, of 40×20 pixels, is red on the left and blue on the right.
func folderWithFlag(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if status, printed := drawIn(dir, "generate ramp --size 40x20 --color 1,0,0@0.5 --color #0000ff@0.5 -o $flag.png"); status != exitDone {
		t.Fatal(printed)
	}
	return dir
}

// checkRefusals checks that each command line is wrong usage, says why, and writes nothing.
func checkRefusals(t *testing.T, reasons map[string]string) {
	t.Helper()
	dir := folderWithFlag(t)
	for line, want := range reasons {
		if status, printed := drawIn(dir, line+" -o $out.png"); status != exitUsage || !strings.Contains(printed, want) {
			t.Errorf("%s: status %d and %q, want %q", line, status, printed, want)
		}
	}
	if files, _ := os.ReadDir(dir); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestGenerateTextures(t *testing.T) {
	dir := folderWithFlag(t)
	for line, want := range map[string]string{
		"noise --size 16":                                "16x16, r16, 5 levels",
		"turbulence --size 16x8x4 --bits 8 --tile":       "16x8x4, r8, 5 levels",
		"marble --size 8x8x8 --format bc7 --zstd":        "8x8x8, bc7-srgb, 4 levels",
		"wood --size 12 --bits 16 --no-mips":             "12x12, rgba16f, 1 level",
		"wood --size 12 --kind height":                   "12x12, r16, 4 levels",
		"spectrum --size 9 --color 000000 --color 1,1,0": "9x9, rgba8-srgb, 4 levels",
		"bombing $flag.png --size 16 --kind normal":      "16x16, rgba8, 5 levels",
		"bombing $flag.png --size 16 --mode patches":     "16x16, rgba8-srgb, 5 levels",
		"ramp --size 4 --color 0,0,0 --color 9,9,9":      "4x1, rgba16f, 3 levels",
	} {
		if status, printed := drawIn(dir, "generate "+line+" -o $out.ktx2"); status != exitDone {
			t.Fatalf("%s: %s", line, printed)
		}
		got, err := asset.LoadTexture(filepath.Join(dir, "out.ktx2"))
		if err != nil {
			t.Fatal(err)
		}
		if !strings.HasPrefix(describeTexture(got), want) {
			t.Errorf("%s: %s, want %s", line, describeTexture(got), want)
		}
	}
}

func TestGeneratePictures(t *testing.T) {
	dir := t.TempDir()
	if _, ok := drawPNG(t, dir, "generate noise --size 8").(*image.Gray16); !ok {
		t.Error("noise is not in 16 bits of grey")
	}
	shallow, deep := drawPNG(t, dir, "generate wood --size 8"), drawPNG(t, dir, "generate wood --size 8 --bits 16")
	r8, _, _, _ := shallow.At(3, 3).RGBA()
	if r16, _, _, _ := deep.At(3, 3).RGBA(); r16 == r8 || max(r8, r16)-min(r8, r16) > 257/2+1 {
		t.Errorf("red is %d in 8 bits and %d in 16", r8, r16)
	}
	// The stops with no place fall at 0, 0.25 and 1.
	ramp := drawPNG(t, dir, "generate ramp --size 2 --color 000000 --color 204060 --color 0,0,0@0.5 --color ffffff")
	if left, right := color.NRGBAModel.Convert(ramp.At(0, 0)), color.NRGBAModel.Convert(ramp.At(1, 0)); left != (color.NRGBA{0x20, 0x40, 0x60, 255}) || right != (color.NRGBA{188, 188, 188, 255}) {
		t.Errorf("the ramp is %v and %v", left, right)
	}
}

func TestGenerateRefusals(t *testing.T) {
	checkRefusals(t, map[string]string{
		"generate noise --scale 0":                                 "--scale is 0",
		"generate marble --octaves 40":                             "--octaves is 40",
		"generate noise --size 8x8x8":                              "need an output in .ktx2",
		"generate noise --size 8x0":                                "from 1 up",
		"generate noise --color red":                               "#RRGGBB",
		"generate noise --color 000000":                            "two or more",
		"generate noise --kind height --color 0,0,0 --color 1,1,1": "--kind height",
		"generate ramp":                                            "needs --color",
		"generate ramp --color 0,0,0@0.8 --color 1,1,1@0.2":        "stop 2",
		"generate spectrum --lowest 9 --highest 2":                 "--lowest",
		"generate bombing $flag.png --stamp-size 0":                "size is 0",
		"generate bombing $flag.png --density 900":                 "density is 900",
		"generate bombing $flag.png --rotation 400":                "--rotation",
	})
}
