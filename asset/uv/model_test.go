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
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/asset/uv"
	"github.com/relief/relief/math32"
)

var transferring = uv.ModelOptions{UnwrapOptions: uv.UnwrapOptions{Size: 256}, Transfer: true}

func unwrappedModel(t *testing.T, m *model.Model, options uv.ModelOptions) (atlas uv.Atlas, warnings string) {
	t.Helper()
	atlas, list, err := uv.UnwrapModel(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	if err := faultIn(atlas, 2); err != nil {
		t.Fatal(err)
	}
	return atlas, fmt.Sprint(list)
}

// row returns a model with the parts side by side, each on a node.
func row(parts ...model.Part) *model.Model {
	m := &model.Model{}
	for i, part := range parts {
		node := model.Node{Transform: model.Identity(), Parts: []model.Part{part}}
		node.Transform.Position.X = float32(i)
		m.Nodes, m.Roots = append(m.Nodes, node), append(m.Roots, i)
	}
	return m
}

func painted(format texture.Format, size int, paint func(u, v float32) math32.Color4) *model.Map {
	t := texture.New(format, size, size)
	for i := range size * size {
		t.Set(0, 0, i%size, i/size, paint((float32(i%size)+0.5)/float32(size), (float32(i/size)+0.5)/float32(size)))
	}
	return &model.Map{Texture: t}
}

// waves is a smooth pattern that repeats, and is not the same under any turn or mirror.
func waves(u, v float32) math32.Color4 {
	const turn = 2 * math32.Pi
	return math32.RGBA(0.5+0.3*math32.Sin(turn*u), 0.5+0.3*math32.Sin(turn*v+1), 0.8+0.1*math32.Sin(turn*(u+v)), 1)
}

func plain(c math32.Color4) *model.Map {
	return painted(texture.RGBA8, 1, func(_, _ float32) math32.Color4 { return c })
}

func coloured(m *model.Map) *model.Material { return &model.Material{BaseColorMap: m} }

// seen returns what look finds at each corner of a part, and within each triangle.
func seen(m *mesh.Mesh, mp *model.Map, look func(c math32.Color4, blend func(func(v uint32) math32.Vector3) math32.Vector3) math32.Vector3) (all []math32.Vector3) {
	for corners := range slices.Chunk(m.Indices, 3) {
		for _, w := range [][3]float32{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0.2, 0.3, 0.5}} {
			blend := func(of func(v uint32) math32.Vector3) math32.Vector3 {
				return of(corners[0]).Scale(w[0]).Add(of(corners[1]).Scale(w[1])).Add(of(corners[2]).Scale(w[2]))
			}
			at := mp.Transform.Matrix().MulVector(blend(func(v uint32) math32.Vector3 {
				return math32.Vec3(m.UVs[mp.UVSet][v].X, m.UVs[mp.UVSet][v].Y, 1)
			}))
			all = append(all, look(mp.Sampler.SampleGrad(mp.Texture, math32.Vec2(at.X, at.Y), math32.Vector2{}, math32.Vector2{}), blend))
		}
	}
	return all
}

func colours(m *mesh.Mesh, mp *model.Map) []math32.Vector3 {
	return seen(m, mp, func(c math32.Color4, _ func(func(uint32) math32.Vector3) math32.Vector3) math32.Vector3 {
		return math32.Vec3(c.R, c.G, c.B)
	})
}

// shadingNormals follows glTF's formula.
func shadingNormals(m *mesh.Mesh, mp *model.Map) []math32.Vector3 {
	return seen(m, mp, func(c math32.Color4, blend func(func(uint32) math32.Vector3) math32.Vector3) math32.Vector3 {
		normal := blend(func(v uint32) math32.Vector3 { return m.Normals[v] })
		tangent := blend(func(v uint32) math32.Vector3 { return m.Tangents[v].XYZ() })
		bitangent := blend(func(v uint32) math32.Vector3 { return m.Normals[v].Cross(m.Tangents[v].XYZ()).Scale(m.Tangents[v].W) })
		return tangent.Scale(c.R - 0.5).Add(bitangent.Scale(c.G - 0.5)).Add(normal.Scale(c.B - 0.5)).Normalize()
	})
}

func wantAlike(t *testing.T, what string, got, want []math32.Vector3, tolerance float32) {
	t.Helper()
	for i := range want {
		if !(got[i].Distance(want[i]) <= tolerance) {
			t.Fatalf("%s of triangle %d is %v, and was %v", what, i/4, got[i], want[i])
		}
	}
}

