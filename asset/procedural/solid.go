package procedural

import (
	"cmp"
	"context"
	"fmt"

	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Pattern is what a Solid looks like.
type Pattern uint8

// The patterns.
const (
	Fractal    Pattern = iota // Clouds: a fractal sum of noise.
	Turbulence                // Smoke or flame: a sum of its absolute values.
	Marble                    // Veins in clouded stone.
	Wood                      // A trunk's growth rings and fibres, along Y.
)

var patternNames = [...]string{"noise", "turbulence", "marble", "wood"}

// String returns "noise", "turbulence", "marble" or "wood".
func (p Pattern) String() string {
	if int(p) < len(patternNames) {
		return patternNames[p]
	}
	return fmt.Sprintf("Pattern(%d)", uint8(p))
}

// Solid is a texture that fills space, so that a shape looks carved from it and
// needs no uvs. Start from NewSolid: no zero field stands for a default.
type Solid struct {
	Pattern Pattern
	Seed    uint32
	// Scale is how many of the largest features fit in a unit of length.
	Scale float32
	// Octaves is how many sizes of detail there are, from 1 to MaxOctaves. Each costs time.
	Octaves int
	// Gain is each octave's amplitude over that of the one before, from 0.01 to 1.
	Gain float32
	// Distortion is how far marble's veins and wood's rings wander: 0 leaves
	// them regular, and 1 is natural.
	Distortion float32
	// Low and High are the colours of the values 0 and 1. Veins and rings are low.
	Low, High math32.Color
}

// NewSolid returns a pattern that suits a shape about one unit across: grey
// noise, white marble or oak.
func NewSolid(pattern Pattern) Solid {
	s := Solid{Pattern: pattern, Scale: 4, Octaves: 6, Gain: 0.5, Distortion: 1, High: math32.RGB(1, 1, 1)}
	switch pattern {
	case Marble:
		s.Scale, s.Octaves, s.Gain = 2, 7, 0.55
		s.Low, s.High = math32.RGB(0.035, 0.04, 0.05), math32.RGB(0.86, 0.85, 0.82)
	case Wood:
		s.Scale, s.Octaves = 1, 4
		s.Low, s.High = math32.RGB(0.085, 0.028, 0.009), math32.RGB(0.55, 0.29, 0.11)
	}
	return s
}

// Validate returns an error that names the first impossible field.
func (s Solid) Validate() error {
	if s.Pattern > Wood {
		return fmt.Errorf("%v is not a pattern", s.Pattern)
	}
	return cmp.Or(
		within("scale", s.Scale, 1e-6, 1e6), within("octaves", s.Octaves, 1, MaxOctaves),
		within("gain", s.Gain, 0.01, 1), within("distortion", s.Distortion, 0, 100),
		finite("low", s.Low.WithAlpha(1)), finite("high", s.High.WithAlpha(1)))
}

// At returns the linear colour at a point. Detail finer than width, the size of
// a pixel there, is faded out so that it does not alias; 0 keeps it all.
func (s Solid) At(point math32.Vector3, width float32) math32.Color {
	return s.Low.Lerp(s.High, s.Value(point, width))
}

// Value is At before colouring: from 0 for Low to 1 for High.
func (s Solid) Value(point math32.Vector3, width float32) float32 {
	return s.value(site{point: point.Scale(s.Scale), width: width * s.Scale})
}

// Texture draws the solid about the origin, with X to the right and Y down the
// rows. A flat texture is the slice at Z = 0. Wood that tiles has flat rings.
func (s Solid) Texture(ctx context.Context, options Options) (*texture.Texture, error) {
	color, err := options.palette(s.Low, s.High)
	if err := cmp.Or(s.Validate(), err); err != nil {
		return nil, err
	}
	t, err := options.newTexture(0)
	if err != nil {
		return nil, err
	}
	var at site
	var steps, centre [3]float32
	for axis, texels := range [3]int{t.Width, t.Height, max(t.Depth, 1)} {
		steps[axis], centre[axis] = s.Scale/float32(t.Width), float32(texels-1)/2
		if options.Tile && texels > 1 {
			at.period[axis] = max(int(steps[axis]*float32(texels)+0.5), 1)
			steps[axis] = float32(at.period[axis]) / float32(texels)
		}
		at.width = max(at.width, steps[axis])
	}
	return raster.Fill(ctx, t, options.Progress, func(x, y, z int) math32.Color4 {
		here := at
		here.point = math32.Vec3((float32(x)-centre[0])*steps[0], (float32(y)-centre[1])*steps[1], (float32(z)-centre[2])*steps[2])
		return color(s.value(here))
	})
}

// What follows has its twin in shaders/include/solid.glsl. Change both or neither.

func (s *Solid) value(at site) float32 {
	switch s.Pattern {
	case Turbulence:
		return s.noise(0, s.Octaves).turbulence(at)
	case Marble:
		return s.marble(at)
	case Wood:
		return s.wood(at)
	}
	return 0.5 + 0.5*s.noise(0, s.Octaves).fractal(at)
}

// noise returns one of several unrelated noises.
func (s *Solid) noise(which uint32, octaves int) Noise {
	return Noise{Seed: s.Seed + which*strideZ, Octaves: octaves, Gain: s.Gain}
}

// vein returns how much a vein covers a pixel. Veins lie where phase is a
// whole number. In a wide pixel they grow wider and fainter.
func vein(phase, thickness, width float32) float32 {
	blurred := thickness + width
	distance := math32.Abs(fract(phase+0.5)-0.5) / blurred
	falloff := 1 / (1 + distance*distance)
	return math32.Lerp(1.5*thickness, thickness/blurred*falloff*falloff, detail(2*width))
}

func (s *Solid) marble(at site) float32 {
	p := at.point
	bend := s.noise(0, s.Octaves).fractal(at)
	cloud := s.noise(1, s.Octaves).fractal(at.times(2, 2, 2))
	swell := s.noise(2, 2).fractal(at)

	// Bold veins swell and thin out, each in a stain. Fainter ones run beside
	// them, and hairlines cross both.
	phase := p.X + p.Y + p.Z + s.Distortion*(0.7*bend+0.07*cloud)
	strength := smoothstep(-0.5, 0.4, swell)
	bold := vein(phase, 0.012+0.06*strength*strength, 1.5*at.width) * (0.6 + 0.35*strength)
	stain := vein(phase+0.15*cloud, 0.2, 1.5*at.width) * saturate(0.25+0.4*strength+0.7*cloud)
	faint := vein(3*phase+s.Distortion*(0.5*cloud+swell), 0.07, 4.5*at.width) * saturate(0.3+0.8*bend)
	hair := vein(2*p.X-p.Y+p.Z+s.Distortion*(0.4*cloud-0.8*bend), 0.016, 3*at.width) * (0.75 - 0.55*strength)
	return (1 - bold) * (1 - stain) * (1 - faint) * (1 - hair) * (0.98 + 0.02*cloud)
}

const ringsPerUnit = 22

func (s *Solid) wood(at site) float32 {
	p := at.point
	// The trunk tapers, and its pith lies behind the origin, as in a flat-sawn board.
	radius := math32.Vec2(p.X, p.Z+0.22).Length() + 0.06*p.Y
	if at.period != [3]int{} {
		radius = p.X + p.Z
	}
	fibres := s.noise(1, 3).fractal(at.times(70, 3, 70))
	pores := s.noise(2, 1).fractal(at.times(260, 22, 260))
	sway := s.noise(0, s.Octaves).fractal(at.times(3, 1, 3))
	radius += s.Distortion * (0.075*sway + 0.004*fibres)

	// Good and lean years, a function of the radius alone, space and tint the rings.
	along := site{point: math32.Vec3(radius, 0, 0), width: at.width, period: [3]int{gcd(at.period[0], at.period[2])}}
	years := s.noise(3, 2).fractal(along.times(7, 1, 1))
	year := fract(ringsPerUnit*radius + 0.7*years)

	// Each year darkens slowly, and ends sharply. From afar, rings and pores fade to their means.
	blur := min(ringsPerUnit*at.width, 0.3)
	late := year * year * year * smoothstep(0, 0.1+blur, 1-year)
	late = math32.Lerp(0.17, late, detail(2*ringsPerUnit*at.width))
	pitted := math32.Lerp(0.18, smoothstep(0.15, 0.6, pores+0.3*late), detail(260*at.width))
	return saturate((0.8 + 0.22*years + 0.12*sway + 0.26*fibres - 0.72*late) * (1 - 0.55*pitted))
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
