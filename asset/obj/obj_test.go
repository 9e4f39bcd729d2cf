package obj

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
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

// library is the Files of a folder with one library, "my lib.mtl", and some images.
type library string

func (l library) Library(name string) (string, []byte, error) {
	if name != "my lib.mtl" {
		return "", nil, fs.ErrNotExist
	}
	return name, []byte(l), nil
}

func (library) Texture(_, name string) (*texture.Texture, error) {
	if t := images[name]; t != nil {
		return t, nil
	}
	return nil, fs.ErrNotExist
}

func (library) Decode([]*texture.Texture) error { return nil }

var images = map[string]*texture.Texture{
	"red brick.png": {Name: "red brick.png", Format: texture.RGBA8SRGB, Width: 2, Height: 1, Levels: [][]byte{{200, 10, 10, 255, 90, 80, 10, 255}}},
	"normals.png":   {Name: "heights.png", Format: texture.RGBA8SRGB, Width: 2, Height: 1, Levels: [][]byte{{128, 128, 255, 255, 160, 128, 250, 255}}},
	"grey.png":      {Name: "normals.png", Format: texture.R8, Width: 2, Height: 1, Levels: [][]byte{{0, 255}}},
}

func decode(t testing.TB, file, materials string) *Document {
	t.Helper()
	d, err := Decode(t.Context(), []byte(file), DecodeOptions{Files: library(materials)})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func checkSame(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(mesh.Mesh{}, texture.Texture{}), cmpopts.EquateEmpty(), cmpopts.EquateApprox(0, 1e-5)); diff != "" {
		t.Error(diff)
	}
}

const square = `mtllib my lib.mtl
o café #2
v 0 0 0
v 2 0 0
v 2 2 0
v 0 2 0
vt 0 0
vt 1 0
vt 1 1
vt 0 1
vn 0 0 2
usemtl a
f 1/1/1 2/2/1 3/3/1 4/4/1
`

// A BOM, UTF-16, Latin-1 names, CR or CRLF, tabs, \ continuations and negative
// indices give the same result as the clean file.
func TestUntidyFiles(t *testing.T) {
	const materials = "newmtl a\nKd 1 0.5 0\n"
	want := decode(t, square, materials).Model
	checkSame(t, &mesh.Mesh{
		Indices: []uint32{0, 1, 2, 0, 2, 3}, Positions: []math32.Vector3{{}, {X: 2}, {X: 2, Y: 2}, {Y: 2}},
		Normals: slices.Repeat([]math32.Vector3{{Z: 1}}, 4), UVs: [][]math32.Vector2{{{Y: 1}, {X: 1, Y: 1}, {X: 1}, {}}},
	}, want.Meshes()[0])
	checkSame(t, "café #2", want.Nodes[0].Name)
	replace := func(oldNew ...string) func(string) string { return strings.NewReplacer(oldNew...).Replace }
	for name, change := range map[string]func(string) string{
		"mark": func(s string) string { return "\ufeff" + s },
		"UTF-16": func(s string) string {
			return "\xfe\xff\x00" + strings.ReplaceAll(strings.Join(strings.Split(s, ""), "\x00"), "é", "\xe9")
		},
		"Latin-1": replace("é", "\xe9"), "CR": replace("\n", "\r"), "CRLF": replace("\n", " \r\n"),
		"tabs":            replace("v ", "\tv\t", "Kd ", "\tKd\t\t", "1 2/", "1\t2/"),
		"continuation":    replace(" 3/3", " \\\r\n3/3", "0.5", "\\\n0.5", "o c", "# C:\\models\\\no c"),
		"negative":        replace("1/1/1 2/2/1", "-4/-4/-1 -3/-3/-1"),
		"capitals":        replace("v ", "V ", "vt", "VT", "Kd", "KD", "usemtl a", "UseMtl a", "newmtl a", "newmtl A"),
		"comments":        replace("2 0 0", "2 0 0 1.0 # one", "4/4/1", "4/4/1 #5"),
		"no-break spaces": replace("v 2 0 0", "v\u00a02\u00a00 0", "Kd ", "\u00a0\u00a0Kd\u00a0"),
		"joined files":    replace("vn ", "\ufeffvn ", "o c", "\ufeff# two\no c"),
		"quotes":          replace("my lib.mtl", `"my lib.mtl"`),
	} {
		t.Run(name, func(t *testing.T) { checkSame(t, want, decode(t, change(square), change(materials)).Model) })
	}
}

