package math32

import "math"

// Ray is the half-line of the points Origin + t·Direction with t ≥ 0.
type Ray struct{ Origin, Direction Vector3 }

// At returns the point at t.
func (r Ray) At(t float32) Vector3 { return r.Origin.Add(r.Direction.Scale(t)) }

// IntersectBox returns the least t at which r is in b, and false if it never is.
func (r Ray) IntersectBox(b Box3) (t float32, ok bool) {
	enter, leave := float32(0), float32(math.MaxFloat32)
	slab := func(origin, direction, low, high float32) {
		if direction == 0 {
			if origin < low || origin > high {
				leave = -1
			}
			return
		}
		t0, t1 := (low-origin)/direction, (high-origin)/direction
		enter, leave = max(enter, min(t0, t1)), min(leave, max(t0, t1))
	}
	slab(r.Origin.X, r.Direction.X, b.Min.X, b.Max.X)
	slab(r.Origin.Y, r.Direction.Y, b.Min.Y, b.Max.Y)
	slab(r.Origin.Z, r.Direction.Z, b.Min.Z, b.Max.Z)
	// The slack keeps a flat box, and rays along an edge, from being lost to rounding.
	return enter, enter <= leave*(1+1e-6) && !b.IsEmpty()
}

// IntersectTriangle returns the t at which r meets either side of the triangle
// abc, and the weights of a, b and c at that point (Möller and Trumbore).
func (r Ray) IntersectTriangle(a, b, c Vector3) (t float32, weights Vector3, ok bool) {
	// In float32, a ray from afar would slip between two triangles that share an edge.
	direction, ab, ac, from := span(Vector3{}, r.Direction), span(a, b), span(a, c), span(a, r.Origin)
	across := direction.cross(ac)
	det := ab.dot(across)
	if det == 0 {
		return 0, Vector3{}, false
	}
	up := from.cross(ab)
	u, v := float32(from.dot(across)/det), float32(direction.dot(up)/det)
	t = float32(ac.dot(up) / det)
	const slack = 1e-6
	return t, Vector3{1 - u - v, u, v}, u >= -slack && v >= -slack && u+v <= 1+slack && t >= 0
}

// vector64 is a Vector3 in double precision.
type vector64 struct{ x, y, z float64 }

// span returns the vector from a to b.
func span(a, b Vector3) vector64 {
	return vector64{float64(b.X) - float64(a.X), float64(b.Y) - float64(a.Y), float64(b.Z) - float64(a.Z)}
}

func (v vector64) dot(w vector64) float64 { return v.x*w.x + v.y*w.y + v.z*w.z }

func (v vector64) cross(w vector64) vector64 {
	return vector64{v.y*w.z - v.z*w.y, v.z*w.x - v.x*w.z, v.x*w.y - v.y*w.x}
}

// Barycentric returns the weights of a, b and c that give p, and false if the
// triangle has no area. All three are positive inside the triangle.
func Barycentric(p, a, b, c Vector2) (weights Vector3, ok bool) {
	ab, ac, ap := b.Sub(a), c.Sub(a), p.Sub(a)
	area := ab.Cross(ac)
	if area == 0 {
		return Vector3{}, false
	}
	u, v := ap.Cross(ac)/area, ab.Cross(ap)/area
	return Vector3{1 - u - v, u, v}, true
}

// PerspectiveWeights turns barycentric weights measured on screen into weights
// on the surface, given the clip-space w of the three corners.
func PerspectiveWeights(screen, w Vector3) Vector3 {
	over := Vector3{screen.X / w.X, screen.Y / w.Y, screen.Z / w.Z}
	return over.Scale(1 / (over.X + over.Y + over.Z))
}
