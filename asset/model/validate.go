package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// Validate reports the first thing that makes m's hierarchy or animations
// unsafe to use: a cycle, a node with two parents, an index out of range, a
// list of the wrong length or a number that is not finite. Of the vertices it
// reads only the joints: Mesh.Validate checks the rest.
func (m *Model) Validate() error {
	if err := m.validateHierarchy(); err != nil {
		return err
	}
	jointsUsed := map[*mesh.Mesh]int{}
	for i := range m.Nodes {
		if err := m.validateNode(&m.Nodes[i], jointsUsed); err != nil {
			return fmt.Errorf("node %d: %w", i, err)
		}
	}
	for i, animation := range m.Animations {
		for j, channel := range animation.Channels {
			if err := m.validateChannel(channel); err != nil {
				return fmt.Errorf("animation %d, channel %d: %w", i, j, err)
			}
		}
	}
	return nil
}

func (m *Model) checkNodeIndex(role string, index int) error {
	if index < 0 || index >= len(m.Nodes) {
		return fmt.Errorf("%s is node %d, but only %d are defined", role, index, len(m.Nodes))
	}
	return nil
}

func (m *Model) validateHierarchy() error {
	const none, root = -1, -2
	parents := slices.Repeat([]int{none}, len(m.Nodes))
	for i := range m.Nodes {
		for _, child := range m.Nodes[i].Children {
			if err := m.checkNodeIndex("a child", child); err != nil {
				return fmt.Errorf("node %d: %w", i, err)
			}
			if parents[child] != none {
				return fmt.Errorf("node %d has two parents: nodes %d and %d", child, parents[child], i)
			}
			parents[child] = i
		}
	}
	// Climb from each node. A climb that meets its own trail is in a cycle, and
	// one that meets an earlier trail is known to end.
	trails := make([]int, len(m.Nodes))
	for start := range m.Nodes {
		i := start
		for ; i != none && trails[i] == 0; i = parents[i] {
			trails[i] = start + 1
		}
		if i != none && trails[i] == start+1 {
			return fmt.Errorf("node %d is its own ancestor: the hierarchy has a cycle", i)
		}
	}
	for _, i := range m.Roots {
		if err := m.checkNodeIndex("a root", i); err != nil {
			return err
		}
		if parents[i] == root {
			return fmt.Errorf("node %d is a root twice", i)
		}
		if parents[i] != none {
			return fmt.Errorf("node %d is both a root and a child of node %d", i, parents[i])
		}
		parents[i] = root
	}
	return nil
}

func (m *Model) validateNode(node *Node, jointsUsed map[*mesh.Mesh]int) error {
	if node.Transform.notFinite() || slices.ContainsFunc(node.Instances, Transform.notFinite) {
		return errors.New("a transform is not finite")
	}
	for i, part := range node.Parts {
		if part.Mesh == nil {
			return fmt.Errorf("part %d has no mesh", i)
		}
		for variant := range part.Variants {
			if variant < 0 || variant >= len(m.Variants) {
				return fmt.Errorf("part %d uses a variant that is not among the %d defined", i, len(m.Variants))
			}
		}
	}
	if n := len(node.Weights); n != 0 && n != node.targetCount() {
		return fmt.Errorf("%d weights for %d morph targets", n, node.targetCount())
	}
	if !allFinite(node.Weights...) {
		return errors.New("a morph weight is not finite")
	}
	if c := node.Camera; c != nil && !allFinite(c.FOV, c.Height, c.Aspect, c.Near, c.Far) {
		return errors.New("a number in its camera is not finite")
	}
	if l := node.Light; l != nil {
		if l.Kind > DirectionalLight {
			return fmt.Errorf("light kind %d is unknown", l.Kind)
		}
		if !allFinite(l.Color.R, l.Color.G, l.Color.B, l.Intensity, l.Range, l.InnerCone, l.OuterCone) {
			return errors.New("a number in its light is not finite")
		}
	}
	if node.Skin == nil {
		return nil
	}
	return m.validateSkin(node.Skin, node.Parts, jointsUsed)
}

func (m *Model) validateSkin(skin *Skin, parts []Part, jointsUsed map[*mesh.Mesh]int) error {
	if len(skin.InverseBind) != len(skin.Joints) {
		return fmt.Errorf("%d inverse bind matrices for %d joints", len(skin.InverseBind), len(skin.Joints))
	}
	for i, joint := range skin.Joints {
		if err := m.checkNodeIndex("a joint", joint); err != nil {
			return err
		}
		if !allFinite(skin.InverseBind[i][:]...) {
			return fmt.Errorf("inverse bind matrix %d is not finite", i)
		}
	}
	for i, part := range parts {
		used, known := jointsUsed[part.Mesh]
		if !known {
			for _, set := range part.Mesh.Influences {
				for _, influence := range set {
					used = max(used, int(slices.Max(influence.Joints[:]))+1)
				}
			}
			jointsUsed[part.Mesh] = used
		}
		if used > len(skin.Joints) {
			return fmt.Errorf("part %d uses joint %d, but the skin has only %d", i, used-1, len(skin.Joints))
		}
	}
	return nil
}

func (m *Model) validateChannel(c Channel) error {
	if err := m.checkNodeIndex("its target", c.Node); err != nil {
		return err
	}
	if c.Property > Weights || c.Interpolation > CubicSpline {
		return fmt.Errorf("property %d or interpolation %d is unknown", c.Property, c.Interpolation)
	}
	perKey := [...]int{Position: 3, Rotation: 4, Scale: 3, Weights: m.Nodes[c.Node].targetCount()}[c.Property]
	if c.Interpolation == CubicSpline {
		perKey *= 3
	}
	switch {
	case len(c.Times) == 0:
		return errors.New("it has no key frames")
	case len(c.Values) != perKey*len(c.Times):
		return fmt.Errorf("%d values, but %d key frames need %d each", len(c.Values), len(c.Times), perKey)
	case !allFinite(c.Times...) || !allFinite(c.Values...):
		return errors.New("a time or a value is not finite")
	case !slices.IsSorted(c.Times):
		return errors.New("its times go backwards")
	}
	return nil
}

// targetCount returns the most morph targets that one of n's parts has.
func (n *Node) targetCount() (count int) {
	for _, part := range n.Parts {
		count = max(count, len(part.Mesh.Targets))
	}
	return count
}

func (t Transform) notFinite() bool {
	return !t.Position.IsFinite() || !t.Scale.IsFinite() || !math32.Vector4(t.Rotation).IsFinite()
}

func allFinite(numbers ...float32) bool {
	for _, x := range numbers {
		if !math32.IsFinite(x) {
			return false
		}
	}
	return true
}
