package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// lookupBits is the length up to which a code is decoded in one step.
const lookupBits = 10

// huffman is a table of codes of up to 16 bits.
type huffman struct {
	// lookup has symbol<<8 | length for the bits that start with a short code, and otherwise 0.
	lookup [1 << lookupBits]uint16
	// For each length: the first code that is too high, and what takes a code to its index in symbols.
	limit, offset [17]int
	symbols       []byte
}

func (d *decoder) readHuffman(body []byte) error {
	malformed := errors.New("a Huffman table is malformed")
	for len(body) > 0 {
		class, id := body[0]>>4, body[0]&15
		if class > 1 || id > 3 || len(body) < 17 {
			return malformed
		}
		h, code, index := &huffman{symbols: body[17:]}, 0, 0
		for length := 1; length <= 16; length, code = length+1, code<<1 {
			count := int(body[length])
			if code+count > 1<<length || index+count > len(h.symbols) {
				return malformed
			}
			h.limit[length], h.offset[length] = code+count, index-code
			for ; code < h.limit[length]; code, index = code+1, index+1 {
				for rest := 0; length <= lookupBits && rest < 1<<(lookupBits-length); rest++ {
					h.lookup[code<<(lookupBits-length)|rest] = uint16(h.symbols[index])<<8 | uint16(length)
				}
			}
		}
		if body = h.symbols[index:]; class == 0 {
			d.dc[id] = h
		} else {
			d.ac[id] = h
		}
	}
	return nil
}

// decodeLong is lookup for the longer codes. It returns 0 if there is no such code.
func (h *huffman) decodeLong(window uint64) uint16 {
	for length := lookupBits + 1; length <= 16; length++ {
		if code := int(window >> (64 - length)); code < h.limit[length] {
			return uint16(h.symbols[code+h.offset[length]])<<8 | uint16(length)
		}
	}
	return 0
}

// bitReader reads the coded data between two markers, highest bit first.
type bitReader struct {
	// data is followed by more zeros than a block can take, so that it is enough
	// to look for an overrun after each block.
	data          []byte
	position, end uint // In bits.
	damaged       bool // Something was read that no encoder writes.
}

// load takes the coded data at the start of a file's rest, and returns what follows it.
func (r *bitReader) load(file []byte) (rest []byte) {
	data := r.data[:0]
	for {
		i := bytes.IndexByte(file, 0xff)
		if i < 0 {
			data, file = append(data, file...), nil
			break
		}
		if i+1 == len(file) || file[i+1] != 0 { // A marker, and not a stuffed 0xff.
			data, file = append(data, file[:i]...), file[i:]
			break
		}
		data, file = append(data, file[:i+1]...), file[i+2:]
	}
	const longestBlock = 64 * 5
	*r = bitReader{data: append(data, make([]byte, longestBlock+8)...), end: 8 * uint(len(data))}
	return file
}

// window returns the next bits, at least 57 of them, at the top of a word.
func (r *bitReader) window() uint64 {
	return binary.BigEndian.Uint64(r.data[r.position>>3:]) << (r.position & 7)
}

// take returns the next n bits, for n from 0 to 16.
func (r *bitReader) take(n uint) int {
	value := r.window() >> 32 >> ((32 - n) & 63)
	r.position += n
	return int(value)
}

// coefficient reads a symbol, which is a run of zeros and a size, and then a
// signed value of that many bits. The value is 0 only if the size is.
func (r *bitReader) coefficient(h *huffman) (run uint, value int16) {
	window := r.window()
	entry := h.lookup[window>>(64-lookupBits)]
	if entry == 0 {
		if entry = h.decodeLong(window); entry == 0 {
			r.damaged = true
		}
	}
	length, size := uint(entry&31), uint(entry>>8&15)
	r.position += length + size
	window <<= length
	// A value that starts with a 0 bit is negative, and stored inverted.
	negative := ^(int64(window) >> 63)
	magnitude := int64((window ^ uint64(negative)) >> 32 >> (32 - size))
	return uint(entry >> 12), int16(magnitude ^ negative - negative)
}