func TestTransferredColoursLookAsTheyDid(t *testing.T) {
	tiled, second := painted(texture.RGBA8SRGB, 64, waves), painted(texture.RGBA16, 32, waves)
	tiled.Transform, tiled.Sampler.WrapU = model.UVTransform{Offset: math32.Vec2(0.3, 0), Rotation: 1, Scale: math32.Vec2(1.5, -1)}, texture.Mirror
	second.UVSet = 1
	// These uvs have no seam, so the colours hold right up to each corner.
	ball := projected(t, scaled(lump(4), 0.4), uv.Projection{}, uv.ProjectOptions{})
	twoSets := projected(t, mesh.Cube{}.Mesh(), uv.Projection{}, uv.ProjectOptions{Set: 1})
	// The two planes touch, and must not bleed into each other.
	m := row(model.Part{Mesh: mesh.Plane{}.Mesh(), Material: coloured(plain(math32.RGBA(1, 0, 0, 1)))},
		model.Part{Mesh: mesh.Plane{}.Mesh(), Material: coloured(plain(math32.RGBA(0, 0, 1, 1)))},
		model.Part{Mesh: ball, Material: coloured(tiled)},
		model.Part{Mesh: twoSets, Material: coloured(second), Variants: map[int]*model.Material{0: coloured(plain(math32.RGBA(0, 1, 0, 1)))}})
	m.Variants = []string{"green"}
	looks := func() (all []math32.Vector3) {
		for _, node := range m.Nodes {
			for _, material := range node.Parts[0].Materials() {
				all = append(all, colours(node.Parts[0].Mesh, material.BaseColorMap)...)
			}
		}
		return all
	}
	before := looks()
	if _, warnings := unwrappedModel(t, m, transferring); warnings != "[]" {
		t.Error(warnings)
	}
	wantAlike(t, "the colour", looks(), before, 0.06)
	for _, node := range m.Nodes {
		if got := node.Parts[0].Material.BaseColorMap; got.Texture != m.Nodes[0].Parts[0].Material.BaseColorMap.Texture || got.Texture.Width != 256 {
			t.Errorf("the materials do not share one texture of 256 texels: %+v", got)
		}
	}
}

func TestTransferredNormalsPointAsTheyDid(t *testing.T) {
	torus := mesh.Torus{Segments: 32, Sides: 16}.Mesh()
	mirrored := torus.Clone()
	for v := range mirrored.UVs[0] {
		mirrored.UVs[0][v].X *= -1
		mirrored.Tangents[v] = mirrored.Tangents[v].XYZ().Negate().Extend(-1)
	}
	for name, source := range map[string]*mesh.Mesh{"torus": torus, "mirrored": mirrored} {
		for _, hasTangents := range []bool{true, false} {
			material := &model.Material{NormalMap: painted(texture.RGBA8, 64, waves)}
			before, given := shadingNormals(source, material.NormalMap), source.Clone()
			if !hasTangents {
				given.Tangents = nil
			}
			atlas, _ := unwrappedModel(t, model.New(given, material), transferring)
			wantAlike(t, name+": the normal", shadingNormals(atlas.Meshes[0].Mesh, material.NormalMap), before, 0.08)
		}
	}
}

func TestGuttersLeaveNoGroundForMipsToShow(t *testing.T) {
	material := coloured(plain(math32.RGBA(0.2, 0.4, 0.6, 1)))
	want := slices.Repeat(material.BaseColorMap.Texture.Levels[0], 256*256)
	unwrappedModel(t, model.New(mesh.Sphere{Segments: 12}.Mesh(), material), transferring)
	if !slices.Equal(material.BaseColorMap.Texture.Levels[0], want) {
		t.Error("some texels are not the model's only colour")
	}
}

func TestTransferFiltersWhatIsTooFineAndIsTheSameOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	random := rand.New(rand.NewPCG(4, 4))
	noise := painted(texture.R8, 32, func(_, _ float32) math32.Color4 { return math32.RGBA(float32(random.IntN(2)), 0, 0, 1) })
	noise.Transform.Scale = math32.Vec2(200, 200)
	var results []*texture.Texture
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		material := &model.Material{OcclusionMap: noise}
		unwrappedModel(t, model.New(mesh.Plane{}.Mesh(), material), transferring)
		results = append(results, material.OcclusionMap.Texture)
	}
	if texels := results[0].Levels[0]; slices.Min(texels) < 100 || slices.Max(texels) > 155 || !reflect.DeepEqual(results[0], results[1]) {
		t.Errorf("grey runs from %d to %d, or the cores matter", slices.Min(texels), slices.Max(texels))
	}
}

func TestTransferChoosesASizeThatKeepsDetail(t *testing.T) {
	mp := &model.Map{Texture: texture.New(texture.R8, 128, 128), Transform: model.UVTransform{Scale: math32.Vec2(12, 12)}}
	// It has no room, so no texels are drawn, and the error tells the size.
	_, _, err := uv.UnwrapModel(t.Context(), model.New(mesh.Plane{}.Mesh(), &model.Material{OcclusionMap: mp}),
		uv.ModelOptions{Transfer: true, UnwrapOptions: uv.UnwrapOptions{Padding: 5000}})
	wantText(t, fmt.Sprint(err), "2048x2048")
}

