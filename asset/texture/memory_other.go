//go:build !linux

package texture

// allocate returns zeroed memory for texels.
func allocate(size int) []byte { return make([]byte, size) }
