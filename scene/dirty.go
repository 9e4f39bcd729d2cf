package scene

import (
	"unsafe"

	"github.com/relief/relief/internal/prefetch"
)

// dirtyList holds the nodes that changed since the last flush. With thousands
// of them, waiting for memory would take twice as long as the work, so it loads
// nodes a little before their turn.
type dirtyList struct {
	// Beyond its length lie the nodes of earlier flushes. A game tends to move them in that order again.
	nodes []*Node
	// departed says that some of those may have left the scene.
	departed bool
}

// lookAhead is about how many nodes are refreshed in the time that memory takes to answer.
const lookAhead = 8

func (d *dirtyList) add(n *Node) {
	d.nodes = append(d.nodes, n)
	if next := len(d.nodes) + 4*lookAhead; next < cap(d.nodes) {
		prefetch.Lines(unsafe.Pointer(d.nodes[:next+1][next]), 0, 0)
	}
}

// at returns a node, for a loop that goes through all of them.
func (d *dirtyList) at(i int) *Node {
	if i+2*lookAhead < len(d.nodes) {
		n := d.nodes[i+2*lookAhead]
		prefetch.Lines(unsafe.Pointer(n), unsafe.Offsetof(n.items), unsafe.Offsetof(n.world))
		d.nodes[i+lookAhead].inline[0].Prefetch()
	}
	return d.nodes[i]
}

func (d *dirtyList) reset() {
	if d.departed {
		clear(d.nodes[:cap(d.nodes)])
	}
	d.nodes, d.departed = d.nodes[:0], false
}
