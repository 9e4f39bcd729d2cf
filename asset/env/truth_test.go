package env

import (
	"iter"
	"math"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// This file is the tests' truth. It shares no geometry with the package.

// field is radiance as a formula.
type field func(d math32.Vector3) math32.Color

func grey(x float32) math32.Color { return math32.RGB(x, x, x) }

func flat(x float32) field { return func(math32.Vector3) math32.Color { return grey(x) } }

// smooth is different in every direction, and has no symmetry.
func smooth(d math32.Vector3) math32.Color {
	return math32.RGB(1+0.8*d.X, 1+0.8*d.Y, 1+0.5*d.Z+0.3*d.X*d.Y)
}

func angle(a, b math32.Vector3) float32 { return math32.Atan2(a.Cross(b).Length(), a.Dot(b)) }

// withDisc adds a disc of even radiance to f.
func (f field) withDisc(toward math32.Vector3, radius float32, radiance math32.Color) field {
	toward = toward.Normalize()
	chord := 2 * math32.Sin(radius/2)
	return func(d math32.Vector3) math32.Color {
		if d.Distance(toward) <= chord {
			return f(d).Add(radiance)
		}
		return f(d)
	}
}

// cell is a texel, with its direction and its exact solid angle.
type cell struct {
	image, x, y int
	direction   math32.Vector3
	area        float64
}

func panoramaCells(width, height int) iter.Seq[cell] {
	return func(yield func(cell) bool) {
		for y := range height {
			edge := func(row float64) float64 { return math.Cos(math.Pi * row / float64(height)) }
			up := edge(float64(y) + 0.5)
			ring, area := math.Sqrt(1-up*up), (edge(float64(y))-edge(float64(y+1)))*2*math.Pi/float64(width)
			for x := range width {
				turn := ((float64(x)+0.5)/float64(width) - 0.5) * 2 * math.Pi
				d := math32.Vec3(float32(ring*math.Cos(turn)), float32(up), float32(ring*math.Sin(turn)))
				if !yield(cell{0, x, y, d, area}) {
					return
				}
			}
		}
	}
}

func cubeCells(size int) iter.Seq[cell] {
	at := func(i int) float64 { return 2*float64(i)/float64(size) - 1 }
	corner := func(x, y int) float64 { return math.Atan2(at(x)*at(y), math.Sqrt(1+at(x)*at(x)+at(y)*at(y))) }
	return func(yield func(cell) bool) {
		for y := range size {
			for x := range size {
				area := corner(x, y) - corner(x+1, y) - corner(x, y+1) + corner(x+1, y+1)
				s, t := float32(at(x)+at(x+1))/2, float32(at(y)+at(y+1))/2
				for face, d := range [6][3]float32{{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}} {
					if !yield(cell{face, x, y, math32.Vec3(d[0], d[1], d[2]).Normalize(), area}) {
						return
					}
				}
			}
		}
	}
}

// ballCells reflects a ray along -Z off a unit ball.
func ballCells(size int) iter.Seq[cell] {
	return func(yield func(cell) bool) {
		for i := range size * size {
			x, y := i%size, i/size
			normal := math32.Vec3(float32(2*x+1)/float32(size)-1, 1-float32(2*y+1)/float32(size), 0)
			if normal.Dot(normal) >= 1 {
				continue
			}
			normal.Z = math32.Sqrt(1 - normal.Dot(normal))
			if !yield(cell{0, x, y, math32.Vec3(0, 0, -1).Reflect(normal), 16 / float64(size*size)}) {
				return
			}
		}
	}
}

// cellsOf returns the texels of a level of a cube, a panorama or a sphere map.
func cellsOf(t *texture.Texture, level int) iter.Seq[cell] {
	width, height, _ := t.LevelSize(level)
	switch {
	case t.Cube:
		return cubeCells(width)
	case width == height:
		return ballCells(width)
	}
	return panoramaCells(width, height)
}

func (c cell) in(t *texture.Texture, level int) math32.Color {
	return t.At(level, c.image, c.x, c.y).RGB()
}

// draw fills a cube, a panorama or a sphere map with f.
func (f field) draw(t *texture.Texture) *texture.Texture {
	for c := range cellsOf(t, 0) {
		t.Set(0, c.image, c.x, c.y, f(c.direction).WithAlpha(1))
	}
	return t
}

func (f field) panorama(width int) *texture.Texture {
	return f.draw(texture.New(texture.RGBA32F, width, width/2))
}

// integrate sums a level's radiance times weight over the sphere.
func integrate(t *texture.Texture, level int, weight func(math32.Vector3) float64) math32.Color {
	var r, g, b float64
	for c := range cellsOf(t, level) {
		w, color := weight(c.direction)*c.area, c.in(t, level)
		r, g, b = r+w*float64(color.R), g+w*float64(color.G), b+w*float64(color.B)
	}
	return math32.RGB(float32(r), float32(g), float32(b))
}

func energy(t *texture.Texture, level int) math32.Color {
	return integrate(t, level, func(math32.Vector3) float64 { return 1 })
}

// lightEnergy is a disc's radiance times its solid angle.
func lightEnergy(l Light) math32.Color {
	radius := float64(l.Radius)
	return l.Irradiance.Scale(float32(2 * (1 - math.Cos(radius)) / math.Pow(math.Sin(radius), 2)))
}

func totalEnergy(e *Environment) math32.Color {
	sum := energy(e.Cube, 0)
	for _, light := range e.Lights {
		sum = sum.Add(lightEnergy(light))
	}
	return sum
}

// matte evaluates the harmonics as Environment documents them.
func matte(e *Environment, n math32.Vector3) (sum math32.Color) {
	x, y, z := n.X, n.Y, n.Z
	for i, basis := range []float32{1, y, z, x, x * y, y * z, 3*z*z - 1, x * z, x*x - y*y} {
		sum = sum.Add(e.Harmonics[i].Scale(basis))
	}
	return sum
}

func look(e *Environment, d math32.Vector3, level int) math32.Color {
	return texture.Sampler{}.SampleCube(e.Cube, d, float32(level)).RGB()
}

// off returns the largest error of a channel, relative to want.
func off(got, want math32.Color) float32 {
	return max(math32.Abs(got.R/want.R-1), math32.Abs(got.G/want.G-1), math32.Abs(got.B/want.B-1))
}

func checkNear(t *testing.T, what string, got, want math32.Color, tolerance float32) {
	t.Helper()
	if !(off(got, want) <= tolerance) {
		t.Fatalf("%s is %v, want %v within %g", what, got, want, tolerance)
	}
}

func mustNew(t testing.TB, source *texture.Texture, options Options) *Environment {
	t.Helper()
	e, err := New(t.Context(), source, options)
	if err != nil {
		t.Fatal(err)
	}
	if err := e.Validate(); err != nil {
		t.Fatal(err)
	}
	return e
}

func mustConvert(t *testing.T, source *texture.Texture, to Layout, options ConvertOptions) *texture.Texture {
	t.Helper()
	result, err := Convert(t.Context(), source, to, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}
