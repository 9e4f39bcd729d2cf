package uv

import (
	"cmp"
	"math"

	"github.com/relief/relief/asset/internal/cubenet"
	"github.com/relief/relief/math32"
)

// projector is a Projection with its defaults filled in. It works in the
// proxy's space, where every proxy runs from -1 to 1 on each axis.
type projector struct {
	Projection
	inward math32.Matrix3 // Takes directions into the proxy's space.
}

func newProjector(p Projection) *projector {
	p.Rotation = p.Rotation.Normalize()
	p.Size = cmp.Or(p.Size, math32.Vec3(1, 1, 1))
	p.Longitudes = cmp.Or(p.Longitudes, [2]float32{-math32.Pi, math32.Pi})
	p.Latitudes = cmp.Or(p.Latitudes, [2]float32{-math32.Pi / 2, math32.Pi / 2})
	p.Scale = cmp.Or(p.Scale, math32.Vec2(1, 1))
	shrink := math32.Scaling(math32.Vec3(2/p.Size.X, 2/p.Size.Y, 2/p.Size.Z))
	return &projector{p, shrink.Mul(math32.Rotation(p.Rotation.Inverse())).Linear()}
}

func (p *projector) enter(point math32.Vector3) math32.Vector3 {
	return p.inward.MulVector(point.Sub(p.Center))
}

// triangle returns the uvs of a triangle's corners. face is its own normal.
func (p *projector) triangle(points, normals [3]math32.Vector3, face math32.Vector3) (uvs [3]math32.Vector2) {
	var hits [3]math32.Vector3
	for i := range hits {
		hits[i] = p.reach(points[i], normals[i])
	}
	switch p.Proxy {
	case Plane:
		for i, hit := range hits {
			uvs[i] = math32.Vec2(0.5+hit.X/2, 0.5-hit.Y/2)
		}
	case Cylinder, Sphere:
		uvs = p.aroundAxis(hits)
	default:
		uvs = p.onBox(hits, face)
	}
	for i, uv := range uvs {
		uvs[i] = uv.Mul(p.Scale).Add(p.Offset)
	}
	return uvs
}

// reach is the first of the two steps: from the surface to the proxy. Along the
// proxy's normal it need not go, since the uv is the same all the way.
func (p *projector) reach(point, normal math32.Vector3) math32.Vector3 {
	origin, direction := point, normal
	switch p.Way {
	case ProxyNormal:
		return p.enter(point)
	case FromCentroid:
		origin, direction = p.Centroid, point.Sub(p.Centroid)
	case Reflection:
		view := p.Rotation.Rotate(math32.Vec3(0, 0, -1))
		if p.Eye != nil {
			view = point.Sub(*p.Eye)
		}
		direction = view.Reflect(normal)
	}
	ray := math32.Ray{Origin: p.enter(origin), Direction: cmp.Or(p.inward.MulVector(direction.Normalize()).Normalize(), math32.Vec3(0, 0, 1))}
	switch p.Proxy {
	case Plane:
		return meetPlane(ray)
	case Cylinder:
		return meetCylinder(ray)
	case Sphere:
		return ray.At(leaveUnitSphere(ray))
	}
	return meetBox(ray)
}

// leastApproach is how directly a ray is taken to make for a plane or a
// cylinder, at least. One that runs along it would have endless uvs.
const leastApproach = 0.1

// meetPlane takes a ray that leads away from the plane as its mirror image.
func meetPlane(ray math32.Ray) math32.Vector3 {
	return ray.At((1 - ray.Origin.Z) / max(math32.Abs(ray.Direction.Z), leastApproach))
}

func meetCylinder(ray math32.Ray) math32.Vector3 {
	level := math32.Vec3(1, 0, 1)
	flat := math32.Ray{Origin: ray.Origin.Mul(level), Direction: ray.Direction.Mul(level)}
	approach := flat.Direction.Length()
	if approach < 1e-4 { // Along the axis, only the ray's place tells a side.
		flat.Direction = flat.Origin
	}
	flat.Direction = flat.Direction.Normalize()
	across := leaveUnitSphere(flat)
	hit := flat.At(across)
	hit.Y = ray.Origin.Y + ray.Direction.Y*across/max(approach, leastApproach)
	return hit
}

// leaveUnitSphere returns where the line of a unit ray leaves the unit sphere,
// or comes nearest to it.
func leaveUnitSphere(ray math32.Ray) float32 {
	nearest := -ray.Origin.Dot(ray.Direction)
	miss := ray.At(nearest)
	return nearest + math32.Sqrt(max(1-miss.Dot(miss), 0))
}

