package show

import (
	"fmt"
	"image"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/cmd/viewer/internal/rig"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// uvLayout is a model's edges where they lie in the texture, in a colour for each material.
type uvLayout struct {
	world *scene.Scene
	rig   rig.Rig
	// missing says why there is nothing to see, if that is so.
	missing string
}

var inks = [...]math32.Color4{{R: 1, G: 1, B: 1, A: 1}, {R: 1, G: 0.5, B: 0.1, A: 1}, {R: 0.2, G: 0.7, B: 1, A: 1}, {R: 0.4, G: 1, B: 0.3, A: 1}, {R: 1, G: 0.3, B: 0.6, A: 1}}

func (b *subject) layout(set int) *uvLayout {
	if b.uvs == nil {
		b.uvs = newUVLayout(b.model, set)
	}
	return b.uvs
}

func newUVLayout(m *model.Model, set int) *uvLayout {
	l := &uvLayout{world: scene.New(), rig: rig.Rig{Flat: true}, missing: fmt.Sprintf("The model has no uv set %d", set)}
	l.world.Sun, l.world.Background = scene.Sun{}, &math32.Color4{R: 0.015, G: 0.015, B: 0.017, A: 1}
	materials, drawn := m.Materials(), map[*mesh.Mesh]bool{}
	for i := range m.Nodes {
		for _, part := range m.Nodes[i].Parts {
			if shape := part.Mesh; !drawn[shape] && shape.Topology == mesh.Triangles && set < len(shape.UVs) && len(shape.UVs[set]) > 0 {
				drawn[shape], l.missing = true, ""
				l.world.AddMesh(uvEdges(shape, set), unlit(inks[max(slices.Index(materials, part.Material), 0)%len(inks)]))
			}
		}
	}
	square := l.world.AddMesh(mesh.Plane{}.Mesh(), backdrop(materials, set))
	square.Rotate(xAxis, math32.Pi/2)
	square.SetPosition(math32.Vec3(0.5, -0.5, -0.01))

	box := l.world.Root().Bounds()
	l.rig.SetHome(func(size image.Point) scene.Camera {
		c := rig.Facing(math32.Vec2(box.Size().X, box.Size().Y), 0.94)(size)
		c.Eye, c.Target = c.Eye.Add(box.Center()), box.Center()
		return c
	})
	return l
}

// backdrop returns the look of the unit square: the base colour's texture, dimmed, if the model has just one.
func backdrop(materials []*model.Material, set int) *model.Material {
	plain := unlit(math32.RGBA(0.05, 0.05, 0.055, 1))
	var only *model.Map
	for _, material := range materials {
		m := material.BaseColorMap
		if m == nil {
			continue
		}
		if m.UVSet != set || m.Projection != nil || only != nil && (only.Texture != m.Texture || only.Transform != m.Transform) {
			return plain
		}
		only = m
	}
	if only == nil {
		return plain
	}
	textured := unlit(math32.RGBA(0.35, 0.35, 0.35, 1))
	textured.BaseColorMap = &model.Map{Texture: only.Texture, Sampler: only.Sampler, Transform: only.Transform}
	return textured
}

func unlit(color math32.Color4) *model.Material {
	m := model.NewMaterial()
	m.BaseColor, m.Unlit = color, true
	return m
}

// uvEdges returns the edges of m's triangles as lines at (u, -v, 0). Uvs that all
// lie in one other tile are moved to the unit square, as a repeating texture has it.
func uvEdges(m *mesh.Mesh, set int) *mesh.Mesh {
	edges := &mesh.Mesh{Topology: mesh.Lines, Positions: make([]math32.Vector3, len(m.Positions)), Indices: make([]uint32, 0, 2*len(m.Indices))}
	for i, uv := range m.UVs[set] {
		edges.Positions[i] = math32.Vec3(uv.X, -uv.Y, 0)
	}
	box := edges.Bounds()
	tile := math32.Vec3(math32.Floor(box.Center().X), math32.Floor(box.Center().Y)+1, 0)
	if unit := (math32.Box3{Min: tile.Sub(yAxis), Max: tile.Add(xAxis)}).Grow(0.01); unit.Contains(box.Min) && unit.Contains(box.Max) {
		for i, p := range edges.Positions {
			edges.Positions[i] = p.Sub(tile)
		}
	}
	for corners := range slices.Chunk(m.Indices, 3) {
		edges.Indices = append(edges.Indices, corners[0], corners[1], corners[1], corners[2], corners[2], corners[0])
	}
	return edges
}
