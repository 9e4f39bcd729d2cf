package sparse

import (
	"math"
	"slices"
)

// Factor is a matrix in the form L·Lᵀ, with its unknowns reordered. It is made
// by the multifrontal method (Duff and Reid, 1983), in which all work is dense.
type Factor struct {
	// order lists the unknowns as they are eliminated, and rank is its inverse.
	order, rank []int32
	fronts      []front
	scratch     []complex128
}

// front is a group of unknowns that are eliminated together.
type front struct {
	// Their ranks run from first, for size.
	first, size int
	// children counts the fronts that hand this one their updates.
	children int
	// rim holds the later ranks that they are coupled to, in order.
	rim []int32
	// block holds their columns of L, row by row: their own rows, with each
	// diagonal entry inverted, and then the rim's.
	block []float64
}

// New factors the matrix with the given diagonal and other entries, whose
// unknowns lie at points. It returns nil if that is not positive definite.
func New(diagonal []float64, entries []Entry, points []complex128) *Factor {
	n := len(diagonal)
	m := newMatrix(n, entries)
	f := &Factor{order: make([]int32, n), rank: make([]int32, n), scratch: make([]complex128, n)}
	for i := range f.order {
		f.order[i] = int32(i)
	}
	d := dissector{matrix: m, points: points, marks: make([]int32, n), fronts: make([]front, 0, n/2+1)}
	d.dissect(f.order, 0)
	f.fronts = d.fronts
	for k, v := range f.order {
		f.rank[v] = int32(k)
	}
	f.plan(m)
	if !f.eliminate(m, diagonal) {
		return nil
	}
	return f
}

// plan finds the fronts' rims, and makes room for their blocks.
func (f *Factor) plan(m *matrix) {
	var waiting [][]int32
	rims, seen, size := make([]int32, 0, 6*len(f.order)), make([]int, len(f.order)), 0
	for i := range f.fronts {
		fr, start := &f.fronts[i], len(rims)
		add := func(k int32) {
			if int(k) >= fr.first+fr.size && seen[k] <= i {
				seen[k], rims = i+1, append(rims, k)
			}
		}
		for _, rim := range waiting[len(waiting)-fr.children:] {
			for _, k := range rim {
				add(k)
			}
		}
		for _, v := range f.order[fr.first:][:fr.size] {
			for _, neighbour := range m.neighbours(v) {
				add(f.rank[neighbour])
			}
		}
		fr.rim = rims[start:]
		slices.Sort(fr.rim)
		waiting = append(waiting[:len(waiting)-fr.children], fr.rim)
		size += fr.size * (fr.size + len(fr.rim))
	}
	store := make([]float64, size)
	for i := range f.fronts {
		fr := &f.fronts[i]
		size := fr.size * (fr.size + len(fr.rim))
		fr.block, store = store[:size], store[size:]
	}
}

// eliminate computes the blocks. What a front's elimination adds to its rim's
// rows is a lower triangle, which waits on a stack for the front's parent.
func (f *Factor) eliminate(m *matrix, diagonal []float64) (definite bool) {
	var waiting [][]int32
	var stack, update []float64
	rows := make([]int32, len(f.order)) // The row of the present front that each rank has.
	for i := range f.fronts {
		fr := &f.fronts[i]
		for row, k := range fr.rim {
			rows[k] = int32(fr.size + row)
		}
		for column, v := range f.order[fr.first:][:fr.size] {
			rows[fr.first+column] = int32(column)
			fr.block[column*fr.size+column] = diagonal[v]
		}
		for column, v := range f.order[fr.first:][:fr.size] {
			for at := m.starts[v]; at < m.starts[v+1]; at++ {
				if k := f.rank[m.columns[at]]; int(k) > fr.first+column {
					fr.block[int(rows[k])*fr.size+column] += m.values[at]
				}
			}
		}
		update = slices.Grow(update[:0], triangle(len(fr.rim)))[:triangle(len(fr.rim))]
		clear(update)
		for range fr.children {
			rim := waiting[len(waiting)-1]
			top := len(stack) - triangle(len(rim))
			fr.absorb(update, stack[top:], rim, rows)
			waiting, stack = waiting[:len(waiting)-1], stack[:top]
		}
		if !fr.factor() {
			return false
		}
		fr.subtractProducts(update)
		waiting, stack = append(waiting, fr.rim), append(stack, update...)
	}
	return true
}

// triangle returns the number of entries in the first n rows of a lower triangle.
func triangle(n int) int { return n * (n + 1) / 2 }

// absorb adds a child's update, which is on the given rim, to fr's block and its own update.
func (fr *front) absorb(update, child []float64, rim, rows []int32) {
	own := 0
	for i, k := range rim {
		row, values := int(rows[k]), child[triangle(i):][:i+1]
		if row < fr.size {
			own++
		}
		block := fr.block[row*fr.size:]
		for j, value := range values[:own] {
			block[rows[rim[j]]] += value
		}
		at := triangle(row-fr.size) - fr.size
		for j := own; j < len(values); j++ {
			update[at+int(rows[rim[j]])] += values[j]
		}
	}
}

func (fr *front) row(i int) []float64 { return fr.block[i*fr.size:][:fr.size] }

// factor turns the block from columns of the matrix into columns of L.
func (fr *front) factor() (definite bool) {
	for i := range fr.size {
		row := fr.row(i)
		for j := range i {
			above := fr.row(j)
			row[j] = (row[j] - dot(row[:j], above)) * above[j]
		}
		pivot := row[i] - dot(row[:i], row)
		if !(pivot > 0) {
			return false
		}
		row[i] = 1 / math.Sqrt(pivot)
	}
	// Four rows at a time keep the processor busy. At the end, the last stands in for those that are missing.
	for i, last := fr.size, fr.size+len(fr.rim)-1; i <= last; i += 4 {
		a, b, c, d := fr.row(i), fr.row(min(i+1, last)), fr.row(min(i+2, last)), fr.row(min(i+3, last))
		for j := range a {
			above := fr.row(j)
			p, q, r, s := dot4(above[:j], a, b, c, d)
			a[j], b[j], c[j], d[j] = (a[j]-p)*above[j], (b[j]-q)*above[j], (c[j]-r)*above[j], (d[j]-s)*above[j]
		}
	}
	return true
}

// subtractProducts takes the products of the rim's rows of L from update.
func (fr *front) subtractProducts(update []float64) {
	for i := range fr.rim {
		row, target := fr.row(fr.size+i), update[triangle(i):][:i+1]
		j := 0
		for ; j+4 <= len(target); j += 4 {
			others := fr.block[(fr.size+j)*fr.size:]
			p, q, r, s := dot4(row, others, others[fr.size:], others[2*fr.size:], others[3*fr.size:])
			target[j], target[j+1], target[j+2], target[j+3] = target[j]-p, target[j+1]-q, target[j+2]-r, target[j+3]-s
		}
		for ; j < len(target); j++ {
			target[j] -= dot(row, fr.row(fr.size+j))
		}
	}
}

func dot(x, a []float64) (sum float64) {
	a = a[:len(x)]
	for i, value := range x {
		sum += value * a[i]
	}
	return sum
}

func dot4(x, a, b, c, d []float64) (p, q, r, s float64) {
	a, b, c, d = a[:len(x)], b[:len(x)], c[:len(x)], d[:len(x)]
	for i, value := range x {
		p += value * a[i]
		q += value * b[i]
		r += value * c[i]
		s += value * d[i]
	}
	return p, q, r, s
}