// meetBox starts a ray that is outside the box from the nearest point of it.
func meetBox(ray math32.Ray) math32.Vector3 {
	corner := math32.Vec3(1, 1, 1)
	ray.Origin = ray.Origin.Min(corner).Max(corner.Negate())
	first := float32(math.MaxFloat32)
	for _, face := range cubenet.Faces {
		// A ray that only rounding turns toward a face runs along it.
		if approach := ray.Direction.Dot(face.Normal); approach > 1e-5 {
			first = min(first, (1-ray.Origin.Dot(face.Normal))/approach)
		}
	}
	return ray.At(first)
}

// aroundAxis is the second step for a cylinder or a sphere.
func (p *projector) aroundAxis(hits [3]math32.Vector3) (uvs [3]math32.Vector2) {
	west, east := float64(p.Longitudes[0]), float64(p.Longitudes[1])
	south, north := p.Latitudes[0], p.Latitudes[1]
	var turns, radii [3]float64
	for i, hit := range hits {
		// Turns are counted from the image's middle, so the seam lies opposite a patch.
		x, z := float64(hit.X), float64(hit.Z)
		turns[i], radii[i] = (math.Atan2(x, z)-(west+east)/2)/(2*math.Pi), math.Hypot(x, z)
		if uvs[i].Y = 0.5 - hit.Y/2; p.Proxy == Sphere {
			uvs[i].Y = (north - math32.Atan2(hit.Y, float32(radii[i]))) / (north - south)
		}
	}
	for i, turn := range closeTurns(turns, radii) {
		uvs[i].X = float32(0.5 + turn*2*math32.Pi/float64(p.Longitudes[1]-p.Longitudes[0]))
	}
	return uvs
}

// closeTurns moves a triangle's angles by whole turns until they lie within
// half a turn of each other, about a middle from -½ to ½. A corner on the axis
// has no angle, and takes that of the others; so does the innermost corner of a
// triangle that the axis passes through.
func closeTurns(turns, radii [3]float64) [3]float64 {
	outer, middle, inner := 0, 1, 2
	for _, pair := range [3][2]*int{{&outer, &middle}, {&middle, &inner}, {&outer, &middle}} {
		if radii[*pair[0]] < radii[*pair[1]] {
			*pair[0], *pair[1] = *pair[1], *pair[0]
		}
	}
	for _, i := range [2]int{middle, inner} {
		turns[i] -= math.Round(turns[i] - turns[outer])
	}
	onAxis := 1e-3 * radii[outer]
	if radii[middle] <= onAxis {
		turns[middle] = turns[outer]
	}
	// With the axis on an edge, the third corner tells which way round that edge goes.
	if gap := turns[middle] - turns[outer]; math.Abs(gap) > 0.5-1e-6 && gap*(turns[inner]-turns[outer]) < 0 {
		turns[middle] -= math.Copysign(1, gap)
	} else if gap := turns[inner] - turns[outer]; math.Abs(gap) > 0.5-1e-6 && gap*(turns[middle]-turns[outer]) < 0 {
		turns[inner] -= math.Copysign(1, gap)
	}
	if radii[inner] <= onAxis || math.Abs(turns[inner]-turns[middle]) > 0.5 {
		turns[inner] = (turns[outer] + turns[middle]) / 2
	}
	whole := math.Round((min(turns[0], turns[1], turns[2]) + max(turns[0], turns[1], turns[2])) / 2)
	return [3]float64{turns[0] - whole, turns[1] - whole, turns[2] - whole}
}

// onBox is the second step for a box or its net. All of a triangle is put in
// one face's plane, since neighbours on the box may be far apart in the image.
func (p *projector) onBox(hits [3]math32.Vector3, normal math32.Vector3) (uvs [3]math32.Vector2) {
	toward := hits[0].Add(hits[1]).Add(hits[2])
	if p.Way == ProxyNormal {
		toward = cmp.Or(p.Rotation.Inverse().Rotate(normal), toward)
	}
	face := cubenet.Facing(toward)
	for i, hit := range hits {
		x, y := hit.Dot(face.Right), hit.Dot(face.Down)
		// A hit on the next face is folded up into this one's plane.
		if beyond := 1 - hit.Dot(face.Normal); p.Way != ProxyNormal {
			if math32.Abs(x) >= math32.Abs(y) {
				x += float32(math.Copysign(float64(beyond), float64(x)))
			} else {
				y += float32(math.Copysign(float64(beyond), float64(y)))
			}
		}
		if uvs[i] = math32.Vec2(0.5+x/2, 0.5+y/2); p.Proxy == CubeNet {
			uvs[i] = p.inNet(face, uvs[i])
		}
	}
	return uvs
}

// inNet places a face's uv in the net. Only a fold may run on into the next
// face, and only where the net is not cut.
func (p *projector) inNet(face cubenet.Face, uv math32.Vector2) math32.Vector2 {
	if p.Way == ProxyNormal || !cubenet.Covers(face.Net(uv)) {
		uv = uv.Max(math32.Vector2{}).Min(math32.Vec2(1, 1))
	}
	return face.Net(uv)
}
