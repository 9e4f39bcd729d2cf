package stl

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/math32"
)

const square = `solid my part
 facet normal 0 0 1
  outer loop
   vertex 0 0 0
   vertex 1.5e+000 0 0
   vertex 1.5 1 0
  endloop
 endfacet
 facet normal nan nan nan
  outer loop
   vertex 0 0 0
   vertex 1.5 1 0
   vertex 0 1 0
  endloop
 endfacet
endsolid my part
`

func binarySquare(header string, count uint32, attribute uint16) string {
	data := le.AppendUint32(append([]byte(header), make([]byte, 80-len(header))...), count)
	for _, facet := range [][]float32{{0, 0, 1, 0, 0, 0, 1.5, 0, 0, 1.5, 1, 0}, {0, 0, 0, 0, 0, 0, 1.5, 1, 0, 0, 1, 0}} {
		data = le.AppendUint16(append(data, geom.Cast[byte](facet)...), attribute)
	}
	return string(data)
}

func TestFormsAgree(t *testing.T) {
	for name, file := range map[string]string{
		"text":                      square,
		"capitals, CRLF and a mark": "\ufeff" + strings.ReplaceAll(strings.ToUpper(square), "\n", "\r\n"),
		"binary":                    binarySquare("", 2, 0),
		"binary that says solid":    binarySquare("solid part", 2, 0),
		"binary with bytes after":   binarySquare("solid part", 2, 0) + "\r\n",
		"binary with no count":      binarySquare("", 0, 0),
	} {
		m, err := Decode(t.Context(), []byte(file), limits.Limits{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		got := m.Meshes()[0]
		if !slices.Equal(got.Indices, []uint32{0, 1, 2, 0, 2, 3}) || !slices.Equal(got.Positions, []math32.Vector3{{}, {X: 1.5}, {X: 1.5, Y: 1}, {Y: 1}}) || got.Colors != nil {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestColours(t *testing.T) {
	for name, file := range map[string]string{
		"VisCAM": binarySquare("", 2, 0xfc00), "Magics": binarySquare("COLOR=\x00\xff\x00\xff", 2, 0x001f), "Magics's default": binarySquare("COLOR=\xff\x00\x00\xff", 2, 0x8000),
	} {
		if m, err := Decode(t.Context(), []byte(file), limits.Limits{}); err != nil || m.Meshes()[0].Colors[3].RGB() != math32.RGB(1, 0, 0) {
			t.Errorf("%s: got %+v, %v", name, m.Meshes(), err)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for want, file := range map[string]string{
		"claims 4000000000 triangles, but it holds 2": binarySquare("", 4e9, 0),
		`line 6: "1,5" has a comma`:                   strings.Replace(square, "1.5 1", "1,5 1", 1),
		`no "endsolid"`:                               strings.TrimSuffix(square, "endsolid my part\n"),
		"needs three vertices":                        strings.Replace(square, "vertex 0 0 0", "", 1),
		"zero bytes":                                  strings.Replace(square, "my part", "my part\x00", 1),
		"not finite":                                  strings.Replace(binarySquare("", 2, 0), "\xc0\x3f", "\xc0\x7f", 1),
	} {
		if _, err := Decode(t.Context(), []byte(file), limits.Limits{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, file := range []string{square, binarySquare("", 2, 0)} {
		if _, err := Decode(t.Context(), []byte(file), limits.Limits{Elements: 5}); !errors.Is(err, limits.ErrExceeded) {
			t.Errorf("past the limit, got %v", err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(square))
	f.Add([]byte(binarySquare("COLOR=abcd", 2, 0x1234)))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Decode(t.Context(), data, limits.Limits{})
		if err != nil {
			return
		}
		for _, mesh := range m.Meshes() {
			if err := errors.Join(m.Validate(), mesh.Validate()); err != nil {
				t.Fatal(err)
			}
		}
	})
}
