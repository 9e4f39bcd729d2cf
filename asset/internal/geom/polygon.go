package geom

import (
	"cmp"
	"math"
	"slices"

	"github.com/relief/relief/math32"
)

// Triangulator cuts polygons into triangles by clipping ears (Meisters, 1975).
// It keeps its memory from one polygon to the next.
type Triangulator struct {
	// GaveUp is set once a polygon has been too intricate to cut with care.
	GaveUp bool

	points    []point
	dents     []int // The corners that are not convex, sorted by x.
	triangles []int
	tests     int // How many more may be spent on this polygon.
}

// GaveUpWarning is what to tell a user when a Triangulator gave up.
const GaveUpWarning = "a polygon is too intricate to cut up with care, so its triangles may overlap: export triangles"

// point is a corner in the polygon's plane, and in the ring of those that are left.
type point struct {
	x, y           float64
	previous, next int
	clipped        bool
}

// testsPerCorner bounds the work, so that no polygon takes quadratic time.
const testsPerCorner = 1000

// Triangulate returns three indices into polygon for each of its triangles,
// wound as it is. They are valid until the next call. The polygon may be
// concave, and may reach its holes by edges that it travels twice.
func (t *Triangulator) Triangulate(polygon []math32.Vector3) []int {
	if len(polygon) <= 3 {
		return append(t.triangles[:0], 0, 1, 2)[:len(polygon)/3*3]
	}
	t.project(polygon)
	t.triangles, t.dents, t.tests = t.triangles[:0], t.dents[:0], testsPerCorner*len(polygon)
	for i := range t.points {
		if t.turn(i) <= 0 {
			t.dents = append(t.dents, i)
		}
	}
	slices.SortFunc(t.dents, func(a, b int) int { return cmp.Compare(t.points[a].x, t.points[b].x) })
	for at, left, misses := 1, len(polygon), 0; left >= 3; at = t.points[at].next {
		// After a whole round with no ear the polygon crosses itself or has no area.
		if misses++; left > 3 && misses <= left && !t.isEar(at) {
			continue
		}
		p := &t.points[at]
		t.triangles = append(t.triangles, p.previous, at, p.next)
		t.points[p.previous].next, t.points[p.next].previous, p.clipped = p.next, p.previous, true
		left, misses = left-1, 0
	}
	t.GaveUp = t.GaveUp || t.tests < 0
	return t.triangles
}

// AreaNormal returns a polygon's normal, at twice the length of its area.
func AreaNormal(polygon []math32.Vector3) (x, y, z float64) {
	from := func(p math32.Vector3) (x, y, z float64) {
		return float64(p.X) - float64(polygon[0].X), float64(p.Y) - float64(polygon[0].Y), float64(p.Z) - float64(polygon[0].Z)
	}
	for i := 2; i < len(polygon); i++ {
		ax, ay, az := from(polygon[i-1])
		bx, by, bz := from(polygon[i])
		x, y, z = x+ay*bz-az*by, y+az*bx-ax*bz, z+ax*by-ay*bx
	}
	return x, y, z
}

// project drops the axis that the polygon faces most, and leaves it counter-clockwise.
func (t *Triangulator) project(polygon []math32.Vector3) {
	x, y, z := AreaNormal(polygon)
	normal, facing := [3]float64{x, y, z}, 0
	for axis, part := range normal {
		if math.Abs(part) > math.Abs(normal[facing]) {
			facing = axis
		}
	}
	u, v := (facing+1)%3, (facing+2)%3
	if normal[facing] < 0 {
		u, v = v, u
	}
	t.points = t.points[:0]
	for i, p := range Cast[[3]float32](polygon) {
		t.points = append(t.points, point{x: float64(p[u]), y: float64(p[v]), previous: (i + len(polygon) - 1) % len(polygon), next: (i + 1) % len(polygon)})
	}
}

// side is positive if c lies to the left of the line from a to b.
func side(a, b, c *point) float64 {
	return float64((b.x-a.x)*(c.y-a.y)) - float64((b.y-a.y)*(c.x-a.x))
}

func (t *Triangulator) turn(i int) float64 {
	p := &t.points[i]
	return side(&t.points[p.previous], p, &t.points[p.next])
}

func (p *point) coincides(q *point) bool { return p.x == q.x && p.y == q.y }

// isEar reports whether the triangle at a corner lies within the polygon.
func (t *Triangulator) isEar(i int) bool {
	b := &t.points[i]
	a, c := &t.points[b.previous], &t.points[b.next]
	if t.tests--; t.tests < 0 || a.coincides(b) || b.coincides(c) || a.coincides(c) {
		return true
	}
	if t.turn(i) <= 0 {
		return false
	}
	first, _ := slices.BinarySearchFunc(t.dents, min(a.x, b.x, c.x), func(dent int, x float64) int { return cmp.Compare(t.points[dent].x, x) })
	for _, dent := range t.dents[first:] {
		p := &t.points[dent]
		if t.tests--; p.x > max(a.x, b.x, c.x) {
			break
		}
		if !p.clipped && side(a, b, p) >= 0 && side(b, c, p) >= 0 && side(c, a, p) >= 0 && !p.coincides(a) && !p.coincides(b) && !p.coincides(c) {
			return false
		}
	}
	return true
}
