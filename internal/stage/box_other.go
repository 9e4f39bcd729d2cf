//go:build !amd64 || purego

package stage

import "github.com/relief/relief/math32"

func (b *Box) place(boxes []Box, transforms []Affine) math32.Box3 {
	return b.placeGo(boxes, transforms)
}
