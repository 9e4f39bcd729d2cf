// Package texture holds images as the GPU takes them, and the algorithms on
// them: mip chains, conversion and sampling.
package texture

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/relief/relief/internal/pages"
)

// Texture is a 2D image, an array of them, a cube or a volume, with its mip
// levels. A ramp (1D) is a 2D image of height 1. Rows run from the top, and
// alpha is straight.
type Texture struct {
	// Name is for messages.
	Name   string
	Format Format
	// Width and Height are those of level 0.
	Width, Height int
	// Depth is the number of slices in a volume, and 0 for anything else.
	Depth int
	// Layers is the number of elements in an array, and 0 for anything else.
	Layers int
	// Cube says that each layer has six faces: +X, -X, +Y, -Y, +Z, -Z.
	Cube bool
	// Levels holds the mip levels, largest first. Each holds its images with no
	// padding, ordered by layer, then face, then slice.
	Levels [][]byte

	revision uint64
}

// New returns a 2D texture with one level of zero bytes.
func New(format Format, width, height int) *Texture {
	return &Texture{Format: format, Width: width, Height: height, Levels: [][]byte{pages.Allocate(format.Size(width, height))}}
}

// Changed tells renderers that t was edited, so that they upload it again.
func (t *Texture) Changed() { t.revision++ }

// Revision returns how often Changed was called.
func (t *Texture) Revision() uint64 { return t.revision }

// LevelSize returns the size of a mip level. The depth is 1 unless t is a volume.
func (t *Texture) LevelSize(level int) (width, height, depth int) {
	return max(t.Width>>level, 1), max(t.Height>>level, 1), max(t.Depth>>level, 1)
}

// ImageCount returns how many 2D images a level holds: layers × faces × slices.
func (t *Texture) ImageCount(level int) int {
	_, _, count := t.LevelSize(level)
	if t.Cube {
		count *= 6
	}
	return count * max(t.Layers, 1)
}

// ImageBytes returns the bytes of one of a level's 2D images. It does not copy them.
func (t *Texture) ImageBytes(level, index int) []byte {
	width, height, _ := t.LevelSize(level)
	size := t.Format.Size(width, height)
	return t.Levels[level][index*size : (index+1)*size : (index+1)*size]
}

// Row returns the bytes of row y of an uncompressed image. It does not copy them.
func (t *Texture) Row(level, index, y int) []byte {
	width, height, _ := t.LevelSize(level)
	size := t.Format.Size(width, 1)
	start := (index*height + y) * size
	return t.Levels[level][start : start+size : start+size]
}

// Layer returns one element of an array as a texture that shares t's memory.
func (t *Texture) Layer(layer int) *Texture {
	element := t.like(t.Format)
	element.Layers = 0
	for _, data := range t.Levels {
		size := len(data) / max(t.Layers, 1)
		element.Levels = append(element.Levels, data[layer*size:(layer+1)*size:(layer+1)*size])
	}
	return element
}

// like returns a texture of t's name and shape that has no levels yet.
func (t *Texture) like(format Format) *Texture {
	return &Texture{Name: t.Name, Format: format, Width: t.Width, Height: t.Height, Depth: t.Depth, Layers: t.Layers, Cube: t.Cube}
}

// AddLevel appends the next mip level, filled with zero bytes. On a texture
// with no levels yet, it makes level 0.
func (t *Texture) AddLevel() {
	width, height, _ := t.LevelSize(len(t.Levels))
	t.Levels = append(t.Levels, pages.Allocate(t.Format.Size(width, height)*t.ImageCount(len(t.Levels))))
}

// FullLevels returns the length of t's mip chain down to one texel.
func (t *Texture) FullLevels() int { return bits.Len(uint(max(t.Width, t.Height, t.Depth))) }

func (t *Texture) validateShape() error {
	const most = 1 << 20 // Keeps the products below from overflowing.
	switch {
	case t.Format.Channels() == 0:
		return fmt.Errorf("%v is not a supported format", t.Format)
	case t.Width < 1 || t.Height < 1 || t.Depth < 0 || t.Layers < 0 || max(t.Width, t.Height, t.Depth, t.Layers) > most:
		return fmt.Errorf("size %dx%d with depth %d and %d layers is impossible", t.Width, t.Height, t.Depth, t.Layers)
	case t.Cube && (t.Width != t.Height || t.Depth > 0):
		return errors.New("a cube's faces must be square and flat")
	}
	return nil
}

// Validate reports whether t's fields agree with each other.
func (t *Texture) Validate() error {
	if err := t.validateShape(); err != nil {
		return err
	}
	if len(t.Levels) < 1 || len(t.Levels) > t.FullLevels() {
		return fmt.Errorf("%d mip levels, but a %dx%d texture has 1 to %d", len(t.Levels), t.Width, t.Height, t.FullLevels())
	}
	for level, data := range t.Levels {
		width, height, _ := t.LevelSize(level)
		size, images := t.Format.Size(width, height), t.ImageCount(level)
		if len(data)%size != 0 || len(data)/size != images {
			return fmt.Errorf("level %d has %d bytes, but needs %d for each of %d images", level, len(data), size, images)
		}
	}
	return nil
}

// validateTexels is Validate for algorithms that read single texels.
func (t *Texture) validateTexels() error {
	if t.Format.Compressed() {
		return fmt.Errorf("%v is compressed: decode it first", t.Format)
	}
	return t.Validate()
}
