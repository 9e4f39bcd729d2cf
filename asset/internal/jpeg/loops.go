package jpeg

import (
	"encoding/binary"
	"math"
)

// This file holds the hot loops in portable Go. Each first offers its work to a
// vector twin, which gives the same bytes. Products are converted to float32
// before they are added, so that the compiler does not fuse the two.

// basis[u][x] is what frequency u adds to sample x.
var basis = func() (table [8][8]float32) {
	for u := range table {
		for x := range table[u] {
			table[u][x] = float32(math.Cos(float64((2*x+1)*u)*math.Pi/16) / 2)
			if u == 0 {
				table[u][x] = math.Sqrt2 / 4
			}
		}
	}
	return table
}()

// midGrey is what samples are stored relative to, with a half for rounding.
const midGrey = 128.5

// inverseDCT stores the 8×8 samples of a block, as two products of matrices.
// That is what vectors do best, and here it lets zeros, which most are, be skipped.
func inverseDCT(dst []byte, stride int, b *block, steps *[64]float32) {
	if vectorInverseDCT(dst, stride, b, steps) {
		return
	}
	var rows [8][8]float32
	used := 0
	for v := range rows {
		coefficients := (*[8]int16)(b[8*v:])
		if *coefficients == [8]int16{} {
			continue
		}
		used = v + 1
		for u, c := range coefficients {
			if c != 0 {
				addScaled(&rows[v], &basis[u], float32(c)*steps[8*v+u])
			}
		}
	}
	for y := range 8 {
		sums := [8]float32{midGrey, midGrey, midGrey, midGrey, midGrey, midGrey, midGrey, midGrey}
		for v := range used {
			addScaled(&sums, &rows[v], basis[v][y])
		}
		out := (*[8]byte)(dst[y*stride:])
		for x, sum := range sums {
			out[x] = clampByte(int64(sum))
		}
	}
}

// inverseFlat is inverseDCT for a block that has only its first coefficient.
func inverseFlat(dst []byte, stride int, mean int16, step float32) {
	sample := clampByte(int64(midGrey + float32(float32(basis[0][0]*float32(float32(mean)*step))*basis[0][0])))
	for y := range 8 {
		binary.LittleEndian.PutUint64(dst[y*stride:], uint64(sample)*0x0101010101010101)
	}
}

func addScaled(sum, row *[8]float32, scale float32) {
	sum[0] += float32(row[0] * scale)
	sum[1] += float32(row[1] * scale)
	sum[2] += float32(row[2] * scale)
	sum[3] += float32(row[3] * scale)
	sum[4] += float32(row[4] * scale)
	sum[5] += float32(row[5] * scale)
	sum[6] += float32(row[6] * scale)
	sum[7] += float32(row[7] * scale)
}

func clampByte(x int64) byte { return byte(min(max(x, 0), 255)) }

// double makes two samples of each in near, with a triangle filter: 3 parts of
// the nearer to 1 of the farther, both across and toward the row far.
func double(dst, near, far []byte) {
	column := func(x int) int { return 3*int(near[x]) + int(far[x]) }
	for x := 0; x < len(near); x++ {
		// The two round differently, so that halves do not all go up.
		dst[2*x] = byte((3*column(x) + column(max(x-1, 0)) + 8) >> 4)
		dst[2*x+1] = byte((3*column(x) + column(min(x+1, len(near)-1)) + 7) >> 4)
		if x == 0 {
			x += vectorDouble(dst, near, far)
		}
	}
}

// The factors of JFIF's colour conversion, in 14 bits for red and blue and 15 for green.
const (
	redPerCr   = 22970 // 1.402
	bluePerCb  = 29032 // 1.772
	greenPerCb = 11277 // 0.344136
	greenPerCr = 23401 // 0.714136
)

func fromYCbCr(dst, luma, blue, red []byte) {
	times := func(a, b int64) int64 { return (a*b + 1<<14) >> 15 }
	for x := vectorFromYCbCr(dst, luma, blue, red); x < len(luma); x++ {
		y, cb, cr := int64(luma[x]), int64(blue[x])-128, int64(red[x])-128
		*(*[4]byte)(dst[4*x:]) = [4]byte{
			clampByte(y + times(cr<<1, redPerCr)),
			clampByte(y - (times(cb<<6, greenPerCb)+times(cr<<6, greenPerCr)+32)>>6),
			clampByte(y + times(cb<<1, bluePerCb)),
			0xff,
		}
	}
}
