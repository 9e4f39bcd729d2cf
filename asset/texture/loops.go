package texture

import "github.com/relief/relief/math32"

// This file holds the hot loops in portable Go. Each first offers its work to a
// vector twin, which returns how much of it was done.
//
// Both must give the same bits. So each product is converted to float32 before
// it is added: that stops the compiler from fusing the two, as it does on arm64.

// decodeBytes looks bytes up in a codec. Every fourth is alpha.
func decodeBytes(dst []float32, src []byte, codec *byteCodec) {
	i, table := vectorDecodeBytes(dst, src, codec), &codec.decode
	for ; i+4 <= len(dst); i += 4 {
		to, from := (*[4]float32)(dst[i:]), (*[4]byte)(src[i:])
		to[0], to[1], to[2], to[3] = table[from[0]], table[from[1]], table[from[2]], table[256+int(from[3])]
	}
	for ; i < len(dst); i++ {
		dst[i] = table[src[i]]
	}
}

// encodeBytes is the inverse of decodeBytes.
func encodeBytes(dst []byte, src []float32, codec *byteCodec) {
	for i := vectorEncodeBytes(dst, src, codec); i < len(dst); i++ {
		if value := quantize(src[i], 0xffff); i&3 == 3 {
			dst[i] = byte((value*255 + 32895) >> 16) // The nearest integer to value/257.
		} else {
			dst[i] = codec.encode[value]
		}
	}
}

// leastWeight is added to alpha to give a texel's weight, so that where all is
// transparent the colours are still averaged and do not turn black.
const leastWeight = 1.0 / (1 << 16)

// weigh multiplies colours by their weights, which take the place of alpha.
func weigh(row []math32.Color4) {
	for i := vectorWeigh(row); i < len(row); i++ {
		c := &row[i]
		w := c.A + leastWeight
		c.R, c.G, c.B, c.A = c.R*w, c.G*w, c.B*w, w
	}
}

// unweigh is the inverse of weigh.
func unweigh(dst, src []math32.Color4) {
	for i := vectorUnweigh(dst, src); i < len(src); i++ {
		c := src[i]
		w := c.A
		if w == 0 { // A kernel's lobes cancelled.
			w = 1
		}
		dst[i] = math32.Color4{R: c.R / w, G: c.G / w, B: c.B / w, A: c.A - leastWeight}
	}
}

// renormalize makes unit vectors of normals that are stored as 0 to 1. Normals
// that have cancelled each other point straight out.
func renormalize(dst, src []math32.Color4) {
	for i := vectorRenormalize(dst, src); i < len(src); i++ {
		c := src[i]
		x, y, z := c.R-0.5, c.G-0.5, c.B-0.5
		squared := float32(x*x) + float32(y*y) + float32(z*z)
		if squared > shortestNormal {
			scale := 0.5 / math32.Sqrt(squared)
			dst[i] = math32.Color4{R: float32(x*scale) + 0.5, G: float32(y*scale) + 0.5, B: float32(z*scale) + 0.5, A: c.A}
		} else {
			dst[i] = math32.Color4{R: 0.5, G: 0.5, B: 1, A: c.A}
		}
	}
}

// shortestNormal is the squared length, in stored units, that is no more than 8-bit rounding.
const shortestNormal = 1.0 / (1 << 16)

// blendRows sets dst to the weighted sum of rows.
func blendRows(dst []float32, rows [][]float32, weights []float32) {
	done := vectorBlendRows(dst, rows, weights)
	dst = dst[done:]
	clear(dst)
	for k, weight := range weights {
		for i, x := range rows[k][done:][:len(dst)] {
			dst[i] += float32(x * weight)
		}
	}
}

// blendColumns sets each colour of dst to a weighted sum of count colours of
// src, which start at starts[i]. Each has its own count weights.
func blendColumns(dst, src []math32.Color4, starts []int32, weights []float32, count int) {
	for i := vectorBlendColumns(dst, src, starts, weights, count); i < len(dst); i++ {
		var sum math32.Color4
		window := src[starts[i]:][:count]
		for k, w := range weights[i*count:][:count] {
			c := &window[k]
			sum = math32.Color4{R: sum.R + float32(c.R*w), G: sum.G + float32(c.G*w), B: sum.B + float32(c.B*w), A: sum.A + float32(c.A*w)}
		}
		dst[i] = sum
	}
}

// blendValues is blendColumns for one channel.
func blendValues(dst, src []float32, starts []int32, weights []float32, count int) {
	for i := range dst {
		var sum float32
		window := src[starts[i]:][:count]
		for k, w := range weights[i*count:][:count] {
			sum += float32(window[k] * w)
		}
		dst[i] = sum
	}
}

// halve sets dst to the means of the 2×2 blocks in two rows.
func halve(dst, upper, lower []math32.Color4) {
	for i := vectorHalve(dst, upper, lower); i < len(dst); i++ {
		dst[i] = upper[2*i].Add(lower[2*i]).Add(upper[2*i+1].Add(lower[2*i+1])).Scale(0.25)
	}
}
