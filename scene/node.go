package scene

import (
	"errors"
	"iter"
	"slices"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/internal/stage"
)

// Node is a place in a scene, and what is there. It changes through its
// methods, which is how nodes that keep still come to cost nothing.
type Node struct {
	// A move touches only the first cache line, and the refresh after it the next two.
	local    model.Transform
	changes  change
	hidden   bool
	noShadow bool
	// tick is the flush that last refreshed the node.
	tick   uint32
	scene  *Scene
	parent *Node

	// items has one entry for each part. Most nodes have one part, and keep its item in inline.
	items  []stage.Item
	inline [1]stage.Item
	extra  *extra

	world    stage.Affine
	children []*Node

	name  string
	parts []model.Part
	// place is the node's index among its parent's children.
	place int
	style style
	_     [40]byte // Five whole lines are allocated in line with them.
}

// extra is what few nodes have.
type extra struct {
	light    *stage.Light
	camera   *model.Camera
	probe    *stage.Probe
	animator *animator
	// variant indexes the model's variants, from 1.
	variant int
	poser
	err error
}

// change says what has to be refreshed in a node and all below it.
type change uint8

const (
	moved    change = 1 << iota // Transforms and poses.
	restyled                    // The batches that the parts are in.
)

// style is what a node inherits.
type style struct {
	hidden, noShadow bool
	probe            *stage.Probe
	variant          int
	// deformed is the nearest node with deformers.
	deformed *Node
}

func (n *Node) init(name string, local model.Transform) {
	n.name, n.local, n.world = name, local, stage.Identity()
	n.local.Rotation = local.Rotation.Normalize()
}

func (n *Node) extras() *extra {
	if n.extra == nil {
		n.extra = &extra{}
	}
	return n.extra
}

func (n *Node) mark(c change) {
	if n.changes == 0 && n.scene != nil {
		n.scene.dirty.add(n)
	}
	n.changes |= c
}

// Name returns the node's name, which need not be unique.
func (n *Node) Name() string { return n.name }

// SetName renames the node.
func (n *Node) SetName(name string) { n.name = name }

// Parent returns the node above n, or nil for a scene's root and a removed node.
func (n *Node) Parent() *Node { return n.parent }

// Children returns a copy of the list of nodes right below n.
func (n *Node) Children() []*Node { return slices.Clone(n.children) }

// All visits n and all nodes below it, parents first. The tree must not change meanwhile.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.walk(yield) }
}

func (n *Node) walk(yield func(*Node) bool) bool {
	if !yield(n) {
		return false
	}
	for _, child := range n.children {
		if !child.walk(yield) {
			return false
		}
	}
	return true
}

// Find returns the first node of All with the given name, or nil.
func (n *Node) Find(name string) *Node {
	for node := range n.All() {
		if node.name == name {
			return node
		}
	}
	return nil
}

// Contains reports whether other is n or lies below it.
func (n *Node) Contains(other *Node) bool {
	for other != nil && other != n {
		other = other.parent
	}
	return other == n
}

// Attach moves child, with all below it, under n. It keeps its transform, which
// is now relative to n. The child may be one that was removed, or another scene's.
func (n *Node) Attach(child *Node) error {
	if child.Contains(n) || child.scene != nil && child == &child.scene.root {
		return errors.New("a node cannot be attached below itself, nor a scene's root anywhere")
	}
	child.Remove()
	n.adopt(child)
	return nil
}

func (n *Node) adopt(child *Node) {
	child.parent, child.place, n.children = n, len(n.children), append(n.children, child)
	if n.scene != nil {
		child.enter(n.scene)
		child.mark(restyled)
	}
}

// Remove takes n and all below it out of the scene. What nothing else uses is
// then freed. Removing a scene's root removes its children.
func (n *Node) Remove() {
	parent := n.parent
	if parent == nil {
		for n.scene != nil && len(n.children) > 0 {
			n.children[len(n.children)-1].Remove()
		}
		return
	}
	last := len(parent.children) - 1
	parent.children[n.place] = parent.children[last]
	parent.children[n.place].place, parent.children[last] = n.place, nil
	parent.children, n.parent = parent.children[:last], nil
	if n.scene != nil {
		n.leave()
	}
}

func (n *Node) enter(s *Scene) {
	n.scene, n.changes = s, 0
	if x := n.extra; x != nil {
		if x.light != nil {
			s.stage.Lights = append(s.stage.Lights, x.light)
		}
		if x.animator != nil {
			s.animators = append(s.animators, x.animator)
		}
		if x.err != nil {
			s.fail(n, x.err)
		}
	}
	for _, child := range n.children {
		child.enter(s)
	}
}

func (n *Node) leave() {
	n.unbatch()
	if s, x := n.scene, n.extra; x != nil {
		if x.light != nil {
			s.stage.Lights = without(s.stage.Lights, x.light)
		}
		if x.animator != nil {
			s.animators = without(s.animators, x.animator)
		}
		n.setPosed(false)
	}
	n.scene.dirty.departed, n.scene = true, nil
	for _, child := range n.children {
		child.leave()
	}
}

func without[T comparable](list []T, item T) []T {
	return slices.DeleteFunc(list, func(other T) bool { return other == item })
}
