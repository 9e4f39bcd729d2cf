package uv_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/uv"
	"github.com/relief/relief/math32"
)

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("got %q, want %q in it", got, want)
	}
}

func analyzed(t *testing.T, atlas uv.Atlas) uv.Quality {
	t.Helper()
	q, err := atlas.Analyze(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return q
}

// unwrapped returns m's atlas, once the judge has passed it and m is seen to be whole in it.
func unwrapped(t *testing.T, m *mesh.Mesh, options uv.UnwrapOptions) uv.Atlas {
	t.Helper()
	before := m.Clone()
	atlas, vertexMaps, err := uv.UnwrapTogether(t.Context(), []uv.Placed{{Mesh: m}}, options)
	if err != nil {
		t.Fatal(err)
	}
	out := atlas.Meshes[0].Mesh
	if err := out.Validate(); err != nil || len(out.Indices) != len(m.Indices) || !reflect.DeepEqual(m.Clone(), before) {
		t.Fatalf("the source changed, triangles were lost, or %v", err)
	}
	for corner, v := range out.Indices {
		if from := vertexMaps[0][v]; from != m.Indices[corner] || out.Positions[v] != m.Positions[from] {
			t.Fatalf("corner %d is no longer where it was", corner)
		}
	}
	padding := float64(max(options.Padding, 0))
	if options.Padding == 0 {
		padding = 2
	}
	if err := faultIn(atlas, padding); err != nil {
		t.Fatal(err)
	}
	return atlas
}

// moved returns the bare triangles of m, with each point moved.
func moved(m *mesh.Mesh, move func(p math32.Vector3) math32.Vector3) *mesh.Mesh {
	out := &mesh.Mesh{Indices: slices.Clone(m.Indices)}
	for _, p := range m.Positions {
		out.Positions = append(out.Positions, move(p))
	}
	return out
}

// lump is a closed surface that is curved both ways, as an animal or a rock is.
func lump(segments int) *mesh.Mesh {
	return moved(mesh.CubeSphere{Radius: 1, Segments: segments}.Mesh(), func(p math32.Vector3) math32.Vector3 {
		return p.Scale(1 + 0.3*math32.Sin(4*p.X+1)*math32.Sin(3*p.Y) + 0.1*math32.Sin(7*p.Z))
	})
}

// withTriangles returns m with each of its triangles replaced by those that change returns.
func withTriangles(m *mesh.Mesh, change func(i int, a, b, c uint32) []uint32) *mesh.Mesh {
	var indices []uint32
	for i := range len(m.Indices) / 3 {
		indices = append(indices, change(i, m.Indices[3*i], m.Indices[3*i+1], m.Indices[3*i+2])...)
	}
	out := m.Clone()
	out.Indices = indices
	return out
}

func unwelded(m *mesh.Mesh) *mesh.Mesh {
	indices := make([]uint32, len(m.Indices))
	for i := range indices {
		indices[i] = uint32(i)
	}
	return mesh.Remap(m, m.Indices, indices)
}

func scaled(m *mesh.Mesh, by float32) *mesh.Mesh {
	return moved(m, func(p math32.Vector3) math32.Vector3 { return p.Scale(by) })
}

func TestShapesUnwrapWell(t *testing.T) {
	for name, c := range map[string]struct {
		mesh                 *mesh.Mesh
		stretch, seams, used float64
	}{
		"plane":    {mesh.Plane{Columns: 9}.Mesh(), 1.0001, 0, 0.99},
		"cube":     {mesh.Cube{Segments: 3}.Mesh(), 1.0001, 4.9, 0.6},
		"cylinder": {mesh.Cylinder{Rings: 4}.Mesh(), 1.001, 6, 0.68},
		"sphere":   {mesh.Sphere{Segments: 40}.Mesh(), 1.005, 10, 0.68},
		"torus":    {mesh.Torus{Segments: 40, Sides: 20}.Mesh(), 1.005, 12, 0.7},
		"lump":     {lump(16), 1.005, 12, 0.72},
	} {
		t.Run(name, func(t *testing.T) {
			if q := analyzed(t, unwrapped(t, c.mesh, uv.UnwrapOptions{})); q.Stretch > c.stretch || q.Seams > c.seams || q.Used < c.used {
				t.Errorf("%+v, want a stretch of %v, seams of %v and a share of %v, or better", q, c.stretch, c.seams, c.used)
			}
		})
	}
}

// None of these may cost much, since the surface is the same.
func TestScaleWeldsAndEmptyFacesDoNotMatter(t *testing.T) {
	m := lump(10)
	want := analyzed(t, unwrapped(t, m, uv.UnwrapOptions{}))
	for name, same := range map[string]*mesh.Mesh{
		"tiny":               scaled(m, 1e-20),
		"huge":               scaled(m, 1e20),
		"far away":           moved(m, func(p math32.Vector3) math32.Vector3 { return p.Add(math32.Vec3(3000, -2000, 1000)) }),
		"unwelded":           unwelded(m),
		"faces with no area": withTriangles(m, func(_ int, a, b, c uint32) []uint32 { return []uint32{a, b, c, b, a, a, c, c, c} }),
	} {
		t.Run(name, func(t *testing.T) {
			if q := analyzed(t, unwrapped(t, same, uv.UnwrapOptions{})); q.Stretch > 1.005 || q.Charts > 2*want.Charts || q.Used < want.Used-0.1 {
				t.Errorf("%+v, and %+v for the clean mesh", q, want)
			}
		})
	}
}

func TestAwkwardMeshesKeepEveryFaceApart(t *testing.T) {
	m, random := lump(8), rand.New(rand.NewPCG(2, 2))
	slivers := m.Clone()
	for i := 0; i < len(m.Indices); i += 3 * 17 {
		slivers.Positions[m.Indices[i]] = slivers.Positions[m.Indices[i+1]].Add(slivers.Positions[m.Indices[i+2]]).Scale(0.5)
	}
	fins := &mesh.Mesh{Positions: []math32.Vector3{{}, {Y: 1}}}
	for i := range uint32(40) {
		fins.Positions = append(fins.Positions, math32.Vec3(math32.Sin(float32(i)), 0.5, math32.Cos(float32(i))))
		fins.Indices = append(fins.Indices, i%2, 1-i%2, i+2)
	}
	for name, awkward := range map[string]*mesh.Mesh{
		"double-sided": withTriangles(m, func(_ int, a, b, c uint32) []uint32 { return []uint32{a, b, c, c, b, a} }),
		"duplicates":   withTriangles(m, func(i int, a, b, c uint32) []uint32 { return slices.Repeat([]uint32{a, b, c}, 1+i%3) }),
		"mixed winding": withTriangles(m, func(_ int, a, b, c uint32) []uint32 {
			return [][]uint32{{a, b, c}, {c, b, a}}[random.IntN(2)]
		}),
		"holes":        withTriangles(m, func(_ int, a, b, c uint32) []uint32 { return []uint32{a, b, c}[:3*min(random.IntN(6), 1)] }),
		"slivers":      slivers,
		"non-manifold": fins,
		"soup": moved(unwelded(m), func(p math32.Vector3) math32.Vector3 {
			return p.Add(math32.Vec3(random.Float32(), random.Float32(), random.Float32()).Scale(0.2))
		}),
		// It faces one way all over, and would cover itself in one piece.
		"spiral ramp": moved(mesh.Plane{Columns: 200, Rows: 3}.Mesh(), func(p math32.Vector3) math32.Vector3 {
			return math32.Vec3((2+p.Z)*math32.Sin(20*p.X), p.X, (2+p.Z)*math32.Cos(20*p.X))
		}),
		"all on a line": moved(lump(2), func(p math32.Vector3) math32.Vector3 { return math32.Vec3(p.X, 0, 0) }),
		"one triangle":  flatMesh([4]float32{0, 0}, [4]float32{1, 0}, [4]float32{0, 1}),
	} {
		t.Run(name, func(t *testing.T) {
			if q := analyzed(t, unwrapped(t, awkward, uv.UnwrapOptions{})); q.Stretch > 1.01 || q.Charts > 0 && q.Used < 0.35 {
				t.Errorf("%+v", q)
			}
		})
	}
}

// Points on a coarse lattice coincide and line up in every way.
func TestRandomMeshesAreSound(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 3))
		m, jitter := &mesh.Mesh{}, []float32{0, 1e-4, 0.3}[seed%3]
		coordinate := func() float32 { return float32(random.IntN(3)) + jitter*random.Float32() }
		for range 4 + random.IntN(12) {
			m.Positions = append(m.Positions, math32.Vec3(coordinate(), coordinate(), coordinate()))
		}
		for range 3 * (1 + random.IntN(40)) {
			m.Indices = append(m.Indices, uint32(random.IntN(len(m.Positions))))
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			unwrapped(t, m, uv.UnwrapOptions{Size: 100 + random.IntN(3000), Padding: random.IntN(7) - 1})
		})
	}
}

