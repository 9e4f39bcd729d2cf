package mesh

import (
	"reflect"
	"slices"
	"testing"

	"github.com/relief/relief/math32"
)

var edits = map[string]func(*Mesh) (*Mesh, []uint32, error){
	"weld":     func(m *Mesh) (*Mesh, []uint32, error) { return Weld(m, WeldOptions{Distance: 1e-4}) },
	"flat":     func(m *Mesh) (*Mesh, []uint32, error) { return WithNormals(m, 0) },
	"smooth":   func(m *Mesh) (*Mesh, []uint32, error) { return WithNormals(m, 1) },
	"tangents": func(m *Mesh) (*Mesh, []uint32, error) { return WithTangents(m, 1) },
	"reorder":  Reorder,
	"uvs": func(m *Mesh) (*Mesh, []uint32, error) {
		corners := make([]math32.Vector2, len(m.Indices))
		for i := range corners {
			corners[i].X = float32(i % 3)
		}
		return WithUVs(m, len(m.UVs), corners)
	},
}

func TestEditsKeepTheirInputAndCarryEverything(t *testing.T) {
	for name, edit := range edits {
		t.Run(name, func(t *testing.T) {
			m := shuffled(dressed(Sphere{Segments: 12}.Mesh()))
			m.Normals = nil
			before := m.Clone()
			out, source, err := edit(m)
			edited(t)(out, source, err)
			if !slices.Equal(triangleList(out), triangleList(m)) {
				t.Error("the triangles changed")
			}
			for v, old := range source {
				if out.Positions[v] != m.Positions[old] || out.Colors[v] != m.Colors[old] || out.UVs[1][v] != m.UVs[1][old] ||
					out.Influences[0][v] != m.Influences[0][old] || out.Targets[0].Positions[v] != m.Targets[0].Positions[old] {
					t.Fatalf("vertex %d is no copy of vertex %d", v, old)
				}
			}
			clear(out.Indices)
			clear(out.Positions)
			clear(out.UVs[0])
			if !reflect.DeepEqual(m, before) {
				t.Error("the input changed, or shares memory with the result")
			}
		})
	}
}

func TestEditsTakeEmptyMeshesAndRefuseBrokenOnes(t *testing.T) {
	for name, edit := range edits {
		edited(t)(edit(&Mesh{UVs: make([][]math32.Vector2, 2)}))
		broken := dressed(Cube{}.Mesh())
		broken.Indices[5] = 24
		if _, _, err := edit(broken); err == nil {
			t.Errorf("%s takes an index out of range", name)
		}
	}
}

func TestWithUVsSplitsOnlyWhereCornersDisagree(t *testing.T) {
	m := Plane{}.Mesh()
	corners := gather(m.UVs[0], m.Indices)
	corners[3].X = 9
	out := edited(t)(WithUVs(m, 0, corners))
	if len(out.Positions) != 5 || !slices.Equal(gather(out.UVs[0], out.Indices), corners) {
		t.Errorf("got uvs %v by %v", out.UVs[0], out.Indices)
	}
	if _, _, err := WithUVs(m, 2, corners); err == nil {
		t.Error("a gap in the uv sets was allowed")
	}
}

func TestWeld(t *testing.T) {
	bare := func(m *Mesh) *Mesh { return &Mesh{Indices: m.Indices, Positions: m.Positions} }
	shaken := unwelded(Cube{}.Mesh())
	for v := range shaken.Positions {
		shaken.Positions[v].X += float32(v-18) * 1e-5
	}
	morphed := bare(unwelded(Cube{}.Mesh()))
	morphed.Targets = []Target{{Positions: unwelded(Cube{}.Mesh()).Normals}}
	for name, c := range map[string]struct {
		mesh     *Mesh
		options  WeldOptions
		vertices int
	}{
		"hard edges stay":     {unwelded(Cube{}.Mesh()), WeldOptions{}, 24},
		"positions alone":     {bare(Cube{}.Mesh()), WeldOptions{}, 8},
		"near":                {bare(shaken), WeldOptions{Distance: 1e-3}, 8},
		"near, at hard edges": {shaken, WeldOptions{Distance: 1e-3}, 24},
		"a tiny distance":     {bare(Cube{}.Mesh()), WeldOptions{Distance: 1e-40}, 8},
		"morphs differ":       {morphed, WeldOptions{}, 24},
		"other data differs":  {bare(Cube{}.Mesh()), WeldOptions{Same: func(a, b uint32) bool { return a/4 == b/4 }}, 24},
	} {
		out := edited(t)(Weld(c.mesh, c.options))
		if len(out.Positions) != c.vertices || len(out.Indices) != 36 || openEdges(out) != 0 {
			t.Errorf("%s: %d vertices, want %d; %d indices; %d open edges", name, len(out.Positions), c.vertices, len(out.Indices), openEdges(out))
		}
	}
	if out := edited(t)(Weld(bare(shaken), WeldOptions{Distance: 5e-6})); len(out.Positions) != 36 {
		t.Errorf("%d vertices are left of 36 that are too far apart", len(out.Positions))
	}
	if out := edited(t)(Weld(shaken, WeldOptions{Distance: 2})); len(out.Indices) != 0 {
		t.Errorf("%d indices are left of a cube welded into a point", len(out.Indices))
	}
}

