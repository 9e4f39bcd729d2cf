package math32

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestScalars(t *testing.T) {
	got := []float32{Abs(-2), Sqrt(9), Sin(Pi / 6), Cos(Pi / 3), Tan(Pi / 4), Acos(0), Acos(1.001), Acos(-2), Atan2(1, -1), Floor(-1.5), Pow(2, -2), Clamp(5, 0, 1), Clamp(-5, 0, 1), Lerp(2, 4, 1.5), Radians(90)}
	nearAll(t, "each", got, []float32{2, 3, 0.5, 0.5, 1, Pi / 2, 0, Pi, 3 * Pi / 4, -2, 0.25, 1, 0, 5, Pi / 2}, 1e-6)
}

func TestIsFiniteLooksAtEveryComponent(t *testing.T) {
	for x, want := range map[float64]bool{0: true, math.MaxFloat32: true, math.SmallestNonzeroFloat32: true, math.Inf(1): false, math.Inf(-1): false, math.NaN(): false} {
		for i := range 4 {
			var c [4]float32
			c[i] = float32(x)
			equal(t, "scalar", IsFinite(c[i]), want)
			equal(t, "Vector2", Vec2(c[0], c[1]).IsFinite(), want || i > 1)
			equal(t, "Vector3", Vec3(c[0], c[1], c[2]).IsFinite(), want || i > 2)
			equal(t, "Vector4", Vec4(c[0], c[1], c[2], c[3]).IsFinite(), want)
		}
	}
}

func TestVectorArithmetic(t *testing.T) {
	a2, b2 := Vec2(3, -4), Vec2(2, 6)
	equal(t, "Vector2", [...]Vector2{a2.Add(b2), a2.Sub(b2), a2.Scale(2), a2.Mul(b2), a2.Min(b2), a2.Max(b2), a2.Lerp(b2, 0.5), a2.Normalize(), Vector2{}.Normalize()},
		[...]Vector2{{5, 2}, {1, -10}, {6, -8}, {6, -24}, {2, -4}, {3, 6}, {2.5, 1}, {0.6, -0.8}, {}})
	equal(t, "Vector2 measures", [...]float32{a2.Dot(b2), a2.Cross(b2), a2.Length(), a2.Distance(Vec2(8, 8))}, [...]float32{-18, 26, 5, 13})

	a3, b3 := Vec3(2, -3, 6), Vec3(1, 5, -4)
	equal(t, "Vector3", [...]Vector3{a3.Add(b3), a3.Sub(b3), a3.Scale(2), a3.Mul(b3), a3.Min(b3), a3.Max(b3), a3.Lerp(b3, 0.5), a3.Negate(), a3.Abs(), a3.Cross(b3), Vector3{}.Normalize()},
		[...]Vector3{{3, 2, 2}, {1, -8, 10}, {4, -6, 12}, {2, -15, -24}, {1, -3, -4}, {2, 5, 6}, {1.5, 1, 1}, {-2, 3, -6}, {2, 3, 6}, {-18, 14, 13}, {}})
	equal(t, "Vector3 measures", [...]float32{a3.Dot(b3), a3.Length(), a3.Distance(Vec3(3, -1, 8))}, [...]float32{-37, 7, 3})

	a4, b4 := a3.Extend(1), Vec4(1, 5, -4, 3)
	equal(t, "Vector4", [...]Vector4{a4.Add(b4), a4.Sub(b4), a4.Scale(2), a4.Lerp(b4, 0.5)}, [...]Vector4{{3, 2, 2, 4}, {1, -8, 10, -2}, {4, -6, 12, 2}, {1.5, 1, 1, 2}})
	equal(t, "Vector4 dot", a4.Dot(b4), -34)
	equal(t, "XYZ", a4.XYZ(), a3)
}

func TestNormalizeAtAnySize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, size := direction(t), Pow(10, number(t, -30, 30))
		near3(t, "direction", d.Scale(size).Normalize(), d, 1e-6)
		near(t, "length", d.Scale(size).Length()/size, 1, 1e-6)
		near(t, "2D length", Vec2(3*size, 4*size).Length()/size, 5, 1e-5)
	})
}

func TestBasisIsRightHandedAndOrthonormal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, z := range []Vector3{direction(t), {0, 0, -1}, {1, 0, 0}} {
			x, y := z.Basis()
			nearAll(t, "products", []float32{x.Dot(x), y.Dot(y), x.Dot(y)}, []float32{1, 1, 0}, 1e-6)
			near3(t, "x × y", x.Cross(y), z, 1e-6)
		}
	})
}

func TestReflectReversesOnlyTheNormalPart(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v, n := vector(t, 1), direction(t)
		near(t, "normal part", v.Reflect(n).Dot(n), -v.Dot(n), 1e-5)
		near3(t, "the rest", v.Reflect(n).Cross(n), v.Cross(n), 1e-5)
	})
}

func TestColors(t *testing.T) {
	a, b := RGB(1, 0.5, 0.25), RGB(0, 1, 2)
	equal(t, "Color", [...]Color{a.Add(b), a.Mul(b), a.Scale(2), a.Lerp(b, 0.25), a.WithAlpha(0).RGB()}, [...]Color{{1, 1.5, 2.25}, {0, 0.5, 0.5}, {2, 1, 0.5}, {0.75, 0.625, 0.6875}, a})
	c, d := a.WithAlpha(1), RGBA(0, 1, 2, 0)
	equal(t, "Color4", [...]Color4{c.Add(d), c.Scale(2), c.Lerp(d, 0.5)}, [...]Color4{{1, 1.5, 2.25, 1}, {2, 1, 0.5, 2}, {0.5, 0.75, 1.125, 0.5}})
	nearAll(t, "luminance", []float32{RGB(1, 1, 1).Luminance(), RGB(1, 0, 0).Luminance(), RGB(0, 0, 1).Luminance()}, []float32{1, 0.2126, 0.0722}, 1e-6)
}

func TestSRGB(t *testing.T) {
	near(t, "half the light", Floor(255*LinearToSRGB(0.5)+0.5), 188, 0)
	nearAll(t, "decoded", []float32{SRGBToLinear(0.5), SRGBToLinear(1.0 / 255), SRGBToLinear(1)}, []float32{0.2140411, 0.0003035, 1}, 1e-6)
	for code := range 256 {
		near(t, "round trip", 255*LinearToSRGB(SRGBToLinear(float32(code)/255)), float32(code), 1e-3)
	}
}

// A g3n value converts by a plain Go conversion, which needs these very fields.
func TestLayoutsConvert(t *testing.T) {
	equal(t, "Vector2", Vector2(struct{ X, Y float32 }{1, 2}), Vec2(1, 2))
	equal(t, "Vector3", Vector3(struct{ X, Y, Z float32 }{1, 2, 3}), Vec3(1, 2, 3))
	equal(t, "Quaternion", Vector4(Quaternion(struct{ X, Y, Z, W float32 }{1, 2, 3, 4})), Vec4(1, 2, 3, 4))
	equal(t, "Color", Color(struct{ R, G, B float32 }{1, 2, 3}), RGB(1, 2, 3))
	equal(t, "Color4", Color4(struct{ R, G, B, A float32 }{1, 2, 3, 4}), RGBA(1, 2, 3, 4))
	equal(t, "Matrix3", Matrix3([9]float32{3: 1, 2, 3}).Column(1), Vec3(1, 2, 3))
	equal(t, "Matrix4", Matrix4([16]float32{12: 1, 2, 3}).Position(), Vec3(1, 2, 3))
}
