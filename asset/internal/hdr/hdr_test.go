package hdr

import (
	"bytes"
	"math"
	"testing"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

const start = "#?RADIANCE\n# A comment.\nFORMAT=32-bit_rle_rgbe\n\n"

func encode(t *texture.Texture) []byte {
	var file bytes.Buffer
	imagetest.Must(0, Encode(&file, t))
	return file.Bytes()
}

func reds(t *texture.Texture) (values []byte) {
	for i := range t.Width * t.Height {
		values = append(values, byte(t.At(0, 0, i%t.Width, i/t.Width).R))
	}
	return values
}

var handMade = map[string][]byte{
	start + "-Y 1 +X 8\n\x02\x02\x00\x08\x03\x01\x02\x03\x85\x04\x88\x00\x88\x00\x88\x88": {1, 2, 3, 4, 4, 4, 4, 4},
	start + "-Y 1 +X 4\n\x07\x00\x00\x88\x01\x01\x01\x02\x03\x00\x00\x89":                 {7, 7, 7, 6},
	"#?RGBE\r\nEXPOSURE=2\r\n\r\n-Y 1 +X 1\r\n\x80\x00\x00\x81":                           {1},
}

func TestHandMadeFiles(t *testing.T) {
	for file, want := range handMade {
		if got := reds(imagetest.Must(Decode([]byte(file), limits.Limits{}))); !Is([]byte(file)) || !bytes.Equal(got, want) {
			t.Errorf("%q: got %v, want %v", file, got, want)
		}
	}
}

func TestOrientations(t *testing.T) {
	const texels = "\x01\x00\x00\x88\x02\x00\x00\x88\x03\x00\x00\x88\x04\x00\x00\x88"
	for size, want := range map[string][]byte{
		"-Y 2 +X 2": {1, 2, 3, 4}, "+Y 2 +X 2": {3, 4, 1, 2}, "-Y 2 -X 2": {2, 1, 4, 3}, "+X 2 -Y 2": {1, 3, 2, 4}, "-X 2 +Y 2": {4, 2, 3, 1},
	} {
		if got := reds(imagetest.Must(Decode([]byte(start+size+"\n"+texels), limits.Limits{}))); !bytes.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", size, got, want)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	for _, width := range []int{3, 400} {
		want := imagetest.Paint(texture.RGBA32F, width, 40, func(x, y int) math32.Color4 {
			return math32.RGB(float32(x%200)/199, float32(x/150), 0.999).Scale(math32.Pow(3, float32(y-20))).WithAlpha(1)
		})
		got := imagetest.Must(Decode(encode(want), limits.Limits{}))
		for i := range width * 40 {
			c := want.At(0, 0, i%width, i/width)
			imagetest.Near(t, "a texel", got.At(0, 0, i%width, i/width), c, max(c.R, c.G, c.B)/255)
		}
	}
}

func TestValuesThatDoNotFitStayFinite(t *testing.T) {
	source := imagetest.Paint(texture.RGBA32F, 1, 1, func(int, int) math32.Color4 {
		return math32.RGBA(float32(math.Inf(1)), -1, float32(math.NaN()), 1)
	})
	if c := imagetest.Must(Decode(encode(source), limits.Limits{})).At(0, 0, 0, 0); c.R < 1e38 || !math32.IsFinite(c.R) || c.G != 0 || c.B != 0 {
		t.Errorf("got %v", c)
	}
}

func TestBadFiles(t *testing.T) {
	for file, words := range map[string]string{
		"#?RADIANCE\n":        "truncated in its header",
		start + "-Y 2 -Y 2\n": "not a size",
		start + "-Y 16000 +X 16000\n\x02\x02\x3e\x80": "scan line 1 of 16000: the file is truncated",
		start + "-Y 90000 +X 1\n":                     "over the limit",
		start + "-Y 1 +X 8\n\x02\x02\x00\x09":         "it has 9 texels",
		start + "-Y 1 +X 8\n\x02\x02\x00\x08\x89\x00": "does not fit",
	} {
		imagetest.Refused(t, words, func() error {
			_, err := Decode([]byte(file), limits.Limits{})
			return err
		})
	}
}

func FuzzDecode(f *testing.F) {
	for file := range handMade {
		f.Add([]byte(file))
	}
	f.Add([]byte("#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n+X 1 +Y 1\n\xff\x01\x01\xff"))
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := Decode(data, imagetest.Small)
		if err != nil {
			return
		}
		if c := got.At(0, 0, got.Width-1, got.Height-1); !math32.IsFinite(c.R) || !math32.IsFinite(c.G) || !math32.IsFinite(c.B) {
			t.Fatalf("decoded %v", c)
		}
		if _, err := Decode(encode(got), imagetest.Small); err != nil {
			t.Fatal(err)
		}
	})
}
