//go:build (amd64 || arm64) && !purego

package prefetch

import "unsafe"

// Lines starts to load the cache lines of an address, which need not be valid, and of two offsets from it.
//
//go:noescape
func Lines(address unsafe.Pointer, second, third uintptr)
