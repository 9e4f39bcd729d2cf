package bc

// A plan is a layout and the squared error expected of it, in spreadUnits.
type plan struct {
	layout   bc7Layout
	estimate int32
}

// A shortlist holds the most promising plans, best first.
type shortlist struct {
	plans       [12]plan
	count, room int
	bar         int32 // What a plan's estimate must be under to join.
}

func (l *shortlist) add(p plan) {
	if p.estimate >= l.bar {
		return
	}
	l.count = min(l.count+1, l.room)
	i := l.count - 1
	for ; i > 0 && l.plans[i-1].estimate > p.estimate; i-- {
		l.plans[i] = l.plans[i-1]
	}
	l.plans[i] = p
	if l.count == l.room {
		l.bar = l.plans[l.count-1].estimate
	}
}

// stepLoss is the share of the spread along a line, out of 1024, that is lost
// by rounding to its steps, by bits of index. Evenly spread texels lose
// 1/steps²; a few texels, with ends fitted to them, lose less.
var stepLoss = [...]int32{2: 38, 3: 9}

// endLoss is the squared error, in spreadUnits, that rounding the ends
// typically adds to a block, by mode.
var endLoss = [8]int32{0: 600, 1: 130, 2: 700, 3: 50, 4: 300, 5: 50, 7: 250}

func (e *bc7Encoder) bar() int32 { return int32(int64(e.err) * spreadUnit * int64(e.hope) / 100) }

func (e *bc7Encoder) tryPlans() {
	list := shortlist{room: e.plans, bar: e.bar()}
	var sums moments
	sumMoments(&e.block, allTexels, &sums)
	e.planChannelSplits(&list, &sums)
	if e.opacity != opaque {
		e.planPartitions(&list, quietestChannel(&sums), twoSubsets, 7)
		e.tryShortlist(&list)
		return
	}
	e.planPartitions(&list, alpha, twoSubsets, 3, 1)
	e.tryShortlist(&list)
	if e.err > e.threeSubsetsAbove {
		list = shortlist{room: (e.plans + 1) / 2, bar: e.bar()}
		e.planPartitions(&list, alpha, threeSubsets, 0, 2)
		e.tryShortlist(&list)
	}
}

func (e *bc7Encoder) tryShortlist(list *shortlist) {
	for _, p := range list.plans[:list.count] {
		if e.err <= e.goodEnough || p.estimate >= e.bar() {
			return
		}
		e.try(p.layout, e.bc7)
	}
}

// otherChannels lists the three channels that remain without one.
var otherChannels = [4][3]int{{1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}}

func quietestChannel(m *moments) int {
	quietest := alpha
	for c := range alpha {
		if m.covariance(c, c) < m.covariance(quietest, quietest) {
			quietest = c
		}
	}
	return quietest
}

// planChannelSplits proposes modes 4 and 5 with each channel on its own.
func (e *bc7Encoder) planChannelSplits(list *shortlist, m *moments) {
	covariance := func(c, d int) int32 { return int32(m.covariance(c, d)) }
	for c, others := range otherChannels {
		x, y, z := others[0], others[1], others[2]
		total, gap := spread(covariance(x, x), covariance(y, y), covariance(z, z), covariance(x, y), covariance(x, z), covariance(y, z))
		along, across := int32((total+gap)*spreadScales[16]), int32((total-gap)*spreadScales[16])
		single := covariance(c, c) * spreadUnit / 16
		rotation := uint8(c+1) % 4
		for _, layout := range [...]bc7Layout{{mode: 5, rotation: rotation}, {mode: 4, rotation: rotation}, {mode: 4, rotation: rotation, selector: 1}} {
			bits := &bc7Modes[layout.mode].indexBits
			lost := along*stepLoss[bits[layout.selector]] + single*stepLoss[bits[1-layout.selector]]
			list.add(plan{layout, across + lost>>10 + endLoss[layout.mode]})
		}
	}
}

// planPartitions proposes each mode's best partitions, judged without one
// channel. The first mode must have the least endLoss.
func (e *bc7Encoder) planPartitions(list *shortlist, without int, set *partitionSet, modes ...uint8) {
	if endLoss[modes[0]] >= list.bar {
		return
	}
	var s spreads
	channels := &otherChannels[without]
	measureSpreads(&e.block[channels[0]], &e.block[channels[1]], &e.block[channels[2]], set, &s)
	for _, mode := range modes {
		m := &bc7Modes[mode]
		loss := stepLoss[m.indexBits[0]]
		best := shortlist{room: e.partitions, bar: list.bar}
		for p := range 1 << m.partitionBits {
			if estimate := s.across[p&63] + s.along[p&63]*loss>>10 + endLoss[mode]; estimate < best.bar {
				best.add(plan{bc7Layout{mode: mode, partition: uint8(p)}, estimate})
			}
		}
		for _, p := range best.plans[:best.count] {
			list.add(p)
		}
	}
}
