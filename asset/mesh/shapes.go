package mesh

import (
	"cmp"
	"fmt"

	"github.com/relief/relief/asset/internal/cubenet"
	"github.com/relief/relief/math32"
)

// Plane is a rectangle about the origin that faces +Y, with the top of its
// image toward -Z.
type Plane struct {
	// Width is along X, and defaults to 1. Depth is along Z, and defaults to Width.
	Width, Depth float32
	// Columns counts the cells along X, and defaults to 1. Rows counts those
	// along Z, and defaults to Columns.
	Columns, Rows int
}

func (p *Plane) settle() error {
	s := settings{shape: "plane"}
	s.length("width", &p.Width, 1)
	s.length("depth", &p.Depth, p.Width)
	s.count("columns", &p.Columns, 1, 1)
	s.count("rows", &p.Rows, 1, p.Columns)
	return s.err
}

// Validate names the first field that is impossible.
func (p Plane) Validate() error { return p.settle() }

// Mesh returns the plane's triangles.
func (p Plane) Mesh() *Mesh {
	_ = p.settle()
	m := newShape()
	m.addGrid(p.Columns, p.Rows, func(column, row int) surfacePoint {
		position := math32.Vec3(centred(column, p.Columns)*p.Width/2, 0, centred(row, p.Rows)*p.Depth/2)
		return surfacePoint{position, up, math32.Vec3(1, 0, 0), math32.Vec2(share(column, p.Columns), share(row, p.Rows))}
	})
	return m
}

// Cube is a cube, or any box, about the origin.
type Cube struct {
	// Size holds the lengths of the sides, each 1 by default.
	Size math32.Vector3
	// Segments counts the cells along each edge. Default 1.
	Segments int
	// Net wraps one image around the cube: a cross four faces wide and three
	// high, with -X, +Z, +X and -Z across, and +Y and -Y above and below +Z.
	// Otherwise each face shows the whole image.
	Net bool
}

func (c *Cube) settle() error {
	s := settings{shape: "cube"}
	s.length("width", &c.Size.X, 1)
	s.length("height", &c.Size.Y, 1)
	s.length("depth", &c.Size.Z, 1)
	s.count("segments", &c.Segments, 1, 1)
	return s.err
}

// Validate names the first field that is impossible.
func (c Cube) Validate() error { return c.settle() }

// Mesh returns the cube's triangles.
func (c Cube) Mesh() *Mesh {
	_ = c.settle()
	return cubeFaces(c.Segments, c.Net, func(p surfacePoint) surfacePoint {
		p.position = p.position.Mul(c.Size.Scale(0.5))
		return p
	})
}

// cubeFaces returns the cube from -1 to 1, with each vertex passed through shape.
func cubeFaces(segments int, net bool, shape func(surfacePoint) surfacePoint) *Mesh {
	m := newShape()
	for _, face := range cubenet.Faces {
		m.addGrid(segments, segments, func(column, row int) surfacePoint {
			position := face.Normal.Add(face.Right.Scale(centred(column, segments))).Add(face.Down.Scale(centred(row, segments)))
			uv := math32.Vec2(share(column, segments), share(row, segments))
			if net {
				uv = face.Net(uv)
			}
			return shape(surfacePoint{position, face.Normal, face.Right, uv})
		})
	}
	return m
}

// CubeSphere is a sphere about the origin with no poles: a cube blown up, and
// textured from its net (see Cube).
type CubeSphere struct {
	// Radius defaults to 0.5.
	Radius float32
	// Segments counts the cells along each of the cube's edges. Default 16.
	Segments int
}

func (c *CubeSphere) settle() error {
	s := settings{shape: "cube sphere"}
	s.length("radius", &c.Radius, 0.5)
	s.count("segments", &c.Segments, 1, 16)
	return s.err
}

// Validate names the first field that is impossible.
func (c CubeSphere) Validate() error { return c.settle() }

// Mesh returns the sphere's triangles.
func (c CubeSphere) Mesh() *Mesh {
	_ = c.settle()
	return cubeFaces(c.Segments, true, func(p surfacePoint) surfacePoint {
		normal, step := cubeToSphere(p.position), p.tangent.Scale(1.0/128)
		along := cubeToSphere(p.position.Add(step)).Sub(cubeToSphere(p.position.Sub(step)))
		return surfacePoint{normal.Scale(c.Radius), normal, squareTo(normal, along), p.uv}
	})
}

// cubeToSphere takes the surface of the cube from -1 to 1 onto the unit sphere,
// with cells more even than normalising gives.
func cubeToSphere(p math32.Vector3) math32.Vector3 {
	shrink := func(a, b float32) float32 { return math32.Sqrt(1 - a*a/2 - b*b/2 + a*a*b*b/3) }
	return p.Mul(math32.Vec3(shrink(p.Y, p.Z), shrink(p.Z, p.X), shrink(p.X, p.Y)))
}

// Sphere is a sphere about the origin, cut and textured by longitude and
// latitude. The top of its image is at +Y, and the middle faces +Z.
type Sphere struct {
	// Radius defaults to 0.5.
	Radius float32
	// Segments counts the cells around the equator, and defaults to 64. Rings
	// counts those from pole to pole, and defaults to half of Segments.
	Segments, Rings int
}

