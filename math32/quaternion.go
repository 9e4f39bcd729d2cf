package math32

// Quaternion is a rotation. Wherever Relief takes one, the zero value means no
// rotation.
type Quaternion struct{ X, Y, Z, W float32 }

// AxisAngle returns the right-handed rotation by angle about axis, or none if
// axis is zero.
func AxisAngle(axis Vector3, angle float32) Quaternion {
	if axis == (Vector3{}) {
		return Quaternion{W: 1}
	}
	v := axis.Normalize().Scale(Sin(angle / 2))
	return Quaternion{v.X, v.Y, v.Z, Cos(angle / 2)}
}

// LookRotation returns the rotation that takes -Z to forward, and +Y as near
// to up as it can. Cameras and lights look along -Z. If up is zero or parallel
// to forward, another is chosen.
func LookRotation(forward, up Vector3) Quaternion {
	z := forward.Negate().Normalize()
	if z == (Vector3{}) {
		return Quaternion{W: 1}
	}
	x := up.Normalize().Cross(z)
	if x.Length() < 1e-6 {
		x, _ = z.Basis()
	}
	// With up near forward, rounding leaves x out of square, so it is found again.
	y := z.Cross(x).Normalize()
	return fromAxes(y.Cross(z), y, z)
}

// fromAxes returns the rotation that takes X, Y and Z to an orthonormal frame.
// It starts from the largest component, so that it never divides by little.
func fromAxes(x, y, z Vector3) Quaternion {
	var q Quaternion
	switch trace := x.X + y.Y + z.Z; {
	case trace > 0:
		q = Quaternion{y.Z - z.Y, z.X - x.Z, x.Y - y.X, 1 + trace}
	case x.X > y.Y && x.X > z.Z:
		q = Quaternion{1 + x.X - y.Y - z.Z, y.X + x.Y, z.X + x.Z, y.Z - z.Y}
	case y.Y > z.Z:
		q = Quaternion{y.X + x.Y, 1 + y.Y - x.X - z.Z, z.Y + y.Z, z.X - x.Z}
	default:
		q = Quaternion{z.X + x.Z, z.Y + y.Z, 1 + z.Z - x.X - y.Y, x.Y - y.X}
	}
	return q.Normalize()
}

// Normalize returns q at length 1. The zero value becomes the identity.
func (q Quaternion) Normalize() Quaternion {
	v := Vector4(q)
	length := Sqrt(v.Dot(v))
	if length == 0 {
		return Quaternion{W: 1}
	}
	return Quaternion(v.Scale(1 / length))
}

// Mul returns the rotation r followed by q.
func (q Quaternion) Mul(r Quaternion) Quaternion {
	q, r = q.orIdentity(), r.orIdentity()
	return Quaternion{
		q.W*r.X + q.X*r.W + q.Y*r.Z - q.Z*r.Y,
		q.W*r.Y - q.X*r.Z + q.Y*r.W + q.Z*r.X,
		q.W*r.Z + q.X*r.Y - q.Y*r.X + q.Z*r.W,
		q.W*r.W - q.X*r.X - q.Y*r.Y - q.Z*r.Z,
	}
}

func (q Quaternion) orIdentity() Quaternion {
	if q == (Quaternion{}) {
		return Quaternion{W: 1}
	}
	return q
}

// Inverse returns the opposite of the unit rotation q.
func (q Quaternion) Inverse() Quaternion { return Quaternion{-q.X, -q.Y, -q.Z, q.W} }

// Rotate returns v turned by the unit rotation q.
func (q Quaternion) Rotate(v Vector3) Vector3 {
	axis := Vector3{q.X, q.Y, q.Z}
	t := axis.Cross(v).Scale(2)
	return v.Add(t.Scale(q.W)).Add(axis.Cross(t))
}

// Slerp turns from q at t = 0 to r at t = 1, at even speed and the short way.
func (q Quaternion) Slerp(r Quaternion, t float32) Quaternion {
	a, b := Vector4(q.orIdentity()), Vector4(r.orIdentity())
	cos := a.Dot(b)
	if cos < 0 {
		b, cos = b.Scale(-1), -cos
	}
	if cos > 0.9995 {
		return Quaternion(a.Lerp(b, t)).Normalize()
	}
	angle := Acos(cos)
	return Quaternion(a.Scale(Sin((1 - t) * angle)).Add(b.Scale(Sin(t * angle)))).Normalize()
}
