//go:build !purego

package jpeg

import "golang.org/x/sys/cpu"

// useAVX2 is a variable so that tests can compare the two paths.
var useAVX2 = cpu.X86.HasAVX2

// vectorInverseDCT reports whether it did the work.
func vectorInverseDCT(dst []byte, stride int, b *block, steps *[64]float32) bool {
	if useAVX2 {
		inverseDCTAVX2(&dst[:7*stride+8][0], stride, b, steps, &basis, midGrey)
	}
	return useAVX2
}

// vectorDouble returns how many samples it did, from the second on. It leaves the last.
func vectorDouble(dst, near, far []byte) int {
	count := (len(near) - 2) &^ 15
	if !useAVX2 || count <= 0 {
		return 0
	}
	doubleAVX2(dst[2:2+2*count], near[:count+2], far[:count+2])
	return count
}

// vectorFromYCbCr returns how many texels it did.
func vectorFromYCbCr(dst, luma, blue, red []byte) int {
	count := len(luma) &^ 15
	if !useAVX2 || count == 0 {
		return 0
	}
	fromYCbCrAVX2(dst[:4*count], luma[:count], blue[:count], red[:count])
	return count
}

//go:noescape
func inverseDCTAVX2(dst *byte, stride int, b *block, steps *[64]float32, basis *[8][8]float32, bias float32)

//go:noescape
func doubleAVX2(dst, near, far []byte)

//go:noescape
func fromYCbCrAVX2(dst, luma, blue, red []byte)
