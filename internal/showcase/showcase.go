// Package showcase makes Relief's own scene in code: a mirror ball on parallax
// cobbles, in a ring of arches on a lake, under a low sun.
package showcase

import (
	"sync"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// New returns the whole showcase.
func New() *scene.Scene {
	world := scene.New()
	Light(world)
	Place(world.Root(), Model())
	return world
}

// Camera returns the view that the showcase is composed for, in a picture of some aspect.
func Camera(aspect float32) scene.Camera {
	const tangent, narrowest = 0.37, 1.3
	return scene.Camera{
		Eye: math32.Vec3(0.2, 1.5, 4.7), Target: math32.Vec3(-0.45, 0.72, 0),
		FOV: 2 * math32.Atan2(tangent*max(1, narrowest/aspect), 1),
	}
}

// Light gives a scene the showcase's sun.
func Light(world *scene.Scene) {
	world.Sun = scene.Sun{Direction: math32.Vec3(-0.85, 0.52, 0.02), Color: math32.RGB(1, 0.84, 0.62), Intensity: 8.5, Radius: 0.008}
}

const mirrorName = "mirror"

// Landscape names the node of the lake and the mountains, which are painted to match the built-in sky.
const Landscape = "landscape"

// Place adds what Model returned below a node, and gives its mirror a probe.
func Place(parent *scene.Node, m *model.Model) (node, mirror *scene.Node) {
	node = parent.Add(m)
	node.Find(Landscape).SetCastShadows(false)
	mirror = node.Find(mirrorName)
	_ = mirror.SetProbe(&scene.Probe{Size: 256}) // The size is valid.
	return node, mirror
}

// Model returns the showcase's things. They share few kinds of material, since each kind has shaders to compile.
func Model() *model.Model {
	var cobbles *model.Material
	var making sync.WaitGroup
	making.Go(func() { cobbles = Stones(1024, tileSide) })
	rock, arch, pedestal := sandstone(), bay(), plinth()
	making.Wait()

	m := &model.Model{Name: "showcase"}
	add := func(name string, shape *mesh.Mesh, material *model.Material, position math32.Vector3, turn math32.Quaternion) {
		place := model.Identity()
		place.Position, place.Rotation = position, turn
		m.Roots = append(m.Roots, len(m.Nodes))
		m.Nodes = append(m.Nodes, model.Node{Name: name, Transform: place, Parts: []model.Part{{Mesh: shape, Material: material}}})
	}
	upright, up := model.Identity().Rotation, math32.Vec3(0, 1, 0)
	ball := func(name string, radius float32, material *model.Material, x, y, z float32) {
		add(name, mesh.Sphere{Radius: radius, Segments: 80}.Mesh(), material, math32.Vec3(x, y+radius, z), upright)
	}
	add("cobbles", pavement(), cobbles, math32.Vector3{}, upright)
	for i := range bays {
		add("arch", arch, rock, math32.Vector3{}, math32.AxisAngle(up, 2*math32.Pi*(float32(i)+0.1)/bays))
	}
	add(Landscape, lake(), water(rock), math32.Vector3{}, upright)
	painted := model.NewMaterial()
	painted.Unlit = true
	for i := range 3 {
		landscape := &m.Nodes[len(m.Nodes)-1]
		landscape.Parts = append(landscape.Parts, model.Part{Mesh: ridge(i), Material: painted})
	}
	add("plinth", pedestal, rock, math32.Vector3{}, upright)
	ball(mirrorName, 0.72, finish(math32.RGB(0.95, 0.95, 0.95), 1, 0), 0, plinthHeight-0.02, 0)
	ball("red ball", 0.3, finish(math32.RGB(0.55, 0.02, 0.012), 0, 0.16), -1.35, -0.02, 1.35)
	ball("blue ball", 0.17, finish(math32.RGB(0.01, 0.16, 0.3), 0, 0.16), 1.05, -0.02, 1.45)
	add("gold ring", mesh.Torus{Radius: 0.42, Tube: 0.1}.Mesh(), finish(math32.RGB(1, 0.62, 0.2), 1, 0.25),
		math32.Vec3(-2.75, 0.49, -0.3), math32.AxisAngle(up, -0.25).Mul(math32.AxisAngle(math32.Vec3(1, 0, 0), math32.Pi/2)))
	return m
}

func finish(color math32.Color, metallic, roughness float32) *model.Material {
	m := model.NewMaterial()
	m.BaseColor, m.Metallic, m.Roughness = color.WithAlpha(1), metallic, roughness
	return m
}

// tileSide is the metres after which the cobbles repeat.
const tileSide = 2.6

// pavement returns a disc that ends under the arches.
func pavement() *mesh.Mesh {
	const sides = 4 * bays
	m := &mesh.Mesh{UVs: make([][]math32.Vector2, 1)}
	for i := range uint32(sides + 1) {
		var p math32.Vector3
		if i > 0 {
			p = onRing(2*math32.Pi*ringRadius*float32(i)/sides, 0, -wallDepth/3)
			m.Indices = append(m.Indices, 0, i%sides+1, i)
		}
		m.Positions, m.UVs[0] = append(m.Positions, p), append(m.UVs[0], math32.Vec2(p.X, p.Z).Scale(1/tileSide))
		m.Normals, m.Tangents = append(m.Normals, math32.Vec3(0, 1, 0)), append(m.Tangents, math32.Vec4(1, 0, 0, 1))
	}
	return m
}
