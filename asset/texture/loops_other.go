//go:build !amd64 || purego

package texture

import "github.com/relief/relief/math32"

func vectorDecodeBytes([]float32, []byte, *byteCodec) int                        { return 0 }
func vectorEncodeBytes([]byte, []float32, *byteCodec) int                        { return 0 }
func vectorWeigh([]math32.Color4) int                                            { return 0 }
func vectorUnweigh(_, _ []math32.Color4) int                                     { return 0 }
func vectorRenormalize(_, _ []math32.Color4) int                                 { return 0 }
func vectorBlendRows([]float32, [][]float32, []float32) int                      { return 0 }
func vectorBlendColumns(_, _ []math32.Color4, _ []int32, _ []float32, _ int) int { return 0 }
func vectorHalve(_, _, _ []math32.Color4) int                                    { return 0 }
