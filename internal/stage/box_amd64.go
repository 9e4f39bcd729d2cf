//go:build !purego

package stage

import "github.com/relief/relief/math32"

//go:noescape
func placeSSE(b *Box, boxes *Box, transforms *Affine, count int, ends *[2]math32.Vector4)

// place is placeGo, for one or more boxes.
func (b *Box) place(boxes []Box, transforms []Affine) math32.Box3 {
	empty := math32.EmptyBox3()
	ends := [2]math32.Vector4{empty.Min.Extend(0), empty.Max.Extend(0)}
	placeSSE(b, &boxes[0], &transforms[:len(boxes)][0], len(boxes), &ends)
	return math32.Box3{Min: ends[0].XYZ(), Max: ends[1].XYZ()}
}
