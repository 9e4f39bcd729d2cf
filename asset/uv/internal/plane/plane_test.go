package plane

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

func scattered(random *rand.Rand, count int, size float64) []complex128 {
	points := make([]complex128, count)
	for i := range points {
		points[i] = complex(size*random.Float64(), size*random.Float64())
	}
	return points
}

func TestHullAndLevelFindATurnedRectangle(t *testing.T) {
	turn, points := cmplx.Rect(1, 0.7), append(scattered(rand.New(rand.NewPCG(1, 1)), 50, 1), 0, 1, 1+3i, 3i, 3i)
	for i := range points {
		points[i] *= turn
	}
	hull := Hull(points)
	level, size := Level(hull)
	if len(hull) != 4 || math.Abs(Area(hull)-3) > 1e-12 || Length(size-(3+1i)) > 1e-12 || math.Abs(real(level*turn)) > 1e-12 {
		t.Errorf("the hull %v has the size %v at the turn %v", hull, size, level)
	}
}

func TestNear(t *testing.T) {
	for other, want := range map[[2]complex128]bool{
		{2 - 1i, 2 + 1i}: true, {2 + 0.4i, 2 + 9i}: true, {4.4, 9}: true, {1, 2}: true,
		{0.6i, 4 + 0.6i}: false, {4.6, 9}: false, {5 - 1i, 5 + 1i}: false,
	} {
		if Near(0, 4, other[0], other[1], 0.5) != want {
			t.Errorf("%v: want %v", other, want)
		}
	}
}

func TestAFanCoversEachCellOnce(t *testing.T) {
	// Its spokes run through the centres of cells, and it reaches past the grid.
	rim := []complex128{-3.5 - 3.5i, 4.5 - 3.5i, 12.5 - 3.5i, 12.5 + 4.5i, 12.5 + 12.5i, -3.5 + 12.5i}
	covered := make([]int, 10*8)
	for i, from := range rim {
		Scan([3]complex128{4.5 + 4.5i, from, rim[(i+1)%len(rim)]}, 10, 8, func(row, start, end int) {
			for x := start; x < end; x++ {
				covered[10*row+x]++
			}
		})
	}
	if slices.Min(covered) != 1 || slices.Max(covered) != 1 {
		t.Error(covered)
	}
}

func TestScanNearMissesNoCell(t *testing.T) {
	for ends := range slices.Chunk(append(scattered(rand.New(rand.NewPCG(2, 2)), 40, 14), 3+3i, 9+3i, 5+5i, 5+5i), 2) {
		var visited [12 * 12]bool
		ScanNear(ends[0], ends[1], 1.5, 12, func(x, y int, _ float64) { visited[12*y+x] = true })
		for i, got := range visited {
			if centre := complex(float64(i%12)+0.5, float64(i/12)+0.5); got != (Distance(centre, ends[0], ends[1]) < 1.5) {
				t.Fatalf("along %v, %v is visited: %v", ends, centre, got)
			}
		}
	}
}

func TestFillAndCellsSetJustTheirBits(t *testing.T) {
	for start := range 192 {
		for end := start + 1; end <= 192; end++ {
			var got, want [3]uint64
			for x := start; x < end; x++ {
				want[x/64] |= 1 << (x % 64)
			}
			Fill(got[:], start, end)
			if got != want || want != [3]uint64{Cells(start, end, 0), Cells(start, end, 1), Cells(start, end, 2)} {
				t.Fatalf("from %d up to %d", start, end)
			}
		}
	}
}
