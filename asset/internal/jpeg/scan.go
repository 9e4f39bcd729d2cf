package jpeg

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/relief/relief/asset/texture"
)

// mostScans is far above the dozen that encoders write. Each costs a pass over
// the image, however short it is.
const mostScans = 256

// scan is one pass over some components.
type scan struct {
	*bitReader
	members []member
	// A progressive scan has the coefficients from first to last, without their
	// lowest shift bits. If it refines, it has one more bit of each.
	first, last, shift uint
	refines            bool
	emptyBlocks        int // How many more blocks have no new coefficient.
	scratch            block
}

// member is a component in a scan.
type member struct {
	*component
	dc, ac *huffman
	lastDC int16
	plane  *plane // Where its samples go, if its blocks are not kept.
}

func (d *decoder) readScan(ctx context.Context, header []byte) error {
	if d.scans++; d.scans > mostScans {
		return fmt.Errorf("there are more than %d scans", mostScans)
	}
	s, err := d.newScan(header)
	if err != nil {
		return err
	}
	across, down := d.unitsAcross, d.unitsDown
	if len(s.members) == 1 { // Its units are single blocks.
		across, down = divideUp(s.members[0].width, 8), divideUp(s.members[0].height, 8)
	}
	band, err := d.destination(s)
	if err != nil {
		return err
	}
	d.data = s.load(d.data)
	untilRestart, restarts := d.restartInterval, 0
	for y := range down {
		if err := ctx.Err(); err != nil {
			return err
		}
		for x := range across {
			if untilRestart == 0 && d.restartInterval > 0 {
				d.restart(s, restarts)
				untilRestart, restarts = d.restartInterval, restarts+1
			}
			untilRestart--
			if s.readUnit(x, y) {
				continue
			}
			if len(d.data) < 2 {
				return fmt.Errorf("%w at row %d of %d", errTruncated, y*d.height/down+1, d.height)
			}
			return fmt.Errorf("the image data is damaged at row %d of %d", y*d.height/down+1, d.height)
		}
		if band != nil {
			band.store(y)
		}
	}
	return nil
}

// destination returns a band for a scan that holds the whole image. For any
// other it returns nil, and makes room for the blocks.
func (d *decoder) destination(s *scan) (*band, error) {
	if d.texels != nil {
		return nil, errors.New("a scan follows one that held the whole image")
	}
	if d.progressive || d.scans > 1 || len(s.members) < len(d.components) {
		for _, m := range s.members {
			d.keepBlocks(m.component)
		}
		return nil, nil
	}
	d.texels = texture.New(d.format(), d.width, d.height)
	b := d.newBand(d.texels)
	for i := range s.members {
		m := &s.members[i]
		m.plane = &b.planes[slices.IndexFunc(b.planes, func(p plane) bool { return p.component == m.component })]
	}
	return b, nil
}

func (d *decoder) newScan(header []byte) (*scan, error) {
	malformed := errors.New("a scan's header is malformed")
	if len(header) < 6 || len(header) != 4+2*int(header[0]) || int(header[0]) > len(d.components) {
		return nil, malformed
	}
	s := &scan{bitReader: &d.bits, last: 63}
	if tail := header[len(header)-3:]; d.progressive {
		s.first, s.last, s.refines, s.shift = uint(tail[0]), uint(tail[1]), tail[2]>>4 != 0, uint(tail[2]&15)
		if s.first > s.last || s.last > 63 || s.shift > 13 || s.first == 0 && s.last > 0 || s.first > 0 && header[0] > 1 {
			return nil, malformed
		}
	}
	for entry := range slices.Chunk(header[1:len(header)-3], 2) {
		c := d.unscanned(entry[0], s.members)
		if c == nil || entry[1]&^0x33 != 0 {
			return nil, malformed
		}
		if c.quantization == nil {
			c.quantization = d.quantization[c.tableID]
		}
		m := member{component: c, dc: d.dc[entry[1]>>4], ac: d.ac[entry[1]&15]}
		if c.quantization == nil || m.dc == nil && s.first == 0 && !s.refines || m.ac == nil && s.last > 0 {
			return nil, fmt.Errorf("component %d uses a table that the file does not define", c.id)
		}
		if s.shift == 0 {
			c.finished |= between(s.first, s.last+1)
		}
		s.members = append(s.members, m)
	}
	return s, nil
}

// unscanned returns the first component with an id that is not a member yet. Some encoders repeat ids.
func (d *decoder) unscanned(id byte, members []member) *component {
	for i := range d.components {
		c := &d.components[i]
		if c.id == id && !slices.ContainsFunc(members, func(m member) bool { return m.component == c }) {
			return c
		}
	}
	return nil
}

