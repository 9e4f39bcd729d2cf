package png

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/shared"
)

func chunk(name string, body []byte) []byte {
	data := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(body))), []byte(name), body)
	return binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data[4:]))
}

// build returns a file of the filtered rows, with more chunks before them.
func build(h header, rows []byte, more ...[]byte) []byte {
	var compressed bytes.Buffer
	w := imagetest.Must(zlib.NewWriterLevel(&compressed, zlib.NoCompression))
	imagetest.Must(w.Write(rows))
	imagetest.Must(0, w.Close())
	first, second := compressed.Bytes()[:compressed.Len()/2], compressed.Bytes()[compressed.Len()/2:]
	return slices.Concat([]byte(signature), chunk("IHDR", imagetest.Must(binary.Append(nil, binary.BigEndian, h))),
		slices.Concat(more...), chunk("IDAT", first), chunk("IDAT", nil), chunk("IDAT", second), chunk("IEND", nil))
}

// randomRows returns rows of random bytes, under each filter in turn.
func randomRows(h header) (rows []byte) {
	random := rand.NewChaCha8([32]byte{})
	for y := range h.Height {
		row := make([]byte, (int(h.Width)*h.texelBits()+7)/8)
		imagetest.Must(random.Read(row))
		rows = append(append(rows, byte(y%5)), row...)
	}
	return rows
}

func checkAgainstStandardLibrary(t *testing.T, name string, data []byte) {
	t.Helper()
	got, err := Decode(t.Context(), data, limits.Limits{})
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	want := texture.FromImage(imagetest.Must(png.Decode(bytes.NewReader(data))))
	if got.Format != want.Format || got.Width != want.Width || !bytes.Equal(got.Levels[0], want.Levels[0]) {
		t.Errorf("%s differs from image/png's %v", name, want.Format)
	}
}

func TestPNGSuite(t *testing.T) {
	for _, path := range imagetest.Must(filepath.Glob(filepath.Join(shared.Path(t, "data/pngsuite"), "*.png"))) {
		checkAgainstStandardLibrary(t, path, imagetest.Must(os.ReadFile(path)))
	}
}

func TestEveryTypeAndFilter(t *testing.T) {
	palette := chunk("PLTE", []byte{1, 2, 3, 4, 5, 6})
	for colorType, depths := range depthsOf {
		for _, depth := range depths {
			for _, width := range []uint32{1, 5, 67} {
				h := header{Width: width, Height: 11, Depth: depth, ColorType: colorType}
				if colorType == indexed {
					checkAgainstStandardLibrary(t, "a palette", build(h, randomRows(h), palette, chunk("tRNS", []byte{7})))
				} else {
					checkAgainstStandardLibrary(t, "plain", build(h, randomRows(h)))
				}
			}
		}
	}
}

var large = header{Width: 700, Height: 500, Depth: 8, ColorType: rgb}

func TestReadingAhead(t *testing.T) {
	data := build(large, randomRows(large))
	checkAgainstStandardLibrary(t, "a large image", data)
	refused(t, "truncated at row 401 of 500", build(large, randomRows(large)[:400*2101+9]))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Decode(cancelled, data, limits.Limits{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

var tiny = header{Width: 2, Height: 1, Depth: 8, ColorType: grey}

// A bad checksum on a side chunk, or bytes after the end, do not stop browsers.
func TestReadsWhatBrowsersDo(t *testing.T) {
	damaged := chunk("iCCP", []byte("profile"))
	damaged[len(damaged)-1]++
	clean := build(tiny, []byte{0, 10, 20})
	for name, data := range map[string][]byte{
		"bad side chunk": build(tiny, []byte{0, 10, 20}, damaged),
		"trailing bytes": append(slices.Clone(clean), "and a signature"...),
		"no end chunk":   clean[:len(clean)-12],
		"too many rows":  build(tiny, []byte{0, 10, 20, 0, 30, 40}),
	} {
		if got, err := Decode(t.Context(), data, limits.Limits{}); err != nil || !bytes.Equal(got.Levels[0], []byte{10, 20}) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func refused(t *testing.T, words string, data []byte) {
	t.Helper()
	imagetest.Refused(t, words, func() error {
		_, err := Decode(t.Context(), data, limits.Limits{})
		return err
	})
}

func TestBadFiles(t *testing.T) {
	flipped := build(tiny, []byte{0, 10, 20})
	flipped[bytes.Index(flipped, []byte("IDAT"))+5]++
	refused(t, "checksum is wrong", flipped)
	refused(t, "copied as text", bytes.ReplaceAll(build(tiny, nil), []byte("\r\n"), []byte("\n")))
	refused(t, "no filter 9", build(tiny, []byte{9, 0, 0}))
	refused(t, "no palette", build(header{Width: 1, Height: 1, Depth: 8, ColorType: indexed}, []byte{0, 0}))
	refused(t, "no colour type 2 with 4 bits", build(header{Width: 1, Height: 1, Depth: 4, ColorType: rgb}, nil))
	refused(t, "empty", build(header{Depth: 8}, nil))
	refused(t, "cannot hold", build(header{Width: 30000, Height: 30000, Depth: 8, ColorType: rgb}, make([]byte, 9000)))
	refused(t, "holds less than", build(header{Width: 9000, Height: 9000, Depth: 8, ColorType: rgb, Interlace: 1}, make([]byte, 300_000)))
	refused(t, "over the limit", build(header{Width: 1<<32 - 1, Height: 1, Depth: 8}, nil))
	refused(t, "unknown", build(tiny, nil, chunk("WHAT", nil)))
}

func TestPaethIsTheStandards(t *testing.T) {
	distance := func(a, b int) int { return max(a-b, b-a) }
	for all := range 1 << 24 {
		left, up, corner := all&255, all>>8&255, all>>16
		guess, want := left+up-corner, corner
		if distance(guess, left) <= min(distance(guess, up), distance(guess, corner)) {
			want = left
		} else if distance(guess, up) <= distance(guess, corner) {
			want = up
		}
		if got := paeth(left, up, corner); got != want {
			t.Fatalf("paeth(%d, %d, %d) = %d, want %d", left, up, corner, got, want)
		}
	}
}

// FuzzDecode mends the checksums, so that changes reach the code behind them.
func FuzzDecode(f *testing.F) {
	for colorType, depths := range depthsOf {
		h := header{Width: 3, Height: 5, Depth: depths[0], ColorType: colorType}
		f.Add(build(h, randomRows(h), chunk("PLTE", make([]byte, 6)), chunk("tRNS", make([]byte, 2*channelsOf[colorType]))))
		h.Interlace, h.Depth = 1, depths[len(depths)-1]
		f.Add(build(h, make([]byte, 140)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		data = slices.Clone(data)
		for rest := data[min(len(signature), len(data)):]; len(rest) >= 12; {
			length := min(int(binary.BigEndian.Uint32(rest)), len(rest)-12)
			rest = rest[copy(rest, chunk(string(rest[4:8]), rest[8:8+length])):]
		}
		got, err := Decode(t.Context(), data, imagetest.Small)
		if err != nil {
			return
		}
		if img, err := png.Decode(bytes.NewReader(data)); err == nil && !bytes.Contains(data, []byte("tRNS")) {
			if !bytes.Equal(got.Levels[0], texture.FromImage(img).Levels[0]) {
				t.Error("differs from image/png")
			}
		}
	})
}
