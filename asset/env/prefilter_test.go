package env

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// room has what is hard to filter: hard edges, a dark floor beside bright walls, and a tiny sun.
var room = field(func(d math32.Vector3) math32.Color {
	switch {
	case d.Y < -0.2:
		return math32.RGB(0.05, 0.04, 0.03)
	case math32.Sin(14*d.X)*math32.Sin(11*d.Z) > 0.3:
		return math32.RGB(3, 2, 1)
	}
	return math32.RGB(0.2, 0.3, 0.5)
}).withDisc(math32.Vec3(1, 1, 0.9), 0.012, math32.RGB(30000, 25000, 20000))

// bruteForce weighs every texel of a texture by GGX's D at the half vector, times N·L.
type bruteForce struct {
	cells  []cell
	colors []math32.Color
}

func newBruteForce(t *texture.Texture) (b bruteForce) {
	b.cells = slices.Collect(cellsOf(t, 0))
	for _, c := range b.cells {
		b.colors = append(b.colors, c.in(t, 0))
	}
	return b
}

func (b bruteForce) at(n math32.Vector3, roughness float64) math32.Color {
	alpha := roughness * roughness
	var red, green, blue, total float64
	for i, c := range b.cells {
		nl := float64(n.Dot(c.direction))
		if nl <= 0 {
			continue
		}
		half := n.Add(c.direction)
		nh2 := float64(n.Dot(half)) * float64(n.Dot(half)) / float64(half.Dot(half))
		below := nh2*(alpha*alpha-1) + 1
		w, color := alpha*alpha/(math.Pi*below*below)*nl*c.area, b.colors[i]
		red, green, blue, total = red+w*float64(color.R), green+w*float64(color.G), blue+w*float64(color.B), total+w
	}
	return math32.RGB(float32(red/total), float32(green/total), float32(blue/total))
}

// compare checks texels of each level, some at random and some around a
// direction, against b. It returns the mean and the worst relative error.
func (b bruteForce) compare(t *testing.T, e *Environment, toward math32.Vector3) (mean, worst float32) {
	const texels = 60
	random, levels := rand.New(rand.NewPCG(1, 2)), len(e.Cube.Levels)
	for level := 1; level < levels; level++ {
		cells := slices.Collect(cellsOf(e.Cube, level))
		slices.SortFunc(cells, func(c, d cell) int { return cmp.Compare(d.direction.Dot(toward), c.direction.Dot(toward)) })
		roughness := 1 - math.Sqrt(1-float64(level)/float64(levels-1))
		var sum, most float32
		for i := range texels {
			c := cells[random.IntN(len(cells))]
			if i%4 == 0 {
				c = cells[i*i/16]
			}
			miss := off(c.in(e.Cube, level), b.at(c.direction, roughness))
			sum, most = sum+miss, max(most, miss)
		}
		t.Logf("level %d: mean error %.4f, worst %.4f", level, sum/texels, most)
		mean, worst = max(mean, sum/texels), max(worst, most)
	}
	return mean, worst
}

func TestLevelsAgreeWithBruteForce(t *testing.T) {
	for _, keep := range []bool{false, true} {
		e := mustNew(t, room.panorama(1024), Options{LightsInCube: keep})
		if width, _, _ := e.Cube.LevelSize(len(e.Cube.Levels) - 1); e.Cube.Width != 256 || width != 8 {
			t.Fatalf("levels run from %d to %d, want 256 to 8", e.Cube.Width, width)
		}
		if mean, worst := newBruteForce(e.Cube).compare(t, e, math32.Vec3(1, 1, 0.9).Normalize()); mean > 0.01 || worst > 0.05 {
			t.Errorf("with lights kept %v, the mean error is %v and the worst %v", keep, mean, worst)
		}
	}
}

func TestSmallCubesAgreeWithBruteForce(t *testing.T) {
	source := room.panorama(512)
	truth := newBruteForce(source)
	for _, size := range []int{16, 32, 64, 128} {
		e := mustNew(t, source, Options{Size: size, LightsInCube: true})
		if mean, worst := truth.compare(t, e, math32.Vec3(1, 1, 0.9).Normalize()); mean > 0.015 || worst > 0.06 {
			t.Errorf("at size %d, the mean error is %v and the worst %v", size, mean, worst)
		}
	}
}

func TestLastLevelIsTheLightOnAMatteSurface(t *testing.T) {
	source := room.panorama(256)
	e := mustNew(t, source, Options{LightsInCube: true})
	last := len(e.Cube.Levels) - 1
	for c := range cellsOf(e.Cube, last) {
		if c.x == c.y {
			want := integrate(source, 0, func(d math32.Vector3) float64 { return max(float64(d.Dot(c.direction)), 0) / math.Pi })
			checkNear(t, "a texel", c.in(e.Cube, last), want, 0.03)
		}
	}
}

func TestEveryLevelKeepsTheEnergy(t *testing.T) {
	source := room.panorama(512)
	e := mustNew(t, source, Options{LightsInCube: true})
	for level := range e.Cube.Levels {
		checkNear(t, "a level's energy", energy(e.Cube, level), energy(source, 0), 0.02)
	}
}

// E1: no seam between faces at any level. The step across an edge of the cube
// must be like the steps before and after it.
func TestNoSeams(t *testing.T) {
	e := mustNew(t, field(smooth).withDisc(math32.Vec3(1, 0.3, 0.5), 0.03, grey(500)).panorama(512), Options{LightsInCube: true})
	for level := range e.Cube.Levels {
		size, _, _ := e.Cube.LevelSize(level)
		inset := func(texels float32) float32 { return 1 - 2*texels/float32(size) }
		for edge := range 12 * size {
			along := inset(float32(edge/12) + 0.5)
			at := func(a, b float32) float32 {
				p := []float32{along, a * float32(edge&1*2-1), b * float32(edge&2-1)}
				turn := edge % 12 / 4
				return look(e, math32.Vec3(p[turn], p[(turn+1)%3], p[(turn+2)%3]), level).G
			}
			before, here, there, after := at(inset(1.5), 1), at(inset(0.5), 1), at(1, inset(0.5)), at(1, inset(1.5))
			step, beside := math32.Abs(there-here), max(math32.Abs(here-before), math32.Abs(after-there))
			if step > 1.5*beside+0.015*here {
				t.Fatalf("level %d, edge %d: texels across it are %v %v | %v %v", level, edge%12, before, here, there, after)
			}
		}
	}
}

func TestLobeSumIsTheSameOnEveryProcessor(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	direction := func() math32.Vector3 {
		return math32.Vec3(float32(random.NormFloat64()), float32(random.NormFloat64()), float32(random.NormFloat64())).Normalize()
	}
	for count := range 200 {
		list := make([]patch, count)
		for i := range list {
			list[i] = patch{direction(), random.Float32(), math32.RGB(random.Float32(), 1e4*random.Float32(), 1e-4*random.Float32())}
		}
		var fast lobeRow
		for lane := range lanes {
			n := direction()
			fast.x[lane], fast.y[lane], fast.z[lane] = n.X, n.Y, n.Z
		}
		portable, filter := fast, newLobe(random.Float32())
		filter.sum(&fast, list)
		filter.sumPortable(&portable, list)
		if fast != portable {
			t.Fatalf("with %d patches:\n%v\n%v", count, fast, portable)
		}
	}
}
