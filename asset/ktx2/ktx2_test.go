package ktx2

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/shared"
	"github.com/relief/relief/math32"
)

func encode(t *texture.Texture, options Options) []byte {
	var file bytes.Buffer
	imagetest.Must(0, Encode(context.Background(), &file, t, options))
	return file.Bytes()
}

func decode(data []byte) *File { return imagetest.Must(Decode(data, limits.Limits{})) }

// everyKind calls use with a texture of each format in each shape, for both schemes.
func everyKind(use func(name string, t *texture.Texture, options Options)) {
	shapes := []texture.Texture{
		{Width: 13, Height: 6}, {Width: 9, Height: 1}, {Width: 5, Height: 5, Layers: 3},
		{Width: 4, Height: 4, Cube: true}, {Width: 2, Height: 2, Cube: true, Layers: 2}, {Width: 4, Height: 3, Depth: 9},
	}
	for format := range texture.BC7SRGB + 1 {
		for i := 0; i < len(shapes) && format.Channels() > 0; i++ {
			shape := shapes[i]
			shape.Format = format
			for _, zstd := range []bool{false, true} {
				options := Options{Zstd: zstd, Keys: map[string][]byte{"b": {1, 2, 3}, "A": []byte("text\x00")}}
				use(fmt.Sprintf("%v-%d-%t", format, i, zstd), imagetest.Noise(shape, shape.FullLevels()), options)
			}
		}
	}
}

func TestRoundTrip(t *testing.T) {
	everyKind(func(name string, want *texture.Texture, options Options) {
		got := decode(encode(want, options))
		options.Keys[keyWriter] = []byte("Relief\x00")
		if !reflect.DeepEqual(got, &File{Texture: want, Keys: options.Keys, Zstd: options.Zstd}) {
			t.Errorf("%s changed", name)
		}
	})
}

func readPublic(t *testing.T, name string) []byte {
	return imagetest.Must(os.ReadFile(shared.Path(t, "data/ktx2/"+name+".ktx2")))
}

func TestPublicFilesAreReadOrRefusedByName(t *testing.T) {
	for _, path := range imagetest.Must(filepath.Glob(filepath.Join(shared.Path(t, "data/ktx2"), "*.ktx2"))) {
		_, err := Decode(imagetest.Must(os.ReadFile(path)), limits.Limits{})
		switch name, message := filepath.Base(path), fmt.Sprint(err); {
		case strings.Contains(name, "astc") && strings.Contains(message, "ASTC"):
		case strings.Contains(name, "basis") && strings.Contains(message, "Basis"):
		case err != nil || strings.Contains(name, "astc") || strings.Contains(name, "basis"):
			t.Errorf("%s: %v", name, err)
		}
	}
}

// Files say their orientation and swizzle in keys, which a reader must follow.
func TestPublicFilesLookRight(t *testing.T) {
	read := func(name string) *texture.Texture { return decode(readPublic(t, name)).Texture }
	if !reflect.DeepEqual(read("orient-up-metadata-u"), read("orient-down-metadata-u")) {
		t.Error("one picture, stored up and down, differs")
	}
	imagetest.Near(t, "green RGB8", read("green_rgb_reference_u").At(0, 0, 5, 5), math32.RGBA(0, 1, 0, 1), 0)
	luminance, red := read("luminance_reference_u"), read("r_reference_u")
	for x := range red.Width {
		r := red.At(0, 0, x, 50).R
		imagetest.Near(t, "luminance", luminance.At(0, 0, x, 50), math32.RGBA(r, r, r, 1), 0)
	}
	c := read("rg_reference_u").At(0, 0, 20, 9)
	imagetest.Near(t, "luminance and alpha", read("luminance_alpha_reference_u").At(0, 0, 20, 9), math32.RGBA(c.R, c.R, c.R, c.G), 0)
}

func TestDescriptorsAreThoseOfKhronosTools(t *testing.T) {
	for _, name := range []string{"cyan_rgba_reference_u", "r_reference_u", "rg_reference_u", "texturearray_bc3_unorm"} {
		data := readPublic(t, name)
		h := imagetest.Must(headerOf(data))
		if got, want := imagetest.Must(describe(texture.Format(h.Format))), data[h.DescriptorOffset:][:h.DescriptorLength]; !bytes.Equal(got, want) {
			t.Errorf("%s:\n got %x\nwant %x", name, got, want)
		}
	}
}

func headerOf(data []byte) (h header, err error) {
	_, err = binary.Decode(data, binary.LittleEndian, &h)
	return h, err
}

// edited returns a file of one level, with its header and that level's entry changed.
func edited(t *texture.Texture, options Options, edit func(*header, *levelEntry)) []byte {
	data := encode(t, options)
	var start struct {
		Header header
		Entry  levelEntry
	}
	imagetest.Must(binary.Decode(data, binary.LittleEndian, &start))
	edit(&start.Header, &start.Entry)
	imagetest.Must(binary.Encode(data, binary.LittleEndian, start))
	return data
}

