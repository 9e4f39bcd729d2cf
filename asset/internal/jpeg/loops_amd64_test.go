//go:build !purego

package jpeg

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestVectorLoopsGiveThePortableBytes(t *testing.T) {
	if !useAVX2 {
		t.Skip("needs AVX2")
	}
	defer func() { useAVX2 = true }()
	run := func() (out []byte) {
		source := rand.NewChaCha8([32]byte{})
		random := rand.New(source)
		for round := range 2000 {
			var b block
			var steps [64]float32
			for range round % 70 {
				i := random.IntN(64)
				b[i], steps[i] = int16(random.Uint32())>>(round%16), float32(random.IntN(1<<(round%17))+1)
			}
			samples := make([]byte, 64)
			inverseDCT(samples, 8, &b, &steps)

			width := round%70 + 1
			rows, doubled, texels := make([]byte, 3*width), make([]byte, 2*width), make([]byte, 4*width)
			_, _ = source.Read(rows)
			double(doubled, rows[:width], rows[width:2*width])
			fromYCbCr(texels, rows[:width], rows[width:2*width], rows[2*width:])
			out = append(append(append(out, samples...), doubled...), texels...)
		}
		return out
	}
	vector := run()
	useAVX2 = false
	if !bytes.Equal(vector, run()) {
		t.Error("the two paths differ")
	}
}
