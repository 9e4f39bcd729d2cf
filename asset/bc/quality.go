package bc

import "fmt"

// Quality trades encoding time for a smaller error. It does not change the size.
type Quality uint8

// The qualities.
const (
	Balanced Quality = iota // Close to Best in a fraction of its time.
	Fast                    // For previews, and for compressing at run time.
	Best                    // For a release.
)

var qualityNames = []string{Balanced: "balanced", Fast: "fast", Best: "best"}

// String returns "balanced", "fast" or "best".
func (q Quality) String() string {
	if int(q) < len(qualityNames) {
		return qualityNames[q]
	}
	return fmt.Sprintf("Quality(%d)", uint8(q))
}

// An effort is what a Quality means to the encoders.
type effort struct {
	// How hard to fit the lines of BC1 and BC3's colour, of BC4, and of BC7.
	bc1, bc4, bc7 search
	// finish, unless it has no starts, goes on with the winner among BC7's layouts.
	finish search
	// partitions is how many partitions each BC7 mode may propose.
	partitions int
	// plans is the most BC7 plans that are tried on one block.
	plans int
	// A plan is tried if its estimated error is under hope percent of the best so far.
	hope int32
	// A block is done once its squared error is goodEnough.
	goodEnough int32
	// Three subsets are considered only for a block whose error is above threeSubsetsAbove.
	threeSubsetsAbove int32
}

var (
	// With few steps it pays to give up the outermost texels. With many, and
	// coarse ends, it pays more often to reach beyond them.
	inwardFirst  = []trim{{0, 0}, {4, 0}, {0, 4}, {0, -4}, {-4, 0}, {4, 4}, {-4, -4}}
	outwardFirst = []trim{{0, -4}, {-4, 0}, {4, 0}, {0, 4}, {-4, -4}, {4, 4}, {0, -9}, {-9, 0}}

	quickSearch = search{starts: inwardFirst[:1], refits: 1}
)

var efforts = [...]effort{
	Fast: {
		bc1: quickSearch, bc4: quickSearch, bc7: quickSearch,
		partitions: 1, plans: 1, hope: 80, goodEnough: 32, threeSubsetsAbove: noFit,
	},
	Balanced: {
		bc1:        search{starts: inwardFirst[:3], refits: 2, polish: 1},
		bc4:        search{starts: inwardFirst[:3], refits: 2, polish: 2},
		bc7:        quickSearch,
		finish:     search{starts: outwardFirst[:2], refits: 2},
		partitions: 2, plans: 3, hope: 100, goodEnough: 8, threeSubsetsAbove: 250,
	},
	Best: {
		bc1:        search{starts: inwardFirst, refits: 4, polish: 8},
		bc4:        search{starts: inwardFirst, refits: 4, polish: 8},
		bc7:        search{starts: inwardFirst[:5], refits: 2},
		finish:     search{starts: outwardFirst, refits: 3, polish: 4, everyParity: true},
		partitions: 4, plans: 12, hope: 150,
	},
}
