package scene

import (
	"cmp"
	"errors"

	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
)

var errNotFinite = errors.New("its transform is not finite")

// refresh applies a node's changes, and those that it inherits, to the stage.
func (n *Node) refresh(inherited change) {
	s, changes := n.scene, n.changes|inherited
	n.changes, n.tick = 0, s.tick
	n.world.Compose(&n.local.Position, &n.local.Rotation, &n.local.Scale)
	if p := n.parent; p != nil && (p.parent != nil || s.rootMoved) {
		n.world.Mul(&p.world, &n.world)
	}
	if changes&restyled != 0 {
		n.restyle()
	}
	x := n.extra
	if x != nil && x.light != nil {
		x.light.Position = n.world.Position()
		x.light.Direction = math32.Vec3(-n.world[0].Z, -n.world[1].Z, -n.world[2].Z).Normalize()
	}
	if x == nil || x.pose == nil { // A pose waits until all its joints are in place.
		n.show(&n.world, nil, false)
	}
	for _, child := range n.children {
		child.refresh(changes)
	}
}

// restyle derives what the node inherits, and takes its parts out of their batches.
func (n *Node) restyle() {
	n.style = style{}
	if n.parent != nil {
		n.style = n.parent.style
	}
	n.style.hidden = n.style.hidden || n.hidden
	n.style.noShadow = n.style.noShadow || n.noShadow
	if x := n.extra; x != nil {
		n.style.probe, n.style.variant = cmp.Or(x.probe, n.style.probe), cmp.Or(x.variant, n.style.variant)
		if len(x.deformers) > 0 {
			n.style.deformed = n
		}
		if x.light != nil {
			x.light.Hidden = n.style.hidden
		}
	}
	n.unbatch()
	n.setPosed(len(n.parts) > 0 && (n.style.deformed != nil || n.extra != nil && (n.extra.skin != nil || len(n.extra.weights) > 0)))
}

func (n *Node) unbatch() {
	for i := range n.items {
		n.items[i].Remove()
	}
}

// show puts the node's parts at a transform, in the right batches. flipped says that the pose mirrors.
func (n *Node) show(world *stage.Affine, pose *stage.Pose, flipped bool) {
	if len(n.items) == 0 {
		return
	}
	// A number that is not finite anywhere in the transform reaches this sum.
	determinant := world.Determinant()
	if !math32.IsFinite(determinant+world[0].W+world[1].W+world[2].W) && !world.IsFinite() {
		n.scene.fail(n, errNotFinite)
		n.unbatch()
		return
	}
	mirrored := determinant < 0 != flipped
	for i := range n.items {
		item := &n.items[i]
		if item.Batch == nil || item.Batch.Mirrored != mirrored {
			item.Remove()
			n.scene.stage.Insert(item, stage.Key{
				Mesh: n.parts[i].Mesh, Material: cmp.Or(n.parts[i].Variants[n.style.variant-1], n.parts[i].Material, n.scene.material),
				Pose: pose, Probe: n.style.probe, Mirrored: mirrored, NoShadow: n.style.noShadow, Hidden: n.style.hidden,
			})
		}
		item.Place(world)
	}
}
