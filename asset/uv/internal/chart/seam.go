package chart

import (
	"math"
	"slices"

	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/asset/uv/internal/topo"
)

// What is traded for what, on a surface of area 1.
const (
	// strainPerSeam is the stretch that is worth one unit of seam.
	strainPerSeam = 0.0015
	// strainPerArea is the most stretch that a join may add, for each unit of the smaller chart's area.
	strainPerArea = 0.05
	// seamPerHollow is the seam that is worth one unit of area between a chart and its hull.
	seamPerHollow = 6
	// seamPerNotch adds to that for small charts, relative to their width.
	seamPerNotch = 0.3
	// leastShare is the least part of the shorter perimeter that is worth joining.
	leastShare = 0.05
)

// stitch pairs a side of one chart with a side of another.
type stitch struct{ a, b int32 }

// seam is a way to join two charts, of which b has no more triangles than a.
type seam struct {
	a, b     *piece
	stitches []stitch
	// turn and then shift bring b up against a.
	turn, shift complex128
	// allowance is the most strain that the join is worth.
	allowance float64
	// merit says which joins go first. It is not positive for a hopeless one.
	merit float64
}

// bestSeam chooses between joining two charts along all that they share and
// along its longest run, as the halves of a tube must be.
func bestSeam(a, b *piece, stitches []stitch) *seam {
	if len(a.Faces) < len(b.Faces) {
		a, b = b, a
		for i, st := range stitches {
			stitches[i] = stitch{st.b, st.a}
		}
	}
	best := fitSeam(a, b, stitches)
	if run := longestRun(a.Chart, b.Chart, stitches); len(run) < len(stitches) {
		if partial := fitSeam(a, b, run); partial.merit > best.merit {
			return partial
		}
	}
	return best
}

// longestRun returns the longest chain of stitches that is unbroken in both charts.
func longestRun(a, b *Chart, stitches []stitch) []stitch {
	if len(stitches) == 1 {
		return stitches
	}
	runs, starts := topo.NewSets(len(stitches)), make(map[[2]int32]int32, len(stitches))
	for i, st := range stitches {
		fromA, _ := topo.Ends(a.Triangles, st.a)
		_, toB := topo.Ends(b.Triangles, st.b)
		starts[[2]int32{fromA, toB}] = int32(i)
	}
	for i, st := range stitches {
		_, toA := topo.Ends(a.Triangles, st.a)
		fromB, _ := topo.Ends(b.Triangles, st.b)
		if next, ok := starts[[2]int32{toA, fromB}]; ok {
			runs.Join(int32(i), next)
		}
	}
	var longest []int32
	var most float64
	for _, run := range topo.Group(runs.Labels()) {
		var length float64
		for _, i := range run {
			from, to := a.Ends(stitches[i].a)
			length += plane.Length(to - from)
		}
		if length > most {
			longest, most = run, length
		}
	}
	return pick(stitches, longest)
}

// fitSeam lays b against a by least squares, and judges the join from how well they fit.
func fitSeam(a, b *piece, stitches []stitch) *seam {
	var length, squares float64
	var centreA, centreB, correlation complex128
	for _, st := range stitches {
		p0, p1 := a.Ends(st.a)
		q1, q0 := b.Ends(st.b)
		weight := plane.Length(p1-p0) / 2
		length += 2 * weight
		centreA += plane.Scale(p0+p1, weight)
		centreB += plane.Scale(q0+q1, weight)
		correlation += plane.Scale(p0*plane.Conj(q0)+p1*plane.Conj(q1), weight)
	}
	centreA, centreB = plane.Scale(centreA, 1/length), plane.Scale(centreB, 1/length)
	s := &seam{a: a, b: b, stitches: stitches, turn: plane.Unit(correlation - plane.Scale(centreA*plane.Conj(centreB), length))}
	s.shift = centreA - centreB*s.turn
	perimeter := min(a.Perimeter, b.Perimeter)
	if length < leastShare*perimeter {
		return s
	}
	for _, st := range stitches {
		p0, p1 := a.Ends(st.a)
		q1, q0 := b.Ends(st.b)
		d0, d1 := s.move(q0)-p0, s.move(q1)-p1
		squares += plane.Length(p1-p0) / 2 * (plane.Dot(d0, d0) + plane.Dot(d1, d1))
	}
	// The strain that closes a gap is about its mean square, whatever the charts' size.
	gap := squares / length
	points := slices.Grow(slices.Clone(a.Hull), len(b.Hull))
	for _, p := range b.Hull {
		points = append(points, s.move(p))
	}
	hull := plane.Area(plane.Hull(points))
	hollow := hull - plane.Area(a.Hull) - plane.Area(b.Hull)
	worth := length - seamPerHollow*hollow - seamPerNotch*max(hollow, 0)/math.Sqrt(hull)
	s.allowance = min(strainPerSeam*worth, strainPerArea*min(a.Area, b.Area))
	if s.allowance > 0 {
		s.merit = worth / perimeter * (1 - gap/s.allowance)
	}
	return s
}

func (s *seam) move(p complex128) complex128 { return p*s.turn + s.shift }
