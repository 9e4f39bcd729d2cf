package half

import (
	"math"
	"testing"
)

func TestHalfFloats(t *testing.T) {
	for half := range uint16(0x7c00) {
		exponent, mantissa := int(half>>10), float64(half&0x3ff)
		want := float32(math.Ldexp(mantissa+1024*float64(min(exponent, 1)), max(exponent, 1)-25))
		if ToFloat(half) != want || ToFloat(half|0x8000) != -want || FromFloat(want) != half {
			t.Fatalf("%#x is not %v", half, want)
		}
		if half == 0x7bff {
			break
		}
		tie := (want + ToFloat(half+1)) / 2
		got := [3]uint16{FromFloat(math.Nextafter32(tie, 0)), FromFloat(tie), FromFloat(math.Nextafter32(tie, 1e9))}
		if got != [3]uint16{half, half + half&1, half + 1} {
			t.Fatalf("values around %v round to %x", tie, got)
		}
	}
	// An HDR sun overflows half floats.
	if got := [2]uint16{FromFloat(1e9), FromFloat(float32(math.NaN()))}; got != [2]uint16{0x7bff, 0} {
		t.Errorf("a huge value and NaN give %x", got)
	}
}
