package ply

import (
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

const dartHeader = `ply
format ascii 1.0
comment made by a scanner
element vertex 4
property uchar red
property uchar green
property uchar blue
property double x
property float y
property short z
element camera 1
property list uchar float view
element face 1
property list uchar int vertex_indices
end_header
`

// dart is concave at its second corner. Its first byte in binary is a line feed.
const dart = dartHeader + "10 0 0 0 0 -2\n0 188 0 2 1 -2\n0 0 255 4 0 -2\n1 1 1 2 3 -2\n1 0.5\n4 0 1 2 3\n"

func binaryDart(order binary.ByteOrder, name, lineEnd string) string {
	type vertex struct {
		Color [3]uint8
		X     float64
		Y     float32
		Z     int16
	}
	data := []byte(strings.NewReplacer("ascii", name, "\n", lineEnd).Replace(dartHeader))
	vertices := []vertex{{[3]uint8{10}, 0, 0, -2}, {[3]uint8{0, 188}, 2, 1, -2}, {[3]uint8{2: 255}, 4, 0, -2}, {[3]uint8{1, 1, 1}, 2, 3, -2}}
	for _, part := range []any{vertices, uint8(1), float32(0.5), uint8(4), []int32{0, 1, 2, 3}} {
		data, _ = binary.Append(data, order, part)
	}
	return string(data)
}

func decode(t *testing.T, file string) (*model.Model, error) {
	return Decode(t.Context(), []byte(file), limits.Limits{}, func(name string) *texture.Texture { return &texture.Texture{Name: name} })
}

func parts(t *testing.T, file string) []model.Part {
	t.Helper()
	m, err := decode(t, file)
	if err != nil {
		t.Fatal(err)
	}
	return m.Nodes[0].Parts
}

func TestFormsAgree(t *testing.T) {
	want := &mesh.Mesh{
		Indices:   []uint32{1, 2, 3, 1, 3, 0},
		Positions: []math32.Vector3{{Z: -2}, {X: 2, Y: 1, Z: -2}, {X: 4, Z: -2}, {X: 2, Y: 3, Z: -2}},
		Colors:    []math32.Color4{{R: 0.003, A: 1}, {G: 0.503, A: 1}, {B: 1, A: 1}, {A: 1}},
	}
	for name, file := range map[string]string{
		"text":                     dart,
		"capitals, CR and a mark":  "\ufeff" + strings.ReplaceAll(strings.ToUpper(dart), "\n", "\r"),
		"UTF-16":                   "\xff\xfe" + strings.Join(strings.Split(dart, ""), "\x00") + "\x00",
		"little-endian":            binaryDart(binary.LittleEndian, "binary_little_endian", "\n"),
		"big-endian, CRLF header":  binaryDart(binary.BigEndian, "binary_big_endian", "\r\n"),
		"little-endian, CR header": binaryDart(binary.LittleEndian, "binary_little_endian", "\r"),
	} {
		if diff := cmp.Diff(want, parts(t, file)[0].Mesh, cmpopts.IgnoreUnexported(mesh.Mesh{}), cmpopts.EquateApprox(0, 1e-3)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

const xyz = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
const corners = "end_header\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n"

func TestPointsEdgesAndStrips(t *testing.T) {
	for file, want := range map[string]mesh.Mesh{
		xyz + "element face 0\n" + strings.Replace(corners, "1 0 0", "nan nan nan", 1):                 {Topology: mesh.Points, Indices: []uint32{0, 1, 2}},
		xyz + "element edge 1\nproperty int vertex1\nproperty int vertex2\n" + corners + "3 1":         {Topology: mesh.Lines, Indices: []uint32{3, 1}},
		xyz + "element tristrips 1\nproperty list int int vertex_indices\n" + corners + "5 0 1 2 3 -1": {Indices: []uint32{0, 1, 2, 2, 1, 3}},
	} {
		if got := parts(t, file)[0].Mesh; got.Topology != want.Topology || !slices.Equal(got.Indices, want.Indices) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

const textured = xyz + `comment TextureFile my scan.png
comment TextureFile b.png
element face 2
property list uchar int vertex_index
property list uchar float texcoord
property int texnumber
` + corners + "3 0 1 2 6 0 0 1 0 0 0.75 0\n3 2 1 3 6 0 0 0 0 1 1 1\n"

func TestUVsAtCornersAndImages(t *testing.T) {
	got := parts(t, textured)
	if len(got) != 2 || got[0].Material.BaseColorMap.Texture.Name != "my scan.png" || got[1].Material.BaseColorMap.Texture.Name != "b.png" {
		t.Fatalf("got %+v", got)
	}
	if uvs := got[0].Mesh.UVs[0]; !slices.Equal(uvs, []math32.Vector2{{Y: 1}, {X: 1, Y: 1}, {Y: 0.25}}) {
		t.Errorf("got %v", uvs)
	}
}

func TestBadFiles(t *testing.T) {
	little := binaryDart(binary.LittleEndian, "binary_little_endian", "\n")
	for want, file := range map[string]string{
		`claims 150000000 of "vertex", but it can hold only 5`: strings.Replace(little, "vertex 4", "vertex 150000000", 1),
		`"face" 0: the file is cut short`:                      little[:len(little)-1],
		`line 21: "face" 0: uses vertex 9, but only 4 are`:     strings.Replace(dart, "1 2 3\n", "1 2 9\n", 1),
		`line 20: "camera" 0: "0,5" has a comma`:               strings.Replace(dart, "0.5", "0,5", 1),
		`line 10: "property shrt z" is not a line`:             strings.Replace(dart, "short", "shrt", 1),
		"line 22: there are more numbers than the header":      dart + "3 0 1 2\n",
		`no "end_header"`:                   dart[:100],
		"position 1 is not a finite number": strings.Replace(dart, "2 1 -2", "inf 1 -2", 1),
	} {
		if _, err := decode(t, file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := Decode(t.Context(), []byte(dart), limits.Limits{Elements: 3}, nil); !errors.Is(err, limits.ErrExceeded) {
		t.Errorf("past the limit, got %v", err)
	}
}

func TestBytesThatAreLeftOver(t *testing.T) {
	for extra, warnings := range map[string]int{"\n": 0, "\x01\x00": 1} {
		if m, err := decode(t, binaryDart(binary.LittleEndian, "binary_little_endian", "\n")+extra); err != nil || len(m.Warnings) != warnings {
			t.Errorf("after %q, got %+v, %v", extra, m, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, file := range []string{dart, textured, binaryDart(binary.BigEndian, "binary_big_endian", "\n"), xyz + "element tristrips 1\nproperty list int int vertex_indices\n" + corners + "4 0 1 2 3"} {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		m, err := decode(t, file)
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
