package uv_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/uv"
	"github.com/relief/relief/math32"
)

func projected(t *testing.T, m *mesh.Mesh, p uv.Projection, options uv.ProjectOptions) *mesh.Mesh {
	t.Helper()
	out, source, err := uv.Project(m, p, options)
	if err != nil {
		t.Fatal(err)
	}
	for corner, v := range out.Indices {
		if source[v] != m.Indices[corner] || out.Positions[v] != m.Positions[source[v]] {
			t.Fatalf("corner %d no longer is where it was", corner)
		}
	}
	return out
}

func wantUV(t *testing.T, what string, got, want math32.Vector2) {
	t.Helper()
	if !(got.Distance(want) < 2e-5) {
		t.Fatalf("%s: uv %v, want %v", what, got, want)
	}
}

// onGlobe returns the point at the angle theta around the axis and phi from the top.
func onGlobe(theta, phi float32) math32.Vector3 {
	return math32.Vec3(math32.Sin(phi)*math32.Sin(theta), math32.Cos(phi), math32.Sin(phi)*math32.Cos(theta))
}

// The textbook's formulas count v upward, so each v here is 1 minus theirs.
func TestProjectionFormulas(t *testing.T) {
	const pi = math32.Pi
	at := func(p uv.Projection, point math32.Vector3) math32.Vector2 { return p.At(point, math32.Vector3{}) }

	// U1: u = su·x - ou, in any orientation.
	wall := uv.Projection{Center: math32.Vec3(2, 1, 0), Size: math32.Vec3(4, 2, 1)}
	wantUV(t, "plane", at(wall, math32.Vec3(1, 1.5, 7)), math32.Vec2(0.25, 0.25))
	wall.Scale, wall.Offset = math32.Vec2(2, 4), math32.Vec2(-1, 3)
	wantUV(t, "tiled plane", at(wall, math32.Vec3(1, 1.5, 7)), math32.Vec2(-0.5, 4))
	wantUV(t, "floor", at(uv.Projection{Rotation: math32.AxisAngle(math32.Vec3(1, 0, 0), -pi/2)}, math32.Vec3(0.25, 9, -0.5)), math32.Vec2(0.75, 0))

	// U3: latitude and longitude (0, 0) is at (½, ½).
	wantUV(t, "globe", at(uv.Projection{Proxy: uv.Sphere}, math32.Vec3(0, 0, 3)), math32.Vec2(0.5, 0.5))
	for _, c := range [][2]float32{{0.1, 0.8}, {0.7, 1}, {1.5, 1.5}} {
		theta, phi := c[0], c[1]
		// U2: u = θ/2π and v = z/h; a patch maps its ranges to 0..1.
		point := onGlobe(4*theta, pi/2).Add(math32.Vec3(0, phi, 0))
		tube := uv.Projection{Proxy: uv.Cylinder, Center: math32.Vec3(0, 1, 0), Size: math32.Vec3(2, 2, 2), Longitudes: [2]float32{0, 2 * pi}}
		wantUV(t, "cylinder", at(tube, point), math32.Vec2(4*theta/(2*pi), 1-phi/2))
		label := uv.Projection{Proxy: uv.Cylinder, Center: math32.Vec3(0, 1.25, 0), Size: math32.Vec3(2, 0.5, 2), Longitudes: [2]float32{2, 4}}
		wantUV(t, "label", at(label, point), math32.Vec2((4*theta-2)/2, 1-(phi-1)/0.5))

		// U3: the sector θ in 0..π/2, φ in π/4..π/2 has u = θ/(π/2), v = (π/2 - φ)/(π/4).
		sector := uv.Projection{Proxy: uv.Sphere, Longitudes: [2]float32{0, pi / 2}, Latitudes: [2]float32{0, pi / 4}}
		wantUV(t, "sector", at(sector, onGlobe(theta, phi)), math32.Vec2(theta/(pi/2), 1-(pi/2-phi)/(pi/4)))
		wantUV(t, "sphere", at(uv.Projection{Proxy: uv.Sphere, Longitudes: [2]float32{0, 2 * pi}}, onGlobe(4*theta, phi)), math32.Vec2(4*theta/(2*pi), phi/pi))
	}
}

