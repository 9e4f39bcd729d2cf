// Package lamps prepares point and spot lights for shaders/include/lamps.glsl.
package lamps

import (
	"cmp"
	"math"
	"slices"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
)

// faint is the irradiance, after exposure, at which a lamp with no range ends:
// about two steps of 8-bit sRGB on a white surface.
const faint = 0.002

// widestCone is the widest spot light whose shadow fits one map.
const widestCone = 1.2

// Lamp is a light, with what is derived from it.
type Lamp struct {
	draw.Lamp
	// Center is the light's place in the world, and Reach its range.
	Center math32.Vector3
	Reach  float32
	// Shadows says that the light asks for shadows.
	Shadows bool

	cone, depth float32
}

// New returns a point or spot light as a view sees it.
func New(light *stage.Light, view *draw.View) Lamp {
	color := light.Color.Scale(light.Intensity)
	l := Lamp{Center: light.Position, Shadows: light.Shadows, cone: math32.Pi}
	l.Reach = cmp.Or(light.Range, math32.Sqrt(max(color.R, color.G, color.B, 0)*view.Exposure/faint))
	l.Lamp = draw.Lamp{Position: light.Position.Sub(view.Origin), InverseRange2: 1 / max(l.Reach*l.Reach, 1e-30), Color: color, ConeOffset: 1}
	l.depth = l.Position.Dot(view.Forward)
	if light.Kind == model.SpotLight {
		l.cone, l.Axis = cmp.Or(light.OuterCone, math32.Pi/4), cmp.Or(light.Direction, math32.Vec3(0, 0, -1))
		l.ConeScale = 1 / max(math32.Cos(light.InnerCone)-math32.Cos(l.cone), 0.001)
		l.ConeOffset = -math32.Cos(l.cone) * l.ConeScale
		l.Right, _ = l.Axis.Basis()
	}
	return l
}

// Bounds returns a box around what the lamp can light, relative to the view's origin.
func (l *Lamp) Bounds() stage.Box {
	center, radius := l.Position, l.Reach
	if l.cone < math32.Pi/3 { // The sphere through the cone's tip and rim is then the smaller.
		radius /= 2 * math32.Cos(l.cone)
		center = center.Add(l.Axis.Scale(radius))
	}
	return stage.Box{Center: center, Half: math32.Vec3(radius, radius, radius)}
}

// MapsNeeded returns how many shadow maps the lamp takes.
func (l *Lamp) MapsNeeded() int {
	if l.cone > widestCone {
		return 6
	}
	return 1
}

// UseMaps gives the lamp shadow maps of some size, from a layer on.
func (l *Lamp) UseMaps(layer, size int) {
	l.Layer, l.Faces, l.Near, l.Focal = float32(layer), float32(l.MapsNeeded()), 1e-4*l.Reach, 1
	if l.Faces == 1 {
		l.Focal = 1 / math32.Tan(max(l.cone, 1e-3))
	}
	l.Focal *= 1 - 6/float32(size) // The filter reaches past the edge of what is lit.
}

// MapView returns the view that draws one of the lamp's maps.
func (l *Lamp) MapView(face, size int) draw.View {
	axis, right := l.Axis, l.Right
	if l.Faces > 1 {
		major := math32.Identity3().Column(face / 2)
		axis, right = major.Scale(float32(1-face%2*2)), math32.Vec3(major.Z, major.X, major.Y)
	}
	var rows math32.Matrix4
	depth := math32.Vec4(0, 0, 0, l.Near)
	*(*[4]math32.Vector4)(draw.Cast[math32.Vector4](rows[:])) = [4]math32.Vector4{
		right.Scale(l.Focal).Extend(0), axis.Cross(right).Scale(l.Focal).Extend(0), depth, axis.Extend(0),
	}
	return draw.View{ToClip: rows.Transpose(), Origin: l.Center, Perspective: 1, Forward: axis, Pixel: math32.Vec2(0, 2/l.Focal/float32(size))}
}

// Append sorts the lamps by depth, adds their masks and then them to a frame's
// data, and tells the view where. near and far are the depths between which something is seen.
func Append(data []math32.Vector4, lamps []Lamp, view *draw.View, near, far float32) []math32.Vector4 {
	slices.SortFunc(lamps, func(a, b Lamp) int { return cmp.Compare(a.depth, b.depth) })
	far = max(far, 1e-20)
	near = min(max(near, far/1000), 0.99*far)
	perOctave := draw.LampBins / log2(far/near)
	words := (len(lamps) + 31) / 32
	view.LampSlices, view.LampMasks, view.LampWords = math32.Vec2(perOctave, -perOctave*log2(near)), uint32(len(data)), uint32(words)

	start, vectors := len(data), 3*draw.LampBins/4*(words+1)
	data = slices.Grow(data, vectors)[:start+vectors]
	masks := draw.Cast[uint32](data[start:])
	clear(masks)
	for index := range lamps {
		word := uint32(index / 32)
		for axis, bins := range lamps[index].bins(view) {
			for bin := bins[0]; bin <= bins[1]; bin++ {
				mask := masks[(axis*draw.LampBins+bin)*(words+1):]
				first := word // The mask's first word holds the range of those after it that have bits.
				if mask[0] != 0 {
					first = mask[0] & 0xffff
				}
				mask[0] = first | (word+1)<<16
				mask[1+word] |= 1 << (index % 32)
			}
		}
	}
	for i := range lamps {
		data = append(data, draw.Cast[math32.Vector4](draw.Bytes(&lamps[i].Lamp))...)
	}
	return data
}

func log2(x float32) float32 { return float32(math.Log2(float64(x))) }

// bins returns the first and last column, row and slice that the lamp reaches.
func (l *Lamp) bins(view *draw.View) (bins [3][2]int) {
	bin := func(x float32) int { return int(math32.Clamp(x, 0, draw.LampBins-1)) }
	sphere := l.Bounds()
	center, radius := sphere.Center, sphere.Half.X
	w := view.ToClip.Row(3)
	for axis := range 2 {
		// The plane of the screen's coordinate t is row - t·w. It touches the sphere at the roots of a quadratic.
		row := view.ToClip.Row(axis)
		p, q, r2 := row.Dot(center.Extend(1)), w.Dot(center.Extend(1)), radius*radius
		a, b, c := q*q-r2*w.XYZ().Dot(w.XYZ()), p*q-r2*row.XYZ().Dot(w.XYZ()), p*p-r2*row.XYZ().Dot(row.XYZ())
		if bins[axis] = [2]int{0, draw.LampBins - 1}; a > 0 && q > 0 && math32.IsFinite(b*b-a*c) {
			spread := math32.Sqrt(max(b*b-a*c, 0))
			bins[axis] = [2]int{bin(((b-spread)/a+1)*draw.LampBins/2 - 0.05), bin(((b+spread)/a+1)*draw.LampBins/2 + 0.05)}
		}
	}
	slice := func(depth float32) float32 { return log2(max(depth, 1e-20))*view.LampSlices.X + view.LampSlices.Y }
	depth := center.Dot(view.Forward)
	bins[2] = [2]int{bin(slice(depth-radius) - 0.05), bin(slice(depth+radius) + 0.05)}
	return bins
}
