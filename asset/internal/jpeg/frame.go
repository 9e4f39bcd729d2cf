package jpeg

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"unsafe"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/internal/pages"
)

// block is 8×8 coefficients, row by row.
type block [64]int16

// frame is the image, as its scans fill it.
type frame struct {
	width, height int
	progressive   bool
	components    []component
	// A unit is the least part of the image that has whole blocks of each component.
	mostAcross, mostDown   int // The most blocks that a component has in a unit.
	unitsAcross, unitsDown int
}

// component is one channel, which may have fewer samples than the image has texels.
type component struct {
	id, tableID   byte
	across, down  int // Blocks in a unit.
	width, height int // In samples.
	stride        int // Blocks in a row, which is rounded up to whole units.

	quantization *[64]float32 // As it was at the first scan.
	finished     uint64       // A bit for each coefficient that is known in full.

	// Unless one scan holds the whole image, the blocks are kept until the last,
	// with a bit for each coefficient that is not zero, in the order of the file.
	blocks  []block
	nonzero []uint64
}

func divideUp(n, by int) int { return (n + by - 1) / by }

func (d *decoder) readFrame(body []byte, progressive bool) error {
	switch {
	case d.components != nil:
		return errors.New("there is a second frame")
	case len(body) < 6 || len(body) != 6+3*int(body[5]):
		return errors.New("the frame header is malformed")
	case body[0] != 8:
		return fmt.Errorf("%d bits a sample are not supported, only 8", body[0])
	case body[5] != 1 && body[5] != 3 && body[5] != 4:
		return fmt.Errorf("%d components are not grey, colour or CMYK", body[5])
	}
	d.height, d.width, d.progressive = int(binary.BigEndian.Uint16(body[1:])), int(binary.BigEndian.Uint16(body[3:])), progressive
	for entry := body[6:]; len(entry) > 0; entry = entry[3:] {
		c := component{id: entry[0], across: int(entry[1] >> 4), down: int(entry[1] & 15), tableID: entry[2]}
		if min(c.across, c.down) < 1 || max(c.across, c.down) > 4 || c.tableID > 3 {
			return fmt.Errorf("component %d has impossible sampling factors or table", c.id)
		}
		if body[5] == 1 { // Alone, it has units of one block whatever it says.
			c.across, c.down = 1, 1
		}
		d.mostAcross, d.mostDown = max(d.mostAcross, c.across), max(d.mostDown, c.down)
		d.components = append(d.components, c)
	}
	d.unitsAcross, d.unitsDown = divideUp(d.width, 8*d.mostAcross), divideUp(d.height, 8*d.mostDown)
	for i := range d.components {
		c := &d.components[i]
		c.width, c.height = divideUp(d.width*c.across, d.mostAcross), divideUp(d.height*c.down, d.mostDown)
		c.stride = d.unitsAcross * c.across
	}
	return d.claim().Check(d.limits)
}

func (d *decoder) claim() claim.Image {
	// A block takes a bit for its mean and, unless it is progressive, one for its end.
	bitsInUnit := 0
	for _, c := range d.components {
		bitsInUnit += c.across * c.down
	}
	if !d.progressive {
		bitsInUnit *= 2
	}
	return claim.Image{
		Width: d.width, Height: d.height, TexelBytes: float64(d.format().Size(1, 1)),
		FileBytes: len(d.data), TexelsPerByte: float64(8*64*d.mostAcross*d.mostDown) / float64(bitsInUnit),
	}
}

// complete reports whether the scans so far make an image. A file with an end
// marker may leave detail out; without one, it was cut short if it does.
func (f *frame) complete(ended bool) bool {
	for _, c := range f.components {
		if c.quantization == nil || !ended && c.finished != math.MaxUint64 {
			return false
		}
	}
	return f.components != nil
}

// keepBlocks makes room for all of c's coefficients, unless it has that.
func (f *frame) keepBlocks(c *component) {
	if count := c.stride * f.unitsDown * c.down; c.blocks == nil {
		c.blocks, c.nonzero = geom.Cast[block](pages.Allocate(count*int(unsafe.Sizeof(block{})))), make([]uint64, count)
	}
}
