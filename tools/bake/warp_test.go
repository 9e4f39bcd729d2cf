package main

import (
	"image"
	"image/color"
	"strings"
	"testing"
)

func TestWarpPictures(t *testing.T) {
	dir := folderWithFlag(t)
	colors := map[rune]color.NRGBA{'r': {R: 255, A: 255}, 'b': {B: 255, A: 255}, 'g': {G: 255, A: 255}, '.': {}}
	// Each picture is given by the colours of its corners, clockwise from the top left.
	for _, c := range []struct {
		line   string
		size   image.Point
		colors string
	}{
		{"affine --corners 40,0_0,0_40,20", image.Pt(40, 20), "brrb"},
		{"affine --corners 0,0_20,0_0,20 --size 80", image.Pt(80, 40), "r..."},
		{"affine --corners 0,0_20,0_0,20 --wrap repeat", image.Pt(40, 20), "rbbr"},
		{"triangle --corners 0,0_44,0_0,24 --background 00ff00", image.Pt(40, 20), "rbgr"},
		{"bilinear --corners 30,0_30,30_0,30_0,0 --size 30x30 --mapping forward", image.Pt(30, 30), "rrbb"},
		{"homography --corners 25,2_38,4_38,16_25,18 --invert --size 9x9", image.Pt(9, 9), "bbbb"},
		{"straighten --corners 10,2_30,2_30,12_10,12", image.Pt(20, 10), "rbbr"},
		{"disc", image.Pt(40, 20), "...."},
		{"disc --invert --method radial", image.Pt(40, 20), "rbbr"},
	} {
		img := drawPNG(t, dir, "warp "+c.line+" $flag.png")
		if size := img.Bounds().Size(); size != c.size {
			t.Fatalf("%s: size %v, want %v", c.line, size, c.size)
		}
		right, bottom := c.size.X-1, c.size.Y-1
		for i, at := range []image.Point{{0, 0}, {right, 0}, {right, bottom}, {0, bottom}} {
			if got, want := color.NRGBAModel.Convert(img.At(at.X, at.Y)), colors[rune(c.colors[i])]; got != want {
				t.Errorf("%s: %v at %v, want %v", c.line, got, at, want)
			}
		}
	}
}

func TestWarpKeepsHeightsInSixteenBits(t *testing.T) {
	dir := t.TempDir()
	before := drawPNG(t, dir, "generate noise --size 16")
	if status, printed := drawIn(dir, "generate noise --size 16 -o $heights.png"); status != exitDone {
		t.Fatal(printed)
	}
	after := drawPNG(t, dir, "warp affine $heights.png --kind height --corners 0,0_0,16_16,0")
	if got, want := after.At(3, 9), before.At(9, 3); got != want {
		t.Errorf("transposing made %v of %v", got, want)
	}
}

func TestWarpRefusals(t *testing.T) {
	checkRefusals(t, map[string]string{
		"warp straighten $flag.png --corners 0,0_9,0_0,9_9,9": "in order round it",
		"warp homography $flag.png --corners 0,0_4,4_8,8_0,9": "corners 1, 2 and 3 lie on one line",
		"warp bilinear $flag.png --corners 0,0_9,0_9,9":       "need 8 numbers",
		"warp affine $flag.png --corners 0,0_9,NaN_9,9":       `"NaN" is not a number`,
		"warp affine $flag.png":                               "corners",
		"warp disc $flag.png --mapping forward --wrap clamp":  "--wrap needs",
		"warp disc": "IMAGE is missing",
	})
	if status, printed := drawIn(folderWithFlag(t), "warp disc $flag.png -o $flag.png"); status != exitFailed || !strings.Contains(printed, "over the input") {
		t.Errorf("writing over the input: status %d and %q", status, printed)
	}
}
