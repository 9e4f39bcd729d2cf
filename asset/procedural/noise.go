package procedural

import (
	"cmp"

	"github.com/relief/relief/math32"
)

// MaxOctaves is the most octaves that a Noise or a Solid can have.
const MaxOctaves = 12

// Noise is Perlin's gradient noise ("An Image Synthesizer", 1985, with the
// quintic blend of 2002), summed over octaves that each double the frequency.
// The first has one lattice cell to a unit. The zero value is that one alone.
type Noise struct {
	Seed uint32
	// Octaves of 0 means 1. Those beyond MaxOctaves are left out.
	Octaves int
	// Gain is each octave's amplitude over that of the one before. 0 means 0.5.
	Gain float32
	// Period makes the noise repeat after so many units along X, Y and Z. An
	// axis with 0 does not repeat.
	Period [3]int
}

// At2 returns the fractal sum at a point of the plane, from -1 to 1.
func (n Noise) At2(p math32.Vector2) float32 {
	return n.fractal(site{point: math32.Vec3(p.X, p.Y, 0), period: n.Period, flat: true})
}

// At3 returns the fractal sum at a point in space, from -1 to 1.
func (n Noise) At3(p math32.Vector3) float32 { return n.fractal(site{point: p, period: n.Period}) }

// Turbulence2 sums the octaves' absolute values at a point of the plane, which
// leaves creases. It is from 0 to 1.
func (n Noise) Turbulence2(p math32.Vector2) float32 {
	return n.turbulence(site{point: math32.Vec3(p.X, p.Y, 0), period: n.Period, flat: true})
}

// Turbulence3 is Turbulence2 in space.
func (n Noise) Turbulence3(p math32.Vector3) float32 {
	return n.turbulence(site{point: p, period: n.Period})
}

// A site is where noise is wanted, in lattice cells.
type site struct {
	point math32.Vector3
	// width is that of the pixel. Octaves too fine for it fade to their mean.
	width  float32
	period [3]int
	flat   bool // Use 2D noise.
}

// times returns s on a finer lattice. Whole factors keep it periodic.
func (s site) times(x, y, z int) site {
	s.point = s.point.Mul(math32.Vec3(float32(x), float32(y), float32(z)))
	s.width *= float32(max(x, y, z))
	s.period = [3]int{s.period[0] * x, s.period[1] * y, s.period[2] * z}
	return s
}

// detail returns how much of a pattern of one cycle a unit shows in a pixel so wide.
func detail(width float32) float32 { return saturate(2 - 2.5*width) }

// meanMagnitude is the mean absolute value of one octave.
const meanMagnitude = 0.22

// sumOctaves returns the sums of the octaves and of their absolute values, each
// scaled to keep its contrast for any number of them.
func (n Noise) sumOctaves(s site) (sum, magnitudes float32) {
	seed, amplitude := n.Seed, float32(1)
	var amplitudes, squares float32
	for range min(max(n.Octaves, 1), MaxOctaves) {
		seed = nextSeed(seed)
		var value float32
		shown := detail(s.width)
		if shown > 0 {
			value = s.perlin(seed)
		}
		sum += amplitude * shown * value
		magnitudes += amplitude * math32.Lerp(meanMagnitude, math32.Abs(value), shown)
		amplitudes, squares = amplitudes+amplitude, squares+amplitude*amplitude
		s, amplitude = s.times(2, 2, 2), amplitude*cmp.Or(n.Gain, 0.5)
	}
	return sum / math32.Sqrt(squares), magnitudes / amplitudes
}

func (n Noise) fractal(s site) float32 {
	sum, _ := n.sumOctaves(s)
	return sum / math32.Sqrt(math32.Sqrt(1+sum*sum*sum*sum)) // A clamp would flatten the rare peaks.
}

func (n Noise) turbulence(s site) float32 {
	_, magnitudes := n.sumOctaves(s)
	return saturate(1.6 * magnitudes)
}

// A span is a point's place between two lattice planes.
type span struct {
	keys          [2]uint32 // Each plane's part of hashCell.
	offset, blend float32
}

func newSpan(x float32, period int, stride uint32) span {
	cell := math32.Floor(x)
	t := x - cell
	keys := [2]uint32{uint32(wrap(int32(cell), period)) * stride, uint32(wrap(int32(cell)+1, period)) * stride}
	return span{keys, t, t * t * t * (t*(6*t-15) + 10)}
}

// perlin returns one octave. The seed also shifts the lattice, so that the
// octaves' zeros do not line up. The factors give both kinds the same contrast.
func (s *site) perlin(seed uint32) float32 {
	x := newSpan(s.point.X+unit(seed, 0), s.period[0], strideX)
	y := newSpan(s.point.Y+unit(seed, 1), s.period[1], strideY)
	if s.flat {
		return 1.55 * perlinPlane(seed, &x, &y, 0)
	}
	z := newSpan(s.point.Z+unit(seed, 2), s.period[2], strideZ)
	return 1.42 * math32.Lerp(perlinPlane(seed+z.keys[0], &x, &y, z.offset), perlinPlane(seed+z.keys[1], &x, &y, z.offset-1), z.blend)
}

// perlinPlane blends the ramps of four lattice points, at a height above them.
func perlinPlane(key uint32, x, y *span, height float32) float32 {
	ramp := func(i, j int) float32 {
		h := hash(key + x.keys[i] + y.keys[j])
		return signed(h, 0)*(x.offset-float32(i)) + signed(h, 1)*(y.offset-float32(j)) + signed(h, 2)*height
	}
	return math32.Lerp(math32.Lerp(ramp(0, 0), ramp(1, 0), x.blend), math32.Lerp(ramp(0, 1), ramp(1, 1), x.blend), y.blend)
}
