package pack

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relief/relief/asset/uv/internal/chart"
	"github.com/relief/relief/asset/uv/internal/plane"
)

// fan returns the chart of a polygon whose every corner can be seen from 0.
func fan(outline ...complex128) *chart.Chart {
	c := &chart.Chart{UV: append(slices.Clone(outline), 0), Hull: plane.Hull(slices.Clone(outline)), Area: plane.Area(outline)}
	for i, count := int32(0), int32(len(outline)); i < count; i++ {
		c.Faces, c.Triangles, c.Border = append(c.Faces, i), append(c.Triangles, [3]int32{i, (i + 1) % count, count}), append(c.Border, 3*i)
		c.Perimeter += plane.Length(outline[(i+1)%count] - outline[i])
	}
	return c
}

func randomMask(t *testing.T, random *rand.Rand, radius, margin float64) (*chart.Chart, *mask) {
	t.Helper()
	var outline []complex128
	for i := range 9 {
		outline = append(outline, cmplx.Rect(0.3+0.7*random.Float64(), 2*math.Pi*float64(i)/9))
	}
	c, m := fan(outline...), &mask{}
	if !new(rasteriser).draw(m, c, cmplx.Rect(radius, 7*random.Float64()), margin, 1000) {
		t.Fatal("it is too large")
	}
	if random.IntN(2) == 0 {
		m.reverse()
	}
	return c, m
}

func cellsOf(m *mask, x, y int) map[[2]int]bool {
	cells := map[[2]int]bool{}
	for _, s := range m.spans {
		for column := s.start; column < s.end; column++ {
			cells[[2]int{x + int(column), y + int(s.row)}] = true
		}
	}
	return cells
}

func TestAMaskHoldsItsChartAndMarginAndLittleMore(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		radius, margin := 100*random.Float64(), 0.01+3*random.Float64()
		c, m := randomMask(t, random, radius, margin)
		cells := cellsOf(m, 0, 0)
		for range 2000 {
			from, to := c.Ends(c.Border[random.IntN(len(c.Border))])
			p := plane.Scale(from+plane.Scale(to-from, random.Float64()), min(2*random.Float64(), 1))*m.turn + m.shift
			p += complex(math.Copysign(margin, random.NormFloat64()), math.Copysign(margin, random.NormFloat64()))
			if !cells[[2]int{int(math.Floor(real(p))), int(math.Floor(imag(p)))}] {
				t.Fatalf("%v is not covered", p)
			}
		}
		if rim := margin + 1; float64(len(cells)) > c.Area*radius*radius+1.5*c.Perimeter*radius*rim+4*rim*rim {
			t.Fatalf("%d cells for an area of %v", len(cells), c.Area*radius*radius)
		}
	}
}

func TestTheGridFindsTheLeftmostFreePlace(t *testing.T) {
	const side = 128
	random, g, taken := rand.New(rand.NewPCG(2, 2)), newGrid(side), map[[2]int]bool{}
	g.empty()
	for range 150 {
		_, m := randomMask(t, random, 25*random.Float64(), 0.5)
		y, want, cells := random.IntN(side-m.height+1), -1, cellsOf(m, 0, 0)
		for x := 0; x+m.width <= side && want < 0; x++ {
			want = x
			for cell := range cells {
				if taken[[2]int{x + cell[0], y + cell[1]}] {
					want = -1
					break
				}
			}
		}
		x, ok := g.leftmost(m, y)
		if ok != (want >= 0) || ok && x != want {
			t.Fatalf("got %d, %v; want %d", x, ok, want)
		}
		if ok {
			g.take(m, x, y)
			for cell := range cellsOf(m, x, y) {
				taken[cell] = true
			}
		}
	}
}

func TestTrianglesArePackedByOutlineAndNotByBox(t *testing.T) {
	charts := slices.Repeat([]*chart.Chart{fan(-0.03-0.03i, 0.07-0.03i, -0.03+0.07i)}, 200)
	placed, err := Pack(t.Context(), charts, 4096, 1, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	// Their area is 1, and their boxes would waste half the square.
	if used := plane.Dot(placed[0].Turn, placed[0].Turn); used < 0.7 || used > 1 {
		t.Errorf("they use %v", used)
	}
	if _, err := Pack(t.Context(), charts, 28, 2, func(float64) {}); !errors.Is(err, ErrNoRoom) {
		t.Errorf("with room for 196 at most: %v", err)
	}
}
