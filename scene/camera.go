package scene

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/relief/relief/math32"
)

// Camera is a point of view. One whose Eye and Target are equal, as in the zero
// value, frames the whole scene when it is drawn. Resolve such a camera before
// using Ray or Project, which know no scene.
type Camera struct {
	Eye, Target math32.Vector3
	// Up is +Y if it is zero.
	Up math32.Vector3
	// FOV is the vertical field of view. The default is 45 degrees.
	FOV float32
	// Height, if it is not 0, makes the camera parallel: it sees this much
	// from bottom to top at any distance.
	Height float32
	// Near and Far are the distances along the line of sight that are shown.
	// Where they are 0 nothing is cut off, whatever the scene's size.
	Near, Far float32
	// Aspect is the view's width over its height. The default is the picture's.
	Aspect float32
	// Shift moves the view off the axis, to the right and up, in half widths and half heights.
	Shift math32.Vector2
	// Shear makes a parallel view oblique. For each metre that a point lies
	// behind Target, it is shown this far to the right and up.
	Shear math32.Vector2
}

func (c Camera) fov() float32 { return cmp.Or(c.FOV, math32.Pi/4) }

// Validate reports the first field that has an impossible value.
func (c Camera) Validate() error {
	switch {
	case !c.Eye.IsFinite() || !c.Target.IsFinite() || !c.Up.IsFinite() || !c.Shift.IsFinite() || !c.Shear.IsFinite() ||
		!math32.Vec3(c.FOV, c.Height, c.Aspect).IsFinite() || !math32.Vec2(c.Near, c.Far).IsFinite():
		return errors.New("the camera holds a number that is not finite")
	case c.FOV < 0 || c.FOV >= math32.Pi:
		return fmt.Errorf("the camera's FOV %g is not between 0 and π radians", c.FOV)
	case c.Height < 0 || c.Aspect < 0:
		return errors.New("the camera's Height or Aspect is negative")
	case c.Height == 0 && c.Near < 0:
		return fmt.Errorf("the camera's Near %g is behind its eye", c.Near)
	case c.Far != 0 && c.Far <= c.Near:
		return fmt.Errorf("the camera's Far %g is not beyond its Near %g", c.Far, c.Near)
	}
	return nil
}

// Frame returns the camera moved to show all of a box, in a picture of the
// given aspect. It keeps its direction, if it has one.
func (c Camera) Frame(box math32.Box3, aspect float32) Camera {
	back := cmp.Or(c.Eye.Sub(c.Target), math32.Vec3(0.45, 0.3, 1)).Normalize()
	// Going by the sphere keeps all in view during an orbit.
	radius := cmp.Or(box.Size().Length()/2, 1)
	narrow := min(cmp.Or(c.Aspect, aspect), 1)
	tangent := math32.Tan(c.fov()/2) * narrow
	c.Target = box.Center()
	c.Eye = c.Target.Add(back.Scale(radius * math32.Sqrt(1+1/(tangent*tangent))))
	if c.Height > 0 {
		c.Height = 2 * radius / narrow
	}
	return c
}

// Resolve returns the camera that is used to draw a scene with the given
// bounds, in a picture of the given aspect: one with its defaults filled in.
func (c Camera) Resolve(bounds math32.Box3, aspect float32) Camera {
	if c.Eye == c.Target {
		c = c.Frame(bounds, aspect)
	}
	c.Aspect, c.FOV = cmp.Or(c.Aspect, aspect), c.fov()
	reach := c.Eye.Distance(c.Target)
	if !bounds.IsEmpty() {
		reach = c.Eye.Distance(bounds.Center()) + bounds.Size().Length()/2
	}
	switch {
	case c.Height > 0 && c.Far == 0:
		c.Far = max(c.Near, 0) + 2*max(reach, c.Eye.Distance(c.Target))
	case c.Height == 0 && c.Near == 0:
		// Reversed floating-point depth is as exact far away as close by, so this can be tiny.
		c.Near = 1e-4 * min(c.Eye.Distance(c.Target), cmp.Or(reach, 1), cmp.Or(c.Far, reach, 1))
	}
	return c
}

