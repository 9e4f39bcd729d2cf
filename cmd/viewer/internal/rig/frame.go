package rig

import (
	"cmp"
	"image"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// fill is the share of the picture's width or height that a framed thing takes.
const fill = 0.88

// Outline is a thing to frame.
type Outline struct {
	// Box holds it. It is not empty, and not a point.
	Box math32.Box3
	// Reach returns the greatest dot product of any of its points with a direction of length 1.
	Reach func(direction math32.Vector3) float32
}

// Frame returns the camera moved as near as it can be, and centred, with all of
// the outline in view. It looks along the same line as before.
func Frame(c scene.Camera, o Outline, size image.Point) scene.Camera {
	return frame(c, o, size, true)
}

// BackAway is Frame for a camera that keeps its target.
func BackAway(c scene.Camera, o Outline, size image.Point) scene.Camera {
	return frame(c, o, size, false)
}

func frame(c scene.Camera, o Outline, size image.Point, centre bool) scene.Camera {
	turn := c.Rotation()
	back := turn.Rotate(zAxis)
	if centre {
		c.Target = o.Box.Center()
	}
	beyondTarget := func(v math32.Vector3) float32 { return o.Reach(v.Normalize())*v.Length() - c.Target.Dot(v) }

	// Staying outside the box's sphere keeps the eye clear of the thing during an orbit.
	distance := c.Target.Distance(o.Box.Center()) + 0.51*o.Box.Size().Length()
	var height float32
	for _, side := range [...]struct {
		axis          math32.Vector3
		extent, shear float32
	}{
		{turn.Rotate(xAxis), fill * float32(size.X) / float32(size.Y), c.Shear.X},
		{turn.Rotate(yAxis), fill, c.Shear.Y},
	} {
		// Two sides of the view volume are pushed in until they touch the outline.
		slope := side.extent * halfTangent(c)
		across, lean := side.axis, back.Scale(slope)
		if c.Height > 0 {
			across, lean = side.axis.Sub(back.Scale(side.shear)), math32.Vector3{}
		}
		ahead, behind := beyondTarget(lean.Add(across)), beyondTarget(lean.Sub(across))
		half := max(ahead, behind)
		if centre {
			half, c.Target = (ahead+behind)/2, c.Target.Add(side.axis.Scale((ahead-behind)/2))
		}
		distance, height = max(distance, half/slope), max(height, 2*half/side.extent)
	}
	if c.Height > 0 {
		c.Height = max(height, 1e-3*distance)
	}
	c.Eye = c.Target.Add(back.Scale(distance))
	return c
}

// Facing returns a home that looks along -Z at a rectangle about the origin, which takes a share of the picture.
func Facing(extent math32.Vector2, share float32) Home {
	return func(size image.Point) scene.Camera {
		height := max(extent.Y, extent.X*float32(size.Y)/float32(size.X))
		return scene.Camera{Eye: zAxis.Scale(height), Height: height / share}
	}
}

// BestSide returns the direction from which to look at what is below a node and
// in a box: from the front, a little above and to the right, unless it is flat.
// Then it is the side that its triangles face.
func BestSide(node *scene.Node, box math32.Box3, up math32.Vector3) math32.Vector3 {
	const flat = 0.3 // The most thickness, over the next shortest side.
	size := box.Size()
	// The view is worked out for +Y up, and then tilted to the real up.
	up = cmp.Or(up, yAxis).Normalize()
	front := math32.LookRotation(zAxis.Negate(), up).Rotate(zAxis)
	if front = front.Sub(up.Scale(front.Dot(up))); front.Length() < 0.1 {
		front = yAxis.Negate()
	}
	front = front.Normalize()
	for _, axis := range [...]math32.Vector3{zAxis, yAxis, xAxis} {
		u, v := axis.Basis()
		if size.Dot(axis) > flat*min(size.Dot(u.Abs()), size.Dot(v.Abs())) {
			continue
		}
		if facing(node).Dot(axis) < -0.5 {
			axis = axis.Negate()
		}
		if math32.Abs(axis.Dot(up)) > 0.9 { // A floor is seen at a slant, which shows its relief.
			return axis.Add(front.Scale(0.8))
		}
		return axis
	}
	return front.Add(up.Scale(0.52)).Add(up.Cross(front).Scale(0.62))
}

// facing returns the mean normal, by area, of the triangles below a node. Those
// with a picture count for far more, since they are the face of a card or a sign.
func facing(node *scene.Node) math32.Vector3 {
	var sum math32.Vector3
	var total float32
	for n := range node.All() {
		toScene := n.World().Linear()
		for _, part := range n.Parts() {
			m, weight := part.Mesh, float32(1)
			if part.Material != nil && part.Material.BaseColorMap != nil {
				weight = 100
			}
			if toScene.Determinant() < 0 {
				weight = -weight
			}
			for i := 0; m.Topology == mesh.Triangles && i+2 < len(m.Indices); i += 3 {
				a, b, c := m.Positions[m.Indices[i]], m.Positions[m.Indices[i+1]], m.Positions[m.Indices[i+2]]
				area := toScene.MulVector(b.Sub(a)).Cross(toScene.MulVector(c.Sub(a)))
				area = area.Scale(weight)
				sum, total = sum.Add(area), total+area.Length()
			}
		}
	}
	return sum.Scale(1 / cmp.Or(total, 1))
}
