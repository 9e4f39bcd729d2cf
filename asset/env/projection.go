package env

import (
	"math"

	"github.com/relief/relief/math32"
)

// A projection lays the sphere of directions out on a grid of texels.
type projection interface {
	// extent returns the size of the grid.
	extent() (width, height int)
	// pitch returns the angle across one of the larger texels.
	pitch() float32
	// direction returns the unit vector through a point in a texel, which has
	// its centre at (½, ½), and the solid angle of a texel there. That is 0
	// where the grid shows nothing.
	direction(column, row int, x, y float32) (math32.Vector3, float32)
	// locate finds the texels around a unit vector.
	locate(direction math32.Vector3, around *taps)
}

// taps are the four texels of a bilinear lookup.
type taps struct {
	index  [4]int
	weight [4]float32
}

// blend sets the weights for a point that lies x to the right of the first
// texel and y below it.
func (t *taps) blend(x, y float32) {
	t.weight = [4]float32{(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y}
}

// split returns the texel whose centre is the last before the coordinate x,
// which must not be negative, and how far past that centre x is.
func split(x float32) (int, float32) {
	next := int(x + 0.5)
	return next - 1, x + 0.5 - float32(next)
}

// panorama is the equirectangular projection: +X in the centre and +Y on top.
type panorama struct{ width, height int }

func (p panorama) extent() (int, int) { return p.width, p.height }

func (p panorama) pitch() float32 { return math.Pi * math32.Sqrt(2/float32(p.width*p.height)) }

func (p panorama) direction(column, row int, x, y float32) (math32.Vector3, float32) {
	across, down := 2*math.Pi/float64(p.width), math.Pi/float64(p.height)
	z, forward := math.Sincos((float64(column)+float64(x))*across - math.Pi)
	ring, up := math.Sincos((float64(row) + float64(y)) * down)
	return math32.Vec3(float32(ring*forward), float32(up), float32(ring*z)), float32(ring * across * down)
}

func (p panorama) locate(d math32.Vector3, around *taps) {
	u := 0.5 + atan2(d.Z, d.X)/(2*math.Pi)
	v := atan2(math32.Sqrt(d.X*d.X+d.Z*d.Z), d.Y) / math.Pi
	left, x := split(u * float32(p.width))
	top, y := split(v * float32(p.height))
	right := left + 1
	if left < 0 || right >= p.width {
		left, right = p.width-1, 0
	}
	above, below := max(top, 0)*p.width, min(top+1, p.height-1)*p.width
	around.index = [4]int{above + left, above + right, below + left, below + right}
	around.blend(x, y)
}

// atan2 is several times as fast as math.Atan2, and good to 10⁻⁶ radians. The
// polynomial is formula 4.4.49 of Abramowitz and Stegun.
func atan2(y, x float32) float32 {
	near, far := math32.Abs(y), math32.Abs(x)
	steep := near > far
	if steep {
		near, far = far, near
	}
	if far == 0 {
		return 0
	}
	t := near / far
	s := t * t
	q := s * s
	even := 1 + q*(0.1999355085+q*(0.1065626393+q*(0.0429096138+q*0.0028662257)))
	odd := 0.3333314528 + q*(0.1420889944+q*(0.0752896400+q*0.0161657367))
	angle := t * (even - s*odd)
	if steep {
		angle = math.Pi/2 - angle
	}
	if x < 0 {
		angle = math.Pi - angle
	}
	if y < 0 {
		return -angle
	}
	return angle
}

// mirrorBall is a mirror that fills the grid, seen from far away on +Z. All of
// its texels have the same solid angle.
type mirrorBall struct{ width, height int }

func (b mirrorBall) extent() (int, int) { return b.width, b.height }

func (b mirrorBall) pitch() float32 { return 4 / math32.Sqrt(float32(b.width*b.height)) }

func (b mirrorBall) direction(column, row int, x, y float32) (math32.Vector3, float32) {
	right := 2*(float32(column)+x)/float32(b.width) - 1
	up := 1 - 2*(float32(row)+y)/float32(b.height)
	square := 1 - right*right - up*up
	if square <= 0 {
		return math32.Vec3(0, 0, -1), 0
	}
	out := math32.Sqrt(square)
	return math32.Vec3(2*out*right, 2*out*up, 2*square-1), 16 / float32(b.width*b.height)
}

func (b mirrorBall) locate(d math32.Vector3, around *taps) {
	// All four texels must be on the ball: a photograph has other things beside it.
	inside := max(1-3/float32(min(b.width, b.height)), 0)
	radius := min(math32.Sqrt(max(1-d.Z, 0)/2), inside)
	right, up := radius, float32(0)
	if length := math32.Sqrt(d.X*d.X + d.Y*d.Y); length > 0 {
		right, up = radius*d.X/length, radius*d.Y/length
	}
	left, x := split((1 + right) / 2 * float32(b.width))
	top, y := split((1 - up) / 2 * float32(b.height))
	next, above, below := min(left+1, b.width-1), top*b.width, min(top+1, b.height-1)*b.width
	around.index = [4]int{above + left, above + next, below + left, below + next}
	around.blend(x, y)
}
