//go:build !amd64 || purego

package jpeg

func vectorInverseDCT([]byte, int, *block, *[64]float32) bool { return false }
func vectorDouble(_, _, _ []byte) int                         { return 0 }
func vectorFromYCbCr(_, _, _, _ []byte) int                   { return 0 }