func TestAThinStripIsCutToFillTheSquare(t *testing.T) {
	strip := mesh.Plane{Width: 300, Depth: 1, Columns: 600, Rows: 1}.Mesh()
	if q := analyzed(t, unwrapped(t, strip, uv.UnwrapOptions{})); q.Used < 0.7 || q.Stretch > 1.0001 {
		t.Errorf("%+v", q)
	}
}

func TestSizeAndPaddingAreAsAsked(t *testing.T) {
	m := lump(8)
	for _, options := range []uv.UnwrapOptions{{Size: 37}, {Size: 256, Padding: 15}, {Padding: uv.NoPadding}, {Size: 32768, Padding: 1}} {
		atlas := unwrapped(t, m, options)
		if faultIn(atlas, float64(max(options.Padding, 2)+atlas.Size/100+1)) == nil {
			t.Errorf("%+v leaves far more room than that", options)
		}
	}
	_, _, err := uv.Unwrap(t.Context(), m, uv.UnwrapOptions{Size: 16, Padding: 8})
	if !errors.Is(err, uv.ErrNoRoom) {
		t.Fatalf("with no room: %v", err)
	}
	wantText(t, err.Error(), "16x16 texels cannot hold them 8 apart")
}

func TestUnwrapIsTheSameOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	m := lump(20)
	want := unwrapped(t, m, uv.UnwrapOptions{})
	for _, cores := range []int{2, 7} {
		runtime.GOMAXPROCS(cores)
		if got, _, err := uv.Unwrap(t.Context(), m, uv.UnwrapOptions{}); err != nil || !reflect.DeepEqual(got, want.Meshes[0].Mesh) {
			t.Errorf("it differs on %d cores, or %v", cores, err)
		}
	}
}

