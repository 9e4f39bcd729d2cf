package posetruth

import "math"

var identity = Matrix{0: 1, 5: 1, 10: 1, 15: 1}

// sum returns a·x + b·y.
func sum(a float64, x []float64, b float64, y []float64) []float64 {
	result := make([]float64, len(x))
	for i := range result {
		result[i] = a*x[i] + b*y[i]
	}
	return result
}

func dot(x, y []float64) (product float64) {
	for i := range x {
		product += x[i] * y[i]
	}
	return product
}

func unit(x []float64) []float64 { return sum(1/math.Sqrt(dot(x, x)), x, 0, x) }

func cross(x, y []float64) []float64 {
	return []float64{x[1]*y[2] - x[2]*y[1], x[2]*y[0] - x[0]*y[2], x[0]*y[1] - x[1]*y[0]}
}

func (m Matrix) times(n Matrix) (product Matrix) {
	for i := range product {
		for k := range 4 {
			product[i] += m[4*k+i%4] * n[i/4*4+k]
		}
	}
	return product
}

func (m Matrix) point(p Vector) (moved Vector) {
	for i := range moved {
		moved[i] = m[i]*p[0] + m[4+i]*p[1] + m[8+i]*p[2] + m[12+i]
	}
	return moved
}

// normal turns a normal, for a matrix that does not mirror: it is square to what the surface's tangents become.
func (m Matrix) normal(n Vector) Vector {
	u := cross(n[:], []float64{0.6, 0.7, 0.8})
	m[12], m[13], m[14] = 0, 0, 0
	a, b := m.point(Vector(u)), m.point(Vector(cross(n[:], u)))
	return Vector(unit(cross(a[:], b[:])))
}