// Vertex colours are sRGB, from 0 to 1 or to 255, and may be on only some vertices.
func TestVertexColours(t *testing.T) {
	for _, color := range []string{"1 0.7372549 0", "255 188 0"} {
		m := decode(t, "v 0 0 0\nv 1 0 0 "+color+"\nv 0 1 0\nf 1 2 3", "").Model.Meshes()[0]
		checkSame(t, []math32.Color4{{R: 1, G: 1, B: 1, A: 1}, {R: 1, G: 0.5028865, A: 1}, {R: 1, G: 1, B: 1, A: 1}}, m.Colors)
	}
}

// With no normals in the file, they are made by smoothing group.
func TestSmoothingGroups(t *testing.T) {
	const roof = "v 0 1 0\nv 0 1 1\nv -1 0 0\nv 1 0 0\n%s\nf 1 3 2\n%s\nf 1 2 4\n"
	left, right, up := math32.Vec3(-1, 1, 0).Normalize(), math32.Vec3(1, 1, 0).Normalize(), math32.Vec3(0, 1, 0)
	for groups, want := range map[[2]string][]math32.Vector3{
		{"s 1", "s 1"}:     {up, left, up, right},
		{"s on", "g b"}:    {up, left, up, up, up, right},
		{"s 1", "s 2"}:     {left, left, left, right, right, right},
		{"s 1", "s off"}:   {left, left, left, right, right, right},
		{"s off", "s off"}: nil,
	} {
		var got []math32.Vector3
		for _, m := range decode(t, fmt.Sprintf(roof, groups[0], groups[1]), "").Model.Meshes() {
			got = append(got, m.Normals...)
		}
		checkSame(t, want, got)
	}
}

func TestLinesPointsAndCrowdedVertices(t *testing.T) {
	meshes := decode(t, "l 1 2 3\nv 0 0 0\nv 1 0 0\nv 0 1 0\np 3\nf 1/1/1 2/2/2 3/3/3", "").Model.Meshes()
	checkSame(t, [][]uint32{{0, 1, 1, 2}, {0}, {0, 1, 2}}, [][]uint32{meshes[0].Indices, meshes[1].Indices, meshes[2].Indices})
	checkSame(t, mesh.Points, decode(t, "v 0 0 0", "").Model.Meshes()[0].Topology)
	crowd := "v 0 0 0\n" + strings.Repeat("vt 0 0\n", 20)
	for i := range 40 {
		crowd += fmt.Sprintf("p 1/%d\n", 1+i%20)
	}
	indices := decode(t, crowd, "").Model.Meshes()[0].Indices
	checkSame(t, indices[:20], indices[20:])
}

