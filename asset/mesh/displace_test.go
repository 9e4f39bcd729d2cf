package mesh

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

var clamped = texture.Sampler{WrapU: texture.Clamp, WrapV: texture.Clamp}

// heightMap holds height at the uv of each texel's centre.
func heightMap(width, rows int, height func(u, v float32) float32) *texture.Texture {
	t := texture.New(texture.R16, width, rows)
	for y := range rows {
		for x := range width {
			t.Set(0, 0, x, y, math32.Color4{R: height(share(2*x+1, 2*width), share(2*y+1, 2*rows))})
		}
	}
	return t
}

func noiseMap(size int) *texture.Texture {
	r := rand.New(rand.NewPCG(7, 8))
	return heightMap(size, size, func(_, _ float32) float32 { return r.Float32() })
}

func plainMap(c math32.Color4) *texture.Texture {
	t := texture.New(texture.RGBA32F, 1, 1)
	t.Set(0, 0, 0, 0, c)
	return t
}

func TestSubdivideKeepsTheSurfaceAndItsAttributes(t *testing.T) {
	const length = 0.06
	for name, s := range closedShapes {
		m := dressed(s.Mesh())
		before := m.Clone()
		out := edited(t)(Subdivide(t.Context(), m, SubdivideOptions{EdgeLength: length}))
		area, volume := areaAndVolume(out)
		wantArea, wantVolume := areaAndVolume(m)
		if math.Abs(area-wantArea) > 1e-4 || math.Abs(volume-wantVolume) > 1e-4 || openEdges(out) != 0 || !reflect.DeepEqual(m, before) {
			t.Errorf("%s: area %v of %v, volume %v of %v, %d open edges, or its source changed", name, area, wantArea, volume, wantVolume, openEdges(out))
		}
		for corner, v := range out.Indices {
			if got := out.Positions[v].Distance(out.Positions[out.Indices[next(uint32(corner))]]); got > length*1.001 {
				t.Fatalf("%s: an edge is %v long", name, got)
			}
		}
		want := dressed(out)
		for v := range out.Positions {
			near(t, "colour", math32.Vec3(out.Colors[v].R, out.Colors[v].G, out.Colors[v].B), out.Positions[v].Add(math32.Vec3(0.5, 0.5, 0.5)), 1e-5)
			near(t, "morph", out.Targets[0].Positions[v], want.Targets[0].Positions[v], 1e-5)
			weights := map[uint16]float32{}
			for k, joint := range out.Influences[0][v].Joints {
				weights[joint] += out.Influences[0][v].Weights[k]
			}
			near(t, "weights", math32.Vec3(weights[3], weights[7], 0), math32.Vec3(want.Influences[0][v].Weights[0], want.Influences[0][v].Weights[1], 0), 1e-5)
			near(t, "lengths", math32.Vec3(out.Normals[v].Length(), out.Tangents[v].XYZ().Length(), out.UVs[1][v].Distance(want.UVs[2][v])), math32.Vec3(1, 1, 0), 1e-5)
		}
	}
}

func TestNewVerticesFollowTheStrongestJoints(t *testing.T) {
	sets := extendedInfluences([][]Influence{{
		{[4]uint16{1, 2, 3, 4}, [4]float32{40, 30, 20, 10}},
		{[4]uint16{5, 2, 6, 0}, [4]float32{0.5, 0.4, 0.1, 0}},
	}}, [][2]uint32{{0, 1}})
	got := sets[0][2]
	if got.Joints != [4]uint16{2, 5, 1, 3} || math32.Abs(got.Weights[0]-0.7/1.8) > 1e-6 {
		t.Errorf("got %+v", got)
	}
}

func TestSubdivisionKeepsToItsBudget(t *testing.T) {
	meshes := map[string]*Mesh{"quad": Plane{}.Mesh(), "sliver": Plane{Width: 1e4, Depth: 1e-3}.Mesh(), "cylinder": Cylinder{}.Mesh(), "huge": Plane{Width: 1e30}.Mesh()}
	for name, m := range meshes {
		for _, most := range []int{1, 1000, 30_000} {
			got := len(edited(t)(Subdivide(t.Context(), m, SubdivideOptions{MaxTriangles: most})).Indices) / 3
			if got > max(most, len(m.Indices)/3) || got < most/3 {
				t.Errorf("%s: %d triangles for a budget of %d", name, got, most)
			}
		}
	}
}

