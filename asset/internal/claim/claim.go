// Package claim checks what an image's header claims, before memory is allocated for it.
package claim

import (
	"fmt"

	"github.com/relief/relief/asset/limits"
)

// Trusted is the most bytes that a decoder fills on the word of a header that
// passes Check, where it has a cheaper way to learn that the data is there.
const Trusted = 128 << 20

// Image is what a header says, and what the file has to back it with.
type Image struct {
	Width, Height int
	// Count is the number of layers, faces and slices, multiplied. 0 means 1.
	Count int64
	// TexelBytes is the size of one texel once it is decoded.
	TexelBytes float64
	// FileBytes is how much data there is, and TexelsPerByte the most that the
	// format's compression can make of a byte. 0 means that there is no bound.
	FileBytes     int
	TexelsPerByte float64
}

// Check returns an error if the image is empty, past a limit or more than its file can hold.
func (c Image) Check(l limits.Limits) error {
	l = l.OrDefault()
	texels := float64(c.Width) * float64(c.Height) * float64(max(c.Count, 1)) // Floats do not overflow.
	switch {
	case c.Width < 1 || c.Height < 1:
		return fmt.Errorf("the image is empty: its size is %dx%d", c.Width, c.Height)
	case max(c.Width, c.Height) > l.ImageSide:
		return fmt.Errorf("size %dx%d is %w of %d texels a side", c.Width, c.Height, limits.ErrExceeded, l.ImageSide)
	case texels*c.TexelBytes > float64(l.Bytes):
		return fmt.Errorf("the image takes %.0f bytes, which is %w of %d", texels*c.TexelBytes, limits.ErrExceeded, l.Bytes)
	case c.TexelsPerByte > 0 && texels > float64(c.FileBytes)*c.TexelsPerByte:
		return fmt.Errorf("the file is truncated: %d bytes of data cannot hold the %dx%d image that its header claims", c.FileBytes, c.Width, c.Height)
	}
	return nil
}
