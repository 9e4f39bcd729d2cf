//go:build !purego

package texture

import (
	"golang.org/x/sys/cpu"

	"github.com/relief/relief/math32"
)

// useAVX2 is a variable so that tests can compare the two paths.
var useAVX2 = cpu.X86.HasAVX2

// vectorCount returns how many of n items a routine that takes step at a time
// is to do. The routines need at least one step.
func vectorCount(n, step int) int {
	if !useAVX2 {
		return 0
	}
	return n - n%step
}

func vectorDecodeBytes(dst []float32, src []byte, codec *byteCodec) int {
	n := vectorCount(len(dst), 8)
	if n > 0 {
		decodeBytesAVX2(dst[:n], src[:n], &codec.decode[0])
	}
	return n
}

func vectorEncodeBytes(dst []byte, src []float32, codec *byteCodec) int {
	n := vectorCount(len(dst), 8)
	if n > 0 {
		encodeBytesAVX2(dst[:n], src[:n], &codec.encode[0])
	}
	return n
}

func vectorWeigh(row []math32.Color4) int {
	n := vectorCount(len(row), 2)
	if n > 0 {
		weighAVX2(row[:n], leastWeight)
	}
	return n
}

func vectorUnweigh(dst, src []math32.Color4) int {
	n := vectorCount(len(src), 2)
	if n > 0 {
		unweighAVX2(dst[:n], src[:n], leastWeight)
	}
	return n
}

func vectorRenormalize(dst, src []math32.Color4) int {
	n := vectorCount(len(src), 2)
	if n > 0 {
		renormalizeAVX2(dst[:n], src[:n], shortestNormal)
	}
	return n
}

func vectorBlendRows(dst []float32, rows [][]float32, weights []float32) int {
	n := vectorCount(len(dst), 32)
	if n > 0 {
		blendRowsAVX2(dst[:n], rows[:len(weights)], weights)
	}
	return n
}

func vectorBlendColumns(dst, src []math32.Color4, starts []int32, weights []float32, count int) int {
	n := vectorCount(len(dst), 4)
	if n > 0 {
		// The starts rise, so the last window is the one that could overrun.
		blendColumnsAVX2(dst[:n], src[:int(starts[n-1])+count], starts[:n], weights[:n*count], count)
	}
	return n
}

func vectorHalve(dst, upper, lower []math32.Color4) int {
	n := vectorCount(len(dst), 2)
	if n > 0 {
		halveAVX2(dst[:n], upper[:2*n], lower[:2*n])
	}
	return n
}

//go:noescape
func decodeBytesAVX2(dst []float32, src []byte, table *float32)

//go:noescape
func encodeBytesAVX2(dst []byte, src []float32, table *byte)

//go:noescape
func weighAVX2(row []math32.Color4, least float32)

//go:noescape
func unweighAVX2(dst, src []math32.Color4, least float32)

//go:noescape
func renormalizeAVX2(dst, src []math32.Color4, shortest float32)

//go:noescape
func blendRowsAVX2(dst []float32, rows [][]float32, weights []float32)

//go:noescape
func blendColumnsAVX2(dst, src []math32.Color4, starts []int32, weights []float32, count int)

//go:noescape
func halveAVX2(dst, upper, lower []math32.Color4)
