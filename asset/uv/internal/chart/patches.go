package chart

import (
	"context"
	"math"
	"slices"

	"github.com/relief/relief/asset/uv/internal/topo"
)

const (
	// patchBend is the cosine of the widest angle between two clusters that may join.
	patchBend = 0.85
	// patchSpread is the most that a patch's area may shrink when it is projected.
	patchSpread = 0.08
	// flatBend counts as the bend between coplanar clusters, so that they grow evenly.
	flatBend = 0.002
	// A speck has at most speckFaces, shares speckShare of its perimeter with one
	// neighbour, and joins it up to an angle whose cosine is speckBend.
	speckFaces, speckShare, speckBend = 8, 0.5, 0.5
)

// cluster is a growing patch.
type cluster struct {
	facing          Vector
	area, perimeter float64
	faces           int
}

// contact is the border between two clusters.
type contact struct {
	a, b   int32
	length float64
}

// patches labels the faces by patch: a compact region that faces one way. It
// is hierarchical face clustering (Garland, Willmott and Heckbert, 2001), in
// rounds of many joins.
func (s *surface) patches(ctx context.Context) ([]int32, error) {
	clusters := make([]cluster, len(s.triangles))
	contacts := make([]contact, 0, len(s.twins)/2)
	for i, twin := range s.twins {
		side := int32(i)
		c, length := &clusters[side/3], s.length(side)
		c.area, c.faces = s.shapes[side/3].area(), 1
		c.facing = s.normals[side/3].scale(c.area)
		c.perimeter += length
		if twin > side {
			contacts = append(contacts, contact{side / 3, twin / 3, length})
		}
	}
	sets, joined := topo.NewSets(len(clusters)), make([]int32, len(clusters))
	slots, keys, spare := make([]int32, len(clusters)), make([]uint64, len(contacts)), make([]contact, len(contacts))
	for round := int32(1); ctx.Err() == nil; round++ {
		cheapest := cheapContacts(keys[:0], clusters, contacts)
		if len(cheapest) == 0 {
			break
		}
		for _, key := range cheapest {
			c := contacts[uint32(key)]
			small, large := sets.Find(c.a), sets.Find(c.b)
			if clusters[small].area > clusters[large].area {
				small, large = large, small
			}
			// A cluster that has changed in this round still takes in much smaller ones.
			stale := joined[large] == round && clusters[large].area < 8*clusters[small].area
			if small == large || joined[small] == round || stale {
				continue
			}
			a, b := clusters[small], clusters[large]
			if _, ok := joinCost(a, b, c.length); ok {
				root := min(small, large)
				clusters[root] = cluster{a.facing.add(b.facing), a.area + b.area, a.perimeter + b.perimeter - 2*c.length, a.faces + b.faces}
				sets.Join(small, large)
				joined[root] = round
			}
		}
		contacts, spare = fuseContacts(spare[:0], contacts, sets, slots), contacts
	}
	labels, _ := sets.Labels()
	return labels, ctx.Err()
}

// cheapContacts puts in keys the cheaper part of the joins that are allowed, in
// order. Each has its cost in the high half and its index in the low one.
func cheapContacts(keys []uint64, clusters []cluster, contacts []contact) []uint64 {
	for i, c := range contacts {
		if cost, ok := joinCost(clusters[c.a], clusters[c.b], c.length); ok {
			keys = append(keys, uint64(math.Float32bits(float32(cost)))<<32|uint64(i))
		}
	}
	if len(keys) == 0 {
		return nil
	}
	// A sample tells where the cheaper part ends, so that only that is sorted.
	var sample []uint64
	for i := 0; i < len(keys); i += 1 + len(keys)/256 {
		sample = append(sample, keys[i])
	}
	slices.Sort(sample)
	limit := sample[len(sample)/3]
	keys = slices.DeleteFunc(keys, func(key uint64) bool { return key > limit })
	slices.Sort(keys)
	return keys
}

// isSpeckIn reports whether c is a bit of noise that other mostly surrounds.
func (c cluster) isSpeckIn(other cluster, shared float64) bool {
	return c.faces <= speckFaces && c.area < other.area/4 && shared > speckShare*c.perimeter
}

// joinCost is low for clusters that face the same way and would be compact together.
func joinCost(a, b cluster, shared float64) (cost float64, ok bool) {
	lengthA, lengthB, length := a.facing.Length(), b.facing.Length(), a.facing.add(b.facing).Length()
	bend, alike := max(lengthA+lengthB-length, 0), a.facing.Dot(b.facing)
	smooth := alike >= patchBend*lengthA*lengthB &&
		(length >= (1-patchSpread)*(a.area+b.area) || bend <= patchSpread/4*min(a.area, b.area))
	if !smooth && (alike < speckBend*lengthA*lengthB || !a.isSpeckIn(b, shared) && !b.isSpeckIn(a, shared)) {
		return 0, false
	}
	bend += flatBend * a.area * b.area / (a.area + b.area)
	return bend * max(min(a.perimeter, b.perimeter), shared) / (shared * shared), true
}

// fuseContacts renames the contacts' clusters after a round of joins, and puts in
// fused one contact for all those between the same two. slots is scratch, one a cluster.
func fuseContacts(fused, contacts []contact, sets topo.Sets, slots []int32) []contact {
	kept := contacts[:0]
	for _, c := range contacts {
		if a, b := sets.Find(c.a), sets.Find(c.b); a != b {
			kept = append(kept, contact{min(a, b), max(a, b), c.length})
			slots[min(a, b)] = topo.None
		}
	}
	// Chain the contacts of each first cluster, and then walk the chains.
	next, heads := make([]int32, len(kept)), []int32(nil)
	for i, c := range kept {
		next[i], slots[c.a] = slots[c.a], int32(i)
	}
	for i, c := range kept {
		if slots[c.a] == int32(i) {
			heads = append(heads, int32(i))
		}
	}
	for _, i := range heads {
		for ; i != topo.None; i = next[i] {
			c := kept[i]
			if at := slots[c.b]; at >= 0 && int(at) < len(fused) && fused[at].a == c.a && fused[at].b == c.b {
				fused[at].length += c.length
				continue
			}
			slots[c.b] = int32(len(fused))
			fused = append(fused, c)
		}
	}
	return fused
}
