package imagefile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/tiff"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
)

func decode(data []byte) (*Image, error) { return Decode(context.Background(), data, limits.Limits{}) }

func refused(t *testing.T, words string, data []byte) {
	t.Helper()
	imagetest.Refused(t, words, func() error {
		_, err := decode(data)
		return err
	})
}

// samples returns the files that testdata/make.py wrote with other encoders, by name.
func samples() map[string][]byte {
	files := map[string][]byte{}
	for _, want := range imagetest.Must(filepath.Glob("testdata/want/*.png")) {
		name := strings.TrimSuffix(filepath.Base(want), ".png")
		files[name] = imagetest.Must(os.ReadFile(filepath.Join("testdata", name)))
	}
	return files
}

// The files include CMYK and ICC-tagged JPEGs, which must be read as browsers do.
func TestAgreesWithOtherDecoders(t *testing.T) {
	types := map[string]Type{".jpg": JPEG, ".webp": WebP, ".tif": TIFF, ".bmp": BMP, ".tga": TGA}
	if len(samples()) < 20 {
		t.Fatal("samples are missing")
	}
	for name, data := range samples() {
		t.Run(name, func(t *testing.T) {
			img := imagetest.Must(decode(data))
			if img.Type != types[filepath.Ext(name)] {
				t.Errorf("recognised as %s", img.Type)
			}
			reference := imagetest.Must(os.ReadFile("testdata/want/" + name + ".png"))
			got, want := img.Texture.As(texture.KindColor).Levels[0], imagetest.Must(png.Decode(bytes.NewReader(reference))).(*image.NRGBA).Pix
			if len(got) != len(want) {
				t.Fatalf("%d bytes, want %d", len(got), len(want))
			}
			worst, sum := 0, 0
			for i := range got {
				off := int(max(got[i], want[i]) - min(got[i], want[i]))
				worst, sum = max(worst, off), sum+off
			}
			lossy := img.Type == JPEG || img.Type == WebP && name != "lossless.webp"
			if mean := float64(sum) / float64(len(got)); worst > 3 || mean > 0.3 || !lossy && worst > 0 {
				t.Errorf("off by %d at worst, and %.3f on average", worst, mean)
			}
		})
	}
}

func TestTruncatedFilesAreRefused(t *testing.T) {
	for name, data := range samples() {
		for _, length := range []int{3, 12, 20, 60, len(data) / 3, len(data) / 2, len(data) * 9 / 10} {
			if _, err := decode(data[:length]); err == nil {
				t.Errorf("%s was read from %d of its %d bytes", name, length, len(data))
			}
		}
	}
}

func TestLimits(t *testing.T) {
	for name, data := range samples() {
		for _, l := range []limits.Limits{{ImageSide: 74}, {Bytes: 75*43 - 1}} {
			if _, err := Decode(t.Context(), data, l); !errors.Is(err, limits.ErrExceeded) {
				t.Errorf("%s under %+v: %v", name, l, err)
			}
		}
	}
}

// patched returns a sample with bytes replaced, at an offset from the first place that a mark has in it.
func patched(name, mark string, offset int, replacement ...byte) []byte {
	data := samples()[name]
	copy(data[bytes.Index(data, []byte(mark))+offset:], replacement)
	return data
}

func TestHeadersThatClaimTooMuch(t *testing.T) {
	refused(t, "cannot hold the 30000x30000", patched("progressive.jpg", "\xff\xc2", 5, 0x75, 0x30, 0x75, 0x30))
	refused(t, "cannot hold the 30000x30000", patched("runs.tga", "", 12, 0x30, 0x75, 0x30, 0x75))
	refused(t, "cannot hold the 30000x30000", patched("rgb.bmp", "", 18, 0x30, 0x75, 0, 0, 0x30, 0x75))
	refused(t, "cannot hold the 16000x16000", patched("lossy.webp", "\x9d\x01\x2a", 3, 0x80, 0x3e, 0x80, 0x3e))
	padded := append(patched("lossy.webp", "\x9d\x01\x2a", 3, 0x80, 0x3e, 0x80, 0x3e), make([]byte, 200_000)...)
	refused(t, "the file is truncated", padded)
	rowEnds := append(patched("palette.bmp", "", 18, 0x10, 0x27, 0, 0, 0x10, 0x27, 0, 0, 1, 0, 8, 0, 1), make([]byte, 8000)...)
	clear(rowEnds[binary.LittleEndian.Uint32(rowEnds[10:]):])
	refused(t, "truncated at row", rowEnds)
	wide := patched("grey.tif", "\x00\x01\x03\x00\x01", 8, 0x30, 0x75)
	copy(wide[bytes.Index(wide, []byte("\x01\x01\x03\x00\x01"))+8:], []byte{0x30, 0x75})
	refused(t, "cannot hold the 30000x30000", wide)
}

func TestRefusalsNameTheCause(t *testing.T) {
	refused(t, "the file is empty", nil)
	refused(t, "it is a GIF", []byte("GIF89a and so on"))
	refused(t, "git lfs pull", []byte("version https://git-lfs.github.com/spec/v1\n"))
	refused(t, "not a PNG, JPEG", []byte("just some text, which is long enough for a TGA header"))
	refused(t, "arithmetic coding", patched("444.jpg", "\xff\xc0", 1, 0xc9))
	refused(t, "12 bits", patched("444.jpg", "\xff\xc0", 4, 12))
	refused(t, "damaged at row", patched("restarts.jpg", "\xff\xd1", 1, 0xd5))
	refused(t, "separate planes", patched("lzw.tif", "\x1c\x01\x03\x00\x01", 8, 2))
	refused(t, "JPEG compression", patched("lzw.tif", "\x03\x01\x03\x00\x01", 8, 7))
	refused(t, "animations", patched("alpha.webp", "ALPH", 0, []byte("ANIM")...))
}

