package scene

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/internal/stage"
)

// Visible reports whether the node itself is switched on.
func (n *Node) Visible() bool { return !n.hidden }

// SetVisible shows or hides the node and all below it, lights included. What is
// hidden stays on the GPU, ready to be shown.
func (n *Node) SetVisible(visible bool) {
	if n.hidden == visible {
		n.hidden = !visible
		n.mark(restyled)
	}
}

// SetCastShadows says whether the node and all below it cast shadows, as they do at first.
func (n *Node) SetCastShadows(cast bool) {
	if n.noShadow == cast {
		n.noShadow = !cast
		n.mark(restyled)
	}
}

// Parts returns a copy of the list of meshes and materials at the node itself.
// The meshes and materials are shared with the model's other copies.
func (n *Node) Parts() []model.Part { return slices.Clone(n.parts) }

// SetParts replaces the meshes and materials at the node itself. Parts with no
// mesh are left out.
func (n *Node) SetParts(parts ...model.Part) {
	n.unbatch()
	n.parts = slices.DeleteFunc(slices.Clone(parts), func(p model.Part) bool { return p.Mesh == nil })
	if n.items = n.inline[:]; len(n.parts) != 1 {
		n.items = make([]stage.Item, len(n.parts))
	}
	for i := range n.items {
		n.items[i].Owner = n
	}
	n.mark(restyled)
}

// SetMaterial gives one material to every part at and below the node.
func (n *Node) SetMaterial(material *model.Material) {
	for node := range n.All() {
		for i := range node.parts {
			node.parts[i].Material, node.parts[i].Variants = material, nil
		}
	}
	n.mark(restyled)
}

// SetVariant dresses the model that Add placed at n in one of its named sets of
// materials. The empty name restores its own.
func (n *Node) SetVariant(name string) error {
	var names []string
	if n.extra != nil && n.extra.animator != nil {
		names = n.extra.animator.model.Variants
	}
	index := slices.Index(names, name)
	if index < 0 && name != "" {
		return fmt.Errorf("%q has no variant %q; it has %q", n.name, name, names)
	}
	n.extras().variant = index + 1
	n.mark(restyled)
	return nil
}

// Light returns the node's own light, which may be edited, or nil.
func (n *Node) Light() *model.Light {
	if n.extra == nil || n.extra.light == nil {
		return nil
	}
	return n.extra.light.Light
}

// Probe gives things reflections of the scene around them, in place of the
// environment's alone. The scene is drawn six times from their centre, without them.
type Probe struct {
	// Size is the side of each view in pixels: a power of two from 16 to 2048. The default is 256.
	Size int
	// EveryFrame draws the views for each frame. Otherwise they are drawn
	// once, and again after Node.RefreshProbe.
	EveryFrame bool
}

// SetProbe gives one probe to the node and all below it. Nil takes it away.
func (n *Node) SetProbe(probe *Probe) error {
	var made *stage.Probe
	if probe != nil {
		made = &stage.Probe{Size: cmp.Or(probe.Size, 256), Live: probe.EveryFrame}
		if size := made.Size; size < 16 || size > 2048 || size&(size-1) != 0 {
			return fmt.Errorf("probe size %d is not a power of two from 16 to 2048", size)
		}
	}
	n.extras().probe = made
	n.mark(restyled)
	return nil
}

// RefreshProbe has the node's probe, if it has one, drawn again for the next frame.
func (n *Node) RefreshProbe() {
	if n.extra != nil && n.extra.probe != nil {
		n.extra.probe.Revision++
	}
}
