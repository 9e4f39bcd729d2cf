package uv

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// Proxy is a simple shape that carries the image in a projection. Seen from +Z
// with +Y up, each shows the image upright and its middle in the middle.
type Proxy uint8

// The proxies.
const (
	Plane    Proxy = iota // A rectangle that faces +Z.
	Cylinder              // A tube around Y, with no caps and its seam at -Z.
	Sphere                // By longitude and latitude, with its poles on Y.
	Box                   // The whole image on each face.
	CubeNet               // One image around a box, laid out as for mesh.Cube.
)

// String returns "plane", "cylinder", "sphere", "box" or "net".
func (p Proxy) String() string {
	if p > CubeNet {
		return fmt.Sprintf("proxy %d", uint8(p))
	}
	return [...]string{"plane", "cylinder", "sphere", "box", "net"}[p]
}

// Way says which point of the proxy a point of the surface shows: the four ways
// of Bier and Sloan, "Two-Part Texture Mappings" (1986).
type Way uint8

// The ways to reach a proxy.
const (
	// ProxyNormal is the plain projection: the proxy's normal passes through the
	// point. With a cylinder it is called shrinkwrap. Of a box's faces, each
	// triangle takes the one that it is turned to.
	ProxyNormal   Way = iota
	FromCentroid      // Where the line from the centroid through the point meets the proxy.
	SurfaceNormal     // Where the surface's normal does.
	Reflection        // Where the reflected view ray does.
)

// String returns "proxy-normal", "centroid", "surface-normal" or "reflection".
func (w Way) String() string {
	if w > Reflection {
		return fmt.Sprintf("way %d", uint8(w))
	}
	return [...]string{"proxy-normal", "centroid", "surface-normal", "reflection"}[w]
}

// Projection gives points their uvs from a proxy placed around them. What lies
// beyond the proxy's image gets uvs outside 0 to 1.
type Projection struct {
	Proxy Proxy
	Way   Way

	// Center and Rotation place the proxy.
	Center   math32.Vector3
	Rotation math32.Quaternion
	// Size holds the sides of the box around the proxy, along its own axes. A
	// plane is that box's front. If Size is zero, Project calls Fit.
	Size math32.Vector3

	// Longitudes, if it is not zero, fits the image's left and right to a patch
	// of a cylinder or a sector of a sphere. The angles run from +Z toward +X,
	// and span a turn at most.
	Longitudes [2]float32
	// Latitudes, if it is not zero, fits the image's bottom and top to a sector
	// of a sphere. The angles run from the equator toward +Y.
	Latitudes [2]float32

	// Centroid is where the lines of FromCentroid start.
	Centroid math32.Vector3
	// Eye is where the rays of Reflection start. If it is nil, they come from far
	// away along the proxy's +Z.
	Eye *math32.Vector3

	// Scale multiplies the uvs, and defaults to (1, 1). Offset is then added.
	Scale, Offset math32.Vector2
}

// Validate names the first field that is impossible.
func (p Projection) Validate() error {
	const rounding = 1e-5
	west, east, south, north := p.Longitudes[0], p.Longitudes[1], p.Latitudes[0], p.Latitudes[1]
	hasLongitudes, hasLatitudes := p.Longitudes != [2]float32{}, p.Latitudes != [2]float32{}
	switch {
	case p.Proxy > CubeNet:
		return fmt.Errorf("%v is unknown", p.Proxy)
	case p.Way > Reflection:
		return fmt.Errorf("%v is unknown", p.Way)
	case !p.Center.IsFinite() || !math32.Vector4(p.Rotation).IsFinite() || !p.Size.IsFinite() || !p.Centroid.IsFinite() ||
		p.Eye != nil && !p.Eye.IsFinite() || !p.Scale.IsFinite() || !p.Offset.IsFinite():
		return errors.New("a projection's centre, rotation, size, centroid, eye, scale and offset must be finite numbers")
	case p.Size != math32.Vector3{} && min(p.Size.X, p.Size.Y, p.Size.Z) <= 0:
		return fmt.Errorf("a proxy's size must be above 0 on each axis, not %v, %v, %v", p.Size.X, p.Size.Y, p.Size.Z)
	case hasLongitudes && p.Proxy != Cylinder && p.Proxy != Sphere:
		return fmt.Errorf("a %v has no longitudes", p.Proxy)
	case hasLatitudes && p.Proxy != Sphere:
		return fmt.Errorf("a %v has no latitudes", p.Proxy)
	case hasLongitudes && !(east > west && east-west <= 2*math32.Pi+rounding):
		return errors.New("the longitudes must rise, by a turn at most")
	case hasLatitudes && !(north > south && max(north, -south) <= math32.Pi/2+rounding):
		return errors.New("the latitudes must rise, between the poles")
	}
	return nil
}

