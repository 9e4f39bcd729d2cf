package main

import (
	"image"
	"image/color"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/internal/shared"
	"github.com/relief/relief/internal/xtest"
)

func shootPlain(t *testing.T, line string) *image.RGBA {
	t.Helper()
	return shoot(t, slices.Concat(plain, strings.Fields(line))...)
}

// The boxes are worked out by hand, for a square of side 2 in a picture of 64×64.
func TestCamerasAndPlacement(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, ".", "card.gltf", card("1,0,0"))
	const front = "--eye 0,0,4 --target 0,0,0 " // With 90 degrees, a unit is 8 pixels.
	for line, want := range map[string]image.Rectangle{
		"--animation none":                                                   image.Rect(4, 4, 60, 60),
		front + "--fov 90":                                                   image.Rect(24, 24, 40, 40),
		front + "--fov=90 --shift 0.5,0.25":                                  image.Rect(8, 32, 24, 48),
		front + "--fov 90 --time 2":                                          image.Rect(40, 24, 56, 40),
		front + "--fov 90 --time 5 --up x":                                   image.Rect(24, 16, 40, 32),
		front + "--fov 90 --time 2 --animation none":                         image.Rect(24, 24, 40, 40),
		front + "--fov 90 --translate 0,0,2":                                 image.Rect(16, 16, 48, 48),
		front + "--fov 90 --translate 0,0,2 --parallel":                      image.Rect(24, 24, 40, 40),
		front + "--fov 90 --translate 0,0,-2 --oblique 1,0.5":                image.Rect(40, 16, 56, 32),
		front + "--fov 90 --scale 2,1,1 --rotate 0,0,90 --translate 1,0,0":   image.Rect(32, 16, 48, 48),
		front + "--view-window -1,-3,3,1":                                    image.Rect(0, 0, 32, 32),
		"--eye 3,1,2 --target 0,0,0 --view-normal z --view-window -2,-4,2,4": image.Rect(16, 24, 48, 40),
		"--camera wide":                                                      image.Rect(28, 28, 36, 36),
		"--camera 0 --size 128x64":                                           image.Rect(60, 28, 68, 36),
		"--camera 0 --size 64x128":                                           image.Rect(24, 56, 40, 72),
	} {
		if got := extent(shootPlain(t, "card.gltf "+line), red); !alike(got, want) {
			t.Errorf("%s: the square covers %v, want %v", line, got, want)
		}
	}
	wantPixel(t, shootPlain(t, "card.gltf "+front+"--near 4.5"), 32, 32, black)
	wantPixel(t, shootPlain(t, "card.gltf "+front+"--far 3.5"), 32, 32, black)
	wantPixel(t, shootPlain(t, "card.gltf "+front+"--variant green"), 32, 32, green)
}

func grey(radiance float64) color.RGBA {
	v := uint8(255*(1.055*math.Pow(radiance, 1/2.4)-0.055) + 0.5)
	return color.RGBA{v, v, v, 255}
}

func TestLightFollowsTheConventions(t *testing.T) {
	// With an index of 1 the plane has no gloss.
	const matte = "--shape plane --color 1,1,1 --roughness 1 --ior 1 --eye 0,1,0.01 --target 0,0,0 "
	for line, radiance := range map[string]float64{
		"--env 0.25,0.25,0.25":                                       0.25,
		"--env 0.25,0.25,0.25 --sun none --exposure 1":               0.5,
		"--env 0,0,0 --emissive 0.3,0.3,0.3":                         0.3,
		"--env 0,0,0 --sun y --ior 2 --specular 0 --sun-intensity 1": 1 / math.Pi,
		"--env 1,1,1 --env-intensity 0.1":                            0.1,
		"--env 0,0,0 --sun y --sun-intensity 2":                      2 / math.Pi,
		"--env 0,0,0 --sun 1,1,0":                                    3 / math.Pi * math.Sqrt(0.5),
		"--env 0,0,0 --point-light 0,2,0,4 --spot-light 0,3,0,9":     2 / math.Pi,
	} {
		if got, want := shootPlain(t, matte+line).RGBAAt(32, 32), grey(radiance); !near(got, want) {
			t.Errorf("%s: %v, want %v", line, got, want)
		}
	}
}

func TestScatteredLampsAndTintedGlass(t *testing.T) {
	if lit := shootPlain(t, "--shape plane --env 0,0,0 --lights 50"); xtest.Difference(lit, shootPlain(t, "--shape plane --env 0,0,0")) < 0.2 {
		t.Error("the lamps light little of the plane")
	}
	const glass = "--glass --ior 1 --attenuation 0.5,0.5,0.5 --env 1,1,1 --background sky"
	wantPixel(t, shootPlain(t, glass), 32, 32, grey(0.5))
}

