// Package plane is geometry in two dimensions. A point is a complex number, so
// that a product turns and scales it.
package plane

import (
	"cmp"
	"math"
	"slices"
)

// Dot returns the dot product of a and b.
func Dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }

// Cross returns the signed area of the parallelogram on a and b.
func Cross(a, b complex128) float64 { return real(a)*imag(b) - imag(a)*real(b) }

// Length returns the length of a. Unlike cmplx.Abs it does not guard against
// overflow, and is several times as fast.
func Length(a complex128) float64 { return math.Sqrt(Dot(a, a)) }

// Scale returns a times s.
func Scale(a complex128, s float64) complex128 { return complex(real(a)*s, imag(a)*s) }

// Conj returns a mirrored in the real axis: the inverse, if a is a turn.
func Conj(a complex128) complex128 { return complex(real(a), -imag(a)) }

// Unit returns a at length 1, or 1 if a is zero.
func Unit(a complex128) complex128 {
	length := Length(a)
	if length == 0 {
		return 1
	}
	return Scale(a, 1/length)
}

// Bounds returns the corners of the box around points, after each is multiplied by turn.
func Bounds(points []complex128, turn complex128) (low, high complex128) {
	x0, y0, x1, y1 := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, p := range points {
		p *= turn
		// The built-in min and max are several times as slow, for their care of NaN.
		if real(p) < x0 {
			x0 = real(p)
		}
		if real(p) > x1 {
			x1 = real(p)
		}
		if imag(p) < y0 {
			y0 = imag(p)
		}
		if imag(p) > y1 {
			y1 = imag(p)
		}
	}
	return complex(x0, y0), complex(x1, y1)
}

// Hull returns the convex hull of points, counter-clockwise, by Andrew's
// monotone chain. It sorts points.
func Hull(points []complex128) []complex128 {
	slices.SortFunc(points, func(a, b complex128) int {
		switch {
		case real(a) < real(b):
			return -1
		case real(a) > real(b):
			return 1
		}
		return cmp.Compare(imag(a), imag(b))
	})
	hull := make([]complex128, 0, min(len(points)+1, 32))
	for range 2 {
		start := len(hull)
		for _, p := range points {
			for n := len(hull); n >= start+2 && Cross(hull[n-1]-hull[n-2], p-hull[n-2]) <= 0; n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(points)
	}
	return hull
}

// Area returns the signed area of a polygon.
func Area(polygon []complex128) (area float64) {
	for i := 2; i < len(polygon); i++ {
		area += Cross(polygon[i-1]-polygon[0], polygon[i]-polygon[0]) / 2
	}
	return area
}

// Level returns the turn that lays a convex polygon in its smallest box with
// the longer side along the real axis, and that box's size.
func Level(hull []complex128) (turn, size complex128) {
	const mostTries = 128
	least := math.Inf(1)
	for i := 0; i < len(hull); i += 1 + len(hull)/mostTries {
		try := Conj(Unit(hull[(i+1)%len(hull)] - hull[i]))
		low, high := Bounds(hull, try)
		if area := real(high-low) * imag(high-low); area < least {
			least, turn, size = area, try, high-low
		}
	}
	if imag(size) > real(size) {
		return turn * 1i, complex(imag(size), real(size))
	}
	return turn, size
}

// Near reports whether the segments ab and cd cross or come within distance of each other.
func Near(a, b, c, d complex128, distance float64) bool {
	if Cross(b-a, c-a)*Cross(b-a, d-a) < 0 && Cross(d-c, a-c)*Cross(d-c, b-c) < 0 {
		return true
	}
	return min(Distance(a, c, d), Distance(b, c, d), Distance(c, a, b), Distance(d, a, b)) <= distance
}

// Distance returns how far p is from the segment ab.
func Distance(p, a, b complex128) float64 {
	return Length(a + Scale(b-a, Along(p, a, b)) - p)
}

// Along returns where the segment ab is nearest to p: 0 at a, and 1 at b.
func Along(p, a, b complex128) float64 {
	along, whole := Dot(p-a, b-a), Dot(b-a, b-a)
	switch {
	case along <= 0:
		return 0
	case along >= whole:
		return 1
	}
	return along / whole
}
