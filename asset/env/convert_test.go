package env

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

var layouts = []Layout{Panorama, Cross, Faces, SphereMap, Cube}

// E2: each layout converts to each.
func TestEachLayoutConvertsToEach(t *testing.T) {
	sun := math32.Vec3(0.4, 0.5, 0.3)
	original := field(smooth).withLight(sun, 0.03, math32.RGB(9, 7, 4)).panorama(256)
	for _, from := range layouts {
		source := mustConvert(t, original, from, ConvertOptions{Size: 48})
		for _, to := range layouts {
			t.Run(fmt.Sprint(from, " to ", to), func(t *testing.T) {
				result := mustConvert(t, source, to, ConvertOptions{})
				if guess, err := GuessLayout(result); guess != to {
					t.Fatalf("the result is taken for %v: %v", guess, err)
				}
				if to == Cross || to == Faces { // TestLettersReadTheRightWay looks at these themselves.
					result = mustConvert(t, result, Cube, ConvertOptions{})
				}
				checkNear(t, "the energy", energy(result, 0), energy(original, 0), 0.006)
				for c := range cellsOf(result, 0) {
					// A sphere map squeezes what is behind it into its rim.
					squeezed := (from == SphereMap || to == SphereMap) && c.direction.Z < -0.8
					if angle(c.direction, sun) > 0.2 && !squeezed {
						checkNear(t, fmt.Sprint("the texel at ", c.direction), c.in(result, 0), smooth(c.direction), 0.03)
					}
				}
			})
		}
	}
}

func TestResizingKeepsEnergyAndLeavesNoPattern(t *testing.T) {
	up := math32.Vec3(0, 1, 0)
	source := flat(0.01).withDisc(up, 0.2, grey(100)).draw(mustConvert(t, flat(0).panorama(200), Cube, ConvertOptions{}))
	for _, to := range []Layout{Panorama, Cube} {
		for _, size := range []int{7, 33, 64, 160} {
			result := mustConvert(t, source, to, ConvertOptions{Size: size})
			checkNear(t, "the energy", energy(result, 0), energy(source, 0), 0.02)
			for c := range cellsOf(result, 0) {
				tolerance := float32(0.05)
				if to == Panorama && c.y == 0 { // Blending between rows favours the one at the pole by 1/12.
					tolerance += 1.0 / 12
				}
				if size > 7 && angle(c.direction, up) < 0.09 {
					checkNear(t, fmt.Sprint(to, size, c), c.in(result, 0), grey(100), tolerance)
				}
			}
		}
	}
}

func TestFineDetailIsAveraged(t *testing.T) {
	checker := texture.New(texture.RGBA8SRGB, 1000, 500)
	for c := range cellsOf(checker, 0) {
		checker.Set(0, 0, c.x, c.y, grey(float32((c.x+c.y)%2)).WithAlpha(1))
	}
	small := mustConvert(t, checker, Cube, ConvertOptions{Size: 16})
	for c := range cellsOf(small, 0) {
		checkNear(t, "a texel", c.in(small, 0), grey(0.5), 0.1)
	}
}

// letter is an F, which no turn or reflection leaves the same.
var letter = []string{
	"........",
	"..#####.",
	"..#.....",
	"..####..",
	"..#.....",
	"..#.....",
	"..#.....",
	"........",
}

// walls are the six pictures in the order of Faces, as a right-handed person
// inside sees them: the way that they look, and where the top of their head is.
var walls = [6]struct{ forward, up math32.Vector3 }{
	{math32.Vec3(1, 0, 0), math32.Vec3(0, 1, 0)},
	{math32.Vec3(-1, 0, 0), math32.Vec3(0, 1, 0)},
	{math32.Vec3(0, 1, 0), math32.Vec3(0, 0, 1)},
	{math32.Vec3(0, -1, 0), math32.Vec3(0, 0, -1)},
	{math32.Vec3(0, 0, -1), math32.Vec3(0, 1, 0)},
	{math32.Vec3(0, 0, 1), math32.Vec3(0, 1, 0)},
}

// ink is the radiance at a place, from 0 to 1, on a wall. Each wall has its own.
func ink(wall int, u, v float32) float32 {
	if letter[int(v*8)][int(u*8)] == '#' {
		return float32(wall + 1)
	}
	return 0
}

