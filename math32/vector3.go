package math32

import "math"

// Vector3 is a point or direction with three components.
type Vector3 struct{ X, Y, Z float32 }

// Vec3 returns the vector with the given components.
func Vec3(x, y, z float32) Vector3 { return Vector3{x, y, z} }

// Add returns v + w.
func (v Vector3) Add(w Vector3) Vector3 { return Vector3{v.X + w.X, v.Y + w.Y, v.Z + w.Z} }

// Sub returns v - w.
func (v Vector3) Sub(w Vector3) Vector3 { return Vector3{v.X - w.X, v.Y - w.Y, v.Z - w.Z} }

// Scale returns v times s.
func (v Vector3) Scale(s float32) Vector3 { return Vector3{v.X * s, v.Y * s, v.Z * s} }

// Dot returns the dot product of v and w.
func (v Vector3) Dot(w Vector3) float32 { return v.X*w.X + v.Y*w.Y + v.Z*w.Z }

// Lerp returns v at t = 0, w at t = 1, and the line through them elsewhere.
func (v Vector3) Lerp(w Vector3, t float32) Vector3 { return v.Add(w.Sub(v).Scale(t)) }

// IsFinite reports whether no component is infinite or NaN.
func (v Vector3) IsFinite() bool { return IsFinite(v.X) && IsFinite(v.Y) && IsFinite(v.Z) }

// Mul returns the product of v and w, component by component.
func (v Vector3) Mul(w Vector3) Vector3 { return Vector3{v.X * w.X, v.Y * w.Y, v.Z * w.Z} }

// Min returns the lesser of each pair of components.
func (v Vector3) Min(w Vector3) Vector3 { return Vector3{min(v.X, w.X), min(v.Y, w.Y), min(v.Z, w.Z)} }

// Max returns the greater of each pair of components.
func (v Vector3) Max(w Vector3) Vector3 { return Vector3{max(v.X, w.X), max(v.Y, w.Y), max(v.Z, w.Z)} }

// Length returns the Euclidean length of v.
func (v Vector3) Length() float32 {
	x, y, z := float64(v.X), float64(v.Y), float64(v.Z) // The squares may not fit a float32.
	return float32(math.Sqrt(x*x + y*y + z*z))
}

// Distance returns the length of v - w.
func (v Vector3) Distance(w Vector3) float32 { return v.Sub(w).Length() }

// Normalize returns v at length 1, or the zero vector if v is zero.
func (v Vector3) Normalize() Vector3 {
	length := v.Length()
	if length == 0 {
		return Vector3{}
	}
	return Vector3{v.X / length, v.Y / length, v.Z / length}
}

// Negate returns -v.
func (v Vector3) Negate() Vector3 { return Vector3{-v.X, -v.Y, -v.Z} }

// Abs returns the absolute value of each component.
func (v Vector3) Abs() Vector3 { return Vector3{Abs(v.X), Abs(v.Y), Abs(v.Z)} }

// Cross returns the right-handed cross product of v and w.
func (v Vector3) Cross(w Vector3) Vector3 {
	return Vector3{v.Y*w.Z - v.Z*w.Y, v.Z*w.X - v.X*w.Z, v.X*w.Y - v.Y*w.X}
}

// Reflect returns v mirrored in the plane with the given unit normal.
func (v Vector3) Reflect(normal Vector3) Vector3 { return v.Sub(normal.Scale(2 * v.Dot(normal))) }

// Basis returns two unit vectors such that (x, y, v) is a right-handed
// orthonormal frame. v must have length 1. The method is that of Duff et al.,
// "Building an Orthonormal Basis, Revisited" (2017).
func (v Vector3) Basis() (x, y Vector3) {
	sign := float32(1)
	if v.Z < 0 {
		sign = -1
	}
	k := -1 / (sign + v.Z)
	xy := v.X * v.Y * k
	return Vector3{1 + sign*v.X*v.X*k, sign * xy, -sign * v.X}, Vector3{xy, sign + v.Y*v.Y*k, -v.Y}
}

// Extend returns v with a fourth component.
func (v Vector3) Extend(w float32) Vector4 { return Vector4{v.X, v.Y, v.Z, w} }