func twoTexels() *texture.Texture {
	return &texture.Texture{Format: texture.RGBA8, Width: 2, Height: 1, Levels: [][]byte{{10, 20, 30, 51, 1, 2, 3, 255}}}
}

func keyed(key, value string) Options {
	return Options{Keys: map[string][]byte{key: []byte(value + "\x00")}}
}

func TestViews(t *testing.T) {
	premultiplied := encode(twoTexels(), Options{})
	premultiplied[imagetest.Must(headerOf(premultiplied)).DescriptorOffset+15] = flagPremultiplied
	for name, test := range map[string][2][]byte{
		"from the right": {encode(twoTexels(), keyed(keyOrientation, "ld")), {1, 2, 3, 255, 10, 20, 30, 51}},
		"swizzled":       {encode(twoTexels(), keyed(keySwizzle, "a0r1")), {51, 0, 10, 255, 255, 0, 1, 255}},
		"premultiplied":  {premultiplied, {50, 100, 150, 51, 1, 2, 3, 255}},
		"BGRA":           {edited(twoTexels(), Options{}, func(h *header, _ *levelEntry) { h.Format = 44 }), {30, 20, 10, 51, 3, 2, 1, 255}},
		"1D":             {edited(twoTexels(), Options{}, func(h *header, _ *levelEntry) { h.Height = 0 }), twoTexels().Levels[0]},
	} {
		before := bytes.Clone(test[0])
		if got := decode(test[0]).Texture.Levels[0]; !bytes.Equal(got, test[1]) || !bytes.Equal(before, test[0]) {
			t.Errorf("%s: got %v, want %v with the file unchanged", name, got, test[1])
		}
	}
	topRowWhite := &texture.Texture{Format: texture.BC4, Width: 1, Height: 3, Levels: [][]byte{{0, 255, 1, 0, 0, 0, 0, 0}}}
	if got := decode(encode(topRowWhite, keyed(keyOrientation, "ru"))).Texture.Levels[0]; !bytes.Equal(got, []byte{0, 0, 255}) {
		t.Errorf("flipped blocks: got %v", got)
	}
}

func withZlib() []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	imagetest.Must(w.Write(twoTexels().Levels[0]))
	imagetest.Must(0, w.Close())
	return append(edited(twoTexels(), Options{}, func(h *header, e *levelEntry) {
		h.Scheme, h.Levels, e.Offset, e.Length = schemeZlib, 0, e.Offset+e.Length, uint64(packed.Len())
	}), packed.Bytes()...)
}

func TestZlibAndAskingForMips(t *testing.T) {
	if got := decode(withZlib()); !got.WantsMips || !reflect.DeepEqual(got.Texture, twoTexels()) {
		t.Errorf("got %+v", got)
	}
}

func TestBadFiles(t *testing.T) {
	for words, edit := range map[string]func(*header, *levelEntry){
		"BC6H":                  func(h *header, _ *levelEntry) { h.Format = 143 },
		"scheme 9":              func(h *header, _ *levelEntry) { h.Scheme = 9 },
		"2 faces":               func(h *header, _ *levelEntry) { h.Faces = 2 },
		"4000000000 mip levels": func(h *header, _ *levelEntry) { h.Levels = 4e9 },
		"over the limit":        func(h *header, _ *levelEntry) { h.Width, h.Height, h.Layers = 30000, 30000, 30000 },
		"level 0 has 8 bytes":   func(h *header, _ *levelEntry) { h.Width = 3 },
		"truncated: level 0":    func(_ *header, e *levelEntry) { e.Offset = 1<<64 - 1 },
		"cannot hold":           func(h *header, e *levelEntry) { h.Width, h.Height, e.PlainLength = 1<<14, 1<<14, 1<<30 },
		"holds 8 bytes, not 12": func(h *header, e *levelEntry) { h.Width, e.PlainLength = 3, 12 },
		"does not decompress":   func(h *header, e *levelEntry) { h.Width, e.PlainLength = 1, 4 },
	} {
		imagetest.Refused(t, words, func() error {
			_, err := Decode(edited(twoTexels(), Options{Zstd: true}, edit), limits.Limits{})
			return err
		})
	}
	whole := encode(twoTexels(), Options{})
	for length := range whole {
		if _, err := Decode(whole[:length], limits.Limits{}); err == nil {
			t.Errorf("read %d of %d bytes", length, len(whole))
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(withZlib())
	f.Add(encode(twoTexels(), keyed(keySwizzle, "rrrg")))
	f.Add(encode(imagetest.Noise(texture.Texture{Format: texture.BC7, Width: 4, Height: 4, Cube: true}, 3), keyed(keyOrientation, "lu")))
	f.Add(encode(imagetest.Noise(texture.Texture{Format: texture.R16F, Width: 3, Height: 2, Depth: 2}, 2), Options{Zstd: true}))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Decode(data, imagetest.Small)
		if err == nil && !reflect.DeepEqual(decode(encode(file.Texture, Options{})).Texture, file.Texture) {
			t.Error("the texture changed when it was written and read again")
		}
	})
}
