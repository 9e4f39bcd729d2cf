// Package model holds a model as plain data, whichever file it came from: a
// hierarchy of nodes with meshes, materials, skins, animations, cameras and lights.
package model

import (
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// Model is a forest of nodes. Meshes, materials and textures are shared by pointer.
type Model struct {
	// Name is for messages; readers set it to the file's name.
	Name  string
	Nodes []Node
	// Roots indexes the nodes at the top of what is shown. A node that they do
	// not lead to is not shown.
	Roots      []int
	Animations []Animation
	// Variants names the sets of materials that Part.Variants refers to.
	Variants []string
	// Warnings tells what a reader had to leave out or guess.
	Warnings []string
}

// New returns a model of one mesh. A nil material is the default one.
func New(m *mesh.Mesh, material *Material) *Model {
	return &Model{Nodes: []Node{{Transform: Identity(), Parts: []Part{{Mesh: m, Material: material}}}}, Roots: []int{0}}
}

// Transform places a node in its parent: it scales, then turns, then moves.
// Start from Identity: the zero value scales to nothing.
type Transform struct {
	Position math32.Vector3
	Rotation math32.Quaternion
	Scale    math32.Vector3
}

// Identity returns the transform that changes nothing.
func Identity() Transform {
	return Transform{Rotation: math32.Quaternion{W: 1}, Scale: math32.Vec3(1, 1, 1)}
}

// Matrix returns t as a matrix.
func (t Transform) Matrix() math32.Matrix4 { return math32.Compose(t.Position, t.Rotation, t.Scale) }

// Node is a place in a model, and what is there.
type Node struct {
	Name      string
	Transform Transform
	// Children indexes Model.Nodes. A node has one parent at most.
	Children []int
	Parts    []Part
	// Instances, if there are any, draws Parts once at each of these places
	// within the node, and not at the node itself.
	Instances []Transform
	// Skin moves the vertices of Parts in place of the node's own transform.
	Skin *Skin
	// Weights are the resting weights of the morph targets of Parts.
	Weights []float32
	Camera  *Camera
	Light   *Light
}

// Part is a mesh and its material.
type Part struct {
	Mesh *mesh.Mesh
	// Material is nil for the default one: see NewMaterial.
	Material *Material
	// Variants replaces Material, by index into Model.Variants.
	Variants map[int]*Material
}

// Skin lists the joints that a mesh's influences index.
type Skin struct {
	// Joints indexes Model.Nodes.
	Joints []int
	// InverseBind takes the mesh into each joint's space.
	InverseBind []math32.Matrix4
}

// Camera is a lens that looks along its node's -Z, with +Y up.
type Camera struct {
	Name string
	// FOV is the vertical field of view, and 0 for a parallel camera.
	FOV float32
	// Height is the full height of what a parallel camera sees.
	Height float32
	// Aspect is width over height, or 0 to follow the picture.
	Aspect float32
	// Near and Far are distances from the node. A Far of 0 has no end.
	Near, Far float32
}

// LightKind says how a light spreads.
type LightKind uint8

// The kinds of light.
const (
	PointLight       LightKind = iota // From the node, in all directions.
	SpotLight                         // From the node, in a cone about its -Z.
	DirectionalLight                  // From infinitely far away, along the node's -Z.
)

// Light is a punctual light, as in KHR_lights_punctual.
type Light struct {
	Name string
	Kind LightKind
	// Color is linear. The zero value is black, and gives no light.
	Color math32.Color
	// Intensity scales Color. It is the irradiance on a surface that faces the
	// light: anywhere for a directional light, and at one metre for the others.
	Intensity float32
	// Range is the distance at which the light has faded to nothing. With 0 it
	// ends where it is too weak to see.
	Range float32
	// InnerCone and OuterCone are a spot light's angles from its axis to where
	// it starts to fade and to where it ends.
	InnerCone, OuterCone float32
	// Shadows says whether the light casts shadows.
	Shadows bool
}