func TestNormalsFollowTheCreaseAngle(t *testing.T) {
	cylinder := Cylinder{Segments: 12}.Mesh()
	for _, scale := range []float32{1e-25, 1, 1e25} {
		m := unwelded(cylinder)
		for v, p := range m.Positions {
			m.Positions[v] = p.Scale(scale)
		}
		// The side turns by 30° at each edge, the uv seam included, and the rims by 90°.
		creased, flat := edited(t)(WithNormals(m, math32.Radians(31))), edited(t)(WithNormals(m, math32.Radians(29)))
		for corner, v := range cylinder.Indices {
			a, b, c := cylinder.triangle(corner / 3)
			near(t, "creased normal", creased.Normals[creased.Indices[corner]], cylinder.Normals[v], 1e-5)
			near(t, "flat normal", flat.Normals[flat.Indices[corner]], b.Sub(a).Cross(c.Sub(a)).Normalize(), 1e-5)
		}
	}
	round := edited(t)(WithNormals(Cube{}.Mesh(), math32.Pi))
	for v, p := range round.Positions {
		near(t, "smooth normal", round.Normals[v], p.Normalize(), 1e-6)
		near(t, "tangent", round.Tangents[v].XYZ(), flatten(round.Normals[v], round.Tangents[v].XYZ()).Normalize(), 1e-6)
	}
	if flat := edited(t)(WithNormals(Plane{Columns: 3}.Mesh(), 0)); len(flat.Positions) != 16 {
		t.Errorf("a flat sheet was split into %d vertices", len(flat.Positions))
	}
}

// Double-sided meshes and zero-area faces: neither may spoil the normals around it.
func TestNormalsOfAwkwardFaces(t *testing.T) {
	m := CubeSphere{Segments: 8}.Mesh()
	front, back := len(m.Indices), slices.Clone(m.Indices)
	slices.Reverse(back)
	m.Indices = append(append(m.Indices, back...), 0, 0, 1)
	out := edited(t)(WithNormals(m, math32.Pi))
	for corner, v := range out.Indices[:2*front] {
		near(t, "normal", out.Normals[v], out.Positions[v].Normalize().Scale(float32(1-2*(corner/front))), 0.03)
	}
	if v := out.Indices[2*front]; math32.Abs(out.Normals[v].Dot(out.Positions[v].Normalize())) < 0.99 {
		t.Errorf("a face with no area has normal %v", out.Normals[v])
	}
}

func TestMorphTargetsGetNormals(t *testing.T) {
	m := Plane{}.Mesh()
	m.Targets = make([]Target, 1)
	for _, p := range m.Positions {
		m.Targets[0].Positions = append(m.Targets[0].Positions, math32.Vec3(0, p.X, 0))
	}
	m = edited(t)(WithNormals(m, 0))
	for v, normal := range m.Normals {
		near(t, "morphed normal", normal.Add(m.Targets[0].Normals[v]), math32.Vec3(-1, 1, 0).Normalize(), 1e-6)
	}
}

func TestReorderSuitsTheCaches(t *testing.T) {
	m := shuffled(Torus{Segments: 200, Sides: 100}.Mesh())
	before, _ := MeasureOrder(m)
	after, _ := MeasureOrder(edited(t)(Reorder(m)))
	t.Logf("from %+v to %+v", before, after)
	if before.ACMR < 2.9 || before.Overfetch < 10 || after.ACMR > 0.65 || after.ATVR > 1.3 || after.Overfetch > 1.5 {
		t.Errorf("from %+v to %+v", before, after)
	}
	// A quad shades each of its four vertices once, for two triangles.
	if got, _ := MeasureOrder(Plane{}.Mesh()); got != (OrderCost{ACMR: 2, ATVR: 1, Overfetch: 1}) {
		t.Errorf("a quad has %+v", got)
	}
}
