package main

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/relief/relief/engine"
	"github.com/relief/relief/internal/gputest"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var openDevice = sync.OnceValue(func() error {
	r, err := engine.New(engine.Options{Width: 1, Height: 1, CacheDir: "off"})
	if err != nil {
		return err
	}
	return r.Close()
})

func needDevice(t *testing.T) {
	t.Helper()
	gputest.Opened(t, openDevice())
}

// outcome is what a run of the viewer left.
type outcome struct {
	status         int
	stdout, stderr string
}

func view(t *testing.T, args ...string) outcome {
	var stdout, stderr strings.Builder
	status := run(t.Context(), args, &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

// succeed runs the viewer under validation, and wants it to have nothing to say.
func succeed(t *testing.T, args ...string) (stdout string) {
	t.Helper()
	needDevice(t)
	got := view(t, append([]string{"--validate", "--shadow-size", "256"}, args...)...)
	if got.status != 0 || got.stderr != "" {
		t.Fatalf("viewer %q: status %d: %s", args, got.status, got.stderr)
	}
	return got.stdout
}

// shoot returns a screenshot, which is 64×64 unless the arguments say otherwise.
func shoot(t *testing.T, args ...string) *image.RGBA {
	t.Helper()
	path := filepath.Join(t.TempDir(), "shot.png")
	succeed(t, slices.Concat([]string{"--size", "64x64", "--screenshot", path}, args)...)
	return readPNG(t, path)
}

func readPNG(t *testing.T, path string) *image.RGBA {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	decoded, err := png.Decode(strings.NewReader(string(data)))
	check(t, err)
	picture := image.NewRGBA(decoded.Bounds())
	draw.Draw(picture, picture.Rect, decoded, image.Point{}, draw.Src)
	return picture
}

// write makes a file in a folder, and returns its path.
func write(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// quarters returns a PNG of 16×16 whose quarters have these colours, in reading order.
func quarters(colors ...color.RGBA) string {
	picture := image.NewRGBA(image.Rect(0, 0, 16, 16))
	for i := range 16 * 16 {
		picture.SetRGBA(i%16, i/16, colors[(i/128*2+i%16/8)%len(colors)])
	}
	var file strings.Builder
	_ = png.Encode(&file, picture) // A builder takes all.
	return file.String()
}

var (
	black, white     = color.RGBA{A: 255}, color.RGBA{255, 255, 255, 255}
	red, green, blue = color.RGBA{R: 255, A: 255}, color.RGBA{G: 255, A: 255}, color.RGBA{B: 255, A: 255}
)

func near(a, b color.RGBA) bool {
	far := func(x, y uint8) bool { return max(x, y)-min(x, y) > 3 }
	return !far(a.R, b.R) && !far(a.G, b.G) && !far(a.B, b.B) && !far(a.A, b.A)
}

func wantPixel(t *testing.T, picture *image.RGBA, x, y int, want color.RGBA) {
	t.Helper()
	if got := picture.RGBAAt(x, y); !near(got, want) {
		t.Errorf("pixel %d,%d is %v, want %v", x, y, got, want)
	}
}

// extent returns the box around the pixels of a colour.
func extent(picture *image.RGBA, c color.RGBA) (box image.Rectangle) {
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if near(picture.RGBAAt(x, y), c) {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return box
}

// alike reports whether two boxes agree to within a pixel.
func alike(a, b image.Rectangle) bool { return a.Inset(1).In(b) && b.Inset(1).In(a) && !a.Empty() }

// plain makes a pixel of an unlit surface its colour, on black.
var plain = []string{"--tonemap", "none", "--background", "0,0,0", "--ao", "off", "--msaa", "1"}

// card returns a glTF file of an unlit square of side 2 about the origin, in a colour such as "1,0,0". Its
// variant "green" is that. Its animation "slide" moves it along +X by 1 a second for 4 seconds. Its parallel
// camera "wide" sees from -8 to 8 both ways.
func card(rgb string) string {
	return fmt.Sprintf(`{"asset":{"version":"2.0"},"scene":0,"scenes":[{"nodes":[0,1]}],
"extensionsUsed":["KHR_materials_unlit","KHR_materials_variants"],
"extensions":{"KHR_materials_variants":{"variants":[{"name":"green"}]}},
"nodes":[{"name":"card","mesh":0},{"name":"wide","camera":0,"translation":[0,0,5]}],
"cameras":[{"type":"orthographic","orthographic":{"xmag":8,"ymag":8,"znear":0.1,"zfar":10}}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0},"mode":5,"material":0,
	"extensions":{"KHR_materials_variants":{"mappings":[{"material":1,"variants":[0]}]}}}]}],
"materials":[{"pbrMetallicRoughness":{"baseColorFactor":[%s,1]},"extensions":{"KHR_materials_unlit":{}}},
	{"pbrMetallicRoughness":{"baseColorFactor":[0,1,0,1]},"extensions":{"KHR_materials_unlit":{}}}],
"animations":[{"name":"slide","samplers":[{"input":1,"output":2}],"channels":[{"sampler":0,"target":{"node":0,"path":"translation"}}]}],
"accessors":[{"bufferView":0,"componentType":5126,"count":4,"type":"VEC3","min":[-1,-1,0],"max":[1,1,0]},
	{"bufferView":0,"byteOffset":48,"componentType":5126,"count":2,"type":"SCALAR","min":[0],"max":[4]},
	{"bufferView":0,"byteOffset":56,"componentType":5126,"count":2,"type":"VEC3"}],
"bufferViews":[{"buffer":0,"byteLength":80}],"buffers":[{"byteLength":80,"uri":"data:application/octet-stream;base64,%s"}]}`,
		rgb, floats(-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0, 0, 4, 0, 0, 0, 4, 0, 0))
}

func floats(values ...float32) string {
	data, _ := binary.Append(nil, binary.LittleEndian, values) // Their size is fixed.
	return base64.StdEncoding.EncodeToString(data)
}

// wall writes an OBJ square with its library and its texture, and returns the paths of the first and the last.
func wall(t *testing.T, folder string, colors ...color.RGBA) (model, texture string) {
	t.Helper()
	write(t, folder, "wall.mtl", "newmtl paint\nKd 1 1 1\nmap_Kd paint.png\n")
	const square = "mtllib wall.mtl\nusemtl paint\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n"
	return write(t, folder, "wall.obj", square), write(t, folder, "paint.png", quarters(colors...))
}
