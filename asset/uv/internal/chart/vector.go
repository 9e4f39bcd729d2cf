package chart

import "math"

// Vector is a point or direction in space, in double precision.
type Vector struct{ X, Y, Z float64 }

func (v Vector) add(w Vector) Vector    { return Vector{v.X + w.X, v.Y + w.Y, v.Z + w.Z} }
func (v Vector) scale(s float64) Vector { return Vector{v.X * s, v.Y * s, v.Z * s} }

// Sub returns v - w.
func (v Vector) Sub(w Vector) Vector { return Vector{v.X - w.X, v.Y - w.Y, v.Z - w.Z} }

// Dot returns the dot product of v and w.
func (v Vector) Dot(w Vector) float64 { return v.X*w.X + v.Y*w.Y + v.Z*w.Z }

// Length returns the Euclidean length of v.
func (v Vector) Length() float64 { return math.Sqrt(v.Dot(v)) }

// Cross returns the right-handed cross product of v and w.
func (v Vector) Cross(w Vector) Vector {
	return Vector{v.Y*w.Z - v.Z*w.Y, v.Z*w.X - v.X*w.Z, v.X*w.Y - v.Y*w.X}
}

// unit returns v at length 1, or zero if v is zero.
func (v Vector) unit() Vector {
	if length := v.Length(); length > 0 {
		return v.scale(1 / length)
	}
	return v
}

// basis returns x and y such that (x, y, v) is a right-handed frame. v has length 1.
func (v Vector) basis() (x, y Vector) {
	up := Vector{Y: 1}
	if math.Abs(v.Y) > 0.9 {
		up = Vector{Z: 1}
	}
	x = up.Cross(v).unit()
	return x, v.Cross(x)
}
