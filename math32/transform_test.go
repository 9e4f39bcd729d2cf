package math32

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

var unitX, unitY, unitZ = Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(0, 0, 1)

// V1: right-handed, so a quarter turn about +X takes +Y to +Z.
func TestQuarterTurns(t *testing.T) {
	for _, c := range [][3]Vector3{{unitX, unitY, unitZ}, {unitY, unitZ, unitX}, {unitZ, unitX, unitY}} {
		q := AxisAngle(c[0].Scale(3), Pi/2)
		near3(t, "by quaternion", q.Rotate(c[1]), c[2], 1e-6)
		near3(t, "by matrix", Rotation(q).MulDirection(c[1]), c[2], 1e-6)
	}
}

func TestRotateFollowsRodrigues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		axis, angle, v := direction(t), number(t, -7, 7), vector(t, 1)
		want := v.Scale(Cos(angle)).Add(axis.Cross(v).Scale(Sin(angle))).Add(axis.Scale(axis.Dot(v) * (1 - Cos(angle))))
		q, r := AxisAngle(axis, angle), rotation(t)
		near3(t, "turned", q.Rotate(v), want, 1e-5)
		near3(t, "by matrix", Rotation(q).MulPoint(v), want, 1e-5)
		near3(t, "turned back", q.Inverse().Rotate(want), v, 1e-5)
		near3(t, "turned twice", r.Mul(q).Rotate(v), r.Rotate(want), 1e-5)
	})
}

func TestZeroQuaternionIsNoRotation(t *testing.T) {
	var zero Quaternion
	q, v := AxisAngle(unitY, 1), Vec3(1, 2, 3)
	equal(t, "Rotate", zero.Rotate(v), v)
	equal(t, "Rotation", Rotation(zero), Identity4())
	equal(t, "Mul", [...]Quaternion{zero.Mul(q), q.Mul(zero), zero.Inverse().Mul(q)}, [...]Quaternion{q, q, q})
	equal(t, "Normalize", zero.Normalize(), Quaternion{W: 1})
	equal(t, "about no axis", AxisAngle(Vector3{}, 2).Mul(q), q)
	near3(t, "Slerp", zero.Slerp(q, 0.5).Rotate(v), AxisAngle(unitY, 0.5).Rotate(v), 1e-6)
}

func TestSlerpTurnsEvenlyAndTheShortWay(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from, axis, share := rotation(t), direction(t), number(t, 0, 1)
		for _, angle := range []float32{number(t, -3.1, 3.1), number(t, -0.07, 0.07), 0} {
			want := Rotation(AxisAngle(axis, angle*share).Mul(from))
			nearMatrix(t, "between", Rotation(from.Slerp(AxisAngle(axis, angle).Mul(from), share)), want, 1e-4)
			nearMatrix(t, "by the negated end", Rotation(from.Slerp(AxisAngle(axis, angle+2*Pi).Mul(from), share)), want, 1e-4)
		}
	})
}

func TestLookRotation(t *testing.T) {
	equal(t, "with no direction", LookRotation(Vector3{}, unitY), Quaternion{W: 1})
	rapid.Check(t, func(t *rapid.T) {
		forward, up := direction(t), direction(t)
		for _, up := range []Vector3{up, {}, forward, forward.Negate(), forward.Add(up.Scale(3e-6))} {
			q := LookRotation(forward.Scale(7), up)
			near3(t, "forward", q.Rotate(unitZ.Negate()), forward, 1e-5)
			near(t, "roll", q.Rotate(unitX).Dot(up), 0, 1e-5)
			if q.Rotate(unitY).Dot(up) < -1e-5 {
				t.Fatal("it is upside down")
			}
		}
	})
}

func TestComposeScalesThenTurnsThenMoves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		position, q, s, p := vector(t, 5), rotation(t), scale(t), vector(t, 1)
		m := Compose(position, q, s)
		near3(t, "point", m.MulPoint(p), q.Rotate(p.Mul(s)).Add(position), 1e-4)
		near3(t, "direction", m.MulDirection(p), q.Rotate(p.Mul(s)), 1e-4)
		nearMatrix(t, "product", Translation(position).Mul(Rotation(q)).Mul(Scaling(s)), m, 1e-5)
		near(t, "determinant", m.Linear().Determinant(), s.X*s.Y*s.Z, 1e-3)
	})
}

