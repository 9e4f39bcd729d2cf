package model

import (
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// Bounds returns a box around what m shows at rest, with skins and resting
// morph weights applied. It is empty if m shows nothing. m must be valid.
func (m *Model) Bounds() math32.Box3 {
	world := m.WorldMatrices()
	box, meshBoxes := math32.EmptyBox3(), map[*mesh.Mesh]math32.Box3{}
	for pending := append([]int(nil), m.Roots...); len(pending) > 0; {
		i := pending[len(pending)-1]
		node := &m.Nodes[i]
		pending = append(pending[:len(pending)-1], node.Children...)
		for _, part := range node.Parts {
			if node.Skin != nil && len(part.Mesh.Influences) > 0 {
				box = box.Union(node.posedBounds(part.Mesh, node.Skin.matrices(world)))
				continue
			}
			local, known := meshBoxes[part.Mesh]
			if !known || len(part.Mesh.Targets) > 0 {
				local = node.posedBounds(part.Mesh, nil)
				meshBoxes[part.Mesh] = local
			}
			if len(node.Instances) == 0 {
				box = box.Union(local.Transform(world[i]))
			}
			for _, instance := range node.Instances {
				box = box.Union(local.Transform(world[i].Mul(instance.Matrix())))
			}
		}
	}
	return box
}

// WorldMatrices returns, for each node, the matrix from its space to the
// model's, at rest. m must be valid.
func (m *Model) WorldMatrices() []math32.Matrix4 {
	world, isChild := make([]math32.Matrix4, len(m.Nodes)), make([]bool, len(m.Nodes))
	for i := range m.Nodes {
		world[i] = m.Nodes[i].Transform.Matrix()
		for _, child := range m.Nodes[i].Children {
			isChild[child] = true
		}
	}
	order := make([]int, 0, len(m.Nodes))
	for i := range m.Nodes {
		if !isChild[i] {
			order = append(order, i)
		}
	}
	for next := 0; next < len(order); next++ {
		parent := order[next]
		for _, child := range m.Nodes[parent].Children {
			world[child] = world[parent].Mul(world[child])
			order = append(order, child)
		}
	}
	return world
}

func (s *Skin) matrices(world []math32.Matrix4) []math32.Matrix4 {
	matrices := make([]math32.Matrix4, len(s.Joints))
	for i, joint := range s.Joints {
		matrices[i] = world[joint].Mul(s.InverseBind[i])
	}
	return matrices
}

// posedBounds returns the box around m, morphed by n's weights and then moved
// by the joints' matrices, if there are any.
func (n *Node) posedBounds(m *mesh.Mesh, joints []math32.Matrix4) math32.Box3 {
	box := math32.EmptyBox3()
	for i, p := range m.Positions {
		for j, target := range m.Targets[:min(len(m.Targets), len(n.Weights))] {
			if len(target.Positions) > 0 {
				p = p.Add(target.Positions[i].Scale(n.Weights[j]))
			}
		}
		if len(joints) > 0 {
			p = skinned(p, i, m.Influences, joints)
		}
		box = box.Include(p)
	}
	return box
}

func skinned(p math32.Vector3, vertex int, influences [][]mesh.Influence, joints []math32.Matrix4) math32.Vector3 {
	var sum math32.Vector3
	var total float32
	for _, set := range influences {
		if len(set) == 0 {
			continue
		}
		for k, weight := range set[vertex].Weights {
			sum = sum.Add(joints[set[vertex].Joints[k]].MulPoint(p).Scale(weight))
			total += weight
		}
	}
	if total == 0 {
		return p
	}
	return sum.Scale(1 / total)
}
