// Package sparse solves the symmetric, positive definite systems of a mesh in the plane.
package sparse

// Entry is a number off the diagonal. It stands at (Row, Column) and at
// (Column, Row), and entries at one place add up.
type Entry struct {
	Row, Column int32
	Value       float64
}

// matrix holds the entries off the diagonal, row by row.
type matrix struct {
	starts, columns []int32
	values          []float64
}

func newMatrix(n int, entries []Entry) *matrix {
	starts := make([]int32, n+2)
	for _, e := range entries {
		starts[e.Row+2]++
		starts[e.Column+2]++
	}
	for i := range n {
		starts[i+2] += starts[i+1]
	}
	m := &matrix{starts[:n+1], make([]int32, 2*len(entries)), make([]float64, 2*len(entries))}
	put := func(row, column int32, value float64) {
		at := starts[row+1]
		m.columns[at], m.values[at] = column, value
		starts[row+1]++
	}
	for _, e := range entries {
		put(e.Row, e.Column, e.Value)
		put(e.Column, e.Row, e.Value)
	}
	return m
}

func (m *matrix) neighbours(row int32) []int32 { return m.columns[m.starts[row]:m.starts[row+1]] }
