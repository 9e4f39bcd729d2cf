package scene

import (
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
)

// Position returns the node's place in its parent.
func (n *Node) Position() math32.Vector3 { return n.local.Position }

// SetPosition puts the node at a place in its parent.
func (n *Node) SetPosition(position math32.Vector3) {
	n.local.Position = position
	n.mark(moved)
}

// Move shifts the node, along its parent's axes.
func (n *Node) Move(by math32.Vector3) { n.SetPosition(n.local.Position.Add(by)) }

// Rotation returns how the node is turned in its parent.
func (n *Node) Rotation() math32.Quaternion { return n.local.Rotation }

// SetRotation turns the node to a rotation in its parent.
func (n *Node) SetRotation(rotation math32.Quaternion) {
	n.local.Rotation = rotation.Normalize()
	n.mark(moved)
}

// Rotate turns the node further, about an axis of its parent that passes through the node.
func (n *Node) Rotate(axis math32.Vector3, angle float32) {
	n.SetRotation(math32.AxisAngle(axis, angle).Mul(n.local.Rotation))
}

// LookAt points the node's -Z, along which lights and cameras look, at a place
// in its parent. +Y stays up. A glTF model faces +Z, and so looks away.
func (n *Node) LookAt(target math32.Vector3) {
	n.SetRotation(math32.LookRotation(target.Sub(n.local.Position), math32.Vec3(0, 1, 0)))
}

// Scale returns the node's scale along its own axes.
func (n *Node) Scale() math32.Vector3 { return n.local.Scale }

// SetScale scales the node along its own axes. A negative factor mirrors it.
func (n *Node) SetScale(scale math32.Vector3) {
	n.local.Scale = scale
	n.mark(moved)
}

// Transform returns the node's position, rotation and scale.
func (n *Node) Transform() model.Transform { return n.local }

// SetTransform sets the node's position, rotation and scale.
func (n *Node) SetTransform(t model.Transform) {
	n.local = t
	n.SetRotation(t.Rotation)
}

// World returns the matrix from the node's space to the scene's.
func (n *Node) World() math32.Matrix4 {
	switch {
	case n.scene != nil:
		n.scene.flush()
		return n.world.Matrix()
	case n.parent != nil:
		return n.parent.World().Mul(n.local.Matrix())
	}
	return n.local.Matrix()
}

// WorldPosition returns the node's place in the scene.
func (n *Node) WorldPosition() math32.Vector3 { return n.World().Position() }

// Bounds returns the least box, in the scene's space, around what is visible at
// and below n as it is posed now. It visits every vertex.
func (n *Node) Bounds() math32.Box3 {
	box := math32.EmptyBox3()
	if n.scene == nil {
		return box
	}
	n.scene.update()
	for node := range n.All() {
		for i := range node.items {
			if item := &node.items[i]; item.Batch != nil && item.Batch.Shown() {
				box = box.Union(exactBounds(item))
			}
		}
	}
	return box
}

func exactBounds(item *stage.Item) math32.Box3 {
	box, b := math32.EmptyBox3(), item.Batch
	for vertex := range b.Mesh.Positions {
		box = box.Include(b.Instances[item.Index].Point(b.Position(vertex)))
	}
	return box
}
