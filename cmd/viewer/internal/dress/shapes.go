package dress

import (
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// Shape is a built-in model, one unit across and about the origin.
type Shape uint8

// The shapes.
const (
	Sphere Shape = iota
	Plane
	Cube
	CubeNet
	CubeSphere
	Cylinder
	Torus
)

// ShapeNames are in the order of the shapes.
var ShapeNames = []string{"sphere", "plane", "cube", "cube-net", "cube-sphere", "cylinder", "torus"}

// Model returns the shape in light grey.
func (s Shape) Model() *model.Model {
	shapes := [...]interface{ Mesh() *mesh.Mesh }{
		Sphere: mesh.Sphere{Segments: 96}, Plane: mesh.Plane{}, Cube: mesh.Cube{}, CubeNet: mesh.Cube{Net: true},
		CubeSphere: mesh.CubeSphere{Segments: 24}, Cylinder: mesh.Cylinder{Segments: 96}, Torus: mesh.Torus{Segments: 96, Sides: 48},
	}
	material := model.NewMaterial()
	material.BaseColor = math32.RGBA(0.7, 0.7, 0.7, 1)
	m := model.New(shapes[s].Mesh(), material)
	m.Name = ShapeNames[s]
	return m
}
