package mesh

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/math32"
)

// peerTangents returns what npm's mikktspace gives each corner of m, with glTF's sign.
func peerTangents(t *testing.T, m *Mesh) []math32.Vector4 {
	t.Helper()
	module := filepath.Join(cmp.Or(os.Getenv("PEERS"), filepath.Join(os.TempDir(), "relief-peers")), "node_modules", "mikktspace")
	if _, err := os.Stat(module); err != nil {
		t.Skipf("needs %s", module)
	}
	const script = `
		const all = new Float32Array(new Uint8Array(require("fs").readFileSync(0)).buffer), n = all.length / 8;
		const out = require(process.argv[1]).generateTangents(all.slice(0, 3*n), all.slice(3*n, 6*n), all.slice(6*n));
		process.stdout.write(Buffer.from(out.buffer));`
	var input bytes.Buffer
	m = unwelded(m)
	for _, attribute := range []any{m.Positions, m.Normals, m.UVs[0]} {
		if err := binary.Write(&input, binary.LittleEndian, attribute); err != nil {
			t.Fatal(err)
		}
	}
	node := exec.Command("node", "-e", script, module)
	node.Stdin, node.Stderr = &input, os.Stderr
	output, err := node.Output()
	if err != nil {
		t.Fatal(err)
	}
	tangents := make([]math32.Vector4, len(m.Indices))
	if _, err := binary.Decode(output, binary.LittleEndian, tangents); err != nil {
		t.Fatal(err)
	}
	for i := range tangents {
		tangents[i].W *= -1
	}
	return tangents
}

func TestTangentsAgreeWithMikkTSpace(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	withUVs := func(m *Mesh, change func(uv math32.Vector2) math32.Vector2) *Mesh {
		for v, uv := range m.UVs[0] {
			m.UVs[0][v] = change(uv)
		}
		return m
	}
	jitter := func(uv math32.Vector2) math32.Vector2 {
		return uv.Add(math32.Vec2(random.Float32(), random.Float32()).Scale(0.1))
	}
	collapsed := Torus{}.Mesh()
	for i := 0; i < len(collapsed.Indices); i += 3 * 97 {
		collapsed.Indices[i] = collapsed.Indices[i+1]
	}
	flattened := Torus{}.Mesh()
	for v := 100; v < len(flattened.Positions)-100; v += 23 {
		flattened.UVs[0][v] = flattened.UVs[0][v+1]
	}
	meshes := map[string]*Mesh{
		"mirrored":     withUVs(Sphere{}.Mesh(), func(uv math32.Vector2) math32.Vector2 { return math32.Vec2(math32.Abs(uv.X-0.5), uv.Y) }),
		"folded uvs":   shuffled(withUVs(Torus{}.Mesh(), jitter)),
		"unwelded":     unwelded(shuffled(CubeSphere{}.Mesh())),
		"no area":      collapsed,
		"no uv area":   shuffled(flattened),
		"creased cube": edited(t)(WithNormals(Cube{Segments: 2, Net: true}.Mesh(), math32.Pi)),
	}
	for name, s := range closedShapes {
		meshes[name] = s.Mesh()
	}
	for name, m := range meshes {
		t.Run(name, func(t *testing.T) {
			got := edited(t)(WithTangents(m, 0))
			for corner, want := range peerTangents(t, m) {
				tangent := got.Tangents[got.Indices[corner]]
				// The peer leaves +X, even off the surface, at a corner with no uv area that no fan reaches.
				if name == "no uv area" && want == math32.Vec4(1, 0, 0, 1) {
					continue
				}
				if tangent.W != want.W || tangent.XYZ().Distance(want.XYZ()) > 1e-3 {
					t.Fatalf("corner %d has %v, want %v", corner, tangent, want)
				}
			}
		})
	}
}

// Generated tangents flip Y: the bitangent must point up in the image, mirrored or not.
func TestBitangentPointsUpInTheImage(t *testing.T) {
	for _, scale := range []math32.Vector2{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}} {
		m := &Mesh{Indices: []uint32{0, 1, 2}, Positions: []math32.Vector3{{}, {X: 1}, {Y: 1}}}
		m.UVs = [][]math32.Vector2{make([]math32.Vector2, 3), {{Y: scale.Y}, scale, {}}}
		m = edited(t)(WithTangents(m, 1))
		tangent := m.Tangents[0]
		near(t, "tangent", tangent.XYZ(), math32.Vec3(scale.X, 0, 0), 1e-6)
		near(t, "bitangent", m.Normals[0].Cross(tangent.XYZ()).Scale(tangent.W), math32.Vec3(0, scale.Y, 0), 1e-6)
	}
}

func TestTangentsAreUsableWhereUVsSayNothing(t *testing.T) {
	m := Cube{}.Mesh()
	clear(m.UVs[0])
	m = edited(t)(WithTangents(m, 0))
	for v, tangent := range m.Tangents {
		if tangent.XYZ().Length() != 1 || tangent.XYZ().Dot(m.Normals[v]) != 0 || tangent.W != 1 {
			t.Fatalf("tangent %v at normal %v", tangent, m.Normals[v])
		}
	}
}

func TestTangentsKeepVertexNumbersWhenNothingSplits(t *testing.T) {
	m := Torus{}.Mesh()
	out, source, err := WithTangents(m, 0)
	if err != nil || !slices.Equal(source, identity(len(m.Positions))) || !slices.Equal(out.Indices, m.Indices) {
		t.Errorf("vertices were renumbered, or %v", err)
	}
	if _, _, err := WithTangents(m, 1); err == nil || !strings.Contains(err.Error(), "uv set 1") {
		t.Errorf("a missing uv set gives %v", err)
	}
}

func BenchmarkTangents(b *testing.B) {
	m := Torus{Segments: 1000, Sides: 500}.Mesh()
	for b.Loop() {
		edited(b)(WithTangents(m, 0))
	}
}
