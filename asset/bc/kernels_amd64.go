//go:build !purego

package bc

import "golang.org/x/sys/cpu"

// useAVX2 is a variable so that tests can compare the two paths.
var useAVX2 = cpu.X86.HasAVX2

func sumMoments(b *block, s subset, m *moments) {
	if useAVX2 {
		sumMomentsAVX2(b, s, m)
	} else {
		sumMomentsGo(b, s, m)
	}
}

func extent(b *block, s subset, axis *[4]int16) (low, high int32) {
	if useAVX2 {
		return extentAVX2(b, s, axis)
	}
	return extentGo(b, s, axis)
}

func matchSteps(b *block, s subset, e *ends, r *ramp, m *match) {
	if useAVX2 {
		matchStepsAVX2(b, s, e, r, m)
	} else {
		matchStepsGo(b, s, e, r, m)
	}
}

func roundEnds(ideal *idealEnds, f *lineFormat, rounded *[4]ends) (parity int) {
	if useAVX2 {
		return roundEndsAVX2(ideal, f, rounded)
	}
	return roundEndsGo(ideal, f, rounded)
}

func measureSpreads(x, y, z *plane, set *partitionSet, out *spreads) {
	if useAVX2 {
		measureSpreadsAVX2(x, y, z, &subsetLanesOf[set.subsets-2][0], set.subsets, out)
	} else {
		measureSpreadsGo(x, y, z, set, out)
	}
}

// subsetLanes is one subset of each of eight partitions, a partition a lane.
type subsetLanes struct {
	member [8][8][2]int16 // By pair of texels, lane and texel: 1 or 0.
	count  [8]int32
	scale  [8]float32
}

// subsetLanesOf holds the partitions in two and in three, ordered by group of
// eight partitions and then by subset.
var subsetLanesOf = [2][]subsetLanes{transpose(twoSubsets), transpose(threeSubsets)}

func transpose(set *partitionSet) []subsetLanes {
	all := make([]subsetLanes, 8*set.subsets)
	for p, partition := range set.partitions {
		for i, s := range partition.subsets[:set.subsets] {
			lanes, lane := &all[p/8*set.subsets+i], p%8
			for ; s != 0; s &= s - 1 {
				lanes.member[s.first()/2][lane][s.first()%2] = 1
				lanes.count[lane]++
			}
			lanes.scale[lane] = spreadScales[lanes.count[lane]]
		}
	}
	return all
}

//go:noescape
func sumMomentsAVX2(b *block, s subset, m *moments)

//go:noescape
func extentAVX2(b *block, s subset, axis *[4]int16) (low, high int32)

//go:noescape
func matchStepsAVX2(b *block, s subset, e *ends, r *ramp, m *match)

//go:noescape
func roundEndsAVX2(ideal *idealEnds, f *lineFormat, rounded *[4]ends) (parity int)

//go:noescape
func measureSpreadsAVX2(x, y, z *plane, lanes *subsetLanes, subsets int, out *spreads)
