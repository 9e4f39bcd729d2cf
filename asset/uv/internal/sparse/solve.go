package sparse

import "github.com/relief/relief/asset/uv/internal/plane"

// Solve replaces b by the x for which A·x = b. It is not safe for concurrent use.
func (f *Factor) Solve(b []complex128) {
	x := f.scratch
	for k, v := range f.order {
		x[k] = b[v]
	}
	for i := range f.fronts {
		f.fronts[i].forward(x)
	}
	for i := len(f.fronts) - 1; i >= 0; i-- {
		f.fronts[i].backward(x)
	}
	for k, v := range f.order {
		b[v] = x[k]
	}
}

// forward is the front's part in solving with L.
func (fr *front) forward(x []complex128) {
	own := x[fr.first:][:fr.size]
	for i := range own {
		row := fr.row(i)
		own[i] = plane.Scale(own[i]-weighted(own[:i], row), row[i])
	}
	for i, k := range fr.rim {
		x[k] -= weighted(own, fr.row(fr.size+i))
	}
}

// backward is the front's part in solving with Lᵀ.
func (fr *front) backward(x []complex128) {
	own := x[fr.first:][:fr.size]
	for i, k := range fr.rim {
		subtract(own, fr.row(fr.size+i), x[k])
	}
	for i := len(own) - 1; i >= 0; i-- {
		row := fr.row(i)
		own[i] = plane.Scale(own[i], row[i])
		subtract(own[:i], row, own[i])
	}
}

func weighted(x []complex128, weights []float64) (sum complex128) {
	weights = weights[:len(x)]
	for i, value := range x {
		sum += plane.Scale(value, weights[i])
	}
	return sum
}

func subtract(x []complex128, weights []float64, value complex128) {
	weights = weights[:len(x)]
	for i := range x {
		x[i] -= plane.Scale(value, weights[i])
	}
}
