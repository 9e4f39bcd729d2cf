package bc

import (
	"encoding/binary"
	"math/bits"
)

// BC7 has eight modes, as the Khronos Data Format Specification's chapter on
// BPTC sets out. Most split the block into subsets with a line each. Modes 4
// and 5 split the channels instead: one of them gets a line to itself.

type bc7Mode struct {
	subsets                                   int
	partitionBits, rotationBits, selectorBits int
	colorBits, alphaBits                      int // Of an end, without its parity.
	parityBits                                int // Of a line: none, one shared, or one an end.
	indexBits                                 [2]int
}

var bc7Modes = [8]bc7Mode{
	{subsets: 3, partitionBits: 4, colorBits: 4, parityBits: 2, indexBits: [2]int{3}},
	{subsets: 2, partitionBits: 6, colorBits: 6, parityBits: 1, indexBits: [2]int{3}},
	{subsets: 3, partitionBits: 6, colorBits: 5, indexBits: [2]int{2}},
	{subsets: 2, partitionBits: 6, colorBits: 7, parityBits: 2, indexBits: [2]int{2}},
	{subsets: 1, rotationBits: 2, selectorBits: 1, colorBits: 5, alphaBits: 6, indexBits: [2]int{2, 3}},
	{subsets: 1, rotationBits: 2, colorBits: 7, alphaBits: 8, indexBits: [2]int{2, 2}},
	{subsets: 1, colorBits: 7, alphaBits: 7, parityBits: 2, indexBits: [2]int{4}},
	{subsets: 2, partitionBits: 6, colorBits: 5, alphaBits: 5, parityBits: 2, indexBits: [2]int{2}},
}

// bc7Ramps are by bits of index.
var bc7Ramps = [...]*ramp{2: newRamp(4, 64), 3: newRamp(8, 64), 4: newRamp(16, 64)}

func (m *bc7Mode) splitsChannels() bool { return m.rotationBits > 0 }

func (m *bc7Mode) channelBits(c int) int {
	if c == alpha {
		return m.alphaBits
	}
	return m.colorBits
}

// A bc7Layout is how a block is divided among lines.
type bc7Layout struct {
	mode, partition uint8
	// rotation is 1, 2 or 3 to exchange alpha with red, green or blue.
	rotation uint8
	// selector is the set of indices that colour takes. Alpha takes the other.
	selector uint8
}

func (l bc7Layout) subsets() *partition {
	switch bc7Modes[l.mode].subsets {
	case 2:
		return &twoSubsets.partitions[l.partition]
	case 3:
		return &threeSubsets.partitions[l.partition]
	}
	return &wholeBlock
}

// rotate applies a layout's rotation, or undoes it.
func (l bc7Layout) rotate(b *block) {
	if l.rotation > 0 {
		b[l.rotation-1], b[alpha] = b[alpha], b[l.rotation-1]
	}
}

// bc7Fields are a block's contents, unpacked.
type bc7Fields struct {
	bc7Layout
	ends    [3]ends // By subset.
	indices [2][16]uint8
}

// A bitQueue holds a block's 128 bits. They leave at the low end and enter at
// the high one.
type bitQueue struct{ low, high uint64 }

func (q *bitQueue) take(n int) uint8 {
	v := uint8(q.low & (1<<n - 1))
	q.put(0, n)
	return v
}

// put adds the low n bits of v.
func (q *bitQueue) put(v uint64, n int) {
	q.low = q.low>>uint(n) | q.high<<uint(64-n)
	q.high = q.high>>uint(n) | v<<uint(64-n)
}

func (f *bc7Fields) pack(data []byte) {
	m := &bc7Modes[f.mode]
	var q bitQueue
	q.put(1<<f.mode, int(f.mode)+1)
	q.put(uint64(f.partition), m.partitionBits)
	q.put(uint64(f.rotation), m.rotationBits)
	q.put(uint64(f.selector), m.selectorBits)
	for c := range 4 {
		n := m.channelBits(c)
		for s := range m.subsets {
			q.put(uint64(f.ends[s][0][c]>>(8-n))|uint64(f.ends[s][1][c]>>(8-n))<<n, 2*n)
		}
	}
	for _, e := range f.ends[:m.subsets] {
		// Each parity is the bit below any channel's code. If shared, put keeps the first.
		q.put(uint64(e[0][0]>>(7-m.colorBits)&1|e[1][0]>>(7-m.colorBits)&1<<1), m.parityBits)
	}
	anchors := f.subsets().anchors
	for set, n := range m.indexBits {
		if n == 0 {
			break
		}
		word, length := uint64(0), 0
		for i, index := range &f.indices[set] {
			word |= uint64(index) << (length & 63)
			length += n - int(anchors>>i&1)
		}
		q.put(word, length)
	}
	binary.LittleEndian.PutUint64(data, q.low)
	binary.LittleEndian.PutUint64(data[8:], q.high)
}

// unpack needs data[0] to be other than 0, which names no mode.
func (f *bc7Fields) unpack(data []byte) {
	q := bitQueue{binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[8:])}
	f.mode = uint8(bits.TrailingZeros8(data[0]))
	m := &bc7Modes[f.mode]
	q.take(int(f.mode) + 1)
	f.partition, f.rotation, f.selector = q.take(m.partitionBits), q.take(m.rotationBits), q.take(m.selectorBits)
	for c := range 4 {
		for s := range m.subsets {
			f.ends[s][0][c], f.ends[s][1][c] = int16(q.take(m.channelBits(c))), int16(q.take(m.channelBits(c)))
		}
	}
	for s := range m.subsets {
		p := q.take(m.parityBits)
		m.widen(&f.ends[s], parity{p & 1, p >> (m.parityBits / 2)})
	}
	anchors := f.subsets().anchors
	for set, n := range m.indexBits {
		for i := 0; n > 0 && i < 16; i++ {
			f.indices[set][i] = q.take(n - int(anchors>>i&1))
		}
	}
}

// widen turns a line's stored codes into colours.
func (m *bc7Mode) widen(e *ends, p parity) {
	extra := min(m.parityBits, 1)
	for end := range e {
		for c, code := range e[end] {
			e[end][c] = 255
			if n := m.channelBits(c); n > 0 {
				e[end][c] = widen(int(code)<<extra|int(p[end]), n+extra)
			}
		}
	}
}

func decodeBC7(b *block, data []byte) {
	if data[0] == 0 { // The reserved mode is transparent black.
		*b = block{}
		return
	}
	var f bc7Fields
	f.unpack(data)
	m := &bc7Modes[f.mode]
	for c := range b {
		set := f.selector
		if c == alpha && m.splitsChannels() {
			set = 1 - set
		}
		for i, s := range f.subsets().subsets[:m.subsets] {
			bc7Ramps[m.indexBits[set]].paint(&b[c], s, &f.ends[i], c, &f.indices[set])
		}
	}
	f.rotate(b)
}
