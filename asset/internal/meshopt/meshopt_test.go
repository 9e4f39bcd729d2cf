package meshopt

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/internal/geom"
)

// Whole files from gltfpack are tested in package asset. These streams are worked by hand.
var samples = []struct {
	Stream
	want []byte
}{
	{ // Byte 0 has 4-bit steps of -1 and +26; byte 1 2-bit steps of +1 and -1; the others none.
		Stream{"ATTRIBUTES", "", 2, 4, slices.Concat([]byte{0xa0, 2, 0x1f, 0, 0, 0, 0, 0, 0, 0, 0x34, 1, 0x90, 0, 0, 0, 0, 0}, make([]byte, 28), []byte{10, 20, 30, 40})},
		[]byte{9, 21, 30, 40, 35, 20, 30, 40},
	},
	{ // Three new vertices; the last edge and a new one; the last edge and vertex 5, spelled out.
		Stream{"TRIANGLES", "", 9, 2, slices.Concat([]byte{0xe1, 0xf0, 0x00, 0x0f, 10}, make([]byte, 16))},
		geom.Cast[byte]([]uint16{0, 1, 2, 0, 2, 3, 0, 3, 5}),
	},
	{ // +3 from the first baseline, +100 from the second, and -1 from the first.
		Stream{"INDICES", "", 3, 4, []byte{0xd1, 12, 0x91, 0x03, 2, 0, 0, 0, 0}},
		geom.Cast[byte]([]uint32{3, 100, 2}),
	},
}

func TestDecode(t *testing.T) {
	for _, s := range samples {
		if err := s.Check(); err != nil {
			t.Fatal(err)
		}
		if got, err := s.Decode(); err != nil || !bytes.Equal(got, s.want) {
			t.Errorf("%s: got %v, %v", s.Mode, got, err)
		}
		long := s.Stream
		if long.Count = 3_000_000_000; long.Check() == nil || !strings.Contains(long.Check().Error(), "cannot hold them") {
			t.Errorf("%s: a false count gave %v", s.Mode, long.Check())
		}
	}
}

func TestFilters(t *testing.T) {
	for name, c := range map[string]struct{ in, want []byte }{
		"OCTAHEDRAL":  {geom.Cast[byte]([]int8{127, -127, 127, 9}), geom.Cast[byte]([]int8{0, 0, -127, 9})},
		"QUATERNION":  {geom.Cast[byte]([]int16{2047, 0, 0, 2044 | 2}), geom.Cast[byte]([]int16{0, 0, 23170, 23170})},
		"EXPONENTIAL": {binary.LittleEndian.AppendUint32(nil, 0xfe_fffffd), geom.Cast[byte]([]float32{-0.75})},
	} {
		if filters[name].apply(c.in); !bytes.Equal(c.in, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.in, c.want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, s := range samples {
		f.Add(s.Mode, uint8(0), uint32(s.Count), uint16(s.Stride), s.Data)
	}
	f.Fuzz(func(t *testing.T, mode string, filter uint8, count uint32, stride uint16, data []byte) {
		s := Stream{mode, []string{"", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL"}[filter%4], int(count), int(stride), data}
		if s.Check() != nil {
			return
		}
		if got, err := s.Decode(); err == nil && len(got) != s.Count*s.Stride || s.Count*s.Stride > 64*len(data) {
			t.Fatalf("%d bytes gave %d", len(data), len(got))
		}
	})
}
