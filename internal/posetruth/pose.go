package posetruth

import (
	"math"
	"slices"
)

// Vector is a point or a direction.
type Vector [3]float64

// Matrix is column-major, as in glTF.
type Matrix [16]float64

// Pose is a file at one time.
type Pose struct {
	// World has each node's matrix.
	World []Matrix
	// Parts has each primitive of each node that the file's scene shows.
	Parts []Part
}

// Part is a posed primitive, in the scene's space. It has three corners for each triangle.
type Part struct {
	Node, Primitive int
	// Normals is empty if the file has none.
	Corners, Normals []Vector
}

// Duration returns the time of an animation's last key frame.
func (f *File) Duration(animation int) (seconds float64) {
	for _, s := range f.Animations[animation].Samplers {
		seconds = max(seconds, slices.Max(f.numbers(s.Input)))
	}
	return seconds
}

// Pose returns the file at a time of one of its animations.
func (f *File) Pose(animation int, time float64) Pose {
	nodes, a := slices.Clone(f.Nodes), f.Animations[animation]
	for _, c := range a.Channels {
		n := &nodes[c.Target.Node]
		property := map[string]*[]float64{"translation": &n.Translation, "rotation": &n.Rotation, "scale": &n.Scale, "weights": &n.Weights}[c.Target.Path]
		*property = f.sample(a.Samplers[c.Sampler], c.Target.Path == "rotation", time)
	}
	pose := Pose{World: make([]Matrix, len(nodes))}
	var shown []int
	var visit func(children []int, parent Matrix)
	visit = func(children []int, parent Matrix) {
		for _, i := range children {
			if pose.World[i] = parent.times(nodes[i].matrix()); nodes[i].Mesh != nil {
				shown = append(shown, i)
			}
			visit(nodes[i].Children, pose.World[i])
		}
	}
	visit(f.Scenes[f.Scene].Nodes, identity)
	for _, i := range shown {
		m := f.Meshes[*nodes[i].Mesh]
		for j, p := range m.Primitives {
			weights, matrices := or(nodes[i].Weights, m.Weights), f.vertexMatrices(p, nodes[i].Skin, pose.World, i)
			positions, normals := f.morphed(p, "POSITION", weights), f.morphed(p, "NORMAL", weights)
			part := Part{Node: i, Primitive: j}
			for _, index := range f.numbers(p.Indices) {
				v := int(index)
				if part.Corners = append(part.Corners, matrices[v].point(Vector(positions[3*v:]))); normals != nil {
					part.Normals = append(part.Normals, matrices[v].normal(Vector(normals[3*v:])))
				}
			}
			pose.Parts = append(pose.Parts, part)
		}
	}
	return pose
}

// sample follows appendix C of the specification.
func (f *File) sample(s sampler, rotation bool, time float64) []float64 {
	times, values := f.numbers(s.Input), f.numbers(s.Output)
	keys := slices.Collect(slices.Chunk(values, len(values)/len(times)))
	third := len(keys[0]) / 3
	value := func(key int) []float64 {
		if s.Interpolation == cubic {
			return keys[key][third : 2*third]
		}
		return keys[key]
	}
	k := 0
	for k+1 < len(times) && times[k+1] <= time {
		k++
	}
	if time <= times[0] || k+1 == len(times) || s.Interpolation == step {
		return value(k)
	}
	span := times[k+1] - times[k]
	t, from, to := (time-times[k])/span, value(k), value(k+1)
	if s.Interpolation == cubic {
		values := sum(2*t*t*t-3*t*t+1, from, -2*t*t*t+3*t*t, to)
		tangents := sum(t*t*t-2*t*t+t, keys[k][2*third:], t*t*t-t*t, keys[k+1][:third])
		return sum(1, values, span, tangents)
	}
	if !rotation {
		return sum(1-t, from, t, to)
	}
	from, to = unit(from), unit(to)
	cosine := dot(from, to)
	angle := max(math.Acos(min(math.Abs(cosine), 1)), 1e-9)
	return sum(math.Sin(angle*(1-t))/math.Sin(angle), from, math.Copysign(math.Sin(angle*t)/math.Sin(angle), cosine), to)
}

// morphed returns an attribute with its targets added, or nil if there is none.
func (f *File) morphed(p primitive, attribute string, weights []float64) []float64 {
	index, ok := p.Attributes[attribute]
	if !ok {
		return nil
	}
	values := f.numbers(index)
	for i, weight := range weights {
		if offsets, ok := p.Targets[i][attribute]; ok {
			values = sum(1, values, weight, f.numbers(offsets))
		}
	}
	return values
}

// vertexMatrices returns what takes each vertex to the scene: its joints if it has a skin, and else its node.
func (f *File) vertexMatrices(p primitive, skin *int, world []Matrix, node int) []Matrix {
	matrices := slices.Repeat(world[node:node+1], f.Accessors[p.Attributes["POSITION"]].Count)
	if skin == nil {
		return matrices
	}
	var joints []Matrix
	inverseBind := f.numbers(f.Skins[*skin].InverseBind)
	for i, joint := range f.Skins[*skin].Joints {
		joints = append(joints, world[joint].times(Matrix(inverseBind[16*i:])))
	}
	which, weights := f.numbers(p.Attributes["JOINTS_0"]), f.numbers(p.Attributes["WEIGHTS_0"])
	for v := range matrices {
		blend, total := make([]float64, 16), dot(weights[4*v:4*v+4], []float64{1, 1, 1, 1})
		for i := 4 * v; i < 4*v+4; i++ {
			blend = sum(1, blend, weights[i]/total, joints[int(which[i])][:])
		}
		matrices[v] = Matrix(blend)
	}
	return matrices
}

func (n node) matrix() Matrix {
	if n.Matrix != nil {
		return Matrix(n.Matrix)
	}
	t, q, s := or(n.Translation, []float64{0, 0, 0}), unit(or(n.Rotation, []float64{0, 0, 0, 1})), or(n.Scale, []float64{1, 1, 1})
	x, y, z, w := q[0], q[1], q[2], q[3]
	return Matrix{
		s[0] * (1 - 2*(y*y+z*z)), s[0] * 2 * (x*y + z*w), s[0] * 2 * (x*z - y*w), 0,
		s[1] * 2 * (x*y - z*w), s[1] * (1 - 2*(x*x+z*z)), s[1] * 2 * (y*z + x*w), 0,
		s[2] * 2 * (x*z + y*w), s[2] * 2 * (y*z - x*w), s[2] * (1 - 2*(x*x+y*y)), 0,
		t[0], t[1], t[2], 1,
	}
}

func or(numbers, fallback []float64) []float64 {
	if numbers == nil {
		return fallback
	}
	return numbers
}
