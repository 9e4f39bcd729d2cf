package main

import (
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// The joints, which are the model's first nodes. Each right one follows its left one.
const (
	hips = iota
	chest
	head
	aerial
	shoulder
	_
	elbow
	_
	thigh
	_
	knee
	_
	joints
)

// skeleton has each joint's place in the model, which faces +Z.
var skeleton = [joints]struct {
	name   string
	parent int
	at     math32.Vector3
}{
	{"hips", -1, v3(0, 0.52, 0)}, {"chest", hips, v3(0, 0.56, 0)}, {"head", chest, v3(0, 0.98, 0)}, {"aerial", head, v3(0, 1.38, 0)},
	{"left shoulder", chest, v3(0.28, 0.88, 0)}, {"right shoulder", chest, v3(-0.28, 0.88, 0)},
	{"left elbow", shoulder, v3(0.28, 0.7, 0)}, {"right elbow", shoulder + 1, v3(-0.28, 0.7, 0)},
	{"left thigh", hips, v3(0.12, 0.52, 0)}, {"right thigh", hips, v3(-0.12, 0.52, 0)},
	{"left knee", thigh, v3(0.12, 0.3, 0)}, {"right knee", thigh + 1, v3(-0.12, 0.3, 0)},
}

// bind adds a shape to a skin, at an offset from the joint that it follows.
func bind(skin, shape *mesh.Mesh, joint int, offset math32.Vector3, color math32.Color) {
	join(skin, shape, skeleton[joint].at.Add(offset), color)
	for range shape.Positions {
		skin.Influences[0] = append(skin.Influences[0], mesh.Influence{Joints: [4]uint16{uint16(joint)}, Weights: [4]float32{1}})
	}
}

// limb adds a hose that bends at a joint: its upper half follows the joint's parent.
func limb(skin *mesh.Mesh, joint int, length float32, color math32.Color) {
	hose := mesh.Cylinder{Radius: 0.045, Height: length, Segments: 10, Rings: 8, Open: true}.Mesh()
	bind(skin, hose, joint, v3(0, 0, 0), color)
	added := skin.Influences[0][len(skin.Positions)-len(hose.Positions):]
	for i, p := range hose.Positions {
		upper := math32.Clamp(0.5+2*p.Y/length, 0, 1)
		added[i].Joints[1], added[i].Weights = uint16(skeleton[joint].parent), [4]float32{1 - upper, upper}
	}
}

func body() (shell, lamps *mesh.Mesh) {
	shell, lamps = &mesh.Mesh{Influences: make([][]mesh.Influence, 1)}, &mesh.Mesh{Influences: make([][]mesh.Influence, 1)}
	white, red, dark := hex(0xf2efe8), hex(0xe2472a), hex(0x2a303b)
	bind(shell, box(v3(0.34, 0.14, 0.24), 0.06), hips, v3(0, 0, 0), dark)
	bind(shell, box(v3(0.46, 0.4, 0.34), 0.11), chest, v3(0, 0.2, 0), red)
	bind(shell, box(v3(0.3, 0.28, 0.14), 0.05), chest, v3(0, 0.22, -0.2), white)
	bind(lamps, box(v3(0.16, 0.05, 0.04), 0.015), chest, v3(0, 0.26, -0.265), white)
	bind(shell, box(v3(0.56, 0.42, 0.44), 0.13), head, v3(0, 0.2, 0), white)
	bind(shell, box(v3(0.42, 0.24, 0.16), 0.07), head, v3(0, 0.2, 0.16), dark)
	bind(shell, mesh.Cylinder{Radius: 0.012, Height: 0.18, Segments: 6}.Mesh(), aerial, v3(0, 0.08, 0), dark)
	bind(shell, ball(0.045), aerial, v3(0, 0.19, 0), red)
	for side, x := range [2]float32{1, -1} {
		bind(lamps, box(v3(0.06, 0.11, 0.06), 0.028), head, v3(0.09*x, 0.2, 0.225), white)
		bind(shell, box(v3(0.1, 0.17, 0.17), 0.045), head, v3(0.28*x, 0.2, 0), red)
		bind(shell, ball(0.075), shoulder+side, v3(0, 0, 0), white)
		limb(shell, elbow+side, 0.34, dark)
		bind(shell, ball(0.085), elbow+side, v3(0, -0.2, 0), white)
		limb(shell, knee+side, 0.42, dark)
		bind(shell, box(v3(0.18, 0.14, 0.29), 0.06), knee+side, v3(0, -0.23, 0.04), red)
	}
	return shell, lamps
}

func robot() *model.Model {
	m, skin := &model.Model{Roots: []int{hips, joints}}, new(model.Skin)
	for i, joint := range skeleton {
		local := joint.at
		if joint.parent >= 0 {
			local = local.Sub(skeleton[joint.parent].at)
			m.Nodes[joint.parent].Children = append(m.Nodes[joint.parent].Children, i)
		}
		m.Nodes = append(m.Nodes, model.Node{Name: joint.name, Transform: place(local, 0)})
		skin.Joints, skin.InverseBind = append(skin.Joints, i), append(skin.InverseBind, math32.Translation(joint.at.Negate()))
	}
	shell, lamps := body()
	m.Nodes = append(m.Nodes, model.Node{Name: "body", Transform: model.Identity(), Skin: skin, Parts: []model.Part{
		{Mesh: shell, Material: material("enamel", hex(0xffffff), 0, 0.3)}, {Mesh: lamps, Material: glowing(hex(0x40e8ff))},
	}})
	m.Animations = []model.Animation{cycle("idle", 3, idle), cycle("run", 0.55, run), cycle("jump", 0.5, jump), cycle("cheer", 0.7, cheer)}
	return m
}
