package procedural

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// A fourier is the inverse discrete Fourier transform of one length, unscaled.
// A length that is not a power of two is done as a convolution of one that is
// (Bluestein, 1970).
type fourier struct {
	roots         []complex128 // Of unity, all round the circle.
	chirp, kernel []complex128 // For the convolution, or nil.
}

func newFourier(n int) *fourier {
	room := n
	if n&(n-1) != 0 {
		room = 2 << bits.Len(uint(n))
	}
	f := &fourier{roots: make([]complex128, room)}
	for i := range f.roots {
		f.roots[i] = cmplx.Rect(1, 2*math.Pi*float64(i)/float64(room))
	}
	if room == n {
		return f
	}
	f.chirp, f.kernel = make([]complex128, n), make([]complex128, room)
	for i := range f.chirp {
		f.chirp[i] = cmplx.Rect(1, math.Pi*float64(i*i%(2*n))/float64(n))
		f.kernel[i] = cmplx.Conj(f.chirp[i]) / complex(float64(room), 0)
		f.kernel[(room-i)%room] = f.kernel[i]
	}
	f.butterflies(f.kernel)
	return f
}

// room returns the length of the lines that synthesize works in.
func (f *fourier) room() int { return len(f.roots) }

// synthesize replaces the amplitudes at the start of line by the sums of their waves.
func (f *fourier) synthesize(line []complex128) {
	if f.chirp == nil {
		f.butterflies(line)
		return
	}
	for i, c := range f.chirp {
		line[i] *= c
	}
	clear(line[len(f.chirp):])
	f.butterflies(line)
	for i, k := range f.kernel {
		line[i] = cmplx.Conj(line[i] * k) // Between conjugates, the transform runs backward.
	}
	f.butterflies(line)
	for i, c := range f.chirp {
		line[i] = cmplx.Conj(line[i]) * c
	}
}

// butterflies is the radix-2 transform (Cooley and Tukey, 1965).
func (f *fourier) butterflies(line []complex128) {
	n := len(line)
	for i := range line {
		if j := int(bits.Reverse(uint(i)) >> (bits.LeadingZeros(uint(n)) + 1)); i < j {
			line[i], line[j] = line[j], line[i]
		}
	}
	for half := 1; half < n; half *= 2 {
		step := n / (2 * half)
		for start := 0; start < n; start += 2 * half {
			for k := range half {
				even, odd := line[start+k], line[start+half+k]*f.roots[k*step]
				line[start+k], line[start+half+k] = even+odd, even-odd
			}
		}
	}
}
