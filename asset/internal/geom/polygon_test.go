package geom

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// checkCover fails unless the triangles all face as the polygon does and add up to its area.
func checkCover(t *testing.T, polygon []math32.Vector3, area float64, normal math32.Vector3) {
	t.Helper()
	var cutter Triangulator
	triangles, sum := cutter.Triangulate(polygon), 0.0
	for c := range slices.Chunk(triangles, 3) {
		a := polygon[c[0]]
		sum += math.Abs(float64(polygon[c[1]].Sub(a).Cross(polygon[c[2]].Sub(a)).Dot(normal))) / 2
	}
	if len(triangles) != 3*(len(polygon)-2) || math.Abs(sum/area-1) > 1e-4 || cutter.GaveUp {
		t.Fatalf("%d corners gave %d triangles of area %v, want %v", len(polygon), len(triangles)/3, sum, area)
	}
}

// Concave polygons are cut by ear clipping, whichever way they face.
func TestTriangulateStars(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		normal := math32.Vec3(random.Float32()-0.5, random.Float32()-0.5, random.Float32()-0.5).Normalize()
		x, y := normal.Basis()
		radii := make([]float32, 4+random.IntN(200))
		for i := range radii {
			radii[i] = 0.05 + random.Float32()
		}
		var polygon []math32.Vector3
		area, step := 0.0, 2*math32.Pi/float32(len(radii))
		for i, r := range radii {
			polygon = append(polygon, x.Scale(r*math32.Cos(step*float32(i))).Add(y.Scale(r*math32.Sin(step*float32(i)))))
			area += float64(r*radii[(i+1)%len(radii)]*math32.Sin(step)) / 2
		}
		checkCover(t, polygon, area, normal)
	}
}

func TestTriangulateHolesAndStraightCorners(t *testing.T) {
	for area, corners := range map[float64][]float32{
		12: {0, 0, 4, 0, 4, 4, 0, 4, 0, 0, 1, 1, 1, 3, 3, 3, 3, 1, 1, 1},
		4:  {0, 0, 1, 0, 2, 0, 2, 1, 2, 2, 2, 2, 1, 2, 0, 2, 0, 1},
		7:  {0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3},
	} {
		var polygon []math32.Vector3
		for c := range slices.Chunk(corners, 2) {
			polygon = append(polygon, math32.Vec3(c[0], c[1], 0))
		}
		for range 2 {
			for start := range polygon {
				checkCover(t, slices.Concat(polygon[start:], polygon[:start]), area, math32.Vec3(0, 0, 1))
			}
			slices.Reverse(polygon)
		}
	}
}

func TestTriangulateGivesUpOnATangle(t *testing.T) {
	random, polygon := rand.New(rand.NewPCG(3, 4)), make([]math32.Vector3, 5000)
	for i := range polygon {
		polygon[i] = math32.Vec3(random.Float32(), random.Float32(), 0)
	}
	var cutter Triangulator
	if got := len(cutter.Triangulate(polygon)); got != 3*(len(polygon)-2) || !cutter.GaveUp {
		t.Errorf("%d indices; gave up: %v", got, cutter.GaveUp)
	}
}

func TestRepair(t *testing.T) {
	normals := []math32.Vector3{{X: 5}, {}, {Y: float32(math.NaN())}}
	m := &mesh.Mesh{Indices: []uint32{0, 1, 2}, Positions: []math32.Vector3{{}, {X: 1}, {Y: 1}}, Normals: normals, Tangents: make([]math32.Vector4, 3)}
	RepairNormals(m)
	RepairTangents(m)
	if !slices.Equal(m.Normals, []math32.Vector3{{X: 1}, {Z: 1}, {Z: 1}}) || normals[0].X != 5 {
		t.Errorf("got %v, and left %v", m.Normals, normals)
	}
	if tangent := m.Tangents[1]; !IsUnit(tangent.XYZ()) || tangent.Z != 0 || tangent.W != 1 {
		t.Errorf("got %v", tangent)
	}
}
