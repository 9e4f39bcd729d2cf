//go:build !purego

package png

import "testing"

// The other tests hold the vector loops to image/png's bytes; this holds the portable ones to the same.
func TestPortableLoops(t *testing.T) {
	defer func(was bool) { useAVX2 = was }(useAVX2)
	useAVX2 = false
	TestEveryTypeAndFilter(t)
}
