package model

import (
	"math"
	"strings"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// rigged returns a root with a joint and a skinned, morphed point at (1, 0, 0).
func rigged() *Model {
	point := &mesh.Mesh{
		Topology: mesh.Points, Indices: []uint32{0}, Positions: []math32.Vector3{{X: 1}},
		Influences: [][]mesh.Influence{{{Weights: [4]float32{2}}}},
		Targets:    []mesh.Target{{Positions: []math32.Vector3{{Y: 4}}}},
	}
	skin := &Skin{Joints: []int{1}, InverseBind: []math32.Matrix4{math32.Identity4()}}
	return &Model{
		Nodes: []Node{
			{Transform: Identity(), Children: []int{1, 2}},
			{Transform: Identity()},
			{Transform: Identity(), Parts: []Part{{Mesh: point}}, Skin: skin, Weights: []float32{0.5}},
		},
		Roots:      []int{0},
		Animations: []Animation{{Channels: []Channel{{Node: 2, Property: Weights, Times: []float32{0, 1}, Values: []float32{0, 1}}}}},
	}
}

func TestValidate(t *testing.T) {
	if err := rigged().Validate(); err != nil {
		t.Fatal(err)
	}
	nan := float32(math.NaN())
	channel := func(m *Model) *Channel { return &m.Animations[0].Channels[0] }
	for want, damage := range map[string]func(*Model){
		"cycle":                   func(m *Model) { m.Nodes[1].Children = []int{0} },
		"two parents":             func(m *Model) { m.Nodes[1].Children = []int{2} },
		"a child is node -1":      func(m *Model) { m.Nodes[1].Children = []int{-1} },
		"a root is node 3":        func(m *Model) { m.Roots = []int{3} },
		"root twice":              func(m *Model) { m.Roots = []int{0, 0} },
		"both a root and a child": func(m *Model) { m.Roots = []int{0, 1} },
		"transform is not finite": func(m *Model) { m.Nodes[1].Instances = []Transform{{Scale: math32.Vec3(nan, 1, 1)}} },
		"has no mesh":             func(m *Model) { m.Nodes[1].Parts = []Part{{}} },
		"variant":                 func(m *Model) { m.Nodes[2].Parts[0].Variants = map[int]*Material{0: nil} },
		"2 weights for 1":         func(m *Model) { m.Nodes[2].Weights = []float32{0, 0} },
		"camera":                  func(m *Model) { m.Nodes[0].Camera = &Camera{FOV: nan} },
		"light":                   func(m *Model) { m.Nodes[0].Light = &Light{Range: nan} },
		"a joint is node 7":       func(m *Model) { m.Nodes[2].Skin.Joints[0] = 7 },
		"0 inverse bind":          func(m *Model) { m.Nodes[2].Skin.InverseBind = nil },
		"matrix 0 is not finite":  func(m *Model) { m.Nodes[2].Skin.InverseBind[0][3] = nan },
		"uses joint 1":            func(m *Model) { m.Nodes[2].Parts[0].Mesh.Influences[0][0].Joints[3] = 1 },
		"its target is node 9":    func(m *Model) { channel(m).Node = 9 },
		"need 3 each":             func(m *Model) { channel(m).Interpolation = CubicSpline },
		"need 4 each":             func(m *Model) { channel(m).Property = Rotation },
		"go backwards":            func(m *Model) { channel(m).Times[0] = 2 },
		"value is not finite":     func(m *Model) { channel(m).Values[0] = nan },
		"no key frames":           func(m *Model) { channel(m).Times = nil },
	} {
		m := rigged()
		damage(m)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBounds(t *testing.T) {
	m := rigged()
	m.Nodes[0].Transform.Scale = math32.Vec3(2, 2, 2)
	m.Nodes[1].Transform.Position.Z = 3
	m.Nodes[2].Transform.Position.Z = 100
	check := func(name string, low, high math32.Vector3) {
		if got := m.Bounds(); got != (math32.Box3{Min: low, Max: high}) {
			t.Errorf("%s: got %v", name, got)
		}
	}
	check("a skin takes the place of the node's transform", math32.Vec3(2, 4, 6), math32.Vec3(2, 4, 6))
	m.Nodes[2].Skin, m.Nodes[2].Instances = nil, []Transform{Identity(), Identity()}
	m.Nodes[2].Instances[1].Position.X = 5
	check("instances", math32.Vec3(2, 4, 200), math32.Vec3(12, 4, 200))
	if m.Roots = nil; !m.Bounds().IsEmpty() {
		t.Error("nodes that are not shown count")
	}
}

func TestSlots(t *testing.T) {
	m := NewMaterial()
	m.EmissiveMap, m.NormalMap = &Map{Texture: &texture.Texture{}}, &Map{}
	m.Relief = &Relief{HeightMap: &Map{Texture: &texture.Texture{}}}
	got := m.Slots()
	if len(got) != 2 || got[0] != (Slot{&m.EmissiveMap, texture.KindColor}) || got[1] != (Slot{&m.Relief.HeightMap, texture.KindHeight}) {
		t.Errorf("got %v", got)
	}
}
