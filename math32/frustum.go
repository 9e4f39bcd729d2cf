package math32

// Plane is the set of points p with Normal·p + Offset = 0. Its inside is where
// Normal points.
type Plane struct {
	Normal Vector3
	Offset float32
}

// Distance returns how far p is inside the plane, in lengths of Normal.
func (pl Plane) Distance(p Vector3) float32 { return pl.Normal.Dot(p) + pl.Offset }

// Frustum is a view volume: the points inside all of six planes.
type Frustum [6]Plane

// FrustumOf returns the volume that m takes into Vulkan's clip volume, where x
// and y run from -w to w and z from 0 to w. A plane at infinity has a zero
// normal, and everything inside it.
func FrustumOf(m Matrix4) (f Frustum) {
	x, y, z, w := m.Row(0), m.Row(1), m.Row(2), m.Row(3)
	for i, row := range [6]Vector4{w.Add(x), w.Sub(x), w.Add(y), w.Sub(y), z, w.Sub(z)} {
		if length := row.XYZ().Length(); length > 0 {
			f[i] = Plane{row.XYZ().Scale(1 / length), row.W / length}
		}
	}
	return f
}

// Contains reports whether p is inside f or on it.
func (f Frustum) Contains(p Vector3) bool { return f.outcode(p) == 0 }

// IntersectsBox reports whether b may reach into f. It is never wrongly false,
// but can be true for a box just outside an edge of f.
func (f Frustum) IntersectsBox(b Box3) bool {
	center, half := b.Center(), b.Size().Scale(0.5)
	for _, plane := range f {
		if plane.Distance(center) < -plane.Normal.Abs().Dot(half) {
			return false
		}
	}
	return !b.IsEmpty()
}

// outcode has a bit for each plane that p is outside.
func (f Frustum) outcode(p Vector3) (code uint8) {
	for i, plane := range f {
		if plane.Distance(p) < 0 {
			code |= 1 << i
		}
	}
	return code
}

// ClipSegment returns the part of the segment from a to b that is inside f,
// and false if there is none (Cohen and Sutherland).
func (f Frustum) ClipSegment(a, b Vector3) (from, to Vector3, ok bool) {
	// A plane is left out once it has cut, or rounding could make it cut forever.
	var done uint8
	for i, plane := range f {
		outA, outB := f.outcode(a)&^done, f.outcode(b)&^done
		switch bit := uint8(1) << i; {
		case outA&outB != 0:
			return Vector3{}, Vector3{}, false
		case outA|outB == 0:
			return a, b, true
		case outA&bit != 0:
			a = plane.crossing(a, b)
		case outB&bit != 0:
			b = plane.crossing(a, b)
		}
		done |= 1 << i
	}
	return a, b, true
}

// crossing returns where the segment from a to b, whose ends lie on opposite sides, meets pl.
func (pl Plane) crossing(a, b Vector3) Vector3 {
	da := pl.Distance(a)
	return a.Lerp(b, da/(da-pl.Distance(b)))
}

// ClipPolygon appends to dst the part of a convex polygon that is inside f
// (Sutherland and Hodgman). It allocates nothing for up to 10 corners, if dst
// has room.
func (f Frustum) ClipPolygon(dst, polygon []Vector3) []Vector3 {
	var stores [2][16]Vector3
	in, out := append(stores[0][:0], polygon...), stores[1][:0]
	for _, plane := range f {
		for i, a := range in {
			b := in[(i+1)%len(in)]
			insideA, insideB := plane.Distance(a) >= 0, plane.Distance(b) >= 0
			if insideA {
				out = append(out, a)
			}
			if insideA != insideB {
				out = append(out, plane.crossing(a, b))
			}
		}
		in, out = out, in[:0]
	}
	return append(dst, in...)
}