func TestHeightMapMovesTheSurfaceDown(t *testing.T) {
	m := Plane{Width: 4}.Mesh()
	m.UVs = [][]math32.Vector2{nil, m.UVs[0]}
	options := DisplaceOptions{
		HeightMap: heightMap(64, 64, func(_, v float32) float32 { return v }), Depth: 2, Sampler: clamped,
		UVSet: 1, UVTransform: math32.Matrix3{0, 0.5, 0, 0.5, 0, 0, 0.25, 0.25, 1}, // Half the map, with u and v exchanged.
	}
	out := edited(t)(Displace(t.Context(), m, options))
	if len(out.Positions) != 33*33 || len(out.Indices) != 6*32*32 {
		t.Errorf("%d vertices and %d indices, want a cell for each of 32x32 texels", len(out.Positions), len(out.Indices))
	}
	options.KeepNormals = true
	kept := edited(t)(Displace(t.Context(), m, options))
	for v, p := range out.Positions {
		near(t, "position", p, math32.Vec3(p.X, p.X/4-1, p.Z), 1e-4)
		near(t, "normal", out.Normals[v], math32.Vec3(-1, 4, 0).Normalize(), 1e-3)
		near(t, "tangent", out.Tangents[v].XYZ(), math32.Vec3(4, 1, 0).Normalize(), 1e-3)
		if kept.Positions[v] != p || kept.Normals[v] != up || kept.Tangents[v] != math32.Vec4(1, 0, 0, 1) {
			t.Fatalf("with normals kept, vertex %d is at %v with %v and %v", v, kept.Positions[v], kept.Normals[v], kept.Tangents[v])
		}
	}
}

func TestVectorMapMovesAlongTheTangentFrame(t *testing.T) {
	for mirror, wantX := range map[float32]float32{1: 2, -1: -2} {
		m := Plane{}.Mesh()
		m.Normals, m.Tangents = nil, nil
		for v := range m.UVs[0] {
			m.UVs[0][v].X *= mirror
		}
		out, source, err := Displace(t.Context(), m, DisplaceOptions{VectorMap: plainMap(math32.RGBA(1, 0.75, 0.25, 1)), Depth: 2})
		for v, p := range edited(t)(out, source, err).Positions {
			near(t, "offset", p.Sub(m.Positions[source[v]]), math32.Vec3(wantX, -1, -1), 1e-5)
		}
	}
}

// Displacement cracks at uv seams, and at hard edges.
func TestDisplacedShapesStayWatertight(t *testing.T) {
	vectors := texture.New(texture.RGBA8, 32, 32)
	_, _ = rand.NewChaCha8([32]byte{}).Read(vectors.Levels[0])
	for name, s := range closedShapes {
		// Each face has its own texel density, so that the two sides of each seam disagree.
		uneven := unwelded(s.Mesh())
		uneven.Normals = nil
		for v, uv := range uneven.UVs[0] {
			uneven.UVs[0][v] = uv.Scale(float32(v / 3 % 4))
		}
		uneven.Indices = append(uneven.Indices, 0, 0, 1)
		for _, m := range []*Mesh{s.Mesh(), uneven} {
			for _, options := range []DisplaceOptions{{HeightMap: noiseMap(40), MaxTriangles: 6000}, {VectorMap: vectors, MaxTriangles: 6000}} {
				options.Depth = 0.05
				out := edited(t)(Displace(t.Context(), m, options))
				if open := openEdges(out); open != 0 || len(out.Indices) <= len(m.Indices) || out.Bounds() == m.Bounds() {
					t.Errorf("%s: %d open edges, %d indices from %d, within %v", name, open, len(out.Indices), len(m.Indices), out.Bounds())
				}
			}
		}
	}
}

func TestBlackShrinksABoxByTheDepth(t *testing.T) {
	out := edited(t)(Displace(t.Context(), Cube{}.Mesh(), DisplaceOptions{HeightMap: texture.New(texture.R8, 32, 32), Depth: 0.1}))
	near(t, "corner", out.Bounds().Max, math32.Vec3(0.4, 0.4, 0.4), 1e-4)
	if area, _ := areaAndVolume(out); math.Abs(area-6*0.64) > 1e-3 {
		t.Errorf("area %v: the faces fold", area)
	}
	for v, normal := range out.Normals {
		if math32.Abs(out.Positions[v].Dot(normal)-0.4) > 1e-3 {
			t.Fatalf("normal %v at %v: the edges are no longer hard", normal, out.Positions[v])
		}
	}
}

func TestSphereDisplacedByAFunction(t *testing.T) {
	height := func(p math32.Vector3) float32 { return 0.5 + math32.Sin(5*p.X)*math32.Cos(4*p.Y+p.Z)/2 }
	sphere := CubeSphere{Radius: 1, Segments: 24}.Mesh()
	out := edited(t)(Displace(t.Context(), sphere, DisplaceOptions{HeightAt: height, Depth: 0.2}))
	if len(out.Indices) != len(sphere.Indices) || openEdges(out) != 0 {
		t.Errorf("%d indices from %d, and %d open edges", len(out.Indices), len(sphere.Indices), openEdges(out))
	}
	surface := func(p math32.Vector3) math32.Vector3 { return p.Normalize().Scale(0.8 + 0.2*height(p.Normalize())) }
	for v, p := range out.Positions {
		near(t, "position", p, surface(p), 1e-5)
		x, y := p.Normalize().Basis()
		near(t, "normal", out.Normals[v], faceNormal(p, surface(p.Add(x.Scale(1e-3))), surface(p.Add(y.Scale(1e-3)))), 0.07)
	}
	finer := edited(t)(Displace(t.Context(), sphere, DisplaceOptions{HeightAt: height, Depth: 0.2, EdgeLength: 0.05}))
	if len(finer.Indices) < 3*len(sphere.Indices) {
		t.Errorf("an edge length gave %d indices from %d", len(finer.Indices), len(sphere.Indices))
	}
}

