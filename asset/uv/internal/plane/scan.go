package plane

import "math"

// Scan calls visit for each row of a width×height grid in which cells have their
// centres in a triangle, with those cells from start up to end. A centre on an
// edge that two triangles share belongs to just one of them.
func Scan(triangle [3]complex128, width, height int, visit func(row, start, end int)) {
	a, b, c := triangle[0], triangle[1], triangle[2]
	if imag(a) > imag(b) {
		a, b = b, a
	}
	if imag(b) > imag(c) {
		b, c = c, b
	}
	if imag(a) > imag(b) {
		a, b = b, a
	}
	for row, last := firstCell(imag(a), height), firstCell(imag(c), height); row < last; row++ {
		y, from, to := float64(row)+0.5, a, b
		if y >= imag(b) {
			from, to = b, c
		}
		left, right := crossing(a, c, y), crossing(from, to, y)
		if start, end := firstCell(min(left, right), width), firstCell(max(left, right), width); start < end {
			visit(row, start, end)
		}
	}
}

// firstCell returns the first cell whose centre is not before x, or count.
func firstCell(x float64, count int) int { return int(min(max(math.Ceil(x-0.5), 0), float64(count))) }

func crossing(a, b complex128, y float64) float64 {
	return real(a) + real(b-a)*(y-imag(a))/imag(b-a)
}

// Cells returns the bits of the cells from start up to end, in the given word of a row of bits.
func Cells(start, end, word int) uint64 {
	const all = ^uint64(0)
	return all << max(start-64*word, 0) & (all >> max(64*word+64-end, 0))
}