func TestAModelIsUnwrappedAsItIsPlaced(t *testing.T) {
	small, large, wire := lump(4), lump(4), &mesh.Mesh{Topology: mesh.Points}
	m := row(model.Part{Mesh: small}, model.Part{Mesh: large}, model.Part{Mesh: large}, model.Part{Mesh: wire})
	m.Nodes[2].Transform.Scale = math32.Vec3(3, 3, 3)
	replaced := map[*mesh.Mesh]*mesh.Mesh{}
	_, warnings := unwrappedModel(t, m, uv.ModelOptions{UnwrapOptions: uv.UnwrapOptions{Set: 1}, Replace: func(previous, next *mesh.Mesh, vertexMap []uint32) error {
		if replaced[previous] = next; !slices.Equal(mesh.Remap(previous, vertexMap, nil).Positions, next.Positions) {
			t.Error("the vertex map is wrong")
		}
		return nil
	}})
	wantText(t, warnings, "placed several times")
	if !slices.Equal(m.Meshes(), []*mesh.Mesh{replaced[small], replaced[large], wire}) {
		t.Fatal("the nodes do not have the new meshes")
	}
	share := func(m *mesh.Mesh) float64 { return analyzed(t, atlasOf(replaced[m], 8)).Used }
	if ratio := share(large) / share(small); math.Abs(ratio-9) > 0.3 {
		t.Errorf("three times the size has %v times the texels", ratio)
	}
}

func TestTangentsFollowTheNewUVs(t *testing.T) {
	atlas, _ := unwrappedModel(t, model.New(mesh.Cube{}.Mesh(), nil), uv.ModelOptions{})
	m := atlas.Meshes[0].Mesh
	for corners := range slices.Chunk(m.Indices, 3) {
		for k, v := range corners {
			next := corners[(k+1)%3]
			along, du := m.Positions[next].Sub(m.Positions[v]), m.UVs[0][next].Sub(m.UVs[0][v])
			if got, want := m.Tangents[v].XYZ().Dot(along.Normalize()), du.Normalize().X; math32.Abs(got-want) > 1e-3 {
				t.Fatalf("the tangent goes %v along an edge on which u goes %v", got, want)
			}
		}
	}
}

func TestWhatNoLongerFitsIsWarnedOf(t *testing.T) {
	textured := func() model.Part {
		return model.Part{Mesh: mesh.Plane{}.Mesh(), Material: coloured(plain(math32.Color4{}))}
	}
	scattered, surface := textured(), textured()
	scattered.Material.BaseColorMap.Bombing = &procedural.Bombing{}
	for want, c := range map[string]struct {
		model   *model.Model
		options uv.ModelOptions
	}{
		"no longer fit":       {row(textured()), uv.ModelOptions{}},
		"[]":                  {row(textured()), uv.ModelOptions{UnwrapOptions: uv.UnwrapOptions{Set: 1}}},
		"scattered at random": {row(scattered), transferring},
		"lines or points":     {row(surface, model.Part{Mesh: &mesh.Mesh{Topology: mesh.Lines}, Material: surface.Material}), transferring},
	} {
		_, warnings := unwrappedModel(t, c.model, c.options)
		wantText(t, warnings, want)
	}
}

func TestAFailureLeavesTheModelAsItWas(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cancelling, refusing, calls := transferring, transferring, 0
	cancelling.Progress = func(done, total int) {
		if done == total {
			cancel()
		}
	}
	refusing.Replace = func(_, _ *mesh.Mesh, _ []uint32) error {
		if calls++; calls > 1 {
			return errors.New("refused")
		}
		return nil
	}
	for want, c := range map[string]struct {
		ctx     context.Context
		format  texture.Format
		options uv.ModelOptions
	}{
		"compressed as": {t.Context(), texture.BC1, transferring},
		"canceled":      {ctx, texture.RGBA8, cancelling},
		"refused":       {t.Context(), texture.RGBA8, refusing},
	} {
		mp := &model.Map{Texture: texture.New(c.format, 4, 4)}
		m := row(model.Part{Mesh: mesh.Plane{}.Mesh(), Material: coloured(mp)}, model.Part{Mesh: mesh.Cube{}.Mesh()})
		before := m.Meshes()
		_, _, err := uv.UnwrapModel(c.ctx, m, c.options)
		wantText(t, fmt.Sprint(err), want)
		if !slices.Equal(m.Meshes(), before) || m.Nodes[0].Parts[0].Material.BaseColorMap != mp {
			t.Errorf("%s: the model has changed", want)
		}
	}
}
