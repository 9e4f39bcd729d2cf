package meshopt

import "encoding/binary"

const (
	triangleTail = 16 // A table of common pairs of corner codes.
	indexTail    = 4
)

func appendIndex(out []byte, stride int, index uint32) []byte {
	if stride == 2 {
		return binary.LittleEndian.AppendUint16(out, uint16(index))
	}
	return binary.LittleEndian.AppendUint32(out, index)
}

// decodeIndices reads each index as a step from one of two earlier ones.
func decodeIndices(out []byte, stride int, data []byte) error {
	in := cursor{data: data[:len(data)-indexTail]}
	var baselines [2]uint32
	for done := out[:0]; len(done) < len(out); {
		code := in.varint()
		baselines[code&1] += unzigzag(code >> 1)
		done = appendIndex(done, stride, baselines[code&1])
	}
	return in.finish()
}

// recent remembers the last sixteen things that were pushed.
type recent[T any] struct {
	items  [16]T
	pushed uint
}

func (r *recent[T]) push(item T) { r.pushed++; r.items[r.pushed%16] = item }

// get returns the item that has had age pushes after it.
func (r *recent[T]) get(age byte) T { return r.items[(r.pushed-uint(age))%16] }

// triangleDecoder predicts triangles from the edges and vertices of recent ones.
type triangleDecoder struct {
	in       cursor
	edges    recent[[2]uint32]
	vertices recent[uint32]
	next     uint32 // The vertex that has not been used yet.
	last     uint32 // The last one that was spelled out.
}

func decodeTriangles(out []byte, stride int, data []byte) error {
	count, end := len(out)/stride/3, len(data)-triangleTail
	d, table, done := triangleDecoder{in: cursor{data: data[count:end]}}, data[end:], out[:0]
	for _, code := range data[:count] {
		var corners [3]uint32
		switch {
		case code < 0xf0:
			corners = d.onEdge(code>>4, code&15)
		case code < 0xfe:
			corners = d.apart([3]byte{0, table[code&15] >> 4, table[code&15] & 15})
		default:
			pair := d.in.take(1)[0]
			if pair == 0 {
				d.next = 0
			}
			corners = d.apart([3]byte{code & 1 * spelled, pair >> 4, pair & 15})
		}
		d.edges.push([2]uint32{corners[2], corners[1]})
		d.edges.push([2]uint32{corners[0], corners[2]})
		for _, corner := range corners {
			done = appendIndex(done, stride, corner)
		}
	}
	return d.in.finish()
}

// The codes of a corner that is not a recent vertex.
const (
	unused    = 0
	belowLast = 13 // Only beside a recent edge, as is aboveLast.
	aboveLast = 14
	spelled   = 15
)

// fresh returns the vertex of a corner whose code is not a recent vertex's.
func (d *triangleDecoder) fresh(code byte) uint32 {
	switch code {
	case unused:
		d.next++
		return d.next - 1
	case belowLast:
		d.last--
	case aboveLast:
		d.last++
	default:
		d.last += unzigzag(d.in.varint())
	}
	return d.last
}

// onEdge returns a triangle that shares an edge with a recent one.
func (d *triangleDecoder) onEdge(age, code byte) [3]uint32 {
	edge, corner := d.edges.get(age), d.vertices.get(code)
	if code == unused || code >= belowLast {
		corner = d.fresh(code)
		d.vertices.push(corner)
	}
	return [3]uint32{edge[0], edge[1], corner}
}

// apart returns a triangle that has a code for each corner.
func (d *triangleDecoder) apart(codes [3]byte) (corners [3]uint32) {
	before := d.vertices
	for i, code := range codes {
		if corners[i] = before.get(code - 1); code == unused || code == spelled {
			corners[i] = d.fresh(code)
			d.vertices.push(corners[i])
		}
	}
	d.edges.push([2]uint32{corners[1], corners[0]})
	return corners
}