func (b *Sphere) settle() error {
	s := settings{shape: "sphere"}
	s.length("radius", &b.Radius, 0.5)
	s.count("segments", &b.Segments, 3, 64)
	s.count("rings", &b.Rings, 2, (b.Segments+1)/2)
	return s.err
}

// Validate names the first field that is impossible.
func (b Sphere) Validate() error { return b.settle() }

// Mesh returns the sphere's triangles.
func (b Sphere) Mesh() *Mesh {
	_ = b.settle()
	m := newShape()
	m.addGrid(b.Segments, b.Rings, func(column, row int) surfacePoint {
		// A pole has a vertex for each of its triangles, half way between their other two.
		halves := 2 * column
		switch row {
		case 0:
			halves--
		case b.Rings:
			halves++
		}
		outward, east := meridian(halves, 2*b.Segments)
		sin, cos := circle(row, 2*b.Rings)
		normal := outward.Scale(sin).Add(up.Scale(cos))
		return surfacePoint{normal.Scale(b.Radius), normal, east, math32.Vec2(share(halves, 2*b.Segments), share(row, b.Rings))}
	})
	m, _ = compact(m, m.Indices)
	return m
}

// Cylinder is a cylinder about the origin, along Y. Its image goes once around
// the side with the middle facing +Z, and each cap shows the image's inner disc.
type Cylinder struct {
	// Radius defaults to 0.5, and Height to 1.
	Radius, Height float32
	// Segments counts the cells around, and defaults to 64. Rings counts those
	// from top to bottom, and defaults to 1.
	Segments, Rings int
	// Open leaves the caps out.
	Open bool
}

func (c *Cylinder) settle() error {
	s := settings{shape: "cylinder"}
	s.length("radius", &c.Radius, 0.5)
	s.length("height", &c.Height, 1)
	s.count("segments", &c.Segments, 3, 64)
	s.count("rings", &c.Rings, 1, 1)
	return s.err
}

// Validate names the first field that is impossible.
func (c Cylinder) Validate() error { return c.settle() }

// Mesh returns the cylinder's triangles.
func (c Cylinder) Mesh() *Mesh {
	_ = c.settle()
	m := newShape()
	m.addGrid(c.Segments, c.Rings, func(column, row int) surfacePoint {
		outward, east := meridian(column, c.Segments)
		position := outward.Scale(c.Radius).Add(up.Scale(-centred(row, c.Rings) * c.Height / 2))
		return surfacePoint{position, outward, east, math32.Vec2(share(column, c.Segments), share(row, c.Rings))}
	})
	if !c.Open {
		c.addCap(m, 1)
		c.addCap(m, -1)
	}
	return m
}

// addCap closes the top if side is 1, and the bottom if it is -1.
func (c Cylinder) addCap(m *Mesh, side int) {
	centre, normal := uint32(len(m.Positions)), up.Scale(float32(side))
	add := func(outward math32.Vector3) {
		position := outward.Scale(c.Radius).Add(normal.Scale(c.Height / 2))
		m.addPoint(surfacePoint{position, normal, math32.Vec3(1, 0, 0), math32.Vec2(0.5+outward.X/2, 0.5+normal.Y*outward.Z/2)})
	}
	add(math32.Vector3{})
	for i := range c.Segments {
		outward, _ := meridian(i, c.Segments)
		add(outward)
		m.Indices = append(m.Indices, centre, centre+1+uint32(i), centre+1+uint32((i+side+c.Segments)%c.Segments))
	}
}

// Torus is a ring about the origin that lies flat, around Y. The middle of its
// image is on the outside, facing +Z.
type Torus struct {
	// Radius is that of the circle inside the tube, and defaults to 0.375. Tube
	// is the tube's own radius, which must be less, and defaults to a third of it.
	Radius, Tube float32
	// Segments counts the cells around the ring, and defaults to 64. Sides
	// counts those around the tube, and defaults to 32.
	Segments, Sides int
}

func (t *Torus) settle() error {
	s := settings{shape: "torus"}
	s.length("radius", &t.Radius, 0.375)
	s.length("tube", &t.Tube, t.Radius/3)
	s.count("segments", &t.Segments, 3, 64)
	s.count("sides", &t.Sides, 3, 32)
	if t.Tube >= t.Radius {
		s.err = cmp.Or(s.err, fmt.Errorf("a torus's tube must be less than its radius of %v, not %v", t.Radius, t.Tube))
		t.Tube = t.Radius / 3
	}
	return s.err
}

// Validate names the first field that is impossible.
func (t Torus) Validate() error { return t.settle() }

// Mesh returns the torus's triangles.
func (t Torus) Mesh() *Mesh {
	_ = t.settle()
	m := newShape()
	m.addGrid(t.Segments, t.Sides, func(column, row int) surfacePoint {
		outward, east := meridian(column, t.Segments)
		sin, cos := circle(row, t.Sides)
		normal := up.Scale(sin).Sub(outward.Scale(cos))
		position := outward.Scale(t.Radius).Add(normal.Scale(t.Tube))
		return surfacePoint{position, normal, east, math32.Vec2(share(column, t.Segments), share(row, t.Sides))}
	})
	return m
}