func (d *decoder) restart(s *scan, count int) {
	marker, _ := d.nextMarker()
	d.data = s.load(d.data)
	s.damaged, s.emptyBlocks = marker != markerRestart+byte(count%8), 0
	for i := range s.members {
		s.members[i].lastDC = 0
	}
}

// between returns the bits from low up to, but without, high.
func between(low, high uint) uint64 { return (1<<high - 1) &^ (1<<low - 1) }

// readUnit reports whether the data held a sound unit.
func (s *scan) readUnit(x, y int) bool {
	if len(s.members) == 1 {
		return s.readBlock(&s.members[0], x, y)
	}
	for i := range s.members {
		m := &s.members[i]
		for row := range m.down {
			for column := range m.across {
				if !s.readBlock(m, x*m.across+column, y*m.down+row) {
					return false
				}
			}
		}
	}
	return true
}

func (s *scan) readBlock(m *member, x, y int) bool {
	switch i := y*m.stride + x; {
	case m.plane != nil:
		m.plane.reconstruct(m.plane.blockRow(y), x, &s.scratch, s.readWhole(m, &s.scratch) == 0)
	case s.first == 0 && s.last > 0:
		m.nonzero[i] = s.readWhole(m, &m.blocks[i])
	case s.first == 0 && s.refines:
		m.blocks[i][0] |= int16(s.take(1)) << s.shift
	case s.first == 0:
		m.blocks[i][0] = s.readDC(m) << s.shift
	case s.refines:
		s.refineBand(m.ac, &m.blocks[i], &m.nonzero[i])
	case s.emptyBlocks > 0:
		s.emptyBlocks--
	default:
		s.readBand(m.ac, &m.blocks[i], &m.nonzero[i])
	}
	return !s.damaged && s.position <= s.end
}

func (s *scan) readDC(m *member) int16 {
	_, change := s.coefficient(m.dc)
	m.lastDC += change
	return m.lastDC
}

// longestRun, with a value of 0, stands for sixteen zeros. Any other run with 0 ends the block.
const longestRun = 15

// readWhole reads all of a block's coefficients, and returns a bit for each later one that it stored.
func (s *scan) readWhole(m *member, b *block) (nonzero uint64) {
	*b = block{}
	b[0] = s.readDC(m)
	for k := uint(1); k < 64; k++ {
		run, value := s.coefficient(m.ac)
		if value == 0 && run != longestRun {
			break
		}
		if k += run; k > 63 {
			s.damaged = s.damaged || value != 0
			break
		}
		b[zigzag[k]&63] = value
		nonzero |= 1 << k
	}
	return nonzero
}

func (s *scan) readBand(ac *huffman, b *block, nonzero *uint64) {
	for k := s.first; k <= s.last; k++ {
		run, value := s.coefficient(ac)
		if value == 0 && run != longestRun {
			s.emptyBlocks = 1<<run + s.take(run) - 1
			return
		}
		if k += run; value == 0 {
			continue
		}
		if k > s.last {
			s.damaged = true
			return
		}
		b[zigzag[k&63]&63] = value << (s.shift & 15)
		*nonzero |= 1 << (k & 63)
	}
}

// refineBand reads the coefficients that are no longer zero with one more bit.
// Its runs count only zeros; each other coefficient on the way has a bit of its own.
func (s *scan) refineBand(ac *huffman, b *block, nonzero *uint64) {
	band := between(s.first, s.last+1)
	known, zeros := band&*nonzero, band&^*nonzero
	for s.emptyBlocks == 0 && known|zeros != 0 {
		run, value := s.coefficient(ac)
		if value == 0 && run != longestRun {
			s.emptyBlocks = 1<<run + s.take(run)
			break
		}
		for range run {
			zeros &= zeros - 1
		}
		target := zeros & -zeros
		s.refine(b, known&(target-1))
		known, zeros = known&^(target-1), zeros&^target
		if value != 0 {
			s.damaged = s.damaged || target == 0 || value*value != 1
			b[zigzag[bits.TrailingZeros64(target)&63]&63] = value << (s.shift & 15)
			*nonzero |= target
		}
		if s.damaged {
			return
		}
	}
	if s.emptyBlocks > 0 {
		s.refine(b, known)
		s.emptyBlocks--
	}
}

// refine reads one more bit of the size of each coefficient in a set.
func (s *scan) refine(b *block, set uint64) {
	for ; set != 0; set &= set - 1 {
		c := &b[zigzag[bits.TrailingZeros64(set)&63]&63]
		bit := int16(s.data[s.position>>3] >> (7 - s.position&7) & 1)
		*c += (*c>>15 | 1) * bit << (s.shift & 15)
		s.position++
	}
}
