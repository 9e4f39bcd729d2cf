package scene

import (
	"fmt"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/internal/stage"
)

// poser is what can move a node's vertices.
type poser struct {
	weights   []float32
	skin      *skin
	deformers []mesh.Deformer
	// pose is set while the node is in its scene's posed list.
	pose *stage.Pose
}

type skin struct {
	joints      []*Node
	inverseBind []stage.Affine
}

// Weights returns a copy of the weights of the node's morph targets.
func (n *Node) Weights() []float32 {
	if n.extra == nil {
		return nil
	}
	return slices.Clone(n.extra.weights)
}

// SetWeights sets the weights of the node's morph targets. Those not given become 0.
func (n *Node) SetWeights(weights ...float32) {
	x := n.extras()
	if len(weights) > len(x.weights) {
		x.weights = make([]float32, len(weights))
		n.mark(restyled)
	}
	clear(x.weights[copy(x.weights, weights):])
	n.mark(moved)
}

// SetDeformers tapers, twists and bends all at and below the node, in its own
// space and in the order given, on the GPU. It may be called for each frame.
// A node below with deformers of its own follows only those.
func (n *Node) SetDeformers(deformers ...mesh.Deformer) error {
	for i, d := range deformers {
		if err := d.Validate(); err != nil {
			return fmt.Errorf("deformer %d: %w", i, err)
		}
	}
	x := n.extras()
	if (len(deformers) == 0) != (len(x.deformers) == 0) {
		n.mark(restyled)
	}
	x.deformers = append(x.deformers[:0], deformers...)
	n.mark(moved)
	return nil
}

func (n *Node) setPosed(posed bool) {
	switch was := n.extra != nil && n.extra.pose != nil; {
	case posed && !was:
		n.extras().pose, n.scene.posed = &stage.Pose{}, append(n.scene.posed, n)
	case was && !posed:
		n.extra.pose, n.scene.posed = nil, without(n.scene.posed, n)
	}
}

// refreshPose follows the node, and its joints, if any of them moved in this flush.
func (n *Node) refreshPose() {
	x := n.extra
	fresh := func(other *Node) bool { return other.tick == n.scene.tick }
	if !fresh(n) && (x.skin == nil || !slices.ContainsFunc(x.skin.joints, fresh)) {
		return
	}
	pose := x.pose
	*pose = stage.Pose{Weights: x.weights, Joints: pose.Joints[:0], Skinned: x.skin != nil, Revision: pose.Revision + 1}

	// Joints lead into the space of anchor, which places the instance. For a
	// skin it lies at the first joint, to keep precision far from the origin.
	anchor, intoAnchor := n.world, stage.Identity()
	switch deformed := n.style.deformed; {
	case deformed != nil:
		inverse, _ := deformed.world.Matrix().Inverse() // With none, all collapses, as the node has.
		anchor, intoAnchor, pose.Deformers = deformed.world, stage.AffineOf(inverse), deformed.extra.deformers
	case x.skin != nil:
		anchor = stage.Identity()
		for i, row := range x.skin.joints[0].world {
			anchor[i].W, intoAnchor[i].W = row.W, -row.W
		}
	}
	var joint stage.Affine
	if x.skin != nil {
		for i, node := range x.skin.joints {
			joint.Mul(&intoAnchor, &node.world)
			joint.Mul(&joint, &x.skin.inverseBind[i])
			pose.Joints = append(pose.Joints, joint)
		}
	} else if n.style.deformed != nil && n.style.deformed != n {
		joint.Mul(&intoAnchor, &n.world)
		pose.Joints = append(pose.Joints, joint)
	}
	n.show(&anchor, pose, len(pose.Joints) > 0 && pose.Joints[0].Determinant() < 0)
}
