// Package cubenet lays the faces of a cube out as a cross, four faces wide and
// three high, each as it is seen from outside:
//
//	    +Y
//	-X  +Z  +X  -Z
//	    -Y
package cubenet

import (
	"slices"

	"github.com/relief/relief/math32"
)

// Face is one side of the cube that runs from -1 to 1 on each axis.
type Face struct {
	// Right and Down are the directions in which u and v grow.
	Normal, Right, Down math32.Vector3

	column, row float32
}

var x, y, z = math32.Vec3(1, 0, 0), math32.Vec3(0, 1, 0), math32.Vec3(0, 0, 1)

// Faces holds +X, -X, +Y, -Y, +Z and -Z.
var Faces = [6]Face{
	{x, z.Negate(), y.Negate(), 2, 1},
	{x.Negate(), z, y.Negate(), 0, 1},
	{y, x, z, 1, 0},
	{y.Negate(), x, z.Negate(), 1, 2},
	{z, x, y.Negate(), 1, 1},
	{z.Negate(), x.Negate(), y.Negate(), 3, 1},
}

// Net returns where the point uv of f's own image lies in the image of the net.
func (f Face) Net(uv math32.Vector2) math32.Vector2 {
	return math32.Vec2((f.column+uv.X)/4, (f.row+uv.Y)/3)
}

// Covers reports whether one of the faces lies at uv in the image of the net.
func Covers(uv math32.Vector2) bool {
	column, row := math32.Floor(4*uv.X), math32.Floor(3*uv.Y)
	return slices.ContainsFunc(Faces[:], func(f Face) bool { return f.column == column && f.row == row })
}

// Facing returns the face that a direction points at most.
func Facing(direction math32.Vector3) Face {
	best := Faces[0]
	for _, f := range Faces[1:] {
		if f.Normal.Dot(direction) > best.Normal.Dot(direction) {
			best = f
		}
	}
	return best
}
