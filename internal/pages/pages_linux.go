package pages

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

func wantHuge(data []byte) { advise(data, unix.MADV_HUGEPAGE) }
func discard(data []byte)  { advise(data, unix.MADV_DONTNEED) }

// advise speaks of the pages that lie wholly within data.
func advise(data []byte, advice int) {
	page := unix.Getpagesize()
	data = data[-uintptr(unsafe.Pointer(&data[0]))%uintptr(page):]
	_ = unix.Madvise(data[:len(data)/page*page], advice) // It is only advice.
}
