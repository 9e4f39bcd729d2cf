package main

import (
	"math"
	"os"
	"slices"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// inShapesFolder moves to a new folder, in which slope.png rises from left to right.
func inShapesFolder(t *testing.T) *texture.Texture {
	t.Helper()
	t.Chdir(t.TempDir())
	slope := texture.New(texture.R16, 16, 16)
	for i := range 16 * 16 {
		slope.Set(0, 0, i%16, i/16, math32.Color4{R: (float32(i%16) + 0.5) / 16})
	}
	if err := asset.SaveTexture(t.Context(), "slope.png", slope, ktx2.Options{}); err != nil {
		t.Fatal(err)
	}
	return slope
}

func saveShapes(t *testing.T, path string, m *model.Model) {
	t.Helper()
	if err := asset.SaveModel(t.Context(), path, m, asset.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
}

// reshapedBy runs a command line that lacks its -o, and returns the model and each of its parts in model space.
func reshapedBy(t *testing.T, line string) (m *model.Model, placed []*mesh.Mesh) {
	t.Helper()
	expect(t, line+" -o out.glb", exitDone, "out.glb: ")
	m, err := asset.LoadModel("out.glb")
	if err != nil {
		t.Fatal(err)
	}
	for i, world := range m.WorldMatrices() {
		for _, part := range m.Nodes[i].Parts {
			moved, err := mesh.Transform(part.Mesh, world)
			if err != nil {
				t.Fatal(err)
			}
			placed = append(placed, moved)
		}
	}
	return m, placed
}

func wantPoint(t *testing.T, what string, got, want math32.Vector3) {
	t.Helper()
	if !(got.Distance(want) < 1e-3) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

// towerOfCubes stands from y = 0 to 4 on one mesh: plain, mirrored and turned, and as two instances.
func towerOfCubes() *model.Model {
	at := func(y float32) model.Transform {
		return model.Transform{Position: math32.Vec3(0, y, 0), Rotation: math32.Quaternion{W: 1}, Scale: math32.Vec3(1, 1, 1)}
	}
	parts := []model.Part{{Mesh: mesh.Cube{}.Mesh()}}
	mirrored := model.Transform{Position: math32.Vec3(0, 1, 0), Rotation: math32.AxisAngle(math32.Vec3(0, 0, 1), math32.Pi/2), Scale: math32.Vec3(-1, 1, 1)}
	return &model.Model{Roots: []int{0, 2}, Nodes: []model.Node{
		{Transform: at(0.5), Parts: parts, Children: []int{1}},
		{Transform: mirrored, Parts: parts},
		{Transform: at(2), Parts: parts, Instances: []model.Transform{at(0.5), at(1.5)}},
	}}
}

func TestShapeWritesEachShape(t *testing.T) {
	inShapesFolder(t)
	for line, want := range map[string]math32.Vector3{
		"plane --width 4 --depth 2 --columns 3":   {X: 2, Z: 1},
		"cube --size 2,4,6 --net":                 {X: 1, Y: 2, Z: 3},
		"cylinder --radius 2 --height 6 --open":   {X: 2, Y: 3, Z: 2},
		"sphere --radius 3 --segments 8":          {X: 3, Y: 3, Z: 3},
		"cube-sphere --radius 2 --segments 2":     {X: 2, Y: 2, Z: 2},
		"torus --radius 3 --tube 1":               {X: 4, Y: 1, Z: 4},
		"terrain slope.png --width 8 --height 32": {X: 4, Y: 31, Z: 4},
	} {
		m, _ := reshapedBy(t, "shape "+line+" --texture slope.png")
		wantPoint(t, line, m.Bounds().Max, want)
		if part := m.Nodes[0].Parts[0]; part.Material.BaseColorMap == nil || len(part.Mesh.Tangents) == 0 {
			t.Errorf("%s lacks its texture or its tangents", line)
		}
	}
	expect(t, "shape cube -o cube.obj", exitDone, "12 triangles")
}

func TestDeformTakesTheModelAsAWhole(t *testing.T) {
	inShapesFolder(t)
	saveShapes(t, "tower.glb", towerOfCubes())
	_, placed := reshapedBy(t, "deform tower.glb --bend 180 --toward z --subdivide 16")
	if len(placed) != 4 {
		t.Fatalf("%d parts, want 4", len(placed))
	}
	// The tower becomes an arch, about a centre on the ground.
	const radius = 4 / math.Pi
	box := math32.EmptyBox3()
	for _, m := range placed {
		box = box.Union(m.Bounds())
		for v, p := range m.Positions {
			outward := math32.Vec3(0, p.Y, p.Z-radius)
			if side := m.Normals[v].Dot(outward.Normalize()); math32.Abs(side) > 0.5 {
				wantPoint(t, "a point on the arch", outward, m.Normals[v].Scale(side*radius+0.5))
			}
		}
	}
	wantPoint(t, "the arch's extent", box.Max, math32.Vec3(0.5, radius+0.5, 2*radius+0.5))

	_, placed = reshapedBy(t, "deform tower.glb --taper 3 --twist 45 --axis -y --from -1 --to 0")
	wantPoint(t, "the foot", placed[0].Bounds().Max, math32.Vec3(1.5*math.Sqrt2, 1, 1.5*math.Sqrt2))
	wantPoint(t, "the rest", placed[3].Bounds().Max, math32.Vec3(0.5, 4, 0.5))
}

func TestProjectTakesTheModelAsAWhole(t *testing.T) {
	inShapesFolder(t)
	saveShapes(t, "tower.glb", towerOfCubes())
	for flags, want := range map[string]func(p math32.Vector3) (u, v float32){
		"":                                    func(p math32.Vector3) (u, v float32) { return p.X + 0.5, 1 - p.Y/4 },
		"--front y":                           func(p math32.Vector3) (u, v float32) { return p.X + 0.5, p.Z + 0.5 },
		"--up x --scale 2,1 --offset 0,1":     func(p math32.Vector3) (u, v float32) { return 2 - p.Y/2, 1.5 - p.X },
		"--center 0,0,0 --size 2 --front -z":  func(p math32.Vector3) (u, v float32) { return 0.5 - p.X/2, 0.5 - p.Y/2 },
		"--way reflection --eye 0,2,9 --up y": nil,
	} {
		m, placed := reshapedBy(t, "project tower.glb --set 1 --texture slope.png "+flags)
		if got := m.Materials()[0].BaseColorMap; got == nil || got.UVSet != 1 {
			t.Errorf("%s: the base colour is %+v", flags, got)
		}
		for _, part := range placed {
			for i := 0; want != nil && i < len(part.Positions); i++ {
				u, v := want(part.Positions[i])
				wantPoint(t, flags, math32.Vec3(part.UVs[1][i].X, part.UVs[1][i].Y, 0), math32.Vec3(u, v, 0))
			}
		}
	}
	expect(t, "shape cylinder --segments 4 --open -o tube.glb", exitDone)
	_, placed := reshapedBy(t, "project tube.glb --proxy cylinder --longitudes 0,90")
	east := slices.Index(placed[0].Positions, math32.Vec3(0.5, 0.5, 0))
	wantPoint(t, "the label's corner", math32.Vec3(placed[0].UVs[0][east].X, placed[0].UVs[0][east].Y, 0), math32.Vec3(1, 0, 0))
	if len(placed[0].Tangents) == 0 {
		t.Error("the tangents were not made again")
	}
}

func TestDisplaceSpendsTheModelsOwnRelief(t *testing.T) {
	slope := inShapesFolder(t)
	flat := texture.New(texture.RGBA8, 1, 1)
	copy(flat.Levels[0], []byte{128, 128, 255, 255})
	up, tilted := math32.Vec3(0, 1, 0), math32.Vec3(-2, 1, 0).Normalize()
	for _, c := range []struct {
		flags     string
		normalMap *model.Map
		normal    math32.Vector3
		bump      bool
	}{
		{"", nil, tilted, false},
		{"", &model.Map{Texture: flat}, up, false},
		{"--normals recompute", &model.Map{Texture: flat}, tilted, false},
		{"--normals keep", nil, up, true},
		{"--height slope.png --depth 2 --wrap clamp", nil, tilted, false},
	} {
		material := model.NewMaterial()
		material.NormalMap = c.normalMap
		material.Relief = &model.Relief{Mode: model.ReliefDisplace, Depth: 2, HeightMap: &model.Map{Texture: slope, Sampler: texture.Sampler{WrapU: texture.Clamp}}}
		saveShapes(t, "floor.glb", model.New(mesh.Plane{}.Mesh(), material))
		m, placed := reshapedBy(t, "displace floor.glb "+c.flags)
		if relief := m.Materials()[0].Relief; (relief != nil) != c.bump || c.bump && relief.Mode != model.ReliefBump {
			t.Errorf("%+v leaves the relief %+v", c, relief)
		}
		if len(placed[0].Positions) != 17*17 {
			t.Errorf("%+v gives %d vertices", c, len(placed[0].Positions))
		}
		for v, p := range placed[0].Positions {
			if math32.Abs(p.X) < 0.4 {
				wantPoint(t, "position", p, math32.Vec3(p.X, 2*p.X-1, p.Z))
				wantPoint(t, "normal", placed[0].Normals[v], c.normal)
			}
		}
	}
}

func TestDisplaceByVectorsAndNoise(t *testing.T) {
	inShapesFolder(t)
	east := texture.New(texture.RGBA8, 1, 1)
	copy(east.Levels[0], []byte{255, 51, 204, 255})
	if err := asset.SaveTexture(t.Context(), "east.png", east, ktx2.Options{}); err != nil {
		t.Fatal(err)
	}
	expect(t, "shape plane -o plane.glb", exitDone)
	m, _ := reshapedBy(t, "displace plane.glb --vector east.png --depth 5")
	wantPoint(t, "the moved plane", m.Bounds().Center(), math32.Vec3(5, 3, 3))

	expect(t, "shape cube-sphere --segments 4 -o ball.glb", exitDone)
	_, placed := reshapedBy(t, "displace ball.glb --noise 0.3 --depth 0.2 --max-triangles 5000")
	low, high := float32(1), float32(0)
	for _, p := range placed[0].Positions {
		low, high = min(low, p.Length()), max(high, p.Length())
	}
	if triangles := len(placed[0].Indices) / 3; triangles < 2000 || triangles > 5000 || low < 0.27 || high > 0.5 || high-low < 0.05 {
		t.Errorf("%d triangles at radii from %v to %v", triangles, low, high)
	}
	expect(t, "displace ball.glb -o none.glb", exitFailed, "ball.glb: no material has a height map")
	expect(t, "displace ball.glb --height slope.png --depth 1 --set 3 -o none.glb", exitFailed, `ball.glb: node "cube-sphere"`, "no uv set 3")
	expect(t, "displace ball.glb --height slope.png --depth 1 --scale 8 --max-elements 2000 -o none.glb", exitFailed, "--max")
}

func TestMeshWeldsSmoothsAndReorders(t *testing.T) {
	inShapesFolder(t)
	soup, _, _ := mesh.WithNormals(mesh.CubeSphere{Segments: 5}.Mesh(), 0)
	soup.UVs, soup.Tangents = nil, nil
	saveShapes(t, "soup.glb", model.New(soup, nil))
	expect(t, "mesh soup.glb --weld --normals smooth --reorder -o round.glb", exitDone, "300 triangles, 152 vertices", "triangle: 0.")
	expect(t, "mesh round.glb --weld --distance 5 -o none.glb", exitFailed, "nothing is left")
	if _, placed := reshapedBy(t, "mesh round.glb --normals flat"); len(placed[0].Positions) != len(soup.Positions) {
		t.Errorf("flat again, it has %d vertices, not %d", len(placed[0].Positions), len(soup.Positions))
	}
	expect(t, "mesh soup.glb --tangents -o none.glb", exitFailed, "soup.glb: node 0", "no uv set 0")
	expect(t, "shape cube -o cube.obj", exitDone)
	if _, placed := reshapedBy(t, "mesh cube.obj --tangents"); len(placed[0].Tangents) != 24 {
		t.Errorf("%d tangents", len(placed[0].Tangents))
	}
}

func TestWrongShapingFlagsAreNamed(t *testing.T) {
	inShapesFolder(t)
	expect(t, "shape plane -o in.glb", exitDone)
	for line, want := range map[string]string{
		"shape sphere --radius 0":                          `"--radius" flag: it must be above 0`,
		"shape sphere --segments 2":                        "sphere's segments",
		"shape torus --tube 1":                             "torus's tube",
		"shape cube --size 1,2":                            "give 3 numbers",
		"deform in.glb":                                    "say what to do",
		"deform in.glb --taper -1":                         "--taper",
		"deform in.glb --twist 90":                         "range from 0 to 0 is empty",
		"deform in.glb --twist nan":                        "not a number",
		"deform in.glb --bend 9 --axis 0,0,0":              "not all 0",
		"deform in.glb --bend 9 --axis x --toward -x":      "its own axis",
		"project in.glb --latitudes 0,45":                  "a plane has no latitudes",
		"project in.glb --proxy sphere --longitudes 0,0":   "must rise",
		"project in.glb --front y --up -y":                 "parallel",
		"project in.glb --eye 1,2,3":                       "--way reflection",
		"project in.glb --set 8":                           "--set",
		"displace in.glb --height slope.png":               "--depth",
		"displace in.glb --scale 2":                        "--scale needs --height",
		"displace in.glb --noise 1 --height slope.png":     "only one of",
		"displace in.glb --noise 1 --depth 1 --octaves 99": "--octaves",
		"mesh in.glb":                                      "say what to do",
		"mesh in.glb --normals flat --crease 9":            "--crease needs",
	} {
		expect(t, line+" -o out.glb", exitUsage, want)
	}
	if _, err := os.Stat("out.glb"); err == nil {
		t.Error("an output was written")
	}
}
