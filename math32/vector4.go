package math32

// Vector4 is a point or direction with four components.
type Vector4 struct{ X, Y, Z, W float32 }

// Vec4 returns the vector with the given components.
func Vec4(x, y, z, w float32) Vector4 { return Vector4{x, y, z, w} }

// Add returns v + w.
func (v Vector4) Add(w Vector4) Vector4 { return Vector4{v.X + w.X, v.Y + w.Y, v.Z + w.Z, v.W + w.W} }

// Sub returns v - w.
func (v Vector4) Sub(w Vector4) Vector4 { return Vector4{v.X - w.X, v.Y - w.Y, v.Z - w.Z, v.W - w.W} }

// Scale returns v times s.
func (v Vector4) Scale(s float32) Vector4 { return Vector4{v.X * s, v.Y * s, v.Z * s, v.W * s} }

// Dot returns the dot product of v and w.
func (v Vector4) Dot(w Vector4) float32 { return v.X*w.X + v.Y*w.Y + v.Z*w.Z + v.W*w.W }

// Lerp returns v at t = 0, w at t = 1, and the line through them elsewhere.
func (v Vector4) Lerp(w Vector4, t float32) Vector4 { return v.Add(w.Sub(v).Scale(t)) }

// IsFinite reports whether no component is infinite or NaN.
func (v Vector4) IsFinite() bool {
	return IsFinite(v.X) && IsFinite(v.Y) && IsFinite(v.Z) && IsFinite(v.W)
}

// XYZ returns the first three components.
func (v Vector4) XYZ() Vector3 { return Vector3{v.X, v.Y, v.Z} }
