package math32

import "math"

// Matrix4 is a 4×4 matrix in column-major order: row r of column c is m[4*c+r].
type Matrix4 [16]float32

// Identity4 returns the matrix that changes nothing.
func Identity4() Matrix4 { return Matrix4{0: 1, 5: 1, 10: 1, 15: 1} }

// Translation returns the matrix that moves points by v.
func Translation(v Vector3) Matrix4 { return Matrix4{0: 1, 5: 1, 10: 1, 12: v.X, v.Y, v.Z, 1} }

// Scaling returns the matrix that scales each axis by its component of v.
func Scaling(v Vector3) Matrix4 { return Matrix4{0: v.X, 5: v.Y, 10: v.Z, 15: 1} }

// Rotation returns the matrix of the unit rotation q.
func Rotation(q Quaternion) Matrix4 { return Compose(Vector3{}, q, Vector3{1, 1, 1}) }

// Compose returns the matrix that scales, then turns by a unit rotation, then moves.
func Compose(position Vector3, rotation Quaternion, scale Vector3) Matrix4 {
	x, y, z, w := rotation.X, rotation.Y, rotation.Z, rotation.W
	return Matrix4{
		(1 - 2*(y*y+z*z)) * scale.X, 2 * (x*y + w*z) * scale.X, 2 * (x*z - w*y) * scale.X, 0,
		2 * (x*y - w*z) * scale.Y, (1 - 2*(x*x+z*z)) * scale.Y, 2 * (y*z + w*x) * scale.Y, 0,
		2 * (x*z + w*y) * scale.Z, 2 * (y*z - w*x) * scale.Z, (1 - 2*(x*x+y*y)) * scale.Z, 0,
		position.X, position.Y, position.Z, 1,
	}
}

// Decompose is the inverse of Compose. A mirroring gives a negative scale in
// X. Shear is lost.
func (m Matrix4) Decompose() (position Vector3, rotation Quaternion, scale Vector3) {
	linear := m.Linear()
	scale = Vector3{linear.Column(0).Length(), linear.Column(1).Length(), linear.Column(2).Length()}
	if scale == (Vector3{}) {
		return m.Position(), Quaternion{W: 1}, scale
	}
	axes := [3]Vector3{linear.Column(0).Normalize(), linear.Column(1).Normalize(), linear.Column(2).Normalize()}
	if axes[0].Dot(axes[1].Cross(axes[2])) < 0 {
		scale.X, axes[0] = -scale.X, axes[0].Negate()
	}
	// An axis that is scaled to nothing takes its direction from the others.
	for i := range axes {
		next, last := &axes[(i+1)%3], &axes[(i+2)%3]
		switch zero := (Vector3{}); {
		case axes[i] == zero:
			axes[i] = next.Cross(*last).Normalize()
		case *next == zero && *last == zero:
			*next, *last = axes[i].Basis()
		}
	}
	return m.Position(), fromAxes(axes[0], axes[1], axes[2]), scale
}

// Position returns where m takes the origin.
func (m Matrix4) Position() Vector3 { return Vector3{m[12], m[13], m[14]} }

// Linear returns the upper left 3×3 part of m: its rotation, scale and shear.
func (m Matrix4) Linear() Matrix3 {
	return Matrix3{m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]}
}

// Row returns row i, from 0 to 3.
func (m Matrix4) Row(i int) Vector4 { return Vector4{m[i], m[4+i], m[8+i], m[12+i]} }

// Mul returns m·n, which applies n first.
func (m Matrix4) Mul(n Matrix4) (product Matrix4) {
	for c := 0; c < 16; c += 4 {
		x, y, z, w := n[c], n[c+1], n[c+2], n[c+3]
		product[c] = m[0]*x + m[4]*y + m[8]*z + m[12]*w
		product[c+1] = m[1]*x + m[5]*y + m[9]*z + m[13]*w
		product[c+2] = m[2]*x + m[6]*y + m[10]*z + m[14]*w
		product[c+3] = m[3]*x + m[7]*y + m[11]*z + m[15]*w
	}
	return product
}

// MulVector returns m·v.
func (m Matrix4) MulVector(v Vector4) Vector4 {
	return Vector4{m.Row(0).Dot(v), m.Row(1).Dot(v), m.Row(2).Dot(v), m.Row(3).Dot(v)}
}

// MulPoint returns where the affine matrix m takes the point p.
func (m Matrix4) MulPoint(p Vector3) Vector3 { return m.MulDirection(p).Add(m.Position()) }

// MulDirection returns where m takes the direction d, which no translation moves.
func (m Matrix4) MulDirection(d Vector3) Vector3 {
	return Vector3{m[0]*d.X + m[4]*d.Y + m[8]*d.Z, m[1]*d.X + m[5]*d.Y + m[9]*d.Z, m[2]*d.X + m[6]*d.Y + m[10]*d.Z}
}

// Project returns where m takes the point p, after the division by w.
func (m Matrix4) Project(p Vector3) Vector3 {
	v := m.MulVector(p.Extend(1))
	return v.XYZ().Scale(1 / v.W)
}

// Transpose returns m with rows and columns exchanged.
func (m Matrix4) Transpose() (t Matrix4) {
	for i, x := range m {
		t[i%4*4+i/4] = x
	}
	return t
}

// Inverse returns the inverse of m, and false if there is none.
func (m Matrix4) Inverse() (inverse Matrix4, ok bool) {
	// Gauss-Jordan elimination with partial pivoting, in float64.
	var rows [4][8]float64
	for r := range rows {
		rows[r] = [8]float64{float64(m[r]), float64(m[4+r]), float64(m[8+r]), float64(m[12+r])}
		rows[r][4+r] = 1
	}
	for c := range rows {
		for r := c + 1; r < 4; r++ {
			if math.Abs(rows[r][c]) > math.Abs(rows[c][c]) {
				rows[r], rows[c] = rows[c], rows[r]
			}
		}
		pivot := rows[c][c]
		if pivot == 0 {
			return Matrix4{}, false
		}
		for k := range rows[c] {
			rows[c][k] /= pivot
		}
		for r := range rows {
			if factor := rows[r][c]; r != c && factor != 0 {
				for k := range rows[r] {
					rows[r][k] = difference(rows[r][k], factor*rows[c][k])
				}
			}
		}
	}
	for i := range inverse {
		if inverse[i] = float32(rows[i%4][4+i/4]); !IsFinite(inverse[i]) {
			return Matrix4{}, false
		}
	}
	return inverse, true
}

// difference returns a - b, or 0 if that is mere rounding, which as a pivot
// would give a singular matrix an inverse.
func difference(a, b float64) float64 {
	if math.Abs(a-b) < 1e-12*math.Abs(a) {
		return 0
	}
	return a - b
}
