package scene

import (
	"errors"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/internal/stage"
)

func newNode(name string, local model.Transform) *Node {
	n := &Node{}
	n.init(name, local)
	return n
}

// AddGroup adds an empty node below n.
func (n *Node) AddGroup(name string) *Node {
	child := newNode(name, model.Identity())
	n.adopt(child)
	return child
}

// AddMesh adds a node with a mesh below n. A nil material is the default one.
func (n *Node) AddMesh(m *mesh.Mesh, material *model.Material) *Node {
	child := n.AddGroup("")
	child.SetParts(model.Part{Mesh: m, Material: material})
	return child
}

// AddLight adds a node with a light below n. It shines along its -Z.
func (n *Node) AddLight(light model.Light) *Node {
	child := newNode(light.Name, model.Identity())
	child.extras().light = &stage.Light{Light: &light}
	n.adopt(child)
	return child
}

// Add places a copy of a model below n, and returns the node that holds it.
// Copies share meshes and materials, and are drawn together, but each has its
// own nodes and animation. If the model is not valid the node is empty, and the
// next draw returns the reason.
func (n *Node) Add(m *model.Model) *Node {
	top := instantiate(m)
	n.adopt(top)
	return top
}

func instantiate(m *model.Model) *Node {
	top := newNode("", model.Identity())
	if m == nil {
		top.extras().err = errors.New("its model is nil")
		return top
	}
	top.name = m.Name
	if err := m.Validate(); err != nil {
		top.extras().err = err
		return top
	}
	nodes := make([]*Node, len(m.Nodes))
	for i := range m.Nodes {
		nodes[i] = newNode(m.Nodes[i].Name, m.Nodes[i].Transform)
	}
	for i := range m.Nodes {
		nodes[i].fill(&m.Nodes[i], nodes)
	}
	// A plain model of one node needs no second one to hold it.
	if len(nodes) == 1 && len(m.Roots) == 1 && nodes[0].local == model.Identity() && len(m.Animations) == 0 && len(m.Variants) == 0 {
		if nodes[0].name == "" {
			nodes[0].name = m.Name
		}
		return nodes[0]
	}
	for _, root := range m.Roots {
		top.adopt(nodes[root])
	}
	adoptStrayJoints(top, m, nodes)
	if len(m.Animations) > 0 || len(m.Variants) > 0 {
		top.extras().animator = &animator{model: m, nodes: nodes}
	}
	return top
}

// adoptStrayJoints brings in, hidden, skeletons that the model's roots do not lead to.
func adoptStrayJoints(top *Node, m *model.Model, nodes []*Node) {
	for i := range m.Nodes {
		if m.Nodes[i].Skin == nil || !top.Contains(nodes[i]) {
			continue
		}
		for _, joint := range m.Nodes[i].Skin.Joints {
			root := nodes[joint]
			for root.parent != nil {
				root = root.parent
			}
			if root != top {
				root.hidden = true
				top.adopt(root)
			}
		}
	}
}

func (n *Node) fill(from *model.Node, nodes []*Node) {
	for _, child := range from.Children {
		n.adopt(nodes[child])
	}
	if from.Camera != nil {
		n.extras().camera = from.Camera
	}
	if from.Light != nil {
		n.extras().light = &stage.Light{Light: new(*from.Light)}
	}
	if len(from.Parts) == 0 {
		return
	}
	targets := 0
	for _, part := range from.Parts {
		if part.Mesh != nil {
			targets = max(targets, len(part.Mesh.Targets))
		}
	}
	if targets > 0 {
		n.extras().weights = make([]float32, targets)
		copy(n.extra.weights, from.Weights)
	}
	if from.Skin != nil && len(from.Skin.Joints) > 0 {
		n.extras().skin = &skin{inverseBind: make([]stage.Affine, len(from.Skin.Joints))}
		for i, joint := range from.Skin.Joints {
			n.extra.skin.joints = append(n.extra.skin.joints, nodes[joint])
			if n.extra.skin.inverseBind[i] = stage.Identity(); i < len(from.Skin.InverseBind) {
				n.extra.skin.inverseBind[i] = stage.AffineOf(from.Skin.InverseBind[i])
			}
		}
	}
	if len(from.Instances) == 0 {
		n.SetParts(from.Parts...)
	}
	for _, instance := range from.Instances {
		child := newNode(n.name, instance)
		child.SetParts(from.Parts...)
		if n.extra != nil {
			child.extras().weights, child.extra.skin = n.extra.weights, n.extra.skin // Shared, so that they animate together.
		}
		n.adopt(child)
	}
}
