// Package cascade fits a sun's shadow maps to a scene and a camera.
//
// The maps hold still, so that shadows do not crawl and can be kept from frame
// to frame. If one map over all casters is fine enough, the camera plays no
// part. Nearer maps have fixed sizes, from a ladder of depths, and move
// only in whole texels and long strides.
package cascade

import (
	"math"

	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
)

// Input is what the maps must serve.
type Input struct {
	ToLight math32.Vector3
	// Casters and All bound what casts shadows, and all that there is.
	Casters, All math32.Box3
	View         *draw.View
	// Near and Far are the depths between which something is seen.
	Near, Far float32
	// Distance, unless it is 0, is the depth at which shadows end.
	Distance float32
	// Size is a map's side in texels.
	Size int
}

// interval is a range along one of the light's axes. Far from the origin, float32 would not hold a texel.
type interval struct{ center, half float64 }

// Map is one shadow map.
type Map struct {
	axes  [3]math32.Vector3
	box   [3]interval
	split float32
}

// Set is a sun's maps, nearest first.
type Set struct {
	Maps  [draw.Cascades]Map
	Count int
	// whole is the map over all casters.
	whole Map
}

const endless = 1e30

func dot(a, b math32.Vector3) float64 {
	return float64(a.X)*float64(b.X) + float64(a.Y)*float64(b.Y) + float64(a.Z)*float64(b.Z)
}

// Fit updates the maps.
func (s *Set) Fit(in *Input) {
	s.fitWhole(in)
	far := float64(in.Far)
	if in.Distance > 0 {
		far = min(far, float64(in.Distance))
	}
	// From inside the bounds nothing tells where the nearest surface is.
	near := max(float64(in.Near), far/300, 1e-20)
	wholeHalf := max(s.whole.box[0].half, s.whole.box[1].half)
	pixel := float64(in.View.Pixel.X) + float64(in.View.Pixel.Y)*near

	s.Count = 0
	anchor, step := 1.0, 4.0
	if in.Distance > 0 {
		anchor, step = float64(in.Distance), 3
	}
	rungsTo := func(depth float64) float64 { return math.Ceil(math.Log(depth/anchor)/math.Log(step) - 1e-9) }
	// The ladder starts near the first surface, but not so low that the last map would fall short.
	end := max(far, near)
	rung := anchor * math.Pow(step, max(rungsTo(min(1.5*near, end)), rungsTo(end)-(draw.Cascades-1)))
	if in.View.Perspective == 0 { // Pixels are the same size at every depth, so one map serves.
		rung = math.Exp2(math.Ceil(math.Log2(end)))
	}
	for ; s.Count < len(s.Maps); rung *= step {
		m := s.around(in, rung)
		if fineEnough := 2*wholeHalf/float64(in.Size) < 1.5*pixel; fineEnough || m.box[0].half > 0.6*wholeHalf {
			m, rung = s.whole, endless
		}
		s.Maps[s.Count], s.Count = m, s.Count+1
		if rung >= 0.999*far {
			break
		}
	}
	if s.Maps[s.Count-1].split = endless; in.Distance > 0 {
		s.Maps[s.Count-1].split = in.Distance
	}
}

// fitWhole keeps the last fit for as long as it holds the scene without much waste.
func (s *Set) fitWhole(in *Input) {
	turn := math32.LookRotation(in.ToLight.Negate(), math32.Vec3(0, 1, 0))
	axes := [3]math32.Vector3{turn.Rotate(math32.Vec3(1, 0, 0)), turn.Rotate(math32.Vec3(0, 1, 0)), in.ToLight}
	margin := 1.15 // What has moved once will move again.
	if axes != s.whole.axes {
		s.whole, margin = Map{axes: axes}, 1.02
	}
	for i, box := range [3]math32.Box3{in.Casters, in.Casters, in.All} {
		size := box.Size()
		need := interval{dot(axes[i], box.Center()), max(dot(axes[i].Abs(), size)/2, 0.02*float64(size.Length()), 1e-12)}
		if have := &s.whole.box[i]; math.Abs(need.center-have.center)+need.half > have.half || have.half > 1.5*need.half {
			*have = interval{need.center, margin * need.half}
		}
	}
}

// around returns a map over the sphere that holds the view up to a depth. A
// sphere's size does not change as the camera turns.
func (s *Set) around(in *Input, depth float64) Map {
	v := in.View
	across := math.Hypot(float64(v.RayX.XYZ().Length()), float64(v.RayY.XYZ().Length()))
	var center, radius float64
	if v.Perspective > 0 {
		slope := across + float64(v.RayZ.XYZ().Sub(v.Forward).Length())
		center = depth * min((1+slope*slope)/2, 1)
		radius = math.Hypot(depth-center, slope*depth)
	} else {
		start := math.Floor(float64(in.Near)/depth*8) * depth / 8
		shear := float64(v.ToEye.Scale(1 / v.ToEye.Dot(v.Forward)).Sub(v.Forward).Length())
		center = (start + depth) / 2
		radius = math.Hypot(depth-center, across+float64(v.RayZ.XYZ().Length())+shear*depth)
	}
	// A stride is a sixteenth of the map: a whole number of texels. The margin covers half of one.
	half := math.Exp2(math.Ceil(8*math.Log2(1.08*radius)) / 8)
	stride := 2 * half / float64(in.Size) * float64(in.Size/16)
	m := s.whole
	m.split = float32(depth)
	for i, axis := range m.axes[:2] {
		m.box[i] = interval{math.Round((dot(axis, v.Origin)+center*dot(axis, v.Forward))/stride) * stride, half}
	}
	return m
}

// Describe tells shaders how to read the maps, from positions relative to origin.
func (s *Set) Describe(sun *draw.Sun, origin math32.Vector3) {
	sun.Right, sun.Up = s.whole.axes[0], s.whole.axes[1]
	sun.DepthScale, sun.DepthOffset = s.whole.unit(2, origin)
	for i := range s.Maps {
		// A cascade that is not there looks outside the map, where all is lit.
		sun.Splits[i], sun.Cascades[i] = endless, math32.Vec4(1e-12, 1e-12, -10, -10)
		if m, c := &s.Maps[i], &sun.Cascades[i]; i < s.Count {
			sun.Splits[i] = m.split
			c.X, c.Z = m.unit(0, origin)
			c.Y, c.W = m.unit(1, origin)
		}
	}
}

// unit returns the scale and offset that take a place on an axis, relative to origin, to the range from 0 to 1.
func (m *Map) unit(axis int, origin math32.Vector3) (scale, offset float32) {
	box := m.box[axis]
	return float32(0.5 / box.half), float32(0.5 + 0.5*(dot(m.axes[axis], origin)-box.center)/box.half)
}

// View returns the view that draws the map.
func (m *Map) View(size int) draw.View {
	var origin math32.Vector3
	for i, axis := range m.axes {
		origin = origin.Add(axis.Scale(float32(m.box[i].center)))
	}
	var rows [3]math32.Vector4
	for i, axis := range m.axes {
		scale, offset := m.unit(i, origin)
		if i < 2 {
			scale, offset = 2*scale, 2*offset-1
		}
		rows[i] = axis.Scale(scale).Extend(offset)
	}
	return draw.View{
		ToClip: (*stage.Affine)(&rows).Matrix(), Origin: origin, ToEye: m.axes[2], Forward: m.axes[2].Negate(),
		Pixel: math32.Vec2(float32(2*max(m.box[0].half, m.box[1].half))/float32(size), 0),
	}
}
