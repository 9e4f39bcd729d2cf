package scene

import (
	"errors"
	"fmt"

	"github.com/relief/relief/math32"
)

// ViewVolume is the general camera of the textbooks (PHIGS). It has a view
// plane with coordinates u to the right, v up and n toward the viewer.
type ViewVolume struct {
	// ViewPoint is the view reference point: the plane's origin, in the scene.
	ViewPoint math32.Vector3
	// Normal is n. Up, which is +Y if it is zero, leans v.
	Normal, Up math32.Vector3
	// ProjectionPoint is the projection reference point, in (u, v, n).
	ProjectionPoint math32.Vector3
	// WindowMin and WindowMax bound what is seen of the plane, in (u, v).
	WindowMin, WindowMax math32.Vector2
	// Front and Back are the n of the clipping planes. If both are 0 there are none.
	Front, Back float32
	// Parallel projects along the line from ProjectionPoint to the window's
	// centre. Otherwise ProjectionPoint is the eye.
	Parallel bool
}

// Camera returns the camera that shows the window over the whole picture.
func (v ViewVolume) Camera() (Camera, error) {
	size, eye := v.WindowMax.Sub(v.WindowMin), v.ProjectionPoint
	clipped := v.Front != 0 || v.Back != 0
	switch {
	case v.Normal == math32.Vector3{}:
		return Camera{}, errors.New("the view plane's Normal is zero")
	case v.Up != math32.Vector3{} && v.Up.Normalize().Cross(v.Normal.Normalize()).Length() < 1e-6:
		return Camera{}, errors.New("the view's Up is parallel to its Normal")
	case size.X <= 0 || size.Y <= 0:
		return Camera{}, fmt.Errorf("the window from %v to %v has no area", v.WindowMin, v.WindowMax)
	case eye.Z <= 0:
		return Camera{}, errors.New("the ProjectionPoint is not in front of the view plane")
	case clipped && (v.Back >= v.Front || v.Back >= eye.Z || !v.Parallel && v.Front >= eye.Z):
		return Camera{}, fmt.Errorf("the Front %g and Back %g planes are not in order before the ProjectionPoint", v.Front, v.Back)
	}
	turn := Camera{Eye: v.Normal, Up: v.Up}.Rotation()
	center := v.WindowMin.Lerp(v.WindowMax, 0.5)
	offset := center.Sub(math32.Vec2(eye.X, eye.Y))
	c := Camera{Up: v.Up, Aspect: size.X / size.Y}
	if v.Parallel {
		c.Height, c.Shear = size.Y, offset.Scale(-1/eye.Z)
		eye.X, eye.Y = center.X, center.Y
	} else {
		c.FOV, c.Shift = 2*math32.Atan2(size.Y/2, eye.Z), math32.Vec2(2*offset.X/size.X, 2*offset.Y/size.Y)
	}
	c.Eye, c.Target = v.ViewPoint.Add(turn.Rotate(eye)), v.ViewPoint.Add(turn.Rotate(math32.Vec3(eye.X, eye.Y, 0)))
	if clipped {
		c.Near, c.Far = eye.Z-v.Front, eye.Z-v.Back
	}
	return c, c.Validate()
}