func TestProgressRisesAndEachStageCanBeCancelled(t *testing.T) {
	m := lump(8)
	var shares []float64
	unwrapped(t, m, uv.UnwrapOptions{Progress: func(done, total int) { shares = append(shares, float64(done)/float64(total)) }})
	if len(shares) < 6 || !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Fatalf("progress went %v", shares)
	}
	for last := range len(shares) - 1 {
		ctx, cancel := context.WithCancel(t.Context())
		reports := 0
		out, _, err := uv.Unwrap(ctx, m, uv.UnwrapOptions{Progress: func(_, _ int) {
			if reports++; reports > last {
				cancel()
			}
		}})
		cancel()
		if out != nil || !errors.Is(err, context.Canceled) || reports > last+2 {
			t.Errorf("cancelled at report %d, it went on to %d and gave %v", last+1, reports, err)
		}
	}
}

func TestALightMapKeepsAllElse(t *testing.T) {
	m := mesh.Sphere{Segments: 12}.Mesh()
	m.Influences, m.Targets = make([][]mesh.Influence, 1), []mesh.Target{{Name: "swell", Positions: m.Normals, Tangents: m.Positions}}
	for v, p := range m.Positions {
		m.Colors = append(m.Colors, math32.RGBA(p.X, p.Y, p.Z, 1))
		m.Influences[0] = append(m.Influences[0], mesh.Influence{Joints: [4]uint16{uint16(v)}, Weights: [4]float32{1}})
	}
	unwrapped(t, m, uv.UnwrapOptions{Set: 1})
	out, vertexMap, err := uv.Unwrap(t.Context(), m, uv.UnwrapOptions{Set: 1})
	if err != nil {
		t.Fatal(err)
	}
	if out.UVs = out.UVs[:1]; !reflect.DeepEqual(out, mesh.Remap(m, vertexMap, out.Indices)) {
		t.Error("something other than set 1 has changed")
	}
	if first := unwrapped(t, m, uv.UnwrapOptions{}).Meshes[0].Mesh; first.Tangents != nil || first.Targets[0].Tangents != nil {
		t.Error("tangents outlived the uvs that they follow")
	}
	if third := unwrapped(t, lump(2), uv.UnwrapOptions{Set: 2}).Meshes[0].Mesh; !slices.Equal(third.UVs[0], third.UVs[2]) || !slices.Equal(third.UVs[1], third.UVs[2]) {
		t.Error("the missing lower sets were not filled")
	}
}

