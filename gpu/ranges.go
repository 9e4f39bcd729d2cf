package gpu

import "slices"

// span is a range of bytes.
type span struct{ offset, size int }

func (s span) end() int { return s.offset + s.size }

// freeList is the unused parts of a block, in order, with no two touching.
type freeList []span

// take returns the offset of the first free range that fits.
func (f *freeList) take(size, align int) (offset int, ok bool) {
	for i, free := range *f {
		offset = alignUp(free.offset, align)
		if offset+size > free.end() {
			continue
		}
		rest := []span{{free.offset, offset - free.offset}, {offset + size, free.end() - offset - size}}
		*f = slices.Replace(*f, i, i+1, slices.DeleteFunc(rest, func(s span) bool { return s.size == 0 })...)
		return offset, true
	}
	return 0, false
}

// give returns a range, and joins it to its neighbours.
func (f *freeList) give(s span) {
	list := *f
	from, _ := slices.BinarySearchFunc(list, s.offset, func(free span, offset int) int { return free.offset - offset })
	to := from
	if to < len(list) && list[to].offset == s.end() {
		s.size += list[to].size
		to++
	}
	if from > 0 && list[from-1].end() == s.offset {
		from--
		s = span{list[from].offset, list[from].size + s.size}
	}
	*f = slices.Replace(list, from, to, s)
}

func alignUp(n, align int) int { return (n + align - 1) / align * align }

// alignedSpan widens s to multiples of atom, but not past limit, as flushing demands.
func alignedSpan(s span, atom, limit int) span {
	offset := s.offset / atom * atom
	return span{offset, min(alignUp(s.end(), atom), limit) - offset}
}
