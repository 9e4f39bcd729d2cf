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
		left, right := Crossing(a, c, y), Crossing(from, to, y)
		if start, end := firstCell(min(left, right), width), firstCell(max(left, right), width); start < end {
			visit(row, start, end)
		}
	}
}

// firstCell returns the first cell whose centre is not before x, or count.
func firstCell(x float64, count int) int { return int(min(max(math.Ceil(x-0.5), 0), float64(count))) }

// Crossing returns where the line through a and b reaches the height y.
func Crossing(a, b complex128, y float64) float64 {
	return real(a) + real(b-a)*(y-imag(a))/imag(b-a)
}

// Cells returns the bits of the cells from start up to end, in the given word of a row of bits.
func Cells(start, end, word int) uint64 {
	const all = ^uint64(0)
	return all << max(start-64*word, 0) & (all >> max(64*word+64-end, 0))
}

// Fill sets the cells from start up to end, which lies beyond it, in a row of bits.
func Fill(row []uint64, start, end int) {
	const all = ^uint64(0)
	w, last := uint(start)/64, uint(end-1)/64
	cells := all << (uint(start) % 64)
	for ; w < last; w++ {
		row[w] |= cells
		cells = all
	}
	row[last] |= cells & (all >> (63 - uint(end-1)%64))
}

// ScanNear calls visit for each cell of a square grid whose centre is nearer
// than reach to the segment ab.
func ScanNear(a, b complex128, reach float64, size int, visit func(x, y int, distance float64)) {
	if imag(a) > imag(b) {
		a, b = b, a
	}
	for y, last := firstCell(imag(a)-reach, size), firstCell(imag(b)+reach, size); y < last; y++ {
		middle := float64(y) + 0.5
		left, right := Across(a, b, middle-reach, middle+reach)
		for x, end := firstCell(left-reach, size), firstCell(right+reach, size); x < end; x++ {
			if distance := Distance(complex(float64(x)+0.5, middle), a, b); distance < reach {
				visit(x, y, distance)
			}
		}
	}
}

// Across returns from where to where the segment ab, in which b is not below a,
// runs along the real axis while it is between two heights that it reaches.
func Across(a, b complex128, low, high float64) (left, right float64) {
	left, right = real(a), real(b)
	if imag(a) < low && imag(a) < imag(b) {
		left = Crossing(a, b, min(low, imag(b)))
	}
	if high < imag(b) && imag(a) < imag(b) {
		right = Crossing(a, b, max(high, imag(a)))
	}
	if left > right {
		return right, left
	}
	return left, right
}
