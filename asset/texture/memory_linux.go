package texture

import "golang.org/x/sys/unix"

// allocate returns zeroed memory for texels. Large images ask for huge pages:
// filling them 4 KiB at a time costs more in page faults than decoding them does.
func allocate(size int) []byte {
	data := make([]byte, size)
	const hugePage = 2 << 20
	if page := unix.Getpagesize(); size >= 2*hugePage {
		_ = unix.Madvise(data[:size/page*page], unix.MADV_HUGEPAGE) // It is only advice.
	}
	return data
}
