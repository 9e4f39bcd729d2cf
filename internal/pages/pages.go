// Package pages gets large blocks of memory ready quickly, and gives them back at once.
package pages

// large is the size from which it pays to advise the system.
const large = 2 << 20

// Allocate returns zeroed memory, which is to be filled.
func Allocate(size int) []byte {
	data := make([]byte, size)
	WillFill(data)
	return data
}

// WillFill asks for huge pages for a large block. Filling it 4 KiB at a time
// costs more in page faults than decoding an image does.
func WillFill(data []byte) {
	if len(data) >= large {
		wantHuge(data)
	}
}

// Release lets the system have the pages of a block from Allocate, without
// waiting for the collector. What the block holds is then undefined.
func Release(data []byte) {
	if len(data) >= large {
		discard(data)
	}
}