// Decimal commas, like other faults, get an error that names them and their line.
func TestBadFiles(t *testing.T) {
	for want, file := range map[string]string{
		`line 4: "2,5" has a comma: numbers need a decimal point`: strings.Replace(square, "v 2 0", "v 2,5 0", 1),
		"line 13: face uses vertex 900, but only 4 are defined":   strings.Replace(square, "4/4", "900/4", 1),
		"line 13: face uses uv 5, but only 4 are defined":         strings.Replace(square, "4/4", "4/5", 1),
		"counts back 5 vertices, but only 4":                      strings.Replace(square, "4/4", "-5/4", 1),
		"count from 1":                                            strings.Replace(square, "4/4", "0/4", 1),
		"is not of the form":                                      strings.Replace(square, "4/4", "4.0/4", 1),
		"line 3: a vertex needs three numbers, but has 2":         strings.Replace(square, "v 0 0 0", "v 0 0", 1),
		`"nan" is not a finite number`:                            strings.Replace(square, "v 0 0 0", "v 0 0 nan", 1),
		"a plain space must follow":                               strings.Replace(square, "v 0 0 0", "v0 0 0", 1),
		`my lib.mtl:2: "0,5" has a comma`:                         square,
		"there are no vertices":                                   "<html>",
	} {
		if _, err := Decode(t.Context(), []byte(file), DecodeOptions{Files: library("newmtl a\nd 0,5")}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := Decode(t.Context(), []byte(square), DecodeOptions{Limits: limits.Limits{Elements: 3}}); !errors.Is(err, limits.ErrExceeded) {
		t.Errorf("past the limit, got %v", err)
	}
}

func TestBadLibraries(t *testing.T) {
	for library, want := range map[library]string{"Kd=1 0 0": "a space must come between", "d0.5": "a space must come between", "Kd 1 0": "one number or three"} {
		if _, err := Decode(t.Context(), []byte(square), DecodeOptions{Files: "newmtl a\n" + library}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", library, err, want)
		}
	}
}

func TestCommentAfterAMaterialsName(t *testing.T) {
	checkSame(t, math32.RGBA(1, 0, 0, 1), decode(t, square, "newmtl a # the roof\nKd 1 0 0").Model.Materials()[0].BaseColor)
}

func material(t *testing.T, statements string) *model.Material {
	t.Helper()
	return decode(t, square, "newmtl a\n"+statements).Model.Materials()[0]
}

// Where d and Tr disagree, d wins. A map_Kd with no Kd, or a black one, shows.
func TestOpacityAndColour(t *testing.T) {
	for statements, want := range map[string]math32.Color4{
		"Kd 1 0 0\nd 0.25\nTr 0.25":      {R: 1, A: 0.25},
		"Kd 1 0 0\nTr 0.25":              {R: 1, A: 0.75},
		"Kd 1\nTr 1":                     {R: 1, G: 1, B: 1, A: 1},
		"map_Kd red brick.png":           {R: 1, G: 1, B: 1, A: 1},
		"Kd 0 0 0\nmap_Kd red brick.png": {R: 1, G: 1, B: 1, A: 1},
		"Kd 0 0 0":                       {A: 1},
	} {
		m := material(t, statements)
		checkSame(t, want, m.BaseColor)
		checkSame(t, want.A < 1, m.Alpha == model.Blend)
	}
}

// map_Bump holds heights or normals, told by the pixels and not the name, and takes options.
func TestBumpAndOptions(t *testing.T) {
	m := material(t, "map_Bump -bm 0.5 normals.png")
	if m.NormalMap == nil || m.NormalScale != 0.5 || m.Relief != nil {
		t.Errorf("normals gave %+v", m)
	}
	m = material(t, "map_Bump -s 2 2 -clamp on -blendu off -o 0.25 0.5 0 grey.png -bm 3\nmap_Kd -s 4 red brick.png")
	checkSame(t, &model.Relief{Mode: model.ReliefBump, Depth: 0.03, HeightMap: &model.Map{
		Texture: images["grey.png"], Sampler: texture.Sampler{WrapU: texture.Clamp, WrapV: texture.Clamp},
		Transform: model.UVTransform{Offset: math32.Vec2(0.25, -1.5), Scale: math32.Vec2(2, 2)},
	}}, m.Relief)
	checkSame(t, math32.Vec2(4, 1), m.BaseColorMap.Transform.Scale)
	checkSame(t, float32(0.2), material(t, "disp -mm 0 0.2 grey.png").Relief.Depth)
}

func TestSeparateImagesArePacked(t *testing.T) {
	m := material(t, "map_Kd red brick.png\nmap_d grey.png\nmap_Pr grey.png\nPm 0.5\nPr 0")
	checkSame(t, []byte{200, 10, 10, 0, 90, 80, 10, 255}, m.BaseColorMap.Texture.Levels[0])
	checkSame(t, []byte{255, 0, 255, 255, 255, 255, 255, 255}, m.MetallicRoughnessMap.Texture.Levels[0])
	if m.Alpha != model.Mask || m.Roughness != 1 || m.Metallic != 0.5 {
		t.Errorf("got %+v", m)
	}
}

func encode(t testing.TB, d *Document) *Output {
	t.Helper()
	output, err := d.Encode(t.Context(), "my lib.obj", EncodeOptions{Image: func(t *texture.Texture) ([]byte, string, error) { return []byte(t.Name), ".png", nil }})
	if err != nil {
		t.Fatal(err)
	}
	return output
}

func TestPositionsAndUVsComeBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	number := func(i int) float32 { return float32(random.NormFloat64() * math.Pow(10, float64(i%80-45))) }
	m := &mesh.Mesh{UVs: [][]math32.Vector2{nil}}
	for i := range 9000 {
		m.Indices = append(m.Indices, uint32(i))
		m.Positions = append(m.Positions, math32.Vec3(number(i), number(i), float32(i)))
		m.UVs[0] = append(m.UVs[0], math32.Vec2(number(i), []float32{number(i), random.Float32(), 1}[i%3]))
	}
	got := decode(t, string(encode(t, &Document{Model: model.New(m, nil)}).Files["my lib.obj"]), "").Model.Meshes()[0]
	for i := range m.Positions {
		if got.Positions[i] != m.Positions[i] || got.UVs[0][i] != m.UVs[0][i] {
			t.Fatalf("%v %v came back as %v %v", m.Positions[i], m.UVs[0][i], got.Positions[i], got.UVs[0][i])
		}
	}
}

func TestEncode(t *testing.T) {
	d := decode(t, square, "newmtl a\nKa 1 1 1\nKd 1 0.5 0\nKs 0.25\nNs 30\nd 0.5\nbump -bm 2 -s 2 2 grey.png")
	node := &d.Model.Nodes[0]
	node.Name, node.Transform.Scale.X, node.Camera = "a\nv 1 1 1\\", -1, &model.Camera{}
	output := encode(t, d)
	checkSame(t, "mtllib my lib.mtl\no a v 1 1 1_\nusemtl a\nv 0 0 0\nv -2 0 0\nv -2 2 0\nv 0 2 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nvn 0 0 1\n"+
		"f 3/3/1 2/2/1 1/1/1\nf 4/4/1 3/3/1 1/1/1\n", strings.ReplaceAll(string(output.Files["my lib.obj"]), "-0 ", "0 "))
	checkSame(t, "newmtl a\nKd 1 0.5 0\nd 0.5\nKa 1 1 1\nKs 0.25 0.25 0.25\nNs 30\nbump -bm 2 -o 0 0 0 -s 2 2 1 my_lib-0.png\n\n", string(output.Files["my lib.mtl"]))
	checkSame(t, []string{"a node's Camera"}, output.Lost)
}

// FuzzDecode also writes whatever it can read, and reads that again.
func FuzzDecode(f *testing.F) {
	f.Add(square, "newmtl a\nKd 1 1 1\nmap_Kd -s 1 2 -o 1 red brick.png\nmap_d -imfchan m grey.png\nbump -bm 2 grey.png\nmap_Pr normals.png\ndisp -mm 0 1 grey.png\nPc 1\nNs 4")
	f.Add("v 0 0 0 1 1 1\nv 1 0 0\nv 1 1 \\\n0\nv .5 .1 0\ns 1\ng x\nf -1 1 2 3\nl 1 2\np 3", "")
	f.Fuzz(func(t *testing.T, file, materials string) {
		d, err := Decode(t.Context(), []byte(file), DecodeOptions{Files: library(materials)})
		if err != nil || len(d.Model.Nodes) == 0 {
			return
		}
		output := encode(t, d)
		back := decode(t, string(output.Files["my lib.obj"]), string(output.Files["my lib.mtl"]))
		checkSame(t, d.Model.Bounds(), back.Model.Bounds())
	})
}
