package mesh

import "slices"

// cacheSize is the length of the first-in, first-out cache of shaded vertices
// that Reorder aims at and MeasureOrder imitates. What suits a small cache suits
// the larger ones too.
const cacheSize = 16

// Reorder returns m in the order that draws fastest, and the vertex map:
// triangles so that shaded vertices are reused, and vertices as they are first
// needed. Unused vertices are dropped. Triangles that are in a better order
// already stay in it, as do lines and points.
func Reorder(m *Mesh) (*Mesh, []uint32, error) {
	if err := m.Validate(); err != nil {
		return nil, nil, err
	}
	indices, count := slices.Clone(m.Indices), len(m.Positions)
	if m.Topology == Triangles {
		if sorted := tipsify(indices, count); len(cacheMisses(sorted, count)) < len(cacheMisses(indices, count)) {
			indices = sorted
		}
	}
	out, source := compact(m, indices)
	return out, source, nil
}

// tipsify draws all that is left around one vertex, then moves to a neighbour
// (Sander, Nehab and Barczak, "Fast Triangle Reordering for Vertex Locality and
// Reduced Overdraw", 2007).
func tipsify(indices []uint32, count int) []uint32 {
	around, cache := bucketsOf(indices, count), newFIFO(count, cacheSize)
	left := make([]int, count) // How many corners at each vertex are still to draw.
	for _, vertex := range indices {
		left[vertex]++
	}
	drawn, out := make([]bool, len(indices)/3), make([]uint32, 0, len(indices))
	// When no neighbour has work left, take the vertex used last that has, or else any.
	fallback := identity(count)
	slices.Reverse(fallback)
	for centre := uint32(none); len(out) < len(indices); {
		for centre == none || left[centre] == 0 {
			centre, fallback = fallback[len(fallback)-1], fallback[:len(fallback)-1]
		}
		start := len(out)
		for _, corner := range around.of(centre) {
			if triangle := corner / 3; !drawn[triangle] {
				drawn[triangle] = true
				out = append(out, indices[3*triangle:][:3]...)
			}
		}
		for _, vertex := range out[start:] {
			left[vertex]--
			cache.use(vertex)
		}
		// The best neighbour is the oldest that will still be cached when its own fan is done.
		best := -1
		for _, vertex := range out[start:] {
			if left[vertex] == 0 {
				continue
			}
			fallback = append(fallback, vertex)
			age := cache.age(vertex)
			if age+2*left[vertex] > cacheSize {
				age = 0
			}
			if age > best {
				centre, best = vertex, age
			}
		}
	}
	return out
}

// fifo is a cache that forgets what came in first.
type fifo struct {
	entered   []int
	now, size int
}

func newFIFO(items, size int) *fifo { return &fifo{make([]int, items), size + 1, size} }

// age returns how many items have come in since item, counting itself.
func (f *fifo) age(item uint32) int { return f.now - f.entered[item] }

// use reports whether item had to be brought in.
func (f *fifo) use(item uint32) (missed bool) {
	if f.age(item) <= f.size {
		return false
	}
	f.entered[item] = f.now
	f.now++
	return true
}

// cacheMisses returns the vertices that are shaded to draw indices, in order.
func cacheMisses(indices []uint32, count int) []uint32 {
	cache, missed := newFIFO(count, cacheSize), make([]uint32, 0, count)
	for _, vertex := range indices {
		if cache.use(vertex) {
			missed = append(missed, vertex)
		}
	}
	return missed
}

// OrderCost tells how well the order of a mesh suits a GPU. Lower is better.
type OrderCost struct {
	// ACMR is the vertices shaded for each triangle, with a cache of 16: from 3
	// down to about 0.5.
	ACMR float32
	// ATVR is how often each vertex is shaded: 1 at best.
	ATVR float32
	// Overfetch is how often the vertices' memory is read, through 16 KiB of
	// cache with four vertices to a line: 1 at best.
	Overfetch float32
}

// MeasureOrder measures the order of m's triangles and vertices.
func MeasureOrder(m *Mesh) (OrderCost, error) {
	if err := m.validateTriangles(); err != nil || len(m.Indices) == 0 {
		return OrderCost{}, err
	}
	const perLine, lines = 4, 256
	count := len(m.Positions)
	shaded, memory := cacheMisses(m.Indices, count), newFIFO(count/perLine+1, lines)
	seen := make([]bool, count)
	var reads, distinct int
	for _, vertex := range shaded {
		if memory.use(vertex / perLine) {
			reads++
		}
		if !seen[vertex] {
			seen[vertex] = true
			distinct++
		}
	}
	return OrderCost{
		ACMR:      float32(len(shaded)) / float32(len(m.Indices)/3),
		ATVR:      float32(len(shaded)) / float32(distinct),
		Overfetch: float32(reads) / float32((distinct+perLine-1)/perLine),
	}, nil
}