// Rotation returns how the camera is turned: it looks along its -Z, with its +Y up.
func (c Camera) Rotation() math32.Quaternion {
	return math32.LookRotation(c.Target.Sub(c.Eye), cmp.Or(c.Up, math32.Vec3(0, 1, 0)))
}

// View returns the matrix from the scene's space to the camera's.
func (c Camera) View() math32.Matrix4 {
	return math32.Rotation(c.Rotation().Inverse()).Mul(math32.Translation(c.Eye.Negate()))
}

// Projection returns the matrix from the camera's space to clip space, for a
// picture of the given aspect. After the division, x runs from -1 at the left
// to 1, y from -1 at the top to 1, and z from 1 at Near to 0 at Far.
func (c Camera) Projection(aspect float32) (m math32.Matrix4) {
	c = c.Resolve(math32.EmptyBox3(), aspect)
	if c.Height > 0 {
		distance := c.Eye.Distance(c.Target)
		m[0], m[5], m[10], m[15] = 2/(c.Height*c.Aspect), -2/c.Height, 1/(c.Far-c.Near), 1
		m[8], m[9] = -c.Shear.X*m[0], -c.Shear.Y*m[5]
		m[12], m[13], m[14] = m[8]*distance-c.Shift.X, m[9]*distance+c.Shift.Y, c.Far*m[10]
		return m
	}
	focal := 1 / math32.Tan(c.FOV/2)
	m[0], m[5], m[8], m[9], m[11], m[14] = focal/c.Aspect, -focal, c.Shift.X, -c.Shift.Y, -1, c.Near
	if c.Far > 0 {
		m[10] = c.Near / (c.Far - c.Near)
		m[14] = c.Far * m[10]
	}
	return m
}

// Ray returns the line of sight through a point of a picture, in pixels from
// its top left corner. Its direction has length 1.
func (c Camera) Ray(pixel math32.Vector2, width, height int) math32.Ray {
	aspect := cmp.Or(c.Aspect, float32(width)/float32(height))
	across := math32.Vec2((2*pixel.X/float32(width)-1+c.Shift.X)*aspect, 1-2*pixel.Y/float32(height)+c.Shift.Y)
	origin, direction := math32.Vector3{}, math32.Vec3(0, 0, -1)
	if c.Height > 0 {
		at := across.Scale(c.Height / 2).Add(c.Shear.Scale(c.Eye.Distance(c.Target)))
		origin.X, origin.Y, direction.X, direction.Y = at.X, at.Y, -c.Shear.X, -c.Shear.Y
	} else {
		slope := across.Scale(math32.Tan(c.fov() / 2))
		direction.X, direction.Y = slope.X, slope.Y
	}
	turn := c.Rotation()
	return math32.Ray{Origin: c.Eye.Add(turn.Rotate(origin.Add(direction.Scale(c.Near)))), Direction: turn.Rotate(direction).Normalize()}
}

// Project returns the pixel at which a point appears in a picture, and false if
// the point is behind the camera.
func (c Camera) Project(point math32.Vector3, width, height int) (pixel math32.Vector2, ok bool) {
	seen := c.Rotation().Inverse().Rotate(point.Sub(c.Eye))
	clip := c.Projection(float32(width) / float32(height)).Project(seen)
	return math32.Vec2((clip.X+1)/2*float32(width), (clip.Y+1)/2*float32(height)), -seen.Z > min(c.Near, 0)
}

// Camera returns the view of a model's own camera at the node, and false if there is none.
func (n *Node) Camera() (Camera, bool) {
	if n.extra == nil || n.extra.camera == nil {
		return Camera{}, false
	}
	lens, world := n.extra.camera, n.World()
	eye, distance := world.Position(), float32(1)
	if n.scene != nil && !n.scene.Bounds().IsEmpty() {
		distance = cmp.Or(eye.Distance(n.scene.Bounds().Center()), 1)
	}
	c := Camera{
		Eye: eye, Target: eye.Add(world.MulDirection(math32.Vec3(0, 0, -1)).Normalize().Scale(distance)),
		Up: world.MulDirection(math32.Vec3(0, 1, 0)), FOV: lens.FOV, Near: lens.Near, Far: lens.Far,
	}
	if lens.FOV == 0 {
		c.Height = lens.Height
	}
	return c, true
}
