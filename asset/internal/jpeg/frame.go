package jpeg

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/relief/relief/asset/internal/claim"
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
	samples      []byte

	// Until the last scan of a progressive image, the blocks are kept, with a
	// bit for each coefficient that is not zero, in the order of the file.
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
		d.mostAcross, d.mostDown = max(d.mostAcross, c.across), max(d.mostDown, c.down)
		d.components = append(d.components, c)
	}
	d.unitsAcross, d.unitsDown = divideUp(d.width, 8*d.mostAcross), divideUp(d.height, 8*d.mostDown)
	if err := d.claim().Check(d.limits); err != nil {
		return err
	}
	for i := range d.components {
		d.allocate(&d.components[i])
	}
	return nil
}

func (d *decoder) claim() claim.Image {
	blocksInUnit := 0
	for _, c := range d.components {
		blocksInUnit += c.across * c.down
	}
	return claim.Image{
		Width: d.width, Height: d.height, TexelBytes: float64(d.format().Size(1, 1)),
		// A block takes one bit at the least.
		FileBytes: len(d.data), TexelsPerByte: float64(8*64*d.mostAcross*d.mostDown) / float64(blocksInUnit),
	}
}

func (f *frame) allocate(c *component) {
	c.width, c.height = divideUp(f.width*c.across, f.mostAcross), divideUp(f.height*c.down, f.mostDown)
	c.stride = f.unitsAcross * c.across
	count := c.stride * f.unitsDown * c.down
	c.samples = make([]byte, 64*count)
	if f.progressive {
		c.blocks, c.nonzero = make([]block, count), make([]uint64, count)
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

// reconstruct stores the samples of the block in column x and row y.
func (c *component) reconstruct(b *block, x, y int) {
	inverseDCT(c.samples[64*y*c.stride+8*x:], 8*c.stride, b, c.quantization)
}

// row returns the samples of a row, or of the nearest one that there is.
func (c *component) row(y int) []byte {
	return c.samples[min(max(y, 0), c.height-1)*8*c.stride:][:c.width]
}
