package math32

import "math"

// Vector2 is a point or direction with two components.
type Vector2 struct{ X, Y float32 }

// Vec2 returns the vector with the given components.
func Vec2(x, y float32) Vector2 { return Vector2{x, y} }

// Add returns v + w.
func (v Vector2) Add(w Vector2) Vector2 { return Vector2{v.X + w.X, v.Y + w.Y} }

// Sub returns v - w.
func (v Vector2) Sub(w Vector2) Vector2 { return Vector2{v.X - w.X, v.Y - w.Y} }

// Scale returns v times s.
func (v Vector2) Scale(s float32) Vector2 { return Vector2{v.X * s, v.Y * s} }

// Dot returns the dot product of v and w.
func (v Vector2) Dot(w Vector2) float32 { return v.X*w.X + v.Y*w.Y }

// Lerp returns v at t = 0, w at t = 1, and the line through them elsewhere.
func (v Vector2) Lerp(w Vector2, t float32) Vector2 { return v.Add(w.Sub(v).Scale(t)) }

// IsFinite reports whether no component is infinite or NaN.
func (v Vector2) IsFinite() bool { return IsFinite(v.X) && IsFinite(v.Y) }

// Mul returns the product of v and w, component by component.
func (v Vector2) Mul(w Vector2) Vector2 { return Vector2{v.X * w.X, v.Y * w.Y} }

// Min returns the lesser of each pair of components.
func (v Vector2) Min(w Vector2) Vector2 { return Vector2{min(v.X, w.X), min(v.Y, w.Y)} }

// Max returns the greater of each pair of components.
func (v Vector2) Max(w Vector2) Vector2 { return Vector2{max(v.X, w.X), max(v.Y, w.Y)} }

// Length returns the Euclidean length of v.
func (v Vector2) Length() float32 {
	x, y := float64(v.X), float64(v.Y) // The squares may not fit a float32.
	return float32(math.Sqrt(x*x + y*y))
}

// Distance returns the length of v - w.
func (v Vector2) Distance(w Vector2) float32 { return v.Sub(w).Length() }

// Normalize returns v at length 1, or the zero vector if v is zero.
func (v Vector2) Normalize() Vector2 {
	length := v.Length()
	if length == 0 {
		return Vector2{}
	}
	return Vector2{v.X / length, v.Y / length}
}

// Cross returns the signed area of the parallelogram on v and w.
func (v Vector2) Cross(w Vector2) float32 { return v.X*w.Y - v.Y*w.X }
