package math32

// Matrix3 is a 3×3 matrix in column-major order: row r of column c is m[3*c+r].
type Matrix3 [9]float32

// Identity3 returns the matrix that changes nothing.
func Identity3() Matrix3 { return Matrix3{0: 1, 4: 1, 8: 1} }

// Columns3 returns the matrix with the given columns.
func Columns3(x, y, z Vector3) Matrix3 { return Matrix3{x.X, x.Y, x.Z, y.X, y.Y, y.Z, z.X, z.Y, z.Z} }

// Column returns column i, from 0 to 2.
func (m Matrix3) Column(i int) Vector3 { return Vector3{m[3*i], m[3*i+1], m[3*i+2]} }

// MulVector returns m·v.
func (m Matrix3) MulVector(v Vector3) Vector3 {
	return Vector3{m[0]*v.X + m[3]*v.Y + m[6]*v.Z, m[1]*v.X + m[4]*v.Y + m[7]*v.Z, m[2]*v.X + m[5]*v.Y + m[8]*v.Z}
}

// Mul returns m·n, which applies n first.
func (m Matrix3) Mul(n Matrix3) Matrix3 {
	return Columns3(m.MulVector(n.Column(0)), m.MulVector(n.Column(1)), m.MulVector(n.Column(2)))
}

// Transpose returns m with rows and columns exchanged.
func (m Matrix3) Transpose() Matrix3 {
	return Matrix3{m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]}
}

// Determinant returns the factor by which m scales volume; it is negative if m mirrors.
func (m Matrix3) Determinant() float32 { return m.Column(0).Dot(m.Column(1).Cross(m.Column(2))) }

// Inverse returns the inverse of m, and false if there is none.
func (m Matrix3) Inverse() (Matrix3, bool) {
	wide := Matrix4{m[0], m[1], m[2], 0, m[3], m[4], m[5], 0, m[6], m[7], m[8], 0, 0, 0, 0, 1}
	inverse, ok := wide.Inverse()
	return inverse.Linear(), ok
}

// NormalMatrix returns the matrix that takes a surface's normals along when m
// takes its points. The results need normalising. Unlike the inverse
// transpose, it exists when m flattens.
func (m Matrix3) NormalMatrix() Matrix3 {
	x, y, z := m.Column(0), m.Column(1), m.Column(2)
	if m.Determinant() < 0 {
		return Columns3(z.Cross(y), x.Cross(z), y.Cross(x))
	}
	return Columns3(y.Cross(z), z.Cross(x), x.Cross(y))
}
