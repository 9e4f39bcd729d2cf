package mesh

import (
	"math"
	"strings"
	"testing"

	"github.com/relief/relief/math32"
)

type shape interface {
	Mesh() *Mesh
	Validate() error
}

var closedShapes = map[string]shape{
	"cube": Cube{}, "net": Cube{Segments: 3, Net: true}, "cylinder": Cylinder{Segments: 21, Rings: 3},
	"sphere": Sphere{Segments: 25}, "cube sphere": CubeSphere{Segments: 7}, "torus": Torus{Segments: 30, Sides: 17},
}

func TestShapesHaveTheirAreaAndVolume(t *testing.T) {
	const pi = math.Pi
	for _, c := range []struct {
		shape        shape
		area, volume float64
	}{
		{Plane{Width: 2, Depth: 3, Columns: 4, Rows: 5}, 6, 0},
		{Plane{Width: 2}, 4, 0},
		{Cube{}, 6, 1},
		{Cube{Size: math32.Vec3(1, 2, 3), Segments: 3}, 22, 6},
		{Sphere{Radius: 2}, 16 * pi, 32 * pi / 3},
		{CubeSphere{Radius: 2}, 16 * pi, 32 * pi / 3},
		{Cylinder{Radius: 2, Height: 3}, 20 * pi, 12 * pi},
		{Cylinder{Radius: 2, Height: 3, Open: true}, 12 * pi, 8 * pi},
		{Torus{Radius: 3, Tube: 1}, 12 * pi * pi, 6 * pi * pi},
	} {
		area, volume := areaAndVolume(c.shape.Mesh())
		if math.Abs(area-c.area) > c.area/100 || math.Abs(volume-c.volume) > c.volume/100 {
			t.Errorf("%#v has area %v and volume %v, want %v and %v", c.shape, area, volume, c.area, c.volume)
		}
	}
}

func TestShapesAreClosedAndAgreeWithTheirTriangles(t *testing.T) {
	for name, s := range closedShapes {
		t.Run(name, func(t *testing.T) {
			m := s.Mesh()
			if err := m.Validate(); err != nil {
				t.Fatal(err)
			}
			if open := openEdges(m); open != 0 {
				t.Errorf("%d open edges", open)
			}
			for corner, v := range m.Indices {
				a, b, c := m.triangle(corner / 3)
				near(t, "normal", m.Normals[v], b.Sub(a).Cross(c.Sub(a)).Normalize(), 0.3)
				if uv := m.UVs[0][v]; min(uv.X, uv.Y) < 0 || max(uv.X, uv.Y) > 1 {
					t.Fatalf("uv %v is outside the image", uv)
				}
			}
			flat := m.Clone()
			flat.Normals = nil
			derived := edited(t)(WithTangents(flat, 0))
			for corner, v := range m.Indices {
				got, want := m.Tangents[v], derived.Tangents[derived.Indices[corner]]
				near(t, "tangent", got.XYZ(), want.XYZ(), 0.3)
				if got.W != 1 || want.W != 1 || math32.Abs(got.XYZ().Dot(m.Normals[v])) > 1e-5 {
					t.Fatalf("tangent %v, and %v from the uvs, at normal %v", got, want, m.Normals[v])
				}
			}
		})
	}
}

func TestImagesStandUprightAndFaceTheFront(t *testing.T) {
	for _, s := range []shape{Sphere{}, Cylinder{Rings: 2, Open: true}, Torus{}} {
		m, found := s.Mesh(), false
		for v, uv := range m.UVs[0] {
			if uv == math32.Vec2(0.5, 0.5) {
				found = true
				near(t, "middle", m.Positions[v], math32.Vec3(0, 0, 0.5), 1e-6)
				near(t, "tangent", m.Tangents[v].XYZ(), math32.Vec3(1, 0, 0), 1e-6)
			}
		}
		if !found {
			t.Errorf("%T has no vertex in the middle of its image", s)
		}
	}
}

// W5: the cube's surface lands on the unit sphere.
func TestCubeSphereIsRound(t *testing.T) {
	for _, p := range (CubeSphere{Radius: 1, Segments: 9}).Mesh().Positions {
		if math32.Abs(p.Length()-1) > 1e-6 {
			t.Fatalf("%v is %v from the centre", p, p.Length())
		}
	}
	near(t, "an edge's middle", cubeToSphere(math32.Vec3(1, 1, 0)), math32.Vec3(math.Sqrt2/2, math.Sqrt2/2, 0), 1e-6)
	near(t, "half way there", cubeToSphere(math32.Vec3(1, 0.5, 0)), math32.Vec3(0.9354143, 0.3535534, 0), 1e-6)
}

// A cross of six squares has 14 corners; faces that were turned wrongly would have more.
func TestNetFoldsIntoTheCube(t *testing.T) {
	m := Cube{Net: true}.Mesh()
	at := map[math32.Vector2]math32.Vector3{}
	for v, uv := range m.UVs[0] {
		if p, ok := at[uv]; ok && p != m.Positions[v] {
			t.Errorf("uv %v is at both %v and %v", uv, p, m.Positions[v])
		}
		at[uv] = m.Positions[v]
	}
	if len(at) != 14 {
		t.Errorf("the net has %d corners, want 14", len(at))
	}
}

func TestImpossibleShapesAreNamed(t *testing.T) {
	for want, s := range map[string]shape{
		"plane's depth": Plane{Depth: -1}, "plane's columns": Plane{Columns: 1 << 30},
		"cube's height": Cube{Size: math32.Vec3(1, float32(math.NaN()), 1)}, "sphere's segments": Sphere{Segments: 2},
		"cube sphere's radius": CubeSphere{Radius: float32(math.Inf(1))}, "cylinder's rings": Cylinder{Rings: -1},
		"torus's tube": Torus{Radius: 1, Tube: 2},
	} {
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%#v: got %v, want an error about the %s", s, err, want)
		}
		if m := s.Mesh(); m.Validate() != nil || len(m.Indices) == 0 {
			t.Errorf("%#v gives no usable mesh", s)
		}
	}
}
