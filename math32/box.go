package math32

import "math"

// Box3 is a box along the axes. It is empty if Min exceeds Max on any axis;
// the zero value is the single point at the origin.
type Box3 struct{ Min, Max Vector3 }

// EmptyBox3 returns a box that holds nothing, to be grown with Include and Union.
func EmptyBox3() Box3 {
	const far = math.MaxFloat32
	return Box3{Vector3{far, far, far}, Vector3{-far, -far, -far}}
}

// IsEmpty reports whether b holds no point.
func (b Box3) IsEmpty() bool { return b.Min.X > b.Max.X || b.Min.Y > b.Max.Y || b.Min.Z > b.Max.Z }

// Include returns the least box that holds b and p.
func (b Box3) Include(p Vector3) Box3 { return Box3{b.Min.Min(p), b.Max.Max(p)} }

// Union returns the least box that holds b and c.
func (b Box3) Union(c Box3) Box3 { return Box3{b.Min.Min(c.Min), b.Max.Max(c.Max)} }

// Intersect returns what b and c have in common, which may be empty.
func (b Box3) Intersect(c Box3) Box3 { return Box3{b.Min.Max(c.Min), b.Max.Min(c.Max)}.orEmpty() }

// orEmpty returns EmptyBox3 for any empty box: the others would count in a union.
func (b Box3) orEmpty() Box3 {
	if b.IsEmpty() {
		return EmptyBox3()
	}
	return b
}

// Grow returns b with each side moved outward by margin. An empty box stays empty.
func (b Box3) Grow(margin float32) Box3 {
	if b.IsEmpty() {
		return b
	}
	m := Vector3{margin, margin, margin}
	return Box3{b.Min.Sub(m), b.Max.Add(m)}.orEmpty()
}

// Contains reports whether p is inside b or on it.
func (b Box3) Contains(p Vector3) bool { return b.Include(p) == b }

// Center returns the middle of b.
func (b Box3) Center() Vector3 { return b.Min.Scale(0.5).Add(b.Max.Scale(0.5)) }

// Size returns the lengths of b's sides, or zero if b is empty.
func (b Box3) Size() Vector3 {
	if b.IsEmpty() {
		return Vector3{}
	}
	return b.Max.Sub(b.Min)
}

// Corner returns corner i, from 0 to 7. Bits 0, 1 and 2 choose Max in X, Y and Z.
func (b Box3) Corner(i int) Vector3 {
	ends := [2]Vector3{b.Min, b.Max}
	return Vector3{ends[i&1].X, ends[i>>1&1].Y, ends[i>>2&1].Z}
}

// Transform returns the least box that holds b after the affine matrix m.
func (b Box3) Transform(m Matrix4) Box3 {
	if b.IsEmpty() {
		return b
	}
	center, half := m.MulPoint(b.Center()), b.Size().Scale(0.5)
	reach := Vector3{m.Row(0).XYZ().Abs().Dot(half), m.Row(1).XYZ().Abs().Dot(half), m.Row(2).XYZ().Abs().Dot(half)}
	return Box3{center.Sub(reach), center.Add(reach)}
}
