package show

import (
	"cmp"
	"fmt"
	"image"
	"strings"

	"github.com/relief/relief/cmd/viewer/internal/rig"
	"github.com/relief/relief/internal/showcase"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

func (b *subject) cameraNames() (names []string) {
	for _, node := range b.cameras {
		names = append(names, node.Name())
	}
	return names
}

// aim puts the camera where it starts from: at one of the model's own, or where the options say.
func (s *Show) aim() { s.rig.SetHome(s.home) }

func (s *Show) home(size image.Point) scene.Camera {
	b, o := s.subject, s.lens
	c := o.Lens
	if b.camera != none {
		own, _ := b.cameras[b.camera].Camera()
		own.FOV, own.Near, own.Far, own.Shift = cmp.Or(c.FOV, own.FOV), cmp.Or(c.Near, own.Near), cmp.Or(c.Far, own.Far), c.Shift
		return own
	}
	switch {
	case o.General != nil:
		return *o.General
	case s.assets[AsModel].showcase:
		composed := showcase.Camera(float32(size.X) / float32(size.Y))
		c.Eye, c.Target, c.FOV = *cmp.Or(o.Eye, &composed.Eye), *cmp.Or(o.Target, &composed.Target), cmp.Or(c.FOV, composed.FOV)
	case o.Eye != nil && o.Target != nil:
		c.Eye, c.Target = *o.Eye, *o.Target
	case o.Eye != nil:
		if c.Eye, c.Target = *o.Eye, b.bounds().Center(); c.Eye == c.Target {
			c.Target.Z -= b.bounds().Size().Length() / 2
		}
	default:
		return s.framed(c, size)
	}
	if o.Parallel {
		c.Height = rig.SeenHeight(c)
	}
	return c
}

// framed returns the camera that shows all of the model from its best side.
func (s *Show) framed(c scene.Camera, size image.Point) scene.Camera {
	b := s.subject
	side := rig.BestSide(b.node, b.bounds(), c.Up)
	if c.Shear != (math32.Vector2{}) {
		side = zAxis // An oblique view shows the front as it is.
	}
	if s.lens.Parallel {
		c.Height = 1
	}
	if s.lens.Target == nil {
		c.Eye, c.Target = side, math32.Vector3{}
		return rig.Frame(c, b.outline(), size)
	}
	c.Target = *s.lens.Target
	c.Eye = c.Target.Add(side.Scale(max(c.Target.Length(), 1)))
	return rig.BackAway(c, b.outline(), size)
}

func (b *subject) outline() rig.Outline { return rig.Outline{Box: b.bounds(), Reach: b.reach} }

// Frame fills the picture with what is seen, from the side that the camera is on.
func (s *Show) Frame() {
	switch {
	case s.flat:
		s.swatch.Fit()
	case s.View == UVLayout || s.Seen().showcase:
		s.Rig().GoHome()
	default:
		c := s.Rig().Camera()
		c.Near, c.Far, s.subject.camera = s.lens.Lens.Near, s.lens.Lens.Far, none
		s.rig.SetHome(func(size image.Point) scene.Camera { return rig.Frame(c, s.subject.outline(), size) })
	}
}

// Reset puts the camera back where it started.
func (s *Show) Reset() {
	if s.Rig().Flat {
		s.Frame()
	} else {
		s.aim()
	}
}

// NextCamera goes through the model's own cameras, and then back to the free one.
func (s *Show) NextCamera() string {
	b := s.subject
	if len(b.cameras) == 0 {
		return "The model has no cameras"
	}
	b.camera = after(b.camera, len(b.cameras))
	if s.aim(); b.camera == none {
		return "Free camera"
	}
	return "Camera " + numbered(b.camera, b.cameras[b.camera].Name())
}

// ToggleParallel goes between perspective and a parallel view of the same size.
func (s *Show) ToggleParallel() string {
	camera := s.modelRig()
	c := camera.Camera()
	if s.lens.Parallel = c.Height == 0; s.lens.Parallel {
		c.Height = rig.SeenHeight(c)
	} else {
		c.Eye, c.Height, c.Near = c.Target.Lerp(c.Eye, c.Height/rig.SeenHeight(c)), 0, max(c.Near, 0)
	}
	camera.Set(c)
	return "Parallel view " + OnOff(s.lens.Parallel)
}

// Focus makes the surface at a pixel the point that the camera orbits, and tells its place and its uv.
func (s *Show) Focus(pixel math32.Vector2) string {
	if s.View == UVLayout || s.View == ReliefModes {
		return ""
	}
	c := s.modelRig().Camera()
	hit, ok := s.subject.framed.Pick(c.Ray(pixel, s.size.X, s.size.Y))
	if !ok {
		return "Nothing is under the pointer"
	}
	c.Target = hit.Point
	s.rig.Set(c)
	p := hit.Point
	return strings.TrimSpace(fmt.Sprintf("%s at %.4g,%.4g,%.4g, uv %.4f,%.4f", hit.Node.Name(), p.X, p.Y, p.Z, hit.UV.X, hit.UV.Y))
}
