package main

import (
	"math/rand/v2"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/math32"
)

// reach is how far the paving goes from the middle.
const reach = 10

// level is a model under construction. The game goes by the names of its nodes:
// it starts at "start", puts a coin at each "coin", and cannot pass through the
// box around a "solid". It stays on the "floor".
type level struct {
	model.Model
	random *rand.Rand
}

func (l *level) add(name string, at model.Transform, parts ...model.Part) *model.Node {
	l.Roots = append(l.Roots, len(l.Nodes))
	l.Nodes = append(l.Nodes, model.Node{Name: name, Transform: at, Parts: parts})
	return &l.Nodes[len(l.Nodes)-1]
}

// about returns a random number from -spread to spread.
func (l *level) about(spread float32) float32 { return spread * (2*l.random.Float32() - 1) }

func yard() *model.Model {
	l := &level{random: rand.New(rand.NewPCG(4, 2))}
	floor := mesh.Plane{Width: 2 * reach}.Mesh()
	for i := range floor.UVs[0] {
		floor.UVs[0][i] = floor.UVs[0][i].Scale(5)
	}
	l.add("floor", model.Identity(), model.Part{Mesh: floor, Material: paving()})
	l.add("start", place(v3(0, 0, 6.5), 0))
	rock := stone()
	l.walls(rock)
	l.course(rock)
	l.country()
	return &l.Model
}

// walls lays blocks around the floor, with a lamp on a post every few metres.
func (l *level) walls(rock *model.Material) {
	var blocks, posts []model.Transform
	for side := range 4 {
		angle := float32(side) * math32.Pi / 2
		along := func(x, y float32) model.Transform {
			return place(math32.AxisAngle(yAxis, angle).Rotate(v3(x, y, reach+0.25+l.about(0.025))), angle+l.about(0.02))
		}
		for row := range 3 {
			for x := 0.5*float32(1-row%2) - reach; x <= reach; x++ {
				blocks = append(blocks, along(x, 0.05+0.4*float32(row)))
			}
		}
		for i := range 3 {
			posts = append(posts, along((reach+0.25)*(float32(i)/1.5-1), 0.75))
		}
	}
	lantern, flame := new(mesh.Mesh), new(mesh.Mesh)
	join(lantern, box(v3(0.42, 0.08, 0.42), 0.02), v3(0, 0.94, 0), hex(0x2a303b))
	join(lantern, box(v3(0.48, 0.1, 0.48), 0.04), v3(0, 1.38, 0), hex(0x2a303b))
	join(flame, box(v3(0.3, 0.4, 0.3), 0.03), v3(0, 1.15, 0), hex(0xffffff))
	l.add("wall", model.Identity(), model.Part{Mesh: box(v3(1, 0.4, 0.5), 0.05), Material: rock}).Instances = blocks
	l.add("post", model.Identity(), model.Part{Mesh: box(v3(0.7, 1.8, 0.7), 0.06), Material: rock},
		model.Part{Mesh: lantern}, model.Part{Mesh: flame, Material: glowing(hex(0xffd070))}).Instances = posts
}

// course sets out what there is to climb and to collect, in an order in which it can be done.
func (l *level) course(rock *model.Material) {
	coin := func(x, y, z float32) { l.add("coin", place(v3(x, y+0.7, z), 0)) }
	slab := func(x, z, side, height float32) {
		l.add("solid", place(v3(x, height/2, z), 0), model.Part{Mesh: box(v3(side, height, side), 0.06), Material: rock})
	}
	cube := model.Part{Mesh: mesh.Cube{}.Mesh(), Material: planks()}
	crates := func(x, z float32, count int) {
		for i := range count {
			l.add("solid", place(v3(x, 0.5+float32(i), z), l.about(0.05)), cube)
		}
		coin(x, float32(count), z)
	}
	drum := model.Part{Mesh: box(v3(1.4, 0.5, 1.4), 0.07), Material: rock}
	pillar := func(x, z float32, drums int) {
		for i := range drums {
			l.add("solid", place(v3(x, 0.25+0.5*float32(i), z), l.about(0.05)), drum)
		}
		coin(x, 0.5*float32(drums), z)
	}

	for _, z := range []float32{4.4, 3.1, 1.8} {
		coin(0, 0, z)
	}
	slab(0, -1, 3.6, 0.25)
	slab(0, -1, 2.4, 0.5)
	pillar(0, -1, 3)
	coin(3, 0, 1)
	coin(4.5, 0, 3)
	crates(6.5, 5, 1)
	crates(7.6, 5, 2)
	coin(7.5, 0, 1)
	crates(7, -3, 1)
	for i, at := range []math32.Vector2{{X: 6.5, Y: -5.5}, {X: 4.5, Y: -7.5}, {X: 1.7, Y: -7.7}, {X: -1.2, Y: -7.5}} {
		pillar(at.X, at.Y, 3+i)
	}
	coin(-4.5, 0, -6.5)
	crates(-7, -4, 1)
	crates(-7, -2.9, 2)
	crates(-8.1, -2.9, 3)
	for i := range 5 {
		angle := 0.42 * float32(i)
		coin(-4.5-2.8*math32.Cos(angle), 0, 2.5+3.5*math32.Sin(angle))
	}
}

// country adds hills and trees beyond the walls.
func (l *level) country() {
	noise := procedural.Noise{Seed: 3, Octaves: 3}
	height := func(x, z float32) float32 {
		rise := math32.Clamp((math32.Vec2(x, z).Length()-22)/50, 0, 1)
		return rise*(7+16*noise.At2(math32.Vec2(x, z).Scale(0.025))) - 0.1
	}
	grid := mesh.Plane{Width: 220, Columns: 36}.Mesh()
	hills := &mesh.Mesh{Indices: grid.Indices}
	for _, p := range grid.Positions {
		haze := math32.Clamp((p.Length()-25)/110, 0, 0.8)
		grass := hex(0x5f8f35).Lerp(hex(0x8fa845), l.random.Float32()).Lerp(hex(0x8fb0b8), haze)
		hills.Positions, hills.Colors = append(hills.Positions, v3(p.X, height(p.X, p.Z), p.Z)), append(hills.Colors, grass.WithAlpha(1))
	}
	matte := material("matte", hex(0xffffff), 0, 0.9)
	l.add("hills", model.Identity(), model.Part{Mesh: hills, Material: matte})

	for _, leaves := range []math32.Color{hex(0x4c8a35), hex(0x86a838), hex(0xe09a30)} {
		tree := new(mesh.Mesh)
		join(tree, mesh.Cylinder{Radius: 0.2, Height: 4, Segments: 6, Open: true}.Mesh(), v3(0, 1, 0), hex(0x6b4a32))
		for i := range 5 {
			clump := mesh.CubeSphere{Radius: 1.45 - 0.13*float32(i), Segments: 2}.Mesh()
			join(tree, clump, v3(l.about(0.9), 2.9+0.4*float32(i), l.about(0.9)), leaves.Scale(0.8+0.1*float32(i)))
		}
		tree.Normals = nil // Which shades it in facets.
		var wood []model.Transform
		for len(wood) < 26 {
			if x, z := l.about(42), l.about(42); max(math32.Abs(x), math32.Abs(z)) > reach+6 {
				at := place(v3(x, height(x, z), z), l.about(math32.Pi))
				at.Scale = at.Scale.Scale(1.1 + l.about(0.3))
				wood = append(wood, at)
			}
		}
		l.add("tree", model.Identity(), model.Part{Mesh: tree, Material: matte}).Instances = wood
	}
}