func TestMeshesShareAnAtlasAtOneDensity(t *testing.T) {
	ball := lump(6)
	atlas, _, err := uv.UnwrapTogether(t.Context(), []uv.Placed{
		{Mesh: ball}, {Mesh: ball}, {Mesh: &mesh.Mesh{}},
		{Mesh: ball, Transform: math32.Scaling(math32.Vec3(-2, 2, 2))},
		{Mesh: mesh.Cube{}.Mesh(), Transform: math32.Scaling(math32.Vec3(1, 5, 0.5))},
	}, uv.UnwrapOptions{Size: 512, Padding: 3})
	if err != nil {
		t.Fatal(err)
	}
	if err := faultIn(atlas, 3); err != nil {
		t.Error(err)
	}
	all := analyzed(t, atlas)
	for _, i := range []int{0, 1, 3, 4} {
		if q := analyzed(t, uv.Atlas{Meshes: atlas.Meshes[i : i+1], Size: 512}); math.Abs(q.Density/all.Density-1) > 0.02 || q.Stretch > 1.02 {
			t.Errorf("mesh %d has %+v, among %+v", i, q, all)
		}
	}
}

func TestChartsRunOnWithinAGroup(t *testing.T) {
	half := mesh.Plane{Depth: 2}.Mesh()
	for group, want := range []int{1, 2} {
		halves := []uv.Placed{{Mesh: half}, {Mesh: half, Transform: math32.Translation(math32.Vec3(1, 0, 0)), Group: group}}
		atlas, _, err := uv.UnwrapTogether(t.Context(), halves, uv.UnwrapOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if got := analyzed(t, atlas).Charts; got != want {
			t.Errorf("groups 0 and %d give %d charts", group, got)
		}
	}
}

func TestWhatCannotBeUnwrappedIsNamed(t *testing.T) {
	cube, nan := mesh.Cube{}.Mesh(), float32(math.NaN())
	for want, c := range map[string]struct {
		uv.Placed
		uv.UnwrapOptions
	}{
		"uv set 8":                     {uv.Placed{Mesh: cube}, uv.UnwrapOptions{Set: 8}},
		"size of 40000":                {uv.Placed{Mesh: cube}, uv.UnwrapOptions{Size: 40000}},
		"padding of -2":                {uv.Placed{Mesh: cube}, uv.UnwrapOptions{Padding: -2}},
		"do not fit":                   {uv.Placed{Mesh: cube}, uv.UnwrapOptions{Padding: math.MaxInt}},
		"mesh 0: it is nil":            {},
		`"wire": it is made of lines`:  {Placed: uv.Placed{Mesh: &mesh.Mesh{Topology: mesh.Lines}, Name: "wire"}},
		"its transform is not finite":  {Placed: uv.Placed{Mesh: cube, Transform: math32.Matrix4{nan}}},
		"position 0 is not a finite":   {Placed: uv.Placed{Mesh: scaled(cube, nan)}},
		"vertex 9, but only 0 are def": {Placed: uv.Placed{Mesh: &mesh.Mesh{Indices: []uint32{9, 9, 9}}}},
	} {
		_, _, err := uv.UnwrapTogether(t.Context(), []uv.Placed{c.Placed}, c.UnwrapOptions)
		wantText(t, fmt.Sprint(err), want)
	}
}

// The time for each triangle should stay about the same.
func BenchmarkUnwrap(b *testing.B) {
	for _, segments := range []int{29, 91, 289} {
		m := lump(segments)
		b.Run(fmt.Sprint(len(m.Indices)/3), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := uv.Unwrap(b.Context(), m, uv.UnwrapOptions{}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(m.Indices)/3), "ns/triangle")
		})
	}
}