func TestACoarseMeshReadsMipsAndNotStrayTexels(t *testing.T) {
	heights, err := noiseMap(256).WithMips(t.Context(), texture.MipOptions{Kind: texture.KindHeight})
	if err != nil {
		t.Fatal(err)
	}
	if heights, err = bc.Encode(t.Context(), heights, texture.BC4, bc.Options{}); err != nil {
		t.Fatal(err)
	}
	box := edited(t)(Displace(t.Context(), Plane{}.Mesh(), DisplaceOptions{HeightMap: heights, Depth: 1, MaxTriangles: 600})).Bounds()
	if box.Min.Y < -0.55 || box.Max.Y > -0.45 {
		t.Errorf("white noise gives heights from %v to %v", box.Min.Y, box.Max.Y)
	}
}

// Output changes with the number of cores.
func TestDisplaceIsTheSameOnAnyCores(t *testing.T) {
	run := func(cores int) *Mesh {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return edited(t)(Displace(t.Context(), Sphere{}.Mesh(), DisplaceOptions{HeightMap: noiseMap(100), Depth: 0.1}))
	}
	if !reflect.DeepEqual(run(1), run(4)) {
		t.Error("the meshes differ")
	}
}

func TestImpossibleDisplacementsAreNamed(t *testing.T) {
	nan, heights := float32(math.NaN()), noiseMap(4)
	for want, options := range map[string]DisplaceOptions{
		"nothing to displace by": {},
		"depth NaN":              {HeightMap: heights, Depth: nan},
		"uv set 2":               {HeightMap: heights, UVSet: 2},
		"uv transform":           {HeightMap: heights, UVTransform: math32.Matrix3{nan}},
		"three channels":         {VectorMap: heights},
		`map "cut"`:              {HeightMap: &texture.Texture{Name: "cut", Format: texture.R8, Width: 4, Height: 4}},
		"edge length":            {HeightMap: heights, EdgeLength: -1},
		"most triangles":         {HeightMap: heights, MaxTriangles: -1},
		"the displacement at":    {HeightMap: plainMap(math32.Color4{R: nan}), Depth: 1},
	} {
		if _, _, err := Displace(t.Context(), Plane{}.Mesh(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	edited(t)(Displace(t.Context(), &Mesh{UVs: make([][]math32.Vector2, 1)}, DisplaceOptions{HeightMap: heights}))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Displace(ctx, Plane{}.Mesh(), DisplaceOptions{HeightMap: heights}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled, it gives %v", err)
	}
}

// 16-bit heights get cut to 8: this slope rises by less than one step of 8 bits.
func TestTerrainKeepsSixteenBits(t *testing.T) {
	heights := texture.New(texture.R16, 65, 33)
	for i := range 65 * 33 {
		heights.Levels[0][2*i] = byte(i%65 + 2*(i/65))
	}
	m, err := Terrain(t.Context(), heights, TerrainOptions{Width: 64, Height: 65535})
	if err != nil || len(m.Positions) != 65*33 {
		t.Fatal(err)
	}
	for v, p := range m.Positions {
		x, z := float32(v%65), float32(v/65)
		near(t, "position", p, math32.Vec3(x-32, x+2*z, z-16), 1e-3)
		near(t, "normal", m.Normals[v], math32.Vec3(-1, 1, -2).Normalize(), 1e-3)
	}
	coarse, err := Terrain(t.Context(), heights, TerrainOptions{MaxSegments: 8})
	if err != nil || len(coarse.Positions) != 9*5 {
		t.Errorf("filtered down: %v", err)
	}
	if _, err := Terrain(t.Context(), heights, TerrainOptions{Height: -1}); err == nil || !strings.Contains(err.Error(), "terrain's height") {
		t.Errorf("a negative height gives %v", err)
	}
}

func BenchmarkDisplace(b *testing.B) {
	heights, _ := noiseMap(2048).WithMips(b.Context(), texture.MipOptions{Kind: texture.KindHeight})
	for name, m := range map[string]*Mesh{"plane": Plane{}.Mesh(), "torus": Torus{}.Mesh()} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				out, _, err := Displace(b.Context(), m, DisplaceOptions{HeightMap: heights, Depth: 0.01, MaxTriangles: 1 << 19, KeepNormals: true})
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(len(out.Indices)/3), "triangles")
			}
		})
	}
}
