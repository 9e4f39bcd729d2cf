package chart

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relief/relief/asset/uv/internal/plane"
)

// sheetOf returns a grid of columns×rows cells.
func sheetOf(columns, rows int32, at func(column, row float64) Vector) (points []Vector, triangles [][3]int32) {
	for i := range (columns + 1) * (rows + 1) {
		points = append(points, at(float64(i%(columns+1)), float64(i/(columns+1))))
		if above := i + columns + 1; i%(columns+1) < columns && i/(columns+1) < rows {
			triangles = append(triangles, [3]int32{i, i + 1, above + 1}, [3]int32{i, above + 1, above})
		}
	}
	return points, triangles
}

func TestARolledSheetUnrollsWholeAndHalvesAcross(t *testing.T) {
	points, triangles := sheetOf(40, 10, func(column, row float64) Vector { return Vector{math.Cos(column / 8), math.Sin(column / 8), row / 8} })
	charts, err := Cut(t.Context(), points, triangles, 1e-6, func(float64) {})
	if err != nil || len(charts) != 1 {
		t.Fatalf("%d charts, %v", len(charts), err)
	}
	// At an area of 1 it is 2 by ½.
	c := charts[0]
	if math.Abs(c.Area-1) > 0.01 || math.Abs(c.Perimeter-5) > 0.03 || math.Abs(c.Open-c.Perimeter) > 1e-9 {
		t.Errorf("the area is %v and the perimeter %v, of which %v is open", c.Area, c.Perimeter, c.Open)
	}
	parts := c.Halve()
	if len(parts) != 2 {
		t.Fatalf("%d parts", len(parts))
	}
	faces := slices.Sorted(slices.Values(slices.Concat(parts[0].Faces, parts[1].Faces)))
	if cut := (parts[0].Perimeter + parts[1].Perimeter - c.Perimeter) / 2; math.Abs(cut-0.5) > 0.01 || math.Abs(parts[0].Area-0.5) > 0.25 || len(slices.Compact(faces)) != len(triangles) {
		t.Errorf("a cut of %v leaves an area of %v", cut, parts[0].Area)
	}
}

func TestEmbeddedSeesEachWayToCoverAPointTwice(t *testing.T) {
	spiral := func(turns float64) *Chart {
		points, triangles := sheetOf(60, 1, func(column, row float64) Vector {
			p := cmplx.Rect(2-row+column/600, 2*math.Pi*turns*column/60)
			return Vector{X: real(p), Y: imag(p)}
		})
		c := &Chart{Triangles: triangles}
		for _, p := range points {
			c.UV = append(c.UV, complex(p.X, p.Y))
		}
		return c
	}
	two := [][3]int32{{0, 1, 2}, {0, 3, 4}}
	for name, c := range map[string]struct {
		*Chart
		want bool
	}{
		"an open ring":          {spiral(0.99), true},
		"a ring all but shut":   {spiral(0.99999), false},
		"a ring that laps":      {spiral(1.2), false},
		"a fold":                {&Chart{Triangles: [][3]int32{{0, 1, 2}, {0, 2, 3}}, UV: []complex128{0, 1, 1i, 0.2 + 0.2i}}, false},
		"a sliver":              {&Chart{Triangles: two[:1], UV: []complex128{0, 1, 0.5 + 1e-4i}}, false},
		"a bow tie":             {&Chart{Triangles: two, UV: []complex128{0, 1, 1i, -1, -1i}}, true},
		"one inside at a hub":   {&Chart{Triangles: two, UV: []complex128{0, 9, 9i, 2 + 1i, 1 + 2i}}, false},
		"one wholly in another": {&Chart{Triangles: [][3]int32{{0, 1, 2}, {3, 4, 5}}, UV: []complex128{0, 9, 9i, 1 + 1i, 2 + 1i, 1 + 2i}}, false},
	} {
		if c.findBorder(); c.Embedded(c.UV, 1e-3) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestTheGradientIsThatOfTheEnergy(t *testing.T) {
	points, triangles := sheetOf(3, 3, func(column, row float64) Vector { return Vector{X: column, Y: row} })
	s, random := newSurface(points, triangles, 1e-6), rand.New(rand.NewPCG(1, 1))
	c := s.project([]int32{0, 1, 2, 3, 6, 7, 8, 9})
	sh := s.newSheet(c, nil)
	for i := range c.UV {
		c.UV[i] += complex(random.Float64(), random.Float64()) / 2 // Enough to fold it.
	}
	gradient, unused := make([]complex128, len(c.UV)), make([]complex128, len(c.UV))
	energy := sh.energy(c.UV, gradient)
	for i := range c.UV {
		const step = 0.6e-7 + 0.8e-7i
		moved := slices.Clone(c.UV)
		moved[i] += step
		if got, want := sh.energy(moved, unused)-energy, plane.Dot(gradient[i], step); math.Abs(got-want) > 1e-11 {
			t.Errorf("a step of vertex %d adds %v, want %v", i, got, want)
		}
	}
	if s.relax(c, thoroughly); !(c.strain < 1e-6) {
		t.Errorf("a flat sheet relaxes to a strain of %v", c.strain)
	}
}

func TestTheCutIsTheCheapestOfAll(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	points, triangles := sheetOf(3, 2, func(column, row float64) Vector { return Vector{X: column, Y: row} })
	twins := newSurface(points, triangles, 1e-6).twins
	for range 20 {
		n := newNetwork(len(triangles))
		for side, twin := range twins {
			if n.pull[side/3] = 2*random.Float64() - 1; twin > int32(side) {
				room := random.Float64()
				n.twins[side], n.twins[twin], n.room[side], n.room[twin] = twin, int32(side), room, room
			}
		}
		pull, room := slices.Clone(n.pull), slices.Clone(n.room)
		cost := func(first func(triangle int) bool) (sum float64) {
			for side := range room {
				if !first(side / 3) {
					sum += pull[side/3] / 3
				} else if !first(int(n.twins[side] / 3)) {
					sum += room[side]
				}
			}
			return sum
		}
		n.cut()
		found := cost(n.first)
		for owners := range 1 << len(triangles) {
			if other := cost(func(triangle int) bool { return owners>>triangle&1 == 1 }); other < found-1e-9 {
				t.Fatalf("the cut costs %v, and another %v", found, other)
			}
		}
	}
}
