//go:build !amd64 || purego

package bc

import "github.com/relief/relief/asset/texture"

func sumMoments(b *block, s subset, m *moments) { sumMomentsGo(b, s, m) }

func extent(b *block, s subset, axis *[4]int16) (low, high int32) { return extentGo(b, s, axis) }

func matchSteps(b *block, s subset, e *ends, r *ramp, m *match) { matchStepsGo(b, s, e, r, m) }

func roundEnds(ideal *idealEnds, f *lineFormat, rounded *[4]ends) (parity int) {
	return roundEndsGo(ideal, f, rounded)
}

func measureSpreads(x, y, z *plane, set *partitionSet, out *spreads) {
	measureSpreadsGo(x, y, z, set, out)
}

func vectorDecode(texture.Format, strip) int { return 0 }
