package stage

import (
	"errors"
	"fmt"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// Pose is what moves a mesh's vertices before its instance's transform does:
// morph targets, then joints, then deformers.
type Pose struct {
	Weights []float32
	// Joints has a skin's matrices if Skinned. Otherwise it is empty, or has one
	// that moves the whole mesh. A mesh with no influences follows the first.
	Joints    []Affine
	Skinned   bool
	Deformers []mesh.Deformer
	Revision  uint64
}

// Skins reports whether the pose moves m by its influences.
func (p *Pose) Skins(m *mesh.Mesh) bool {
	return p.Skinned && len(m.Influences) > 0 && len(m.Influences[0]) > 0
}

func (p *Pose) position(m *mesh.Mesh, vertex int) math32.Vector3 {
	position := m.Positions[vertex]
	for i, weight := range p.Weights[:min(len(p.Weights), len(m.Targets))] {
		if deltas := m.Targets[i].Positions; len(deltas) > 0 {
			position = position.Add(deltas[vertex].Scale(weight))
		}
	}
	var sum math32.Vector3
	var total float32
	if p.Skins(m) {
		EachInfluence(m, vertex, func(joint int, weight float32) {
			sum, total = sum.Add(p.Joints[joint].Point(position).Scale(weight)), total+weight
		})
	}
	switch {
	case total > 0:
		position = sum.Scale(1 / total)
	case len(p.Joints) > 0:
		position = p.Joints[0].Point(position)
	}
	for _, d := range p.Deformers {
		position = d.Point(position)
	}
	return position
}

// EachInfluence visits the joints that move a vertex. One that none moves follows joint 0.
func EachInfluence(m *mesh.Mesh, vertex int, visit func(joint int, weight float32)) {
	moved := false
	for _, set := range m.Influences {
		if len(set) == 0 {
			continue
		}
		for i, weight := range set[vertex].Weights {
			if weight > 0 {
				visit(int(set[vertex].Joints[i]), weight)
				moved = true
			}
		}
	}
	if !moved {
		visit(0, 1)
	}
}

// Shape is what has been measured of a mesh, to bound it in any pose without
// visiting its vertices again.
type Shape struct {
	users    int
	measured bool
	revision uint64
	err      error
	rest     math32.Box3
	// targets bounds each morph target's offsets, and joints the vertices that each joint moves.
	targets, joints []math32.Box3
	tree            triangleTree
}

func (s *Shape) measure(m *mesh.Mesh) {
	if s.measured && s.revision == m.Revision() {
		return
	}
	*s = Shape{users: s.users, measured: true, revision: m.Revision(), err: m.Validate()}
	if s.err != nil {
		return
	}
	s.rest = m.Bounds()
	for _, target := range m.Targets {
		var box math32.Box3
		for _, delta := range target.Positions {
			box = box.Include(delta)
		}
		s.targets = append(s.targets, box)
	}
	if len(m.Influences) == 0 {
		return
	}
	for vertex, position := range m.Positions {
		EachInfluence(m, vertex, func(joint int, _ float32) {
			for len(s.joints) <= joint {
				s.joints = append(s.joints, math32.EmptyBox3())
			}
			s.joints[joint] = s.joints[joint].Include(position)
		})
	}
}

// bounds returns a box around m in a pose, which may be nil, when its surface
// may also move by margin.
func (s *Shape) bounds(m *mesh.Mesh, pose *Pose, margin float32) (math32.Box3, error) {
	s.measure(m)
	if s.err != nil || s.rest.IsEmpty() || pose == nil {
		return s.rest.Grow(margin), s.err
	}
	var reach math32.Box3 // Of the offsets that morphing adds.
	for i, weight := range pose.Weights[:min(len(pose.Weights), len(s.targets))] {
		a, b := s.targets[i].Min.Scale(weight), s.targets[i].Max.Scale(weight)
		reach = math32.Box3{Min: reach.Min.Add(a.Min(b)), Max: reach.Max.Add(a.Max(b))}
	}
	morph := func(b math32.Box3) math32.Box3 {
		return math32.Box3{Min: b.Min.Add(reach.Min), Max: b.Max.Add(reach.Max)}.Grow(margin)
	}
	box := morph(s.rest)
	switch {
	case pose.Skins(m) && len(s.joints) > len(pose.Joints):
		return box, fmt.Errorf("its mesh uses joint %d, but its skin has only %d", len(s.joints)-1, len(pose.Joints))
	case pose.Skins(m):
		// A skinned vertex is a weighted mean of points that lie in these boxes.
		box = math32.EmptyBox3()
		for joint, moved := range s.joints {
			if !moved.IsEmpty() {
				box = box.Union(morph(moved).Transform(pose.Joints[joint].Matrix()))
			}
		}
	case len(pose.Joints) > 0:
		box = box.Transform(pose.Joints[0].Matrix())
	}
	for _, d := range pose.Deformers {
		box = d.Bounds(box)
	}
	if !box.Min.IsFinite() || !box.Max.IsFinite() {
		return box, errors.New("its pose is not finite")
	}
	return box, nil
}
