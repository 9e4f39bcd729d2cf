package meshopt

const (
	attributeTail = 32 // The least bytes at the end, which hold the element before the first.
	groupSize     = 16
)

// decodeAttributes reads blocks of elements. A block holds one byte of all its
// elements after another, each as the difference from the element before.
func decodeAttributes(out []byte, stride int, data []byte) error {
	previous := append([]byte(nil), data[len(data)-stride:]...)
	in := cursor{data: data[:len(data)-max(stride, attributeTail)]}
	blockBytes := min(8192/stride&^(groupSize-1), 256) * stride
	var deltas [256]byte
	for ; len(out) > 0 && !in.overrun; out = out[min(blockBytes, len(out)):] {
		count := min(blockBytes, len(out)) / stride
		groups := (count + groupSize - 1) / groupSize
		for column, value := range previous {
			widths := in.take((groups + 3) / 4)
			for group := range groups {
				decodeGroup(deltas[group*groupSize:][:groupSize], widths[group/4]>>(group%4*2)&3, &in)
			}
			for row, delta := range deltas[:count] {
				value += unzigzag(delta)
				out[row*stride+column] = value
			}
			previous[column] = value
		}
	}
	return in.finish()
}

// decodeGroup reads sixteen values of 0, 2, 4 or 8 bits. In 2 and 4 bits, the
// highest value says that a whole byte follows the group.
func decodeGroup(deltas []byte, width byte, in *cursor) {
	switch width {
	case 0:
		clear(deltas)
	case 3:
		copy(deltas, in.take(groupSize))
	default:
		bits := 2 * int(width)
		packed, escape := in.take(groupSize*bits/8), byte(1<<bits-1)
		for i := range deltas {
			if deltas[i] = packed[i*bits/8] >> (8 - bits - i*bits%8) & escape; deltas[i] == escape {
				deltas[i] = in.take(1)[0]
			}
		}
	}
}