func TestDecomposeUndoesCompose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := scale(t)
		for kept := range 8 { // Any of the axes may be scaled to nothing.
			m := Compose(vector(t, 5), rotation(t), s.Mul(Box3{Max: Vec3(1, 1, 1)}.Corner(kept)))
			position, q, size := m.Decompose()
			nearMatrix(t, "composed again", Compose(position, q, size), m, 1e-4)
			near(t, "the rotation's length", Vector4(q).Dot(Vector4(q)), 1, 1e-5)
		}
	})
	_, q, _ := Scaling(Vector3{}).Decompose()
	equal(t, "the rotation of a scale of 0", q, Quaternion{W: 1})
}

func TestProductsAndTransposes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, v := affine(t).Transpose(), affine(t), vector(t, 1).Extend(number(t, -1, 1))
		got, want := a.Mul(b).MulVector(v), a.MulVector(b.MulVector(v))
		nearAll(t, "(ab)v", []float32{got.X, got.Y, got.Z, got.W}, []float32{want.X, want.Y, want.Z, want.W}, 1e-3)
		nearMatrix(t, "(ab)ᵀ", a.Mul(b).Transpose(), b.Transpose().Mul(a.Transpose()), 1e-4)
		c, d := a.Linear(), b.Linear()
		near3(t, "(cd)v", c.Mul(d).MulVector(v.XYZ()), a.MulDirection(b.MulDirection(v.XYZ())), 1e-4)
		equal(t, "cᵀ", c.Transpose(), a.Transpose().Linear())
		equal(t, "c·1", c.Mul(Identity3()), c)
	})
	equal(t, "projected", perspective.Project(Vec3(1, -2, -2)), Vec3(0.5, -1, 0.625))
}

func TestInverse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, m := range []Matrix4{affine(t), perspective.Mul(affine(t))} {
			inverse, ok := m.Inverse()
			equal(t, "ok", ok, true)
			nearMatrix(t, "m⁻¹m", inverse.Mul(m), Identity4(), 1e-3)
		}
		m, size, v := affine(t).Linear(), Pow(10, number(t, -15, 15)), vector(t, 1)
		m = m.Mul(Scaling(Vec3(size, 1, 1/size)).Linear())
		inverse, ok := m.Inverse()
		equal(t, "ok at any scale", ok, true)
		near3(t, "m·m⁻¹v", m.MulVector(inverse.MulVector(v)), v, 1e-4)

		whole := func() Vector3 { v := vector(t, 50); return Vec3(Floor(v.X), Floor(v.Y), Floor(v.Z)) }
		a, b := whole(), whole()
		_, ok = Columns3(a, b, a.Scale(3).Sub(b.Scale(7))).Inverse()
		equal(t, "ok with columns in one plane", ok, false)
	})
	for _, m := range []Matrix3{{}, {1, 2, 3, 4, 5, 6, 7, 8, 9}, {3, 7, 1, 9, 21, 3, 1, 1, 2}, {1e-42, 0, 0, 0, 1, 0, 0, 0, 1}, {float32(math.NaN()), 0, 0, 0, 1, 0, 0, 0, 1}} {
		if inverse, ok := m.Inverse(); ok {
			t.Errorf("%v has the inverse %v", m, inverse)
		}
	}
}

func TestNormalMatrixKeepsNormalsSquareAndOutward(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, normal := affine(t).Linear(), direction(t)
		x, y := normal.Basis()
		moved := m.NormalMatrix().MulVector(normal).Normalize()
		nearAll(t, "products with tangents", []float32{moved.Dot(m.MulVector(x)), moved.Dot(m.MulVector(y))}, []float32{0, 0}, 1e-4)
		equal(t, "outward", moved.Dot(m.MulVector(normal)) > 0, true)
	})
	near3(t, "flattened", Scaling(Vec3(2, 0, 3)).Linear().NormalMatrix().MulVector(Vec3(1, 1, 1)).Normalize(), unitY, 0)
}
