package engine_test

import (
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// slider is a small card that one of two animations moves along +Y, by a joint or by a morph target.
func slider() *model.Model {
	quad := card(0.3)
	// Weights that do not sum to 1, in both sets, as some exporters write them.
	one, two := mesh.Influence{Joints: [4]uint16{1}, Weights: [4]float32{0.3}}, mesh.Influence{Joints: [4]uint16{0, 1}, Weights: [4]float32{0, 0.2}}
	quad.Influences = [][]mesh.Influence{{one, one, one, one}, {two, two, two, two}}
	quad.Targets = []mesh.Target{{}, {Positions: []math32.Vector3{yAxis, yAxis, yAxis, yAxis}}}
	m := model.New(quad, unlit(red))
	m.Nodes = append(m.Nodes, model.Node{Transform: model.Identity()}, model.Node{Transform: model.Identity()})
	m.Roots, m.Nodes[0].Skin = []int{0, 1, 2}, &model.Skin{Joints: []int{1, 2}, InverseBind: []math32.Matrix4{math32.Identity4(), math32.Identity4()}}
	m.Animations = []model.Animation{
		{Name: "skin", Channels: []model.Channel{{Node: 2, Property: model.Position, Times: []float32{0, 1}, Values: []float32{0, 0, 0, 0, 10, 0}}}},
		{Name: "morph", Channels: []model.Channel{{Property: model.Weights, Times: []float32{0, 1}, Values: []float32{0, 0, 0, 10}}}},
	}
	return m
}

// Pitfall: shadows ignore skinning. At rest the copies lie far outside the view, so culling must follow too.
func TestPosesMoveEachCopyAndItsShadow(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 0, 1))
	g.world.AddMesh(card(2), matte(white))
	m := slider()
	for i, name := range []string{"skin", "morph"} {
		node := g.world.Add(m)
		node.SetPosition(v3(-0.5, -5, 1))
		playback, err := node.Play(name, scene.PlayOptions{})
		g.must(err)
		playback.Time = 0.4 + 0.08*float32(i)
	}
	for _, y := range []float32{-0.5, 0} {
		g.world.Advance(0.05)
		p := g.shoot()
		for _, y := range []float32{y, y + 0.8} {
			p.want(v3(-0.5, y, 1), red, 0)
			p.want(v3(0.5, y, 0), black, 0)
		}
		p.want(v3(0.5, y+0.4, 0), grey(math32.Sqrt(0.5)), 1)
	}
}

// The truth is the same mesh, deformed on the CPU.
func TestDeformersHaveTrueNormalsAndShadows(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 0.5, 1))
	g.put(card(4), matte(white), v3(0, 0, -1))
	bar := mesh.Cube{Size: v3(0.4, 1.4, 0.3), Segments: 12}.Mesh()
	for _, d := range []mesh.Deformer{
		{Kind: mesh.Taper, From: -0.7, To: 0.7, Amount: -0.8}, {Kind: mesh.Twist, From: -0.7, To: 0.7, Amount: 2}, {Kind: mesh.Bend, From: -0.3, To: 0.5, Amount: 1.5},
	} {
		group := g.world.Root().AddGroup("deformed")
		group.AddMesh(bar, matte(red)).Move(v3(0.1, 0, 0))
		g.must(group.SetDeformers(d))
		live := g.shoot()
		group.Remove()

		moved := bar.Clone()
		for i := range moved.Positions {
			moved.Positions[i].X += 0.1
		}
		baked, err := mesh.Deform(moved, d)
		g.must(err)
		node := g.world.AddMesh(baked, matte(red))
		if differing := differences(live, g.shoot(), 6); differing > 64 {
			t.Errorf("%v: %d pixels differ", d.Kind, differing)
		}
		node.Remove()
	}
}

func differences(a, b picture, tolerance float64) (count int) {
	a.each(func(x, y int, c math32.Color) {
		if steps(c, b.pixel(x, y)) > tolerance {
			count++
		}
	})
	return count
}

// Pitfall: a model far from the origin flickers, and one of millimetres or kilometres is clipped.
func TestAnySizeAndPlaceLookTheSame(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 1, 1))
	g.r.Settings.NoAmbientOcclusion, g.world.Environment = false, whiteSky
	g.world.EnvironmentIntensity = 0.2
	group := g.world.Root().AddGroup("all")
	group.AddMesh(card(4), matte(grey(0.7)))
	group.AddMesh(mesh.Sphere{}.Mesh(), matte(red)).Move(v3(0, 0, 0.5))
	shoot := func(scale float32, at math32.Vector3) picture {
		group.SetTransform(model.Transform{Position: at, Scale: v3(scale, scale, scale)})
		g.camera = scene.Camera{Eye: at.Add(v3(1, -3, 2).Scale(scale)), Target: at, Up: zAxis}
		return g.shoot()
	}
	plain := shoot(1, math32.Vector3{})
	for _, other := range []picture{shoot(1e-4, math32.Vector3{}), shoot(1e5, math32.Vector3{}), shoot(1, v3(1<<20, -(1<<19), 1<<18))} {
		if differing := differences(plain, other, 12); differing > 30 {
			t.Errorf("from %v, %d pixels differ", other.camera.Eye, differing)
		}
	}
}

