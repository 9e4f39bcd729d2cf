//go:build !unix

package main

import (
	"math"
	"os"
)

// peakBytes is not known here, and so meets no target.
func peakBytes(*os.ProcessState) float64 { return math.NaN() }
