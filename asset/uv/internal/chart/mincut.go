package chart

import "github.com/relief/relief/asset/uv/internal/topo"

// network is a band of triangles that is to be shared between two owners with
// the shortest border between them: a minimum cut, found by Dinic's method.
type network struct {
	// twins pairs the triangles' sides, and room is what more may flow out through each.
	twins []int32
	room  []float64
	// pull is what a triangle costs with the second owner, less what it costs with the first.
	pull []float64

	levels []int32
	tried  []uint8
}

func newNetwork(triangles int) *network {
	return &network{
		twins: make([]int32, 3*triangles), room: make([]float64, 3*triangles), pull: make([]float64, triangles),
		levels: make([]int32, triangles), tried: make([]uint8, triangles),
	}
}

// trickle is a flow too small to count.
const trickle = 1e-12

// cut finds the owners, which first then tells.
func (n *network) cut() {
	queue := make([]int32, 0, len(n.pull))
	for n.layer(queue) {
		clear(n.tried)
		for t := range n.pull {
			if n.pull[t] > trickle {
				n.pull[t] -= n.push(int32(t), n.pull[t])
			}
		}
	}
}

func (n *network) first(triangle int) bool { return n.levels[triangle] != topo.None }

// layer finds each triangle's distance from a source, and reports whether a sink was reached.
func (n *network) layer(queue []int32) (reached bool) {
	for t, pull := range n.pull {
		n.levels[t] = topo.None
		if pull > trickle {
			n.levels[t], queue = 0, append(queue, int32(t))
		}
	}
	for i := 0; i < len(queue); i++ {
		t := queue[i]
		reached = reached || n.pull[t] < -trickle
		for side := 3 * t; side < 3*t+3; side++ {
			if next := n.twins[side] / 3; n.room[side] > trickle && n.levels[next] == topo.None {
				n.levels[next], queue = n.levels[t]+1, append(queue, next)
			}
		}
	}
	return reached
}

// push sends up to amount from t to sinks in later layers, and returns how much went.
func (n *network) push(t int32, amount float64) (sent float64) {
	if n.pull[t] < 0 {
		sent = min(amount, -n.pull[t])
		n.pull[t] += sent
	}
	for ; n.tried[t] < 3 && amount-sent > trickle; n.tried[t]++ {
		side := 3*t + int32(n.tried[t])
		twin := n.twins[side]
		if n.room[side] <= trickle || n.levels[twin/3] != n.levels[t]+1 {
			continue
		}
		flow := n.push(twin/3, min(amount-sent, n.room[side]))
		n.room[side] -= flow
		n.room[twin] += flow
		if sent += flow; amount-sent <= trickle {
			break // This side may take more.
		}
	}
	return sent
}
