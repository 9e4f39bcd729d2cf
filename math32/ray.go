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
	ab, ac := b.Sub(a), c.Sub(a)
	across := r.Direction.Cross(ac)
	det := ab.Dot(across)
	if det == 0 {
		return 0, Vector3{}, false
	}
	from := r.Origin.Sub(a)
	up := from.Cross(ab)
	u, v := from.Dot(across)/det, r.Direction.Dot(up)/det
	t = ac.Dot(up) / det
	const slack = 1e-6 // No ray slips between two triangles that share an edge.
	return t, Vector3{1 - u - v, u, v}, u >= -slack && v >= -slack && u+v <= 1+slack && t >= 0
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