func TestFloorLeavesOnlyAShadow(t *testing.T) {
	const ball = "--shape sphere --background transparent --env 0,0,0 --sun -1,1,0 --eye 0,4,0.01 --target 0,0,0"
	bare, floored := shootPlain(t, ball), shootPlain(t, ball+" --floor")
	wantPixel(t, bare, 47, 32, color.RGBA{})
	wantPixel(t, floored, 47, 32, black)
	wantPixel(t, floored, 17, 32, color.RGBA{})
}

func TestMapsLieAsAsked(t *testing.T) {
	t.Chdir(t.TempDir())
	wall(t, ".", red, green, blue, white)
	write(t, ".", "yellow.png", quarters(color.RGBA{255, 255, 0, 255}))
	for line, want := range map[string][4]color.RGBA{
		"":                           {red, green, blue, white},
		"--offset 0.5,0":             {green, red, white, blue},
		"--offset 1,1 --wrap mirror": {white, blue, green, red},
		"--offset 0.5,0 --wrap border --border-color 0,0,1":    {green, blue, white, blue},
		"--tile 0.5 --filter nearest":                          {red, red, red, red},
		"--uv-rotation 180":                                    {white, blue, green, red},
		"--layer yellow.png":                                   {red, green, black, {255, 255, 0, 255}},
		"--color 0,1,0":                                        {black, green, black, green},
		"--texture paint.png --project plane --rotate 0,0,180": {white, blue, green, red},
	} {
		t.Run(line, func(t *testing.T) {
			picture := shootPlain(t, "wall.obj --unlit "+line)
			for i, c := range want {
				wantPixel(t, picture, 18+28*(i%2), 18+28*(i/2), c)
			}
		})
	}
}

func TestOpenedTexture(t *testing.T) {
	t.Chdir(t.TempDir())
	wall(t, ".", red, green, blue, white)
	picture := shootPlain(t, "paint.png --size 128x64")
	for c, want := range map[color.RGBA]image.Rectangle{red: image.Rect(32, 0, 64, 32), white: image.Rect(64, 32, 96, 64)} {
		if got := extent(picture, c); got != want {
			t.Errorf("%v covers %v, want %v", c, got, want)
		}
	}
	if got, want := extent(shootPlain(t, "paint.png --zoom 1 --channel g"), white), image.Rect(32, 24, 40, 40); got != want {
		t.Errorf("green covers %v, want %v", got, want)
	}
	wantPixel(t, shootPlain(t, "paint.png --level 4"), 5, 5, grey(0.5))
}

func TestViewsShowTheirQuantity(t *testing.T) {
	const ball = "--color 0,0,1 --metallic 1 --roughness 0.2 --eye 0,0,2 --target 0,0,0 --size 65x65 --view "
	for name, want := range map[string]color.RGBA{
		"color": blue, "metallic": white, "roughness": {51, 51, 51, 255}, "normals": {128, 128, 255, 255}, "emissive": black,
	} {
		t.Run(name, func(t *testing.T) { wantPixel(t, shootPlain(t, ball+name+" --background 1,0,0"), 32, 32, want) })
	}
}

func TestOverlayLiesOnThePicture(t *testing.T) {
	const line = "--shape cube --size 400x300"
	bare, covered := shootPlain(t, line), shootPlain(t, line+" --overlay")
	if share := xtest.Difference(bare, covered); share < 0.05 || share > 0.8 {
		t.Errorf("the overlay changes %.0f%% of the picture", 100*share)
	}
}

func TestBakedModelLooksLikeItsSource(t *testing.T) {
	source, baked := shared.Path(t, "data/obj/spider.obj"), filepath.Join(t.TempDir(), "baked.glb")
	file, err := asset.Loader{}.OpenModel(t.Context(), source)
	check(t, err)
	check(t, asset.BakeModel(t.Context(), file, asset.BakeModelOptions{}))
	check(t, file.Save(t.Context(), baked, asset.SaveOptions{}))
	before, after := shoot(t, source, "--size", "240x160"), shoot(t, baked, "--size", "240x160")
	var squares float64
	for i, v := range before.Pix { // Alpha adds nothing, and is not counted.
		squares += math.Pow((float64(v)-float64(after.Pix[i]))/255, 2)
	}
	if decibels := -10 * math.Log10(squares/(240*160*3)); decibels < 38 {
		t.Errorf("the pictures agree to %.1f dB, want 38", decibels)
	}
}