// U5: each way meets each proxy where its ray does, as worked out on paper.
func TestTwoStepMapping(t *testing.T) {
	point, normal, eye := math32.Vec3(0, 0.6, 0), math32.Vec3(0.6, 0, 0.8), math32.Vec3(0, 0.6, 5)
	turn := func(x, z float32) float32 { return 0.5 + math32.Atan2(x, z)/(2*math32.Pi) }
	latitude := func(y float32) float32 { return math32.Acos(y) / math32.Pi }
	// The centroid's ray is (0, 0.6, -0.5)·t + (0, 0, 0.5); the reflected one runs along (0.96, 0, 0.28).
	onSphere := (0.25 + math32.Sqrt(0.52)) / 0.61
	for way, uvs := range map[uv.Way][4]math32.Vector2{
		uv.ProxyNormal:   {{X: 0.5, Y: 0.2}, {X: 0.5, Y: 0.2}, {X: 0.5, Y: 0}, {X: 0.5, Y: 0.2}},
		uv.SurfaceNormal: {{X: 0.875, Y: 0.2}, {X: turn(0.6, 0.8), Y: 0.2}, {X: turn(0.6, 0.8), Y: latitude(0.6)}, {X: 0.875, Y: 0.2}},
		uv.Reflection:    {{X: 0.5 + 0.48/0.28, Y: 0.2}, {X: turn(0.96, 0.28), Y: 0.2}, {X: turn(0.96, 0.28), Y: latitude(0.6)}, {X: 0.5 - 0.14/0.96, Y: 0.2}},
		uv.FromCentroid:  {{X: 0.5, Y: 0.2}, {X: 0, Y: -0.4}, {X: 0, Y: latitude(0.6 * onSphere)}, {X: 0.5, Y: 1.0 / 3}},
	} {
		for proxy, want := range uvs {
			p := uv.Projection{Proxy: uv.Proxy(proxy), Way: way, Size: math32.Vec3(2, 2, 2), Centroid: math32.Vec3(0, 0, 0.5)}
			for _, p.Eye = range []*math32.Vector3{nil, &eye} {
				wantUV(t, p.Proxy.String()+" by "+way.String(), p.At(point, normal), want)
			}
		}
	}
}

// U4 and the seams: the shapes were made with these very uvs, by other code.
func TestProjectionsGiveShapesTheirOwnUVs(t *testing.T) {
	turn := math32.AxisAngle(math32.Vec3(1, 2, 3), 1)
	place := math32.Compose(math32.Vec3(3, 4, 5), turn, math32.Vec3(2, 2, 2))
	for proxy, m := range map[uv.Proxy]*mesh.Mesh{
		uv.Cylinder: mesh.Cylinder{Height: 3, Rings: 2, Open: true}.Mesh(), uv.Sphere: mesh.Sphere{Segments: 16}.Mesh(),
		uv.Box: mesh.Cube{Segments: 2}.Mesh(), uv.CubeNet: mesh.Cube{Size: math32.Vec3(1, 2, 3), Net: true}.Mesh(),
	} {
		for _, out := range []*mesh.Mesh{
			projected(t, m, uv.Projection{Proxy: proxy}, uv.ProjectOptions{Set: 1}),
			projected(t, m, uv.Projection{Proxy: proxy, Rotation: turn}, uv.ProjectOptions{Set: 1, Transform: place}),
		} {
			for _, v := range out.Indices {
				wantUV(t, proxy.String(), out.UVs[1][v], out.UVs[0][v])
			}
		}
	}
}

func TestNoTriangleSmears(t *testing.T) {
	tilted, err := mesh.Transform(mesh.CubeSphere{Segments: 15}.Mesh(), math32.Rotation(math32.AxisAngle(math32.Vec3(1, 2, 3), 1)))
	if err != nil {
		t.Fatal(err)
	}
	// The axis passes through a triangle of the first, an edge of the next two, and a vertex of the last two.
	for i, m := range []*mesh.Mesh{tilted, mesh.CubeSphere{Segments: 15}.Mesh(), mesh.Cube{}.Mesh(), mesh.Sphere{}.Mesh(), mesh.Cylinder{}.Mesh()} {
		for proxy := uv.Cylinder; proxy <= uv.CubeNet; proxy++ {
			for way := range uv.Reflection + 1 {
				out, wide := projected(t, m, uv.Projection{Proxy: proxy, Way: way}, uv.ProjectOptions{}), 0
				for corners := range slices.Chunk(out.Indices, 3) {
					a, b, c := out.UVs[0][corners[0]], out.UVs[0][corners[1]], out.UVs[0][corners[2]]
					span := max(a.X, b.X, c.X) - min(a.X, b.X, c.X)
					if span > 0.50001 && proxy != uv.Box {
						t.Fatalf("mesh %d, %v by %v: a triangle has uvs %v, %v and %v", i, proxy, way, a, b, c)
					}
					if span > 0.3 {
						wide++
					}
				}
				// Only at a pole, or where reflection folds the rim into one, may a fine mesh have wide triangles.
				if i < 2 && way != uv.Reflection && wide > 8 {
					t.Errorf("mesh %d, %v by %v: %d wide triangles", i, proxy, way, wide)
				}
			}
		}
	}
}