func TestGeneralCamerasDrawWhereTheyProject(t *testing.T) {
	g := newRig(t)
	points := []math32.Vector3{v3(0.5, 0.3, 0), v3(-0.4, 0.1, -1), v3(0.2, -0.5, 0.5)}
	for _, point := range points {
		g.put(mesh.Sphere{Radius: 0.08}.Mesh(), unlit(green), point)
	}
	for _, parallel := range []bool{false, true} {
		volume := scene.ViewVolume{Normal: zAxis, ProjectionPoint: v3(1, 0.5, 3), WindowMin: v2(-1.2, -1), WindowMax: v2(1, 1), Front: 1, Back: -2, Parallel: parallel}
		var err error
		g.camera, err = volume.Camera()
		g.must(err)
		p := g.shoot()
		for _, point := range points {
			p.want(point, green, 0)
		}
		volume.Front, volume.Back = 0.3, -0.5
		g.camera, err = volume.Camera()
		g.must(err)
		p = g.shoot()
		p.want(points[0], green, 0)
		p.want(points[1], black, 0)
		p.want(points[2], black, 0)
	}
}

func TestCopiesAreCulledAndDrawnTogether(t *testing.T) {
	g := newRig(t)
	tile, m := mesh.Plane{Width: 0.2, Columns: 20}.Mesh(), unlit(green)
	for i := range 10_000 {
		g.put(tile, m, v3(float32(i%100-50)/4+0.125, float32(i/100-50)/4+0.125, 0)).Rotate(xAxis, math32.Pi/2)
	}
	p := g.shoot()
	if stats := g.r.Stats(); stats.Instances < 64 || stats.Instances > 100 || stats.Draws > 32 {
		t.Errorf("drew %d instances in %d draws, want about 64 in half as many at most", stats.Instances, stats.Draws)
	}
	for i := range 64 {
		p.want(v3(float32(i%8-4)/4+0.125, float32(i/8-4)/4+0.125, 0), green, 0)
	}
	g.camera.Height = 30
	*tile = *card(0.1)
	tile.Changed()
	if stats := g.idle(1); stats.Instances != 10_000 || stats.Draws > 4 {
		t.Errorf("drew %d instances in %d draws, want all in 4", stats.Instances, stats.Draws)
	}
}

func TestPointsLinesAndWireframes(t *testing.T) {
	g := newRig(t)
	const y = 1./64 + 0.5
	for topology, at := range map[mesh.Topology]float32{mesh.Lines: y, mesh.Points: y - 1} {
		g.world.AddMesh(&mesh.Mesh{Topology: topology, Indices: []uint32{0, 1}, Positions: []math32.Vector3{v3(-0.5, at, 1), v3(0.5, at, 1)}}, matte(green))
	}
	g.world.AddMesh(card(1.5), unlit(blue))
	g.world.Lines = []scene.Line{{From: v3(-1, y-0.25, -1), To: v3(1, y-0.25, -1), Color: red}, {From: v3(-1, y-0.5, -1), To: v3(1, y-0.5, -1), Color: red, OnTop: true}}
	p := g.shoot()
	for point, want := range map[math32.Vector3]math32.Color{
		v3(0, y, 0): green, v3(0.5, y-1, 0): green, v3(0, y-1, 0): blue, v3(0.9, y-0.25, 0): red, v3(0, y-0.25, 0): blue, v3(0, y-0.5, 0): red,
	} {
		p.want(point, want, 0)
	}
	g.world.Lines, g.r.Settings.Debug = nil, engine.ShowWireframe
	p = g.shoot()
	if edge, face := min(p.pixel(24, 39).R, p.pixel(24, 40).R), p.pixel(24, 24).R; edge > 0.05 || face < 0.3 {
		t.Errorf("the diagonal is %.2f bright and the face %.2f", edge, face)
	}
}

func TestNearAndFarPlanesCutSurfaces(t *testing.T) {
	g := newRig(t)
	g.world.AddMesh(card(3), unlit(red)).Rotate(yAxis, math32.Pi/4) // Its z is -x.
	g.camera.Near, g.camera.Far = 9.5, 10.25
	p := g.shoot()
	for x, want := range map[float32]math32.Color{-0.55: black, -0.45: red, 0.2: red, 0.3: black} {
		p.want(v3(x, 0, 0), want, 0)
	}
}
