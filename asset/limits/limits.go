// Package limits bounds what a file may ask a reader to allocate.
package limits

import (
	"cmp"
	"errors"
)

// ErrExceeded is wrapped by the error for a file that is past a limit.
var ErrExceeded = errors.New("over the limit")

// Limits are checked before the memory that they guard is allocated. A zero
// field means its default.
type Limits struct {
	// ImageSide is the most texels along one side of an image. Default 32,768.
	ImageSide int
	// Bytes is the most bytes that one file, buffer or image may take once it
	// is decompressed. A model's images together may take four times as many.
	// Default 4 GiB.
	Bytes int64
	// Elements is the most vertices, indices, nodes or key frames in one
	// model. Default 200,000,000.
	Elements int
	// NodeDepth is the most levels in a hierarchy of nodes. Default 1,024.
	NodeDepth int
}

// OrDefault returns l with the default in each zero field.
func (l Limits) OrDefault() Limits {
	return Limits{
		ImageSide: cmp.Or(l.ImageSide, 32768),
		Bytes:     cmp.Or(l.Bytes, 4<<30),
		Elements:  cmp.Or(l.Elements, 200_000_000),
		NodeDepth: cmp.Or(l.NodeDepth, 1024),
	}
}
