package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// expectLargeImages makes the collector thrifty if an image is large. Left alone,
// it lets the heap grow to twice what is in use, and keeps what the decoder has
// dropped. Texels hold no pointers, so collecting more often costs next to nothing.
func expectLargeImages(bytes int) {
	const large = 32 << 20
	if bytes >= large && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(10)
		runtime.GC()
	}
}
