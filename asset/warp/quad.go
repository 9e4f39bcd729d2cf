package warp

import (
	"fmt"
	"math"

	"github.com/relief/relief/math32"
)

// Quad is where the corners of an image go: top left, top right, bottom right
// and bottom left, which are (0, 0), (1, 0), (1, 1) and (0, 1). It must be
// convex. If it runs the other way round, the image is mirrored.
type Quad [4]math32.Vector2

// A point has the precision that solving for a map needs.
type point struct{ x, y float64 }

func widen(v math32.Vector2) point { return point{float64(v.X), float64(v.Y)} }

func (p point) add(q point) point      { return point{p.x + q.x, p.y + q.y} }
func (p point) sub(q point) point      { return point{p.x - q.x, p.y - q.y} }
func (p point) scale(s float64) point  { return point{p.x * s, p.y * s} }
func (p point) dot(q point) float64    { return p.x*q.x + p.y*q.y }
func (p point) cross(q point) float64  { return p.x*q.y - p.y*q.x }
func (p point) length() float64        { return math.Sqrt(p.dot(p)) }
func (p point) narrow() math32.Vector2 { return math32.Vec2(float32(p.x), float32(p.y)) }

// checkCorners returns an error that names the corners unless they make a convex polygon.
func checkCorners(corners ...math32.Vector2) error {
	const flattest = 1e-5 // The least sine of an angle that float32 corners can be trusted with.
	n := len(corners)
	for i, c := range corners {
		if !c.IsFinite() {
			return fmt.Errorf("corner %d is not a finite point", i+1)
		}
		for j, earlier := range corners[:i] {
			if c == earlier {
				return fmt.Errorf("corners %d and %d are the same point", j+1, i+1)
			}
		}
	}
	var turning [2][]int // The corners that turn each way.
	for i := range corners {
		before, after := (i+n-1)%n, (i+1)%n
		in, out := widen(corners[i]).sub(widen(corners[before])), widen(corners[after]).sub(widen(corners[i]))
		switch turn := in.cross(out) / (in.length() * out.length()); {
		case turn > flattest:
			turning[0] = append(turning[0], i+1)
		case turn < -flattest:
			turning[1] = append(turning[1], i+1)
		default:
			return fmt.Errorf("corners %d, %d and %d lie on one line", before+1, i+1, after+1)
		}
	}
	for _, odd := range turning {
		switch len(odd) {
		case 1:
			return fmt.Errorf("corner %d points inward, but the quad must be convex", odd[0])
		case 2:
			return fmt.Errorf("two sides of the quad cross between corners %d and %d: give the corners in order round it", odd[0], odd[1])
		}
	}
	return nil
}

// Bilinear returns the map onto a quad that spaces points evenly along its
// sides. Unlike a homography, it bends diagonal lines.
func Bilinear(q Quad) (Map, error) {
	if err := checkCorners(q[:]...); err != nil {
		return nil, err
	}
	return newBilinear(q), nil
}

// A bilinear takes (u, v) to origin + u·across + v·down + u·v·twist.
type bilinear struct{ origin, across, down, twist point }

func newBilinear(q Quad) *bilinear {
	a, b, c, d := widen(q[0]), widen(q[1]), widen(q[2]), widen(q[3])
	return &bilinear{a, b.sub(a), d.sub(a), a.sub(b).add(c.sub(d))}
}

func (b *bilinear) Forward(source math32.Vector2) (math32.Vector2, bool) {
	p := widen(source)
	across, down := b.across.add(b.twist.scale(p.y)), b.down.add(b.twist.scale(p.x))
	// Far outside the square, the map folds back over itself.
	return b.origin.add(b.down.scale(p.y)).add(across.scale(p.x)).narrow(), across.cross(down)*b.across.cross(b.down) > 0
}

func (b *bilinear) Inverse(result math32.Vector2) (math32.Vector2, bool) {
	// Eliminating u leaves k2·v² + k1·v + k0 = 0. The slope at a root is the
	// Jacobian there, so the root on this side of the fold has the quad's sign.
	h, orientation := widen(result).sub(b.origin), b.across.cross(b.down)
	k2, k1, k0 := b.twist.cross(b.down), orientation+h.cross(b.twist), h.cross(b.across)
	slope := math.Copysign(math.Sqrt(k1*k1-4*k2*k0), orientation)
	v := -2 * k0 / (k1 + slope) // This form holds for a parallelogram too, where k2 is 0.
	if k1*orientation <= 0 {
		v = (slope - k1) / (2 * k2)
	}
	across := b.across.add(b.twist.scale(v))
	source := point{h.sub(b.down.scale(v)).dot(across) / across.dot(across), v}.narrow()
	return source, source.IsFinite()
}
