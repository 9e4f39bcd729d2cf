package mesh

import (
	"math"

	"github.com/relief/relief/math32"
)

// wide is a vector of float64, for products of lengths: those of a very large
// or very small mesh do not fit a float32.
type wide struct{ x, y, z float64 }

func widen(v math32.Vector3) wide { return wide{float64(v.X), float64(v.Y), float64(v.Z)} }

// wideSpan returns the vector from a to b.
func wideSpan(a, b math32.Vector3) wide { return widen(b).plus(-1, widen(a)) }

// plus returns v + s·w.
func (v wide) plus(s float64, w wide) wide { return wide{v.x + s*w.x, v.y + s*w.y, v.z + s*w.z} }

func (v wide) dot(w wide) float64 { return v.x*w.x + v.y*w.y + v.z*w.z }

func (v wide) cross(w wide) wide {
	return wide{v.y*w.z - v.z*w.y, v.z*w.x - v.x*w.z, v.x*w.y - v.y*w.x}
}

// unit returns v at length 1, or zero if v is zero.
func (v wide) unit() math32.Vector3 {
	square := v.dot(v)
	if square == 0 {
		return math32.Vector3{}
	}
	s := 1 / math.Sqrt(square)
	return math32.Vec3(float32(v.x*s), float32(v.y*s), float32(v.z*s))
}

func widenAll(vectors []math32.Vector3) []wide {
	out := make([]wide, len(vectors))
	for i, v := range vectors {
		out[i] = widen(v)
	}
	return out
}
