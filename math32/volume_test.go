package math32

import (
	"testing"

	"pgregory.net/rapid"
)

// perspective sees 90° each way along -Z, from 1 to 5 away.
var perspective = Matrix4{0: 1, 5: 1, 10: -1.25, 11: -1, 14: -1.25}

// seen returns how far p is inside perspective's view, roughly, or a negative number.
func seen(p Vector3) float32 { return min(-p.Z-1, 5+p.Z, -p.Z-Abs(p.X), -p.Z-Abs(p.Y)) }

func aroundView(t *rapid.T) Vector3 { return vector(t, 5).Add(Vec3(0, 0, -3)) }

func TestBoxes(t *testing.T) {
	a, b, empty := Box3{Vec3(0, 0, 0), Vec3(2, 4, 6)}, Box3{Vec3(1, -1, 2), Vec3(3, 1, 3)}, EmptyBox3()
	equal(t, "boxes", [...]Box3{a.Union(b), a.Intersect(b), a.Grow(1), a.Union(empty), empty.Include(unitX)},
		[...]Box3{{Vec3(0, -1, 0), Vec3(3, 4, 6)}, {Vec3(1, 0, 2), Vec3(2, 1, 3)}, {Vec3(-1, -1, -1), Vec3(3, 5, 7)}, a, {unitX, unitX}})
	equal(t, "vectors", [...]Vector3{a.Center(), a.Size(), a.Corner(5), empty.Size()}, [...]Vector3{{1, 2, 3}, {2, 4, 6}, {2, 0, 6}, {}})
	equal(t, "contains", [...]bool{a.Contains(a.Max), a.Contains(b.Max), empty.Contains(Vector3{}), Box3{}.Contains(Vector3{})}, [...]bool{true, false, false, true})
}

func TestEmptyBoxesStayEmpty(t *testing.T) {
	a, far := Box3{Max: Vec3(1, 1, 1)}, Box3{Vec3(9, 9, 9), Vec3(10, 10, 10)}
	for _, empty := range []Box3{EmptyBox3(), a.Intersect(Box3{Vec3(1.1, 0, 0), Vec3(2, 1, 1)}), a.Grow(-0.6)} {
		equal(t, "empty", [...]bool{empty.IsEmpty(), empty.Grow(1).IsEmpty(), empty.Transform(Scaling(Vec3(-1, 0, 1))).IsEmpty()}, [...]bool{true, true, true})
		equal(t, "its union with a box", empty.Union(far), far)
		_, hit := Ray{Vec3(-1, 0.5, 0.5), unitX}.IntersectBox(empty)
		equal(t, "met", hit || Frustum{}.IntersectsBox(empty), false)
	}
}

func TestTransformedBoxIsThatOfItsCorners(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, m, want := box(t), affine(t), EmptyBox3()
		for i := range 8 {
			want = want.Include(m.MulPoint(b.Corner(i)))
		}
		near3(t, "Min", b.Transform(m).Min, want.Min, 1e-4)
		near3(t, "Max", b.Transform(m).Max, want.Max, 1e-4)
	})
}

// V5: frustum culling.
func TestFrustumHoldsWhatIsSeen(t *testing.T) {
	f := FrustumOf(perspective)
	rapid.Check(t, func(t *rapid.T) {
		if p := aroundView(t); Abs(seen(p)) > 1e-4 {
			equal(t, "contains", f.Contains(p), seen(p) > 0)
		}
		b := EmptyBox3().Include(aroundView(t)).Include(aroundView(t))
		if seen(within(t, b)) > 0 && !f.IntersectsBox(b) {
			t.Fatalf("%v is culled, though seen", b)
		}
	})
	for _, p := range []Vector3{{4, 0, -3}, {-4, 0, -3}, {0, 4, -3}, {0, -4, -3}, {0, 0, -0.5}, {0, 0, -5.5}} {
		equal(t, "a box beyond one side intersects", f.IntersectsBox(Box3{p, p}.Grow(0.4)), false)
		equal(t, "a box across it intersects", f.IntersectsBox(Box3{p, p}.Grow(0.6)), true)
	}
	near(t, "the distance inside the near plane", f[4].Distance(Vec3(0, 0, -3)), 2, 1e-6)
	endless := FrustumOf(Matrix4{0: 1, 5: 1, 11: -1, 14: 1}) // Reversed depth, with no far plane.
	equal(t, "endless", [...]bool{endless.Contains(Vec3(0, 0, -1e30)), endless.Contains(Vec3(0, 0, -0.5))}, [...]bool{true, false})
}

