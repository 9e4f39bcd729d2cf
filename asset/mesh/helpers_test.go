package mesh

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relief/relief/math32"
)

// edited checks the results of an edit, and returns its mesh.
func edited(t testing.TB) func(*Mesh, []uint32, error) *Mesh {
	return func(m *Mesh, source []uint32, err error) *Mesh {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
		if len(source) != len(m.Positions) {
			t.Fatalf("the vertex map has %d entries for %d vertices", len(source), len(m.Positions))
		}
		return m
	}
}

func near(t testing.TB, what string, got, want math32.Vector3, tolerance float32) {
	t.Helper()
	if !(got.Distance(want) <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func (m *Mesh) triangle(i int) (a, b, c math32.Vector3) {
	return m.Positions[m.Indices[3*i]], m.Positions[m.Indices[3*i+1]], m.Positions[m.Indices[3*i+2]]
}

// openEdges counts the edges, by exact position, that are not run equally often each way.
func openEdges(m *Mesh) (open int) {
	balance := map[[2]math32.Vector3]int{}
	for i := range len(m.Indices) / 3 {
		a, b, c := m.triangle(i)
		for _, e := range [][2]math32.Vector3{{a, b}, {b, c}, {c, a}} {
			balance[e]++
			balance[[2]math32.Vector3{e[1], e[0]}]--
		}
	}
	for _, n := range balance {
		open += max(n, 0)
	}
	return open
}

func areaAndVolume(m *Mesh) (area, volume float64) {
	for i := range len(m.Indices) / 3 {
		a, b, c := m.triangle(i)
		area += float64(b.Sub(a).Cross(c.Sub(a)).Length()) / 2
		volume += float64(a.Dot(b.Cross(c))) / 6
	}
	return area, volume
}

// unwelded gives each corner a vertex of its own.
func unwelded(m *Mesh) *Mesh { return Remap(m, m.Indices, identity(len(m.Indices))) }

// shuffled puts m's triangles and vertices in a random order.
func shuffled(m *Mesh) *Mesh {
	random := rand.New(rand.NewPCG(1, 2))
	source, renamed := make([]uint32, len(m.Positions)), make([]uint32, len(m.Positions))
	for i, old := range random.Perm(len(source)) {
		source[i], renamed[old] = uint32(old), uint32(i)
	}
	var indices []uint32
	for _, i := range random.Perm(len(m.Indices) / 3) {
		indices = append(indices, gather(renamed, m.Indices[3*i:][:3])...)
	}
	return Remap(m, source, indices)
}

// triangleList describes m's triangles in a way that no reordering changes.
func triangleList(m *Mesh) (list []string) {
	for i := range len(m.Indices) / 3 {
		a, b, c := m.triangle(i)
		zero := math32.Vector3{} // Adding it turns -0 into 0.
		list = append(list, fmt.Sprint(a.Add(zero), b.Add(zero), c.Add(zero)))
	}
	slices.Sort(list)
	return list
}

// dressed gives m every other attribute, each a linear function of position.
func dressed(m *Mesh) *Mesh {
	m = m.Clone()
	var uvs []math32.Vector2
	var influences []Influence
	target := Target{Name: "grow"}
	for _, p := range m.Positions {
		uvs = append(uvs, math32.Vec2(p.Z, p.X))
		m.Colors = append(m.Colors, math32.RGBA(p.X+0.5, p.Y+0.5, p.Z+0.5, 1))
		influences = append(influences, Influence{[4]uint16{3, 7}, [4]float32{0.5 + p.Y/2, 0.5 - p.Y/2}})
		target.Positions = append(target.Positions, p.Scale(0.25))
	}
	m.UVs, m.Influences, m.Targets = append(m.UVs, uvs), [][]Influence{influences}, []Target{target}
	return m
}
