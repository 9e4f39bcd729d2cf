package mesh

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/relief/relief/math32"
)

// DeformerKind says what a Deformer does.
type DeformerKind uint8

// The kinds of deformer.
const (
	Taper DeformerKind = iota // Scales across the axis, from 1 to 1 + Amount. -1 makes a point.
	Twist                     // Turns right-handedly about the axis, from 0 to the angle Amount.
	Bend                      // Curves the axis, at its own length, through the angle Amount.
)

// String returns "taper", "twist" or "bend".
func (k DeformerKind) String() string {
	if k > Bend {
		return fmt.Sprintf("deformer kind %d", uint8(k))
	}
	return [...]string{"taper", "twist", "bend"}[k]
}

// Deformer tapers, twists or bends space along a stretch of an axis (Barr,
// "Global and Local Deformations of Solid Primitives", 1984). What lies before
// the stretch stays as it is, and what lies after it follows its end without
// changing further. With an Amount of 0 nothing changes.
type Deformer struct {
	Kind DeformerKind
	// The axis runs through Origin in the direction Axis, which defaults to +Y.
	Origin, Axis math32.Vector3
	// From and To are the ends of the stretch, as distances from Origin along the axis.
	From, To float32
	// Amount is how much has happened by To. A bend's radius is (To - From) / Amount.
	Amount float32
	// Toward is the side to which a positive bend curves. It defaults to +X, or
	// to +Y if the axis runs mostly along X.
	Toward math32.Vector3
}

// Validate names the first field that is impossible. The other methods need a valid Deformer.
func (d Deformer) Validate() error {
	length := d.To - d.From
	switch {
	case d.Kind > Bend:
		return fmt.Errorf("%v is unknown", d.Kind)
	case !d.Origin.IsFinite() || !d.Axis.IsFinite() || !d.Toward.IsFinite() || !math32.IsFinite(length) || !math32.IsFinite(d.Amount):
		return fmt.Errorf("a %v's origin, directions, range and amount must be finite numbers", d.Kind)
	case length < 0 || d.Amount != 0 && !math32.IsFinite(d.Amount/length):
		return fmt.Errorf("a %v's range from %v to %v is empty: it must end after it starts", d.Kind, d.From, d.To)
	case d.Kind == Taper && d.Amount < -1:
		return fmt.Errorf("a taper's amount must be at least -1, which makes a point, not %v", d.Amount)
	case d.Kind == Bend && d.Toward != (math32.Vector3{}) && d.Toward.Normalize().Cross(d.axis()).Length() < 1e-4:
		return errors.New("a bend cannot curve toward its own axis")
	}
	return nil
}

func (d Deformer) axis() math32.Vector3 { return cmp.Or(d.Axis.Normalize(), up) }

// Point returns where d takes p.
func (d Deformer) Point(p math32.Vector3) math32.Vector3 {
	if d.Amount == 0 {
		return p
	}
	s := d.stretch()
	return s.leave(s.point(s.enter(p)))
}

// Bounds returns a box that holds all of b once it is deformed. If Axis and
// Toward lie along the box's edges, it is the least such box but for rounding.
func (d Deformer) Bounds(b math32.Box3) math32.Box3 {
	if d.Amount == 0 || b.IsEmpty() {
		return b
	}
	s := d.stretch()
	local, deformed, out := math32.EmptyBox3(), math32.EmptyBox3(), math32.EmptyBox3()
	for i := range 8 {
		local = local.Include(s.enter(b.Corner(i)))
	}
	// Each slice across the axis moves as a whole, so the four edges along it go furthest.
	for _, i := range [4]int{0, 1, 4, 5} {
		deformed = deformed.Union(s.edgeBounds(local.Corner(i), local.Max.Y))
	}
	for i := range 8 {
		out = out.Include(s.leave(deformed.Corner(i)))
	}
	size := out.Min.Abs().Max(out.Max.Abs()).Max(s.start.Abs()).Length()
	return out.Grow(size * 2e-6 * (2 + math32.Abs(d.Amount)))
}

// Frame returns where d's stretch starts, the direction of its axis, and the
// side to which it bends. The directions have length 1 and are square to each other.
func (d Deformer) Frame() (start, axis, toward math32.Vector3) {
	s := d.stretch()
	return s.start, s.axes.Column(1), s.axes.Column(0)
}

// stretch is a Deformer in its own space, where it acts from 0 to length along
// Y, and bends toward X. It has a twin in deform.glsl.
type stretch struct {
	kind   DeformerKind
	start  math32.Vector3
	axes   math32.Matrix3
	length float32
	rate   float32 // The amount for each unit of length.
}