// V5: Cohen and Sutherland.
func TestClipSegmentKeepsJustWhatIsSeen(t *testing.T) {
	f := FrustumOf(perspective)
	from, to, ok := f.ClipSegment(Vec3(-9, 0, -2), Vec3(9, 0, -2))
	equal(t, "ok", ok, true)
	nearAll(t, "ends", []float32{from.X, to.X}, []float32{-2, 2}, 1e-5)
	rapid.Check(t, func(t *rapid.T) {
		a, b := aroundView(t), aroundView(t)
		from, to, ok := f.ClipSegment(a, b)
		if ok && min(seen(from), seen(to)) < -1e-4 {
			t.Fatalf("%v to %v is not all seen", from, to)
		}
		for i := range 101 {
			if p := a.Lerp(b, float32(i)/100); seen(p) > 1e-4 && (!ok || p.Distance(from)+p.Distance(to) > from.Distance(to)+1e-4) {
				t.Fatalf("%v is seen, but was clipped", p)
			}
		}
	})
}

// V5: Sutherland and Hodgman.
func TestClipPolygonKeepsJustWhatIsSeen(t *testing.T) {
	f := FrustumOf(perspective)
	wall, room := []Vector3{{-9, -9, -2}, {9, -9, -2}, {9, 9, -2}, {-9, 9, -2}}, make([]Vector3, 1, 16)
	equal(t, "allocations", testing.AllocsPerRun(5, func() { room = f.ClipPolygon(room[:1], wall) }), 0)
	equal(t, "corners after dst's own", len(room), 5)
	for _, p := range room[1:] {
		near3(t, "corner", p.Abs(), Vec3(2, 2, 2), 1e-5)
	}
	equal(t, "corners of nothing", len(f.ClipPolygon(nil, nil)), 0)
	rapid.Check(t, func(t *rapid.T) {
		a, b, c := aroundView(t), aroundView(t), aroundView(t)
		clipped, normal := f.ClipPolygon(nil, []Vector3{a, b, c}), b.Sub(a).Cross(c.Sub(a)).Normalize()
		p := a.Lerp(b, number(t, 0, 1)).Lerp(c, number(t, 0, 1))
		inside := len(clipped) > 0
		for i, corner := range clipped {
			equal(t, "a corner is seen", seen(corner) > -1e-4, true)
			inside = inside && clipped[(i+1)%len(clipped)].Sub(corner).Cross(p.Sub(corner)).Dot(normal) > -1e-3
		}
		if seen(p) > 1e-4 && !inside {
			t.Fatalf("%v is seen, but is not in %v", p, clipped)
		}
	})
}

func TestRayMeetsBox(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, origin := box(t), vector(t, 9)
		ray := Ray{origin, within(t, b).Sub(origin)}
		at, ok := ray.IntersectBox(b)
		if !ok || at > 1.0001 || !b.Grow(1e-4).Contains(ray.At(at)) || at > 0 && b.Grow(-1e-4).Contains(ray.At(at)) {
			t.Fatalf("%v meets %v at %v: %v", ray, b, at, ok)
		}
		_, ok = Ray{origin, ray.Direction.Negate()}.IntersectBox(b)
		equal(t, "met backward", ok, b.Contains(origin))
	})
	flat := Box3{Max: Vec3(1, 0, 1)}
	for ray, want := range map[Ray]bool{{Vec3(1, 1, 1), Vec3(0, -1, 0)}: true, {Vec3(-1, 0, 0), unitX}: true, {Vec3(-1, 0.1, 0), unitX}: false, {Vec3(0, 1, 0), Vec3(2, -1, 0)}: false} {
		_, ok := ray.IntersectBox(flat)
		equal(t, "a flat box is met", ok, want)
	}
}

