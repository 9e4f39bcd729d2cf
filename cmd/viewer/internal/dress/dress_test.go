package dress

import (
	"path/filepath"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// dressed returns the one part of a model, after the options.
func dressed(t *testing.T, o Options, m *model.Model) model.Part {
	t.Helper()
	if err := o.Apply(t.Context(), asset.Loader{}, m); err != nil {
		t.Fatal(err)
	}
	return m.Nodes[0].Parts[0]
}

func imageFile(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "image.png")
	if err := asset.SaveTexture(t.Context(), path, texture.New(texture.RGBA8, 4, 4), ktx2.Options{}); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestShapesAreOneUnitAcross(t *testing.T) {
	for i, name := range ShapeNames {
		box := Shape(i).Model().Bounds()
		if size := box.Size(); math32.Abs(max(size.X, size.Y, size.Z)-1) > 1e-3 || box.Center().Length() > 1e-3 {
			t.Errorf("%s fills %v", name, box)
		}
	}
}

func TestOnlyWhatIsAskedChanges(t *testing.T) {
	m := Cube.Model()
	own := m.Materials()[0]
	own.Metallic, own.BaseColorMap = 0.25, &model.Map{Texture: texture.New(texture.RGBA8, 1, 1), UVSet: 1}
	got := dressed(t, Options{Roughness: new(float32(0)), Mapping: Mapping{Filter: new(texture.Nearest)}}, m).Material
	if got.Roughness != 0 || got.Metallic != 0.25 || got.BaseColorMap.UVSet != 1 || got.BaseColorMap.Sampler.Mag != texture.Nearest {
		t.Errorf("%+v, with %+v", got, got.BaseColorMap)
	}
	if got := dressed(t, Options{Color: new(math32.RGBA(1, 0, 0, 0.5))}, model.New(mesh.Cube{}.Mesh(), nil)).Material; got.Alpha != model.Blend {
		t.Errorf("a clear colour on a part with no material gives %+v", got)
	}
}

func TestReliefFollowsTheModelsSize(t *testing.T) {
	plane := mesh.Plane{Width: 50}.Mesh()
	plane.Tangents = nil
	got := dressed(t, Options{HeightMap: imageFile(t), Mapping: Mapping{Tile: math32.Vec2(4, 4)}}, model.New(plane, nil))
	if math32.Abs(got.Material.Relief.Depth-0.5) > 1e-6 || len(got.Mesh.Tangents) == 0 {
		t.Errorf("the depth is %g, with %d tangents", got.Material.Relief.Depth, len(got.Mesh.Tangents))
	}
}

func TestAMeshWithNoUVsGetsAProjection(t *testing.T) {
	m := Sphere.Model()
	m.Meshes()[0].UVs = nil
	got := dressed(t, Options{Texture: imageFile(t)}, m).Material.BaseColorMap.Projection
	if got == nil || got.Kind != model.ProjectTriplanar || len(m.Warnings) != 1 {
		t.Errorf("the projection is %+v, and the warnings %q", got, m.Warnings)
	}
}

func TestDeformersGetVerticesToMove(t *testing.T) {
	m := dressed(t, Options{Subdivide: true}, Cube.Model()).Mesh
	for i := 0; i < len(m.Indices); i += 3 {
		if edge := m.Positions[m.Indices[i]].Distance(m.Positions[m.Indices[i+1]]); edge > 0.03 {
			t.Fatalf("an edge is %g long", edge)
		}
	}
}