// Fit returns p with the Center and Size that put its proxy, turned as it is,
// closely around the meshes, and with the Centroid of their surface. A Box is a
// cube, so that all faces show the image at one size. The meshes must be valid.
func (p Projection) Fit(meshes ...*mesh.Mesh) Projection {
	rotation := p.Rotation.Normalize()
	each := func(visit func(local math32.Vector3)) {
		for _, m := range meshes {
			for _, vertex := range m.Indices {
				visit(rotation.Inverse().Rotate(m.Positions[vertex]))
			}
		}
	}
	box := math32.EmptyBox3()
	each(func(local math32.Vector3) { box = box.Include(local) })
	centre, size := box.Center(), box.Size()
	longest := cmp.Or(max(size.X, size.Y, size.Z), 1)
	switch p.Proxy {
	case Cylinder, Sphere:
		round, diameter := math32.Vec3(1, 1, 1), float32(0)
		if p.Proxy == Cylinder {
			round.Y = 0
		}
		each(func(local math32.Vector3) { diameter = max(diameter, 2*local.Sub(centre).Mul(round).Length()) })
		size = size.Max(round.Scale(diameter))
	case Box:
		size = math32.Vec3(longest, longest, longest)
	}
	// Across a flat mesh there is nothing to fit, or only rounding.
	for _, side := range []*float32{&size.X, &size.Y, &size.Z} {
		if *side < 1e-5*longest {
			*side = longest
		}
	}
	p.Center, p.Size = rotation.Rotate(centre), size
	p.Centroid = surfaceCentroid(meshes, p.Center, longest)
	return p
}

// surfaceCentroid returns the mean of the triangles by area, or near if they
// have none. They lie about near, and are about size across.
func surfaceCentroid(meshes []*mesh.Mesh, near math32.Vector3, size float32) math32.Vector3 {
	var x, y, z, total float64
	for _, m := range meshes {
		for i := 0; m.Topology == mesh.Triangles && i < len(m.Indices); i += 3 {
			corner := func(k int) math32.Vector3 { return m.Positions[m.Indices[i+k]].Sub(near).Scale(1 / size) }
			a, b, c := corner(0), corner(1), corner(2)
			area, sum := float64(b.Sub(a).Cross(c.Sub(a)).Length()), a.Add(b).Add(c)
			x, y, z, total = x+area*float64(sum.X), y+area*float64(sum.Y), z+area*float64(sum.Z), total+3*area
		}
	}
	if total == 0 {
		return near
	}
	return near.Add(math32.Vec3(float32(x/total), float32(y/total), float32(z/total)).Scale(size))
}

// At returns the uv of a point that has the given normal. p must be valid. A
// Size of zero means 1 on each axis here.
func (p Projection) At(point, normal math32.Vector3) math32.Vector2 {
	normal = normal.Normalize()
	return newProjector(p).triangle([3]math32.Vector3{point, point, point}, [3]math32.Vector3{normal, normal, normal}, normal)[0]
}
