package main

import (
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

var (
	v3                  = math32.Vec3
	hex                 = math32.Hex
	xAxis, yAxis, zAxis = v3(1, 0, 0), v3(0, 1, 0), v3(0, 0, 1)
)

// box returns a box about the origin, with edges rounded to a radius. Its uvs are in metres.
func box(size math32.Vector3, radius float32) *mesh.Mesh {
	m := mesh.Cube{Segments: 3}.Mesh()
	inner := size.Scale(0.5).Sub(v3(radius, radius, radius))
	for i, p := range m.Positions {
		right := m.Tangents[i].XYZ()
		down := right.Cross(m.Normals[i])
		// A coordinate is ±1/6 or ±1/2. Both give the same side, and only the second is at the rim.
		side := p.Scale(7).Max(v3(-1, -1, -1)).Min(v3(1, 1, 1))
		m.Normals[i] = p.Scale(6).Sub(side).Normalize()
		m.Positions[i] = side.Mul(inner).Add(m.Normals[i].Scale(radius))
		m.UVs[0][i] = math32.Vec2(m.Positions[i].Dot(right), m.Positions[i].Dot(down))
	}
	m.Tangents = nil
	return m
}

func ball(radius float32) *mesh.Mesh { return mesh.Sphere{Radius: radius, Segments: 12}.Mesh() }

// join adds a shape to a mesh, at a place and in a colour.
func join(m, shape *mesh.Mesh, at math32.Vector3, color math32.Color) {
	for _, index := range shape.Indices {
		m.Indices = append(m.Indices, index+uint32(len(m.Positions)))
	}
	for _, p := range shape.Positions {
		m.Positions, m.Colors = append(m.Positions, p.Add(at)), append(m.Colors, color.WithAlpha(1))
	}
	m.Normals = append(m.Normals, shape.Normals...)
}

func material(name string, color math32.Color, metallic, roughness float32) *model.Material {
	m := model.NewMaterial()
	m.Name, m.BaseColor, m.Metallic, m.Roughness = name, color.WithAlpha(1), metallic, roughness
	return m
}

func glowing(color math32.Color) *model.Material {
	m := material("glow", math32.Color{}, 0, 0.4)
	m.Emissive = color
	return m
}

// place returns a transform that turns about Y and then moves.
func place(at math32.Vector3, turn float32) model.Transform {
	return model.Transform{Position: at, Rotation: math32.AxisAngle(yAxis, turn), Scale: v3(1, 1, 1)}
}

// coin returns a coin that stands on its edge.
func coin() *model.Model {
	m := new(mesh.Mesh)
	join(m, mesh.Torus{Radius: 0.24, Tube: 0.05, Segments: 32, Sides: 10}.Mesh(), v3(0, 0, 0), hex(0xffd25e))
	join(m, mesh.Cylinder{Radius: 0.24, Height: 0.04, Segments: 32}.Mesh(), v3(0, 0, 0), hex(0xf5a92e))
	join(m, box(v3(0.09, 0.1, 0.26), 0.03), v3(0, 0, 0), hex(0xffe08a))
	gold := material("gold", hex(0xffffff), 0.75, 0.35)
	gold.Emissive = hex(0xffa010).Scale(0.25)
	c := model.New(m, gold)
	c.Nodes[0].Transform.Rotation = math32.AxisAngle(xAxis, math32.Pi/2)
	return c
}
