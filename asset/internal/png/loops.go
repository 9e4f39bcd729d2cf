package png

import "encoding/binary"

const (
	filterNone = iota
	filterSub
	filterUp
	filterAverage
	filterPaeth
)

// padding is the room after a row that the loops may read and write.
const padding = 32

func paddedRow(length int) []byte { return make([]byte, length, length+padding) }

// unfilter adds to each byte of src its prediction from the bytes above and one
// texel to the left. The rows are padded.
func unfilter(filter byte, dst, src, above []byte, texelBytes int) {
	if filter == filterNone {
		copy(dst, src)
		return
	}
	if vectorUnfilter(filter, dst, src, above, texelBytes) {
		return
	}
	src, above = src[:len(dst)], above[:len(dst)]
	if filter == filterUp {
		for i := range dst {
			dst[i] = src[i] + above[i]
		}
		return
	}
	for channel := range texelBytes {
		var left, corner int
		for i := channel; i < len(dst); i += texelBytes {
			up := int(above[i])
			switch filter {
			case filterAverage:
				left = (left + up) >> 1
			case filterPaeth:
				left = paeth(left, up, corner)
			}
			dst[i] = src[i] + byte(left)
			left, corner = int(dst[i]), up
		}
	}
}

// paeth returns whichever of the three is nearest to left + up - corner, with
// the standard's order of ties. Comparing 3·corner - left - up with the lower
// and the higher of left and up gives the same answer with no absolute values.
func paeth(left, up, corner int) int {
	low, high, pivot := min(left, up), max(left, up), 3*corner-left-up
	nearest := corner
	if pivot >= high {
		nearest = low
	}
	if pivot <= low {
		nearest = high
	}
	return nearest
}

// addAlpha fills dst with the opaque RGBA of a padded row of RGB.
func addAlpha(dst, row []byte) {
	row = row[:cap(row)]
	for x := vectorAddAlpha(dst, row); x < len(dst)/4; x++ {
		binary.LittleEndian.PutUint32(dst[4*x:], binary.LittleEndian.Uint32(row[3*x:])|0xff<<24)
	}
}