// T6: P = A + u·AB + v·AC has the weights (1 - u - v, u, v).
func TestWeightsInATriangle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		place, u, v := affine(t), number(t, -0.5, 1.5), number(t, -0.5, 1.5)
		want := Vec3(1-u-v, u, v)
		a, ab, ac := Vec2(number(t, -5, 5), 1), Vec2(number(t, 1, 3), 1), Vec2(-1, number(t, 1, 3))
		weights, ok := Barycentric(a.Add(ab.Scale(u)).Add(ac.Scale(v)), a, a.Add(ab), a.Add(ac))
		equal(t, "ok", ok, true)
		near3(t, "weights", weights, want, 1e-5)

		origin := place.MulPoint(Vec3(number(t, -1, 1), number(t, -1, 1), scale(t).Z))
		ray := Ray{origin, place.MulPoint(Vec3(u, v, 0)).Sub(origin).Scale(0.5)}
		at, weights, ok := ray.IntersectTriangle(place.Position(), place.MulPoint(unitX), place.MulPoint(unitY))
		if least := min(want.X, u, v); Abs(least) > 1e-3 {
			equal(t, "hit", ok, least > 0)
		}
		if ok {
			nearAll(t, "the hit", []float32{at, weights.X, weights.Y, weights.Z}, []float32{2, want.X, u, v}, 1e-3)
		}
		_, _, ok = Ray{origin, ray.Direction.Negate()}.IntersectTriangle(place.Position(), place.MulPoint(unitX), place.MulPoint(unitY))
		equal(t, "hit backward", ok, false)
	})
	_, ok := Barycentric(Vector2{}, Vec2(0, 0), Vec2(1, 1), Vec2(2, 2))
	_, _, hit := Ray{unitY, unitY.Negate()}.IntersectTriangle(Vector3{}, unitX, unitX)
	equal(t, "with no area, ok", ok || hit, false)
}

// T6: on screen, s = Σ(λ·s/w) / Σ(λ/w).
func TestPerspectiveWeightsFindThePointOnTheSurface(t *testing.T) {
	onScreen := func(p Vector3) Vector2 { return Vec2(perspective.Project(p).X, perspective.Project(p).Y) }
	rapid.Check(t, func(t *rapid.T) {
		w, u, v := Vec3(number(t, 1, 9), number(t, 1, 9), number(t, 1, 9)), number(t, 0, 0.5), number(t, 0, 0.5)
		a, b, c := Vec3(-1, -1, -1).Scale(w.X), Vec3(1, 0, -1).Scale(w.Y), Vec3(0, 1, -1).Scale(w.Z)
		want := Vec3(1-u-v, u, v)
		screen, _ := Barycentric(onScreen(Columns3(a, b, c).MulVector(want)), onScreen(a), onScreen(b), onScreen(c))
		near3(t, "weights", PerspectiveWeights(screen, w), want, 1e-4)
	})
}

func TestNoRaySlipsBetweenTriangles(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := Pow(10, number(t, -15, 15))
		place := Scaling(Vec3(size, size, size)).Mul(Rotation(rotation(t)))
		a, b, c, d := place.MulPoint(Vec3(-1, 0, 0)), place.MulPoint(unitX), place.MulPoint(unitY), place.MulPoint(Vec3(0.3, -1, 0))
		origin := place.MulPoint(vector(t, 500).Add(Vec3(0, 0, 1000)))
		ray := Ray{origin, a.Lerp(b, number(t, 0.1, 0.9)).Sub(origin)}
		_, _, first := ray.IntersectTriangle(a, b, c)
		_, _, second := ray.IntersectTriangle(d, b, a)
		equal(t, "hit", first || second, true)
	})
}
