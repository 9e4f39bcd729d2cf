package main

import (
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// tube returns a smooth mesh with no uvs, from its point at an angle around it and a share of the way along it.
// If it is a loop, its ends are joined.
func tube(around, along int, loop bool, at func(angle, t float32) math32.Vector3) *mesh.Mesh {
	const step = 1e-3
	m, rings := &mesh.Mesh{}, along+1
	if loop {
		rings = along
	}
	for ring := range rings {
		for i := range around {
			angle, t := 2*math32.Pi*float32(i)/float32(around), float32(ring)/float32(along)
			normal := at(angle+step, t).Sub(at(angle-step, t)).Normalize().Cross(at(angle, t+step).Sub(at(angle, t-step)))
			m.Positions, m.Normals = append(m.Positions, at(angle, t)), append(m.Normals, normal.Normalize())
			vertex := func(right, up int) uint32 { return uint32((ring+up)%rings*around + (i+right)%around) }
			if ring < along {
				m.Indices = append(m.Indices, vertex(0, 0), vertex(1, 0), vertex(1, 1), vertex(0, 0), vertex(1, 1), vertex(0, 1))
			}
		}
	}
	return m
}

// vase is about one unit high, and centred on the origin.
func vase() *model.Model {
	// Its outline is a B-spline over these radii and heights: from the foot, over the lip and down the throat.
	outline := []math32.Vector2{
		{X: 0.002, Y: -0.5}, {X: 0.002, Y: -0.5}, {X: 0.24, Y: -0.51}, {X: 0.2, Y: -0.45}, {X: 0.36, Y: -0.28}, {X: 0.47, Y: 0}, {X: 0.33, Y: 0.22}, {X: 0.12, Y: 0.3},
		{X: 0.15, Y: 0.44}, {X: 0.27, Y: 0.5}, {X: 0.18, Y: 0.52}, {X: 0.1, Y: 0.42}, {X: 0.09, Y: 0.28}, {X: 0.002, Y: 0.27}, {X: 0.002, Y: 0.27},
	}
	return model.New(tube(64, 78, false, func(angle, t float32) math32.Vector3 {
		t *= float32(len(outline) - 2)
		i := min(int(t), len(outline)-3)
		t -= float32(i)
		p := outline[i].Lerp(outline[i+1], 0.5+t/2).Lerp(outline[i+1].Lerp(outline[i+2], t/2), t)
		return math32.Vec3(p.X*math32.Sin(angle), p.Y, p.X*math32.Cos(angle))
	}), finish(0.8, 0.8, 0.8, 0, 0.35))
}

// knot is a trefoil, about one unit across, that faces +Z.
func knot() *model.Model {
	path := func(t float32) math32.Vector3 {
		t *= 2 * math32.Pi
		return math32.Vec3(math32.Sin(t)+2*math32.Sin(2*t), 2*math32.Cos(2*t)-math32.Cos(t), -1.15*math32.Sin(3*t)).Scale(0.14)
	}
	return model.New(tube(32, 200, true, func(angle, t float32) math32.Vector3 {
		forward := path(t + 0.002).Sub(path(t - 0.002)).Normalize()
		side := forward.Cross(math32.Vec3(0, 0, 1)).Normalize()
		return path(t).Add(math32.AxisAngle(forward, angle).Rotate(side).Scale(0.115))
	}), finish(0.8, 0.8, 0.8, 0, 0.35))
}

// temple is twelve columns under an open frame, on steps. It stands on the origin, and is four units wide.
func temple() *model.Model {
	m, stone := &model.Model{Name: "temple"}, finish(0.7, 0.52, 0.33, 0, 0.8)
	add := func(shape *mesh.Mesh, material *model.Material, x, y, z float32) {
		place := model.Identity()
		place.Position = math32.Vec3(x, y, z)
		m.Roots = append(m.Roots, len(m.Nodes))
		m.Nodes = append(m.Nodes, model.Node{Transform: place, Parts: []model.Part{{Mesh: shape, Material: material}}})
	}
	box := func(x, y, z float32) *mesh.Mesh { return mesh.Cube{Size: math32.Vec3(x, y, z)}.Mesh() }
	for step := range 3 {
		side := 4 - 0.4*float32(step)
		add(box(side, 0.12, side), stone, 0, 0.06+0.12*float32(step), 0)
	}
	shaft, slab := mesh.Cylinder{Radius: 0.12, Height: 1.4, Segments: 32}.Mesh(), box(0.34, 0.08, 0.34)
	for i := range 16 {
		if x, z := 0.84*(float32(i%4)-1.5), 0.84*(float32(i/4)-1.5); max(math32.Abs(x), math32.Abs(z)) > 1 {
			add(slab, stone, x, 0.4, z)
			add(shaft, stone, x, 1.14, z)
			add(slab, stone, x, 1.88, z)
		}
	}
	for _, side := range []float32{-1.26, 1.26} {
		add(box(2.92, 0.22, 0.4), stone, 0, 2.03, side)
		add(box(0.4, 0.22, 2.12), stone, side, 2.03, 0)
	}
	add(mesh.Sphere{Radius: 0.4}.Mesh(), finish(0.01, 0.2, 0.3, 0, 0.3), 0, 0.76, 0)
	return m
}
