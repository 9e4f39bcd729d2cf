//go:build !(amd64 || arm64) || purego

package prefetch

import "unsafe"

// Lines does nothing on this platform.
func Lines(unsafe.Pointer, uintptr, uintptr) {}
