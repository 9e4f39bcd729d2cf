package warp

import (
	"math"

	"github.com/relief/relief/math32"
)

// The formulas are in Fong, "Analytical Methods for Squaring the Disc", 2015.
// They work on the square from -1 to 1.

// RadialDisc returns the map from a whole image to the disc that touches its
// sides, along rays from the centre. It creases the diagonals.
func RadialDisc() Map {
	// The square's rim is further than the disc's by the same factor all along a ray.
	reach := func(p point) float64 {
		if p == (point{}) {
			return 1
		}
		return p.length() / max(math.Abs(p.x), math.Abs(p.y))
	}
	return &disc{
		round:  func(p point) point { return p.scale(1 / reach(p)) },
		square: func(p point) point { return p.scale(reach(p)) },
	}
}

// EllipticalDisc returns the map from a whole image to the disc that touches
// its sides, which bends rows and columns into arcs of ellipses. It is smooth.
func EllipticalDisc() Map {
	flatten := func(u, v float64) float64 {
		base, swing := 2+u*u-v*v, 2*math.Sqrt2*u
		return (math.Sqrt(max(base+swing, 0)) - math.Sqrt(max(base-swing, 0))) / 2
	}
	return &disc{
		round:  func(p point) point { return point{p.x * math.Sqrt(1-p.y*p.y/2), p.y * math.Sqrt(1-p.x*p.x/2)} },
		square: func(p point) point { return point{flatten(p.x, p.y), flatten(p.y, p.x)} },
	}
}

type disc struct{ round, square func(point) point }

// rimTolerance keeps points on a shape's rim from being rounded out of it.
const rimTolerance = 1e-6

func centred(v math32.Vector2) point { return widen(v).scale(2).sub(point{1, 1}) }

func uncentred(p point) math32.Vector2 {
	return point{min(max(p.x, -1), 1) + 1, min(max(p.y, -1), 1) + 1}.scale(0.5).narrow()
}

func (d *disc) Forward(source math32.Vector2) (math32.Vector2, bool) {
	if !inSquare(source) {
		return math32.Vector2{}, false
	}
	return uncentred(d.round(centred(source))), true
}

func (d *disc) Inverse(result math32.Vector2) (math32.Vector2, bool) {
	p := centred(result)
	return uncentred(d.square(p)), p.length() <= 1+rimTolerance
}
