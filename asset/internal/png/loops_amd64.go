//go:build !purego

package png

import "golang.org/x/sys/cpu"

// useAVX2 is a variable so that tests can compare the two paths.
var useAVX2 = cpu.X86.HasAVX2

// vectorUnfilter reports whether it did the work.
func vectorUnfilter(filter byte, dst, src, above []byte, texelBytes int) bool {
	if !useAVX2 {
		return false
	}
	length := len(dst)
	to, from, up := &dst[:length+padding][0], &src[:length+padding][0], &above[:length+padding][0]
	switch filter {
	case filterSub:
		subAVX2(to, from, up, length, texelBytes)
	case filterUp:
		upAVX2(to, from, up, length, 32)
	case filterAverage:
		averageAVX2(to, from, up, length, texelBytes)
	case filterPaeth:
		paethAVX2(to, from, up, length, texelBytes)
	}
	return true
}

// vectorAddAlpha returns how many texels it did.
func vectorAddAlpha(dst, row []byte) int {
	count := len(dst) / 4 &^ 3
	if !useAVX2 || count == 0 {
		return 0
	}
	addAlphaAVX2(dst[:4*count], row[:3*count+4])
	return count
}

//go:noescape
func subAVX2(dst, src, above *byte, length, step int)

//go:noescape
func upAVX2(dst, src, above *byte, length, step int)

//go:noescape
func averageAVX2(dst, src, above *byte, length, step int)

//go:noescape
func paethAVX2(dst, src, above *byte, length, step int)

//go:noescape
func addAlphaAVX2(dst, row []byte)
