package plan

import (
	"cmp"
	"slices"

	"github.com/relief/relief/vk"
)

// Place gives an offset to each image whose Need is set, so that images share
// memory when their lives do not meet. Images with the same memory types share
// a heap; the result is what each heap needs, by those types.
func (p *Plan) Place() map[uint32]vk.MemoryRequirements {
	var order []*Life
	for i := range p.Lives {
		if p.Lives[i].Need.Size > 0 {
			order = append(order, &p.Lives[i])
		}
	}
	// Largest first, each at the lowest offset that is free for all of its life.
	slices.SortStableFunc(order, func(a, b *Life) int { return cmp.Compare(b.Need.Size, a.Need.Size) })
	heaps := map[uint32]vk.MemoryRequirements{}
	for n, life := range order {
		for moved := true; moved; {
			moved = false
			for _, other := range order[:n] {
				if life.First <= other.Last && other.First <= life.Last && life.overlaps(other) {
					align := int(life.Need.Alignment)
					life.Offset, moved = (other.end()+align-1)/align*align, true
				}
			}
		}
		types := life.Need.MemoryTypeBits
		heaps[types] = vk.MemoryRequirements{
			Size: max(heaps[types].Size, vk.DeviceSize(life.end())), Alignment: max(heaps[types].Alignment, life.Need.Alignment), MemoryTypeBits: types,
		}
	}
	for _, life := range order {
		for _, other := range order {
			if life.overlaps(other) {
				life.After.Stages |= other.Final.Stages
				life.After.Access |= other.Final.Access
			}
		}
	}
	return heaps
}

func (l *Life) end() int { return l.Offset + int(l.Need.Size) }

func (l *Life) overlaps(m *Life) bool {
	return l.Need.MemoryTypeBits == m.Need.MemoryTypeBits && l.Offset < m.end() && m.Offset < l.end()
}
