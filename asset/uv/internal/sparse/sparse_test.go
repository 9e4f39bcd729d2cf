package sparse

import (
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestSolveUndoesAProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	grid := func(i int) complex128 { return complex(float64(i%23), float64(i/23)) }
	for name, c := range map[string]struct {
		count int
		place func(i int) complex128
		links func(i int) []int
	}{
		"one":       {1, grid, func(int) []int { return nil }},
		"grid":      {23 * 19, grid, func(i int) []int { return []int{i - 1, i - 23, i - 24, i - 1} }},
		"fan":       {300, grid, func(i int) []int { return []int{0, i - 1} }},
		"islands":   {200, grid, func(i int) []int { return []int{i - i%3} }},
		"one place": {150, func(int) complex128 { return 1 }, func(int) []int { return []int{random.IntN(150), random.IntN(150)} }},
	} {
		diagonal, points, want, b := make([]float64, c.count), make([]complex128, c.count), make([]complex128, c.count), make([]complex128, c.count)
		var entries []Entry
		for i := range c.count {
			diagonal[i], points[i], want[i] = diagonal[i]+0.1, c.place(i), complex(random.Float64(), random.Float64())
			b[i] += 0.1 * want[i]
			for _, j := range c.links(i) {
				if j >= 0 && j < i {
					weight := random.Float64()
					entries = append(entries, Entry{int32(i), int32(j), -weight})
					pull := complex(weight, 0) * (want[i] - want[j])
					diagonal[i], diagonal[j], b[i], b[j] = diagonal[i]+weight, diagonal[j]+weight, b[i]+pull, b[j]-pull
				}
			}
		}
		New(diagonal, entries, points).Solve(b)
		for i := range b {
			if !(cmplx.Abs(b[i]-want[i]) < 1e-9) {
				t.Fatalf("%s: unknown %d is %v, want %v", name, i, b[i], want[i])
			}
		}
	}
}

func TestAnIndefiniteMatrixHasNoFactor(t *testing.T) {
	if New([]float64{1, 1}, []Entry{{0, 1, 2}}, []complex128{0, 1}) != nil {
		t.Error("it was factored")
	}
}
