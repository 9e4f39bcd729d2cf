package stage

import "github.com/relief/relief/math32"

// Affine is the top three rows of a transform, as shaders take them.
type Affine [3]math32.Vector4

// Identity returns the transform that changes nothing.
func Identity() Affine { return Affine{{X: 1}, {Y: 1}, {Z: 1}} }

// AffineOf drops the last row of m.
func AffineOf(m math32.Matrix4) Affine { return Affine{m.Row(0), m.Row(1), m.Row(2)} }

// Matrix returns a as a full matrix.
func (a *Affine) Matrix() math32.Matrix4 {
	return math32.Matrix4{a[0].X, a[1].X, a[2].X, 0, a[0].Y, a[1].Y, a[2].Y, 0, a[0].Z, a[1].Z, a[2].Z, 0, a[0].W, a[1].W, a[2].W, 1}
}

// Compose sets a to scale, then turn, then move.
func (a *Affine) Compose(position *math32.Vector3, q *math32.Quaternion, scale *math32.Vector3) {
	x2, y2, z2 := q.X+q.X, q.Y+q.Y, q.Z+q.Z
	xx, yy, zz, xy, xz, yz, wx, wy, wz := q.X*x2, q.Y*y2, q.Z*z2, q.X*y2, q.X*z2, q.Y*z2, q.W*x2, q.W*y2, q.W*z2
	a[0] = math32.Vec4((1-yy-zz)*scale.X, (xy-wz)*scale.Y, (xz+wy)*scale.Z, position.X)
	a[1] = math32.Vec4((xy+wz)*scale.X, (1-xx-zz)*scale.Y, (yz-wx)*scale.Z, position.Y)
	a[2] = math32.Vec4((xz-wy)*scale.X, (yz+wx)*scale.Y, (1-xx-yy)*scale.Z, position.Z)
}

// Mul sets a to l·r. a may be l or r.
func (a *Affine) Mul(l, r *Affine) {
	x, y, z := r[0], r[1], r[2]
	for i := range a {
		row := l[i]
		a[i] = x.Scale(row.X).Add(y.Scale(row.Y)).Add(z.Scale(row.Z))
		a[i].W += row.W
	}
}

// Position returns where a takes the origin.
func (a *Affine) Position() math32.Vector3 { return math32.Vec3(a[0].W, a[1].W, a[2].W) }

// Point returns where a takes p.
func (a *Affine) Point(p math32.Vector3) math32.Vector3 {
	v := p.Extend(1)
	return math32.Vec3(a[0].Dot(v), a[1].Dot(v), a[2].Dot(v))
}

// Determinant is negative if a mirrors.
func (a *Affine) Determinant() float32 { return a[0].XYZ().Dot(a[1].XYZ().Cross(a[2].XYZ())) }

// IsFinite reports whether a holds only numbers.
func (a *Affine) IsFinite() bool { return a[0].IsFinite() && a[1].IsFinite() && a[2].IsFinite() }