// lettered draws the walls into a sheet, on which a digit is a wall, and a
// letter from 'a' one that is upside down.
func lettered(sheet ...string) *texture.Texture {
	const size = 32
	t := texture.New(texture.RGBA16F, size*len(sheet[0]), size*len(sheet))
	for i := range t.Width * t.Height {
		x, y := i%t.Width, i/t.Width
		u, v := (float32(x%size)+0.5)/size, (float32(y%size)+0.5)/size
		switch mark := sheet[y/size][x/size]; {
		case mark >= 'a':
			t.Set(0, 0, x, y, grey(ink(int(mark-'a'), 1-u, 1-v)).WithAlpha(1))
		case mark != '.':
			t.Set(0, 0, x, y, grey(ink(int(mark-'0'), u, v)).WithAlpha(1))
		}
	}
	return t
}

// misread counts the cells of the letters that look wrong from inside e.
func misread(e *Environment) (wrong int) {
	for wall, view := range walls {
		right := view.forward.Cross(view.up)
		for i := range 64 {
			u, v := (float32(i%8)+0.5)/8, (float32(i/8)+0.5)/8
			d := view.forward.Add(right.Scale(2*u - 1)).Add(view.up.Scale(1 - 2*v))
			onSphereMapRim := d.Normalize().Z < -0.98
			if !onSphereMapRim && math32.Abs(look(e, d, 0).G-ink(wall, u, v)) > 0.4 {
				wrong++
			}
		}
	}
	return wrong
}

// Reflections are mirrored: test with lettered faces.
func TestLettersReadTheRightWay(t *testing.T) {
	cross := lettered(".2..", "1405", ".3..")
	array := lettered("0", "1", "2", "3", "4", "5")
	array.Height, array.Layers = array.Width, 6
	sources := map[string]*texture.Texture{
		"wide cross": cross, "tall cross": lettered(".2.", "140", ".3.", ".f."), "array": array,
		"wide strip": lettered("012345"), "tall strip": lettered("0", "1", "2", "3", "4", "5"),
	}
	for _, layout := range layouts {
		sources["converted to "+layout.String()] = mustConvert(t, cross, layout, ConvertOptions{Size: 128})
	}
	for name, source := range sources {
		options := Options{Size: 64, LightsInCube: true}
		if wrong := misread(mustNew(t, source, options)); wrong > 0 {
			t.Errorf("%s: %d cells of the letters are wrong", name, wrong)
		}
		options.Mirror = true
		if misread(mustNew(t, source, options)) == 0 {
			t.Errorf("%s: Mirror changes nothing", name)
		}
		if layout, _ := GuessLayout(source); misread(mustNew(t, mustConvert(t, source, layout, ConvertOptions{Mirror: true}), options)) > 0 {
			t.Errorf("%s: mirroring twice does not restore the letters", name)
		}
	}
}

func TestSphereMapIgnoresWhatIsBesideTheBall(t *testing.T) {
	photo := texture.New(texture.R8, 65, 65)
	for i := range photo.Levels[0] {
		photo.Levels[0][i] = 255
	}
	result := mustConvert(t, flat(0.2).draw(photo), Panorama, ConvertOptions{})
	for c := range cellsOf(result, 0) {
		checkNear(t, "a texel", c.in(result, 0), grey(0.2), 0.001)
	}
}

func TestTinySources(t *testing.T) {
	for _, layout := range []Layout{Panorama, SphereMap} {
		for size := range 9 {
			source := texture.New(texture.R8, 1+size%3, 1+size/3)
			source.Levels[0] = []byte(strings.Repeat("\xff", len(source.Levels[0])))
			checkNear(t, "the mean", mustNew(t, source, Options{Layout: layout}).Harmonics[0], grey(1), 0.001)
		}
	}
}

func TestAtan2(t *testing.T) {
	for i := range 10000 {
		y, x := math.Sincos(float64(i-5000) / 5001 * math.Pi)
		if miss := math.Abs(float64(atan2(float32(y), float32(x))) - math.Atan2(y, x)); miss > 1e-6 {
			t.Fatalf("atan2(%v, %v) is off by %v", y, x, miss)
		}
	}
}