// Go's image types premultiply alpha, and 16-bit heights get cut to 8.
func TestStraightAlphaAndFullDepthSurvive(t *testing.T) {
	for _, format := range []texture.Format{texture.R8, texture.R16, texture.RGBA8SRGB, texture.RGBA16} {
		want := imagetest.Noise(texture.Texture{Format: format, Width: 19, Height: 7}, 1)
		var asPNG, asTIFF bytes.Buffer
		if err := errors.Join(Encode(t.Context(), &asPNG, want, PNG), tiff.Encode(&asTIFF, imagetest.Must(want.ToImage(0, 0)), nil)); err != nil {
			t.Fatal(err)
		}
		for _, file := range []bytes.Buffer{asPNG, asTIFF} {
			got := imagetest.Must(decode(file.Bytes()))
			if got.Texture.Format != format || !bytes.Equal(got.Texture.Levels[0], want.Levels[0]) {
				t.Errorf("%v changed in a %s file", format, got.Type)
			}
		}
	}
}

// bitmap returns a BMP file with a second header of the given size.
func bitmap(size uint32, width, height int32, bits uint16, compression uint32, masks []uint32, palette, texels []byte) []byte {
	info := imagetest.Must(binary.Append(nil, binary.LittleEndian, []uint32{size, uint32(width), uint32(height), uint32(bits)<<16 | 1, compression, 0, 0, 0, 0, 0}))
	info = imagetest.Must(binary.Append(info, binary.LittleEndian, masks))
	info = slices.Concat(info, make([]byte, max(int(size)-len(info), 0)), palette)
	return slices.Concat([]byte("BM\x00\x00\x00\x00\x00\x00\x00\x00"), binary.LittleEndian.AppendUint32(nil, uint32(14+len(info))), info, texels)
}

const red, green, blue, black = "\xff\x00\x00\xff", "\x00\xff\x00\xff", "\x00\x00\xff\xff", "\x00\x00\x00\xff"

var primaries = []byte{0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 0}

// handMade holds files of the variants that no encoder here writes, and their texels.
var handMade = map[string]struct {
	data []byte
	want string
}{
	"BMP 565":                             {bitmap(40, 2, 1, 16, 3, []uint32{0xf800, 0x7e0, 0x1f}, nil, []byte{0, 0xf8, 0xe0, 7}), red + green},
	"BMP 555":                             {bitmap(40, 1, -2, 16, 0, nil, nil, []byte{0, 0x7c, 0, 0, 0x1f, 0, 0, 0}), red + blue},
	"BMP alpha":                           {bitmap(124, 1, 1, 32, 3, []uint32{0xff000000, 0xff0000, 0xff00, 0xff}, nil, []byte{4, 3, 2, 1}), "\x01\x02\x03\x04"},
	"BMP no alpha":                        {bitmap(108, 1, 1, 32, 0, nil, nil, []byte{255, 0, 0, 0}), blue},
	"BMP 8-bit RLE":                       {bitmap(40, 3, 2, 8, 1, nil, primaries, []byte{0, 3, 0, 1, 2, 0, 0, 0, 0, 2, 1, 0, 2, 1, 0, 1}), black + green + green + red + green + blue},
	"BMP 4-bit RLE":                       {bitmap(40, 6, 1, 4, 2, nil, primaries, []byte{3, 0x01, 0, 3, 0x21, 0x20, 0, 1}), red + green + red + blue + green + blue},
	"BMP of OS/2":                         {[]byte("BM\x00\x00\x00\x00\x00\x00\x00\x00\x1a\x00\x00\x00\x0c\x00\x00\x00\x01\x00\x01\x00\x01\x00\x18\x00\xff\x00\x00\x00"), blue},
	"TGA 16 bits, from the right":         {[]byte{0, 0, 2, 11: 0, 2, 0, 1, 0, 16, 0x10, 0, 0x7c, 0xe0, 3}, green + red},
	"TGA unused alpha, run over two rows": {[]byte{0, 0, 10, 11: 0, 1, 0, 2, 0, 32, 8, 0x81, 255, 0, 0, 0}, blue + blue},
}

func TestHandMadeVariants(t *testing.T) {
	for name, file := range handMade {
		if img, err := decode(file.data); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := string(img.Texture.Levels[0]); got != file.want {
			t.Errorf("%s: got %x, want %x", name, got, file.want)
		}
	}
}

func fuzzType(f *testing.F, types ...Type) {
	for _, data := range samples() {
		if slices.Contains(types, Detect(data)) {
			f.Add(data)
		}
	}
	for _, file := range handMade {
		if slices.Contains(types, Detect(file.data)) {
			f.Add(file.data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if img, err := Decode(t.Context(), data, imagetest.Small); err == nil {
			if err := img.Texture.Validate(); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzJPEG(f *testing.F)        { fuzzType(f, JPEG) }
func FuzzTGA(f *testing.F)         { fuzzType(f, TGA) }
func FuzzBMP(f *testing.F)         { fuzzType(f, BMP) }
func FuzzTIFFAndWebP(f *testing.F) { fuzzType(f, TIFF, WebP) }