func (d Deformer) stretch() stretch {
	y, toward := d.axis(), math32.Vec3(1, 0, 0)
	if d.Kind == Bend && d.Toward != (math32.Vector3{}) {
		toward = d.Toward.Normalize()
	} else if y.X*y.X > 0.5 {
		toward = up
	}
	x := squareTo(y, squareTo(y, toward)) // Once leaves too much rounding if the two are close.
	s := stretch{kind: d.Kind, start: d.Origin.Add(y.Scale(d.From)), axes: math32.Columns3(x, y, x.Cross(y)), length: d.To - d.From}
	if d.Amount != 0 {
		s.rate = d.Amount / s.length
	}
	return s
}

func (s *stretch) enter(p math32.Vector3) math32.Vector3 {
	return s.axes.Transpose().MulVector(p.Sub(s.start))
}

func (s *stretch) leave(p math32.Vector3) math32.Vector3 { return s.axes.MulVector(p).Add(s.start) }

// turn returns v turned as far as the twist or the bend has come at the height y.
func (s *stretch) turn(v math32.Vector3, y float32) math32.Vector3 {
	sin64, cos64 := math.Sincos(float64(s.rate * math32.Clamp(y, 0, s.length)))
	sin, cos := float32(sin64), float32(cos64)
	if s.kind == Twist {
		return math32.Vec3(cos*v.X+sin*v.Z, v.Y, cos*v.Z-sin*v.X)
	}
	return math32.Vec3(cos*v.X+sin*v.Y, cos*v.Y-sin*v.X, v.Z)
}

func (s *stretch) point(p math32.Vector3) math32.Vector3 {
	along := math32.Clamp(p.Y, 0, s.length)
	switch s.kind {
	case Taper:
		scale := 1 + s.rate*along
		return math32.Vec3(p.X*scale, p.Y, p.Z*scale)
	case Twist:
		return s.turn(p, p.Y)
	}
	// The arc's end is found by its chord, not its radius, which is infinite when it is straight.
	chord := along
	if half := s.rate * along / 2; half != 0 {
		chord *= math32.Sin(half) / half
	}
	return s.turn(up.Scale(chord), along/2).Add(s.turn(p.Sub(up.Scale(along)), along))
}

// frame takes a normal and a tangent at p along: the tangent by the Jacobian,
// and the normal by its cofactors. One that collapses only turns.
func (s *stretch) frame(p, normal, tangent math32.Vector3) (math32.Vector3, math32.Vector3) {
	// A vertex at either end shades as the inside does, whichever way it was rounded.
	rate := s.rate
	if math32.Abs(p.Y-s.length/2) > 0.5001*s.length {
		rate = 0
	}
	n, t := normal, tangent
	switch s.kind {
	case Taper:
		scale := 1 + s.rate*math32.Clamp(p.Y, 0, s.length)
		n.Y = scale*n.Y - rate*(p.X*n.X+p.Z*n.Z)
		t.X, t.Z = scale*t.X+rate*p.X*t.Y, scale*t.Z+rate*p.Z*t.Y
		return unitOr(n, normal), unitOr(t, tangent)
	case Twist:
		swirl := math32.Vec3(p.Z, 0, -p.X).Scale(rate)
		n.Y -= n.Dot(swirl)
		t = t.Add(swirl.Scale(t.Y))
	case Bend:
		stretched := 1 - rate*p.X
		n.X, n.Z, t.Y = n.X*stretched, n.Z*stretched, t.Y*stretched
	}
	return s.turn(unitOr(n, normal), p.Y), s.turn(unitOr(t, tangent), p.Y)
}

// unitOr returns v at length 1, or otherwise if v is too short to have a direction.
func unitOr(v, otherwise math32.Vector3) math32.Vector3 {
	if v.Dot(v) < 1e-12 {
		return otherwise
	}
	return v.Normalize()
}

// edgeBounds returns the box around what becomes of the line from p up to the
// height top. It is straight but for one arc, which reaches furthest at its
// ends and at quarter turns.
func (s *stretch) edgeBounds(p math32.Vector3, top float32) math32.Box3 {
	box := math32.EmptyBox3()
	include := func(y float32) { box = box.Include(s.point(math32.Vec3(p.X, math32.Clamp(y, p.Y, top), p.Z))) }
	for _, y := range [4]float32{p.Y, 0, s.length, top} {
		include(y)
	}
	if s.kind == Taper || s.rate == 0 {
		return box
	}
	const quarter = math32.Pi / 2
	y := max(p.Y, 0)
	angle := s.rate * y
	if s.kind == Twist {
		angle += math32.Atan2(p.X, p.Z)
	}
	if s.rate < 0 {
		angle = -angle
	}
	ahead := (math32.Floor(angle/quarter)+1)*quarter - angle
	for i := range 4 {
		include(y + (ahead+float32(i)*quarter)/math32.Abs(s.rate))
	}
	return box
}