func TestACubesLidGoesHalfWayRoundEachWay(t *testing.T) {
	for _, indices := range [][]uint32{{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {2, 3, 0}, {3, 0, 2}} {
		lid := &mesh.Mesh{Indices: indices, Positions: []math32.Vector3{{X: -1, Y: 1, Z: 1}, {X: 1, Y: 1, Z: 1}, {X: 1, Y: 1, Z: -1}, {X: -1, Y: 1, Z: -1}}}
		out := projected(t, lid, uv.Projection{Proxy: uv.Sphere, Size: math32.Vec3(1, 1, 1)}, uv.ProjectOptions{})
		for _, v := range indices {
			if u := out.UVs[0][v].X - (0.375 + 0.25*float32(v)); math32.Abs(u-math32.Floor(u+0.5)) > 1e-6 {
				t.Errorf("%v: vertex %d has u %v", indices, v, out.UVs[0][v].X)
			}
		}
	}
}

func TestOnlyTheSeamIsSplit(t *testing.T) {
	ring := mesh.Torus{Segments: 20, Sides: 10}.Mesh()
	ring, _, _ = mesh.Weld(&mesh.Mesh{Indices: ring.Indices, Positions: ring.Positions}, mesh.WeldOptions{})
	if out := projected(t, ring, uv.Projection{Proxy: uv.Cylinder}, uv.ProjectOptions{}); len(out.Positions) != 21*10 {
		t.Errorf("%d vertices, want 210", len(out.Positions))
	}
}

func TestNetKeepsEveryUVOnItsCross(t *testing.T) {
	for way := range uv.Reflection + 1 {
		for _, at := range projected(t, mesh.Sphere{Segments: 22}.Mesh(), uv.Projection{Proxy: uv.CubeNet, Way: way}, uv.ProjectOptions{}).UVs[0] {
			x, y := math32.Abs(at.X-0.375), math32.Abs(at.Y-0.5)
			if x > 0.12501 && y > 0.16667 || at.X < 0 || at.X > 1 || y > 0.5 {
				t.Fatalf("by %v, uv %v is off the cross", way, at)
			}
		}
	}
}

func TestMirroredMeshesAreProjectedWhereTheyStand(t *testing.T) {
	m := mesh.Cube{}.Mesh()
	m.Normals, m.UVs = nil, nil
	before, mirror := m.Clone(), math32.Scaling(math32.Vec3(-1, 1, 1))
	p := uv.Projection{Proxy: uv.CubeNet, Size: math32.Vec3(1, 1, 1)}
	out := projected(t, m, p, uv.ProjectOptions{Set: 2, Transform: mirror})
	for v, normal := range (mesh.Cube{}).Mesh().Normals {
		wantUV(t, "mirrored", out.UVs[2][v], p.At(mirror.MulPoint(out.Positions[v]), mirror.MulDirection(normal)))
	}
	if !slices.Equal(out.UVs[0], out.UVs[2]) || !reflect.DeepEqual(m, before) {
		t.Error("the lower sets were not filled, or the source changed")
	}
	if out := projected(t, m, p, uv.ProjectOptions{}); out.Tangents != nil {
		t.Error("the tangents outlived their uvs")
	}
}

func TestFitFindsTheCentroidByArea(t *testing.T) {
	small, _ := mesh.Transform(mesh.Plane{Columns: 9}.Mesh(), math32.Translation(math32.Vec3(0, 5, 0)))
	p := uv.Projection{Proxy: uv.Cylinder}.Fit(mesh.Plane{Width: 2}.Mesh(), small)
	got := [3]math32.Vector3{p.Center, p.Size, p.Centroid}
	for i, want := range [3]math32.Vector3{{Y: 2.5}, {X: 2 * math.Sqrt2, Y: 5, Z: 2 * math.Sqrt2}, {Y: 1}} {
		if got[i].Distance(want) > 1e-5 {
			t.Errorf("centre, size and centroid are %v", got)
		}
	}
}

func TestFlatTinyAndEmptyMeshesGetFiniteUVs(t *testing.T) {
	point := &mesh.Mesh{Indices: []uint32{0, 0, 0}, Positions: []math32.Vector3{{X: 1}}}
	for _, m := range []*mesh.Mesh{{}, point, mesh.Plane{Columns: 2}.Mesh(), mesh.Sphere{Radius: 1e-25, Segments: 4}.Mesh(), mesh.Sphere{Radius: 1e25, Segments: 4}.Mesh()} {
		for proxy := range uv.CubeNet + 1 {
			for way := range uv.Reflection + 1 {
				for _, at := range projected(t, m, uv.Projection{Proxy: proxy, Way: way}, uv.ProjectOptions{}).UVs[0] {
					if !(at.Length() < 20) {
						t.Fatalf("%v by %v gives uv %v", proxy, way, at)
					}
				}
			}
		}
	}
}

func TestImpossibleProjectionsAreNamed(t *testing.T) {
	for want, p := range map[string]uv.Projection{
		"proxy 9":         {Proxy: 9},
		"way 9":           {Way: 9},
		"size":            {Size: math32.Vec3(1, 0, 1)},
		"finite":          {Offset: math32.Vec2(float32(math.NaN()), 0)},
		"no longitudes":   {Longitudes: [2]float32{0, 1}},
		"no latitudes":    {Proxy: uv.Cylinder, Latitudes: [2]float32{0, 1}},
		"longitudes must": {Proxy: uv.Sphere, Longitudes: [2]float32{1, 1}},
		"latitudes must":  {Proxy: uv.Sphere, Latitudes: [2]float32{0, 2}},
	} {
		if _, _, err := uv.Project(mesh.Cube{}.Mesh(), p, uv.ProjectOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
