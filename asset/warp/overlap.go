package warp

import "math"

// eachOverlap calls visit with the area that a quad covers of each texel of an
// image. By Green's theorem, that is the sum over the quad's sides of the part
// of the texel to their left, counted with the sign of their direction.
func eachOverlap(quad [4]point, width, height int, visit func(x, y int, area float32)) {
	top, bottom := cellsBetween(min(quad[0].y, quad[1].y, quad[2].y, quad[3].y), max(quad[0].y, quad[1].y, quad[2].y, quad[3].y), height)
	for y := top; y < bottom; y++ {
		var all [4]segment
		sides := all[:0]
		low, high := math.Inf(1), math.Inf(-1)
		for i, from := range quad {
			if s := clipToRow(from, quad[(i+1)%4], float64(y)); s.rise != 0 {
				sides = append(sides, s)
				low, high = min(low, s.left), max(high, s.right)
			}
		}
		left, right := cellsBetween(low, high, width)
		for x := left; x < right; x++ {
			var area float64
			for _, s := range sides {
				area += s.rise * s.meanReach(float64(x))
			}
			if area = math.Abs(area); area > 1e-12 { // Less is rounding.
				visit(x, y, float32(area))
			}
		}
	}
}

// cellsBetween returns the range of whole cells, out of count, that an interval touches.
func cellsBetween(low, high float64, count int) (first, end int) {
	return int(min(max(low, 0), float64(count))), int(math.Ceil(min(max(high, 0), float64(count))))
}

// A segment is the part of a side that lies within one row of texels.
type segment struct{ left, right, rise float64 }

func clipToRow(from, to point, y float64) segment {
	start, end := min(max(from.y, y), y+1), min(max(to.y, y), y+1)
	if start == end {
		return segment{}
	}
	slope := (to.x - from.x) / (to.y - from.y)
	a, b := from.x+(start-from.y)*slope, from.x+(end-from.y)*slope
	return segment{min(a, b), max(a, b), end - start}
}

// meanReach returns how far, on average, s lies into the column from x to x+1.
func (s segment) meanReach(x float64) float64 {
	left, right := s.left-x, s.right-x
	switch {
	case right <= 0:
		return 0
	case left >= 1:
		return 1
	case left >= 0 && right <= 1:
		return (left + right) / 2
	}
	enter, leave := max(left, 0), min(right, 1)
	return ((leave-enter)*(enter+leave)/2 + right - leave) / (right - left)
}
