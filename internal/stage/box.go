package stage

import "github.com/relief/relief/math32"

// Box is bounds in the form that is quickest to cull.
type Box struct{ Center, Half math32.Vector3 }

// BoxOf converts a box that is not empty.
func BoxOf(b math32.Box3) Box { return Box{b.Center(), b.Size().Scale(0.5)} }

// Box3 converts the box back.
func (b *Box) Box3() math32.Box3 {
	return math32.Box3{Min: b.Center.Sub(b.Half), Max: b.Center.Add(b.Half)}
}

// placeGo sets boxes to the bounds of b under each transform, and returns the bounds of them all.
func (b *Box) placeGo(boxes []Box, transforms []Affine) math32.Box3 {
	// Both ends as minima, since min is much cheaper than max for floats.
	low, negated := math32.EmptyBox3().Min, math32.EmptyBox3().Min
	for i := range boxes {
		a, box := &transforms[i], &boxes[i]
		box.Center = a.Point(b.Center)
		box.Half = math32.Vec3(a[0].XYZ().Abs().Dot(b.Half), a[1].XYZ().Abs().Dot(b.Half), a[2].XYZ().Abs().Dot(b.Half))
		low, negated = low.Min(box.Center.Sub(box.Half)), negated.Min(box.Center.Negate().Sub(box.Half))
	}
	return math32.Box3{Min: low, Max: negated.Negate()}
}
