package chart

import (
	"math"
	"slices"

	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/asset/uv/internal/sparse"
)

// effort says when a relaxation stops: after so many steps, or at one that
// saves less than a share of the energy.
type effort struct {
	steps  int
	saving float64
}

var (
	roughly    = effort{8, 0.03}
	thoroughly = effort{40, 0.01}
)

// element is a triangle of an elastic sheet. On it, the map from its rest shape
// to the plane is z → αz + βz̄: α turns and scales, and β shears. The singular
// values are |α| ± |β|.
type element struct {
	corners [3]int32
	area    float64
	// b and c are half the gradients of the weights of the second and third corners.
	b, c complex128
}

func (e *element) deform(p0, p1, p2 complex128) (alpha, beta complex128) {
	p, q := p1-p0, p2-p0
	return p*plane.Conj(e.b) + q*plane.Conj(e.c), p*e.b + q*e.c
}

// addForces adds to gradient what follows from an energy's gradients by α and β.
func (e *element) addForces(gradient []complex128, byAlpha, byBeta complex128) {
	p := plane.Scale(byAlpha*e.b+byBeta*plane.Conj(e.b), e.area)
	q := plane.Scale(byAlpha*e.c+byBeta*plane.Conj(e.c), e.area)
	gradient[e.corners[0]] -= p + q
	gradient[e.corners[1]] += p
	gradient[e.corners[2]] += q
}

// sheet is a chart as an elastic body.
type sheet struct {
	elements []element
	// laplacian is the Hessian of |α|² + |β|², which is near that of the energy.
	laplacian *sparse.Factor
}

// newSheet makes a sheet of c, held at the pinned vertices. It returns nil if
// rounding defeats the factorisation.
func (s *surface) newSheet(c *Chart, pinned []int32) *sheet {
	elements, diagonal := make([]element, len(c.Faces)), make([]float64, len(c.UV))
	entries := make([]sparse.Entry, 0, 3*len(c.Faces))
	for i, t := range c.Triangles {
		rest := s.shapes[c.Faces[i]]
		area := rest.area()
		e := element{t, area, plane.Scale(rest.c*-1i, 0.25/area), plane.Scale(rest.b*1i, 0.25/area)}
		elements[i] = e
		gradients := [3]complex128{-e.b - e.c, e.b, e.c}
		for k, next := range [3]int{1, 2, 0} {
			diagonal[t[k]] += 4 * area * plane.Dot(gradients[k], gradients[k])
			entries = append(entries, sparse.Entry{Row: t[k], Column: t[next], Value: 4 * area * plane.Dot(gradients[k], gradients[next])})
		}
	}
	if len(pinned) == 0 {
		pinned = []int32{0} // This keeps the sheet from drifting.
	}
	for _, v := range pinned {
		diagonal[v] = 1e40
	}
	if laplacian := sparse.New(diagonal, entries, c.UV); laplacian != nil {
		return &sheet{elements, laplacian}
	}
	return nil
}

// relax moves c's vertices to where it is least stretched. It may leave folds.
func (s *surface) relax(c *Chart, until effort) {
	if sh := s.newSheet(c, nil); sh != nil {
		sh.minimise(c.UV, until)
	}
	c.measure()
	c.strain = s.strain(c)
}

// imitate moves uv so that the triangles are as like the loose ones as they can be.
func (sh *sheet) imitate(uv []complex128, loose func(triangle int) [3]complex128) {
	moves := make([]complex128, len(uv))
	for i := range sh.elements {
		e, p := &sh.elements[i], loose(i)
		alpha, beta := e.deform(p[0]-uv[e.corners[0]], p[1]-uv[e.corners[1]], p[2]-uv[e.corners[2]])
		e.addForces(moves, 2*alpha, 2*beta)
	}
	sh.laplacian.Solve(moves)
	addScaled(uv, moves, 1)
}

// energy returns the sheet's energy at uv and sets its gradient. Near rest it is
// the L2 stretch. Unlike that it stays finite in a fold, and so can undo one.
func (sh *sheet) energy(uv, gradient []complex128) (sum float64) {
	const crushed, stiffness = 0.8, 6 // A singular value below the first meets more resistance.
	clear(gradient)
	for i := range sh.elements {
		e := &sh.elements[i]
		alpha, beta := e.deform(uv[e.corners[0]], uv[e.corners[1]], uv[e.corners[2]])
		scale, shear := plane.Length(alpha)+1e-30, plane.Length(beta)+1e-30
		density, byScale, byBeta := 2*(scale-1)*(scale-1)+shear*shear, 4*(scale-1), 2.0
		if crush := crushed - (scale - shear); crush > 0 {
			density += stiffness * crush * crush
			byScale -= 2 * stiffness * crush
			byBeta += 2 * stiffness * crush / shear
		}
		sum += e.area * density
		e.addForces(gradient, plane.Scale(alpha, byScale/scale), plane.Scale(beta, byBeta))
	}
	return sum
}

// update is a step that was taken, and how it changed the gradient.
type update struct {
	step, change []complex128
	curvature    float64
}

// minimise lowers the energy by L-BFGS, with the Laplacian as its first guess
// at the Hessian (Liu, Bouaziz and Kavan, 2017).
func (sh *sheet) minimise(uv []complex128, until effort) {
	const remembered, shortest = 5, 1e-3
	var history []update
	gradient, trial := make([]complex128, len(uv)), make([]complex128, len(uv))
	energy := sh.energy(uv, gradient)
	for range until.steps {
		uphill, next := sh.newton(gradient, history), make([]complex128, len(uv))
		length, lower := 2.0, math.Inf(1)
		for !(lower < energy) {
			if length /= 2; length < shortest {
				return
			}
			copy(trial, uv)
			addScaled(trial, uphill, -length)
			lower = sh.energy(trial, next)
		}
		u := update{step: uphill, change: gradient}
		for i := range uv {
			u.step[i], u.change[i], uv[i] = trial[i]-uv[i], next[i]-gradient[i], trial[i]
		}
		if energy-lower < until.saving*energy {
			return
		}
		if u.curvature = dot(u.step, u.change); u.curvature > 0 {
			history = append(history[max(len(history)+1-remembered, 0):], u)
		}
		energy, gradient = lower, next
	}
}

// newton returns the gradient times the inverse of the Hessian, as far as history tells it.
func (sh *sheet) newton(gradient []complex128, history []update) []complex128 {
	direction, weights := slices.Clone(gradient), make([]float64, len(history))
	for i, u := range slices.Backward(history) {
		weights[i] = dot(u.step, direction) / u.curvature
		addScaled(direction, u.change, -weights[i])
	}
	sh.laplacian.Solve(direction)
	for i, u := range history {
		addScaled(direction, u.step, weights[i]-dot(u.change, direction)/u.curvature)
	}
	return direction
}

func dot(a, b []complex128) (sum float64) {
	for i := range a {
		sum += plane.Dot(a[i], b[i])
	}
	return sum
}

func addScaled(to, a []complex128, scale float64) {
	for i := range to {
		to[i] += plane.Scale(a[i], scale)
	}
}
