package jpeg

import (
	"bytes"
	standard "image/jpeg"
	"slices"
	"testing"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Package imagefile compares whole files with another decoder, and fuzzes this one.

func segment(marker byte, body ...byte) []byte {
	return append([]byte{0xff, marker, 0, byte(len(body) + 2)}, body...)
}

// flat returns an 8×8 file in which each component has a scan of its own, and
// all the samples of component i are 128 + 8·levels[i], for levels of 0 or 1.
func flat(ids string, sampling byte, levels []byte, extra []byte) []byte {
	frame := []byte{8, 0, 8, 0, 8, byte(len(ids))}
	var scans []byte
	for i, id := range []byte(ids) {
		frame = append(frame, id, sampling, 0)
		sampling = 0x11
		// The codes are 0 for no change, 10 and then 1 for a change of 1, and 0 for the end of a block.
		scans = append(append(scans, segment(markerScan, 1, id, 0, 0, 63, 0)...), levels[i]*0b10100000)
	}
	return slices.Concat([]byte{0xff, markerStart}, extra,
		segment(markerQuantization, append([]byte{0}, bytes.Repeat([]byte{64}, 64)...)...),
		segment(markerHuffman, []byte{0x00, 1, 1, 17: 0, 1}...), segment(markerHuffman, []byte{0x10, 1, 17: 0}...),
		segment(markerBaseline, frame...), scans, []byte{0xff, markerEnd})
}

func TestColorModelsAndSampling(t *testing.T) {
	adobe := func(transform byte) []byte {
		return segment(markerAdobe, append([]byte("Adobe\x00\x00\x00\x00\x00\x00"), transform)...)
	}
	for name, test := range map[string]struct {
		data []byte
		want math32.Color
	}{
		"4:4:0":           {flat("123", 0x12, []byte{0, 0, 1}, nil), math32.RGB(139, 122, 128)},
		"4:1:1":           {flat("123", 0x41, []byte{0, 1, 0}, nil), math32.RGB(128, 125, 142)},
		"stray bytes":     {flat("123", 0x11, []byte{1, 0, 0}, []byte{1, 2, 0xff, 0, 0xff}), math32.RGB(136, 136, 136)},
		"RGB by its ids":  {flat("RGB", 0x11, []byte{1, 0, 0}, nil), math32.RGB(136, 128, 128)},
		"RGB by a marker": {flat("123", 0x11, []byte{0, 1, 0}, adobe(0)), math32.RGB(128, 136, 128)},
		"YCCK":            {flat("1234", 0x11, []byte{1, 0, 0, 0}, adobe(2)), math32.RGB(60, 60, 60)},
	} {
		texels := imagetest.Must(Decode(t.Context(), test.data, limits.Limits{})).Levels[0]
		want := bytes.Repeat([]byte{byte(test.want.R), byte(test.want.G), byte(test.want.B), 0xff}, 64)
		if !bytes.Equal(texels, want) {
			t.Errorf("%s: got %v, want %v", name, texels[:4], want[:4])
		}
	}
}

func TestEndlessScansAreRefused(t *testing.T) {
	data := flat("123", 0x11, []byte{0, 0, 0}, nil)
	scan := data[bytes.LastIndex(data, []byte{0xff, markerScan}) : len(data)-2]
	imagetest.Refused(t, "more than 256 scans", func() error {
		_, err := Decode(t.Context(), append(slices.Clone(data[:len(data)-2]), bytes.Repeat(scan, 300)...), limits.Limits{})
		return err
	})
}

func TestFlatBlocksAreAsAnyOther(t *testing.T) {
	for mean := int16(-1100); mean < 1100; mean++ {
		for _, step := range []float32{1, 3, 4, 16} {
			got, want := make([]byte, 64), make([]byte, 64)
			inverseFlat(got, 8, mean, step)
			if inverseDCT(want, 8, &block{mean}, &[64]float32{step}); !bytes.Equal(got, want) {
				t.Fatalf("%d steps of %v give %d, not %d", mean, step, got[0], want[0])
			}
		}
	}
}

// Halved colour is blended across rows of units, and so across the jobs that share them out.
func TestKeptBlocksGiveTheTexelsOfOneScan(t *testing.T) {
	var file bytes.Buffer
	noise := imagetest.Noise(texture.Texture{Format: texture.RGBA8, Width: 21, Height: 1101}, 1)
	imagetest.Must(0, standard.Encode(&file, imagetest.Must(noise.ToImage(0, 0)), nil))
	kept := imagetest.Must((&decoder{data: file.Bytes(), scans: 1}).decode(t.Context()))
	if !bytes.Equal(kept.Levels[0], imagetest.Must(Decode(t.Context(), file.Bytes(), limits.Limits{})).Levels[0]) {
		t.Error("the two ways differ")
	}
}
