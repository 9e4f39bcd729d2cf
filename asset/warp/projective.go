package warp

import "github.com/relief/relief/math32"

// Projective is a Map that keeps straight lines straight, as a photograph of a
// plane does. Points beyond its horizon go nowhere. Get one from Homography or Affine.
type Projective struct{ forward, inverse matrix }

// A matrix acts on (x, y, 1), row by row.
type matrix [3][3]float64

// Homography returns the perspective view of an image that has the quad as its outline.
func Homography(q Quad) (*Projective, error) {
	if err := checkCorners(q[:]...); err != nil {
		return nil, err
	}
	// Heckbert, "Fundamentals of Texture Mapping and Image Warping", 1989.
	b := newBilinear(q)
	right, bottom := widen(q[1]).sub(widen(q[2])), widen(q[3]).sub(widen(q[2]))
	g, h := b.twist.cross(bottom)/right.cross(bottom), right.cross(b.twist)/right.cross(bottom)
	return newProjective(b.origin, b.across.add(widen(q[1]).scale(g)), b.down.add(widen(q[3]).scale(h)), g, h), nil
}

// Affine returns the map onto the parallelogram that has three corners of an
// image at the given points.
func Affine(topLeft, topRight, bottomLeft math32.Vector2) (*Projective, error) {
	if err := checkCorners(topLeft, topRight, bottomLeft); err != nil {
		return nil, err
	}
	origin := widen(topLeft)
	return newProjective(origin, widen(topRight).sub(origin), widen(bottomLeft).sub(origin), 0, 0), nil
}

func newProjective(origin, across, down point, g, h float64) *Projective {
	m := matrix{{across.x, down.x, origin.x}, {across.y, down.y, origin.y}, {g, h, 1}}
	return &Projective{m, m.inverse()}
}

// Forward takes a point of the source to the result.
func (p *Projective) Forward(source math32.Vector2) (result math32.Vector2, ok bool) {
	return p.forward.apply(source)
}

// Inverse takes a point of the result to the source.
func (p *Projective) Inverse(result math32.Vector2) (source math32.Vector2, ok bool) {
	return p.inverse.apply(result)
}

// Matrix returns Forward as a matrix on (u, v, 1), whose last element is 1.
// Divide the product's X and Y by its Z.
func (p *Projective) Matrix() (m math32.Matrix3) {
	for i := range m {
		m[i] = float32(p.forward[i%3][i/3])
	}
	return m
}

func (m *matrix) apply(v math32.Vector2) (math32.Vector2, bool) {
	p := widen(v)
	row := func(r int) float64 { return m[r][0]*p.x + m[r][1]*p.y + m[r][2] }
	w := row(2)
	return point{row(0) / w, row(1) / w}.narrow(), w > 0
}

func (m *matrix) inverse() (out matrix) {
	cofactor := func(r, c int) float64 {
		return m[(r+1)%3][(c+1)%3]*m[(r+2)%3][(c+2)%3] - m[(r+1)%3][(c+2)%3]*m[(r+2)%3][(c+1)%3]
	}
	determinant := m[0][0]*cofactor(0, 0) + m[0][1]*cofactor(0, 1) + m[0][2]*cofactor(0, 2)
	for r := range out {
		for c := range out[r] {
			out[r][c] = cofactor(c, r) / determinant
		}
	}
	return out
}

// Triangle is Affine for the half of an image that lies between the three
// corners. The other half goes nowhere.
func Triangle(topLeft, topRight, bottomLeft math32.Vector2) (Map, error) {
	affine, err := Affine(topLeft, topRight, bottomLeft)
	if err != nil {
		return nil, err
	}
	return triangle{affine}, nil
}

type triangle struct{ affine *Projective }

func inTriangle(p math32.Vector2) bool { return min(p.X, p.Y, 1-p.X-p.Y) >= -rimTolerance }

func (t triangle) Forward(source math32.Vector2) (math32.Vector2, bool) {
	result, _ := t.affine.Forward(source)
	return result, inTriangle(source)
}

func (t triangle) Inverse(result math32.Vector2) (math32.Vector2, bool) {
	source, _ := t.affine.Inverse(result)
	return source, inTriangle(source)
}
