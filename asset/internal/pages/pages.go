// Package pages gets large blocks of memory ready quickly, and gives them back at once.
package pages

// large is the size from which it pays to advise the system.
const large = 2 << 20

// Allocate returns zeroed memory. A large block asks for huge pages: filling
// it 4 KiB at a time costs more in page faults than decoding an image does.
func Allocate(size int) []byte {
	data := make([]byte, size)
	if size >= large {
		wantHuge(data)
	}
	return data
}

// Release lets the system have the pages of a block from Allocate, without
// waiting for the collector. What the block holds is then undefined.
func Release(data []byte) {
	if len(data) >= large {
		discard(data)
	}
}
