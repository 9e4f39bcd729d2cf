package sparse

import "slices"

// dissector orders unknowns by nested dissection (George, 1973): each half of
// the mesh comes before the vertices that part it from the other, which keeps
// the factor sparse.
type dissector struct {
	*matrix
	points []complex128
	// marks holds the number of the half in which a vertex was last put.
	marks  []int32
	halves int32
	// fronts lists the groups of unknowns that are eliminated together, in order.
	fronts []front
}

// dissect reorders vertices in place, and adds their fronts. The first has the given rank.
func (d *dissector) dissect(vertices []int32, rank int) {
	const fewest = 14
	if len(vertices) <= fewest {
		d.fronts = append(d.fronts, front{first: rank, size: len(vertices)})
		return
	}
	middle := d.bisect(vertices)
	low, high := vertices[:middle], vertices[middle:]
	d.halves += 2
	lowMark, highMark := d.halves, d.halves+1
	for _, v := range low {
		d.marks[v] = lowMark
	}
	for _, v := range high {
		d.marks[v] = highMark
	}
	// Either rim parts the halves. They differ much at the hub of a fan.
	lowInner, highInner := d.rimLast(low, highMark), d.rimLast(high, lowMark)
	if len(low)-lowInner < len(high)-highInner {
		slices.Reverse(vertices[lowInner:])
		low, high = low[:lowInner], vertices[lowInner:lowInner+len(high)]
	} else {
		high = high[:highInner]
	}
	d.dissect(low, rank)
	d.dissect(high, rank+len(low))
	inner := len(low) + len(high)
	d.fronts = append(d.fronts, front{first: rank + inner, size: len(vertices) - inner, children: 2})
}

// bisect moves the vertices on one side of a line through their centre to the
// front, and returns their count. The line runs across their wider spread.
func (d *dissector) bisect(vertices []int32) int {
	var centre, spread complex128
	for _, v := range vertices {
		centre += d.points[v]
	}
	centre *= complex(1/float64(len(vertices)), 0)
	for _, v := range vertices {
		spread += (d.points[v] - centre) * (d.points[v] - centre)
	}
	wide := real(spread) > 0
	middle := partition(vertices, func(v int32) bool {
		if wide {
			return real(d.points[v]) < real(centre)
		}
		return imag(d.points[v]) < imag(centre)
	})
	if middle == 0 || middle == len(vertices) {
		return len(vertices) / 2
	}
	return middle
}

// rimLast moves the vertices that have a neighbour marked other to the back, and counts the rest.
func (d *dissector) rimLast(vertices []int32, other int32) int {
	return partition(vertices, func(v int32) bool {
		for _, n := range d.neighbours(v) {
			if d.marks[n] == other {
				return false
			}
		}
		return true
	})
}

func partition(vertices []int32, first func(v int32) bool) (count int) {
	for i, v := range vertices {
		if first(v) {
			vertices[i], vertices[count] = vertices[count], v
			count++
		}
	}
	return count
}
