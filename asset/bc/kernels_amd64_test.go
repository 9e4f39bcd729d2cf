//go:build !purego

package bc

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relief/relief/asset/texture"
)

func TestAVX2GivesTheSameBytes(t *testing.T) {
	if !useAVX2 {
		t.Skip("needs AVX2")
	}
	fast := checksum(t)
	useAVX2 = false
	defer func() { useAVX2 = true }()
	if portable := checksum(t); portable != fast {
		t.Errorf("checksum %#x with AVX2, and %#x without", fast, portable)
	}
}

// Random bytes reach every layout and order of ends, and BC7's reserved mode.
func TestAVX2DecodesAsGoDoes(t *testing.T) {
	if !useAVX2 {
		t.Skip("needs AVX2")
	}
	defer func() { useAVX2 = true }()
	for _, format := range []texture.Format{texture.BC4, texture.BC5, texture.BC7} {
		compressed := texture.New(format, 510, 510)
		data := compressed.Levels[0]
		_, _ = rand.NewChaCha8([32]byte{}).Read(data)
		for i := 0; i < len(data); i += 16 {
			data[i] = (data[i] | 1) << (i / 16 % 9)
		}
		useAVX2 = true
		fast := mustDecode(t, compressed).Levels[0]
		if useAVX2 = false; !bytes.Equal(fast, mustDecode(t, compressed).Levels[0]) {
			t.Errorf("the two paths differ for %v", format)
		}
	}
}

// Values of 0 and 255 alone are where sums would overflow.
func TestKernelsAgreeAtTheExtremes(t *testing.T) {
	if !useAVX2 {
		t.Skip("needs AVX2")
	}
	formats := []*lineFormat{bc1FourSteps, bc1ThreeSteps, bc4SixSteps, bc4EightSteps}
	for _, lines := range bc7Lines {
		formats = append(formats, slices.DeleteFunc(lines[:], func(f *lineFormat) bool { return f == nil })...)
	}
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 20000 {
		value := func() int16 {
			if i%2 == 0 {
				return int16(random.IntN(2) * 255)
			}
			return int16(random.IntN(256))
		}
		var b block
		var e ends
		var axis [4]int16
		var ideal idealEnds
		s, f := subset(1+random.IntN(0xffff)), formats[random.IntN(len(formats))]
		for c := range b {
			for j := range b[c] {
				b[c][j] = value()
			}
			e[0][c], e[1][c], axis[c] = value(), value(), 8*value()-1024
			if c < f.channels {
				ideal[0][c], ideal[1][c] = random.Int32N(6000)-1000, (random.Int32N(512)-256)<<(i%10)
			}
		}
		var sums [2]moments
		sumMomentsGo(&b, s, &sums[0])
		sumMomentsAVX2(&b, s, &sums[1])
		var extents [2][2]int32
		extents[0][0], extents[0][1] = extentGo(&b, s, &axis)
		extents[1][0], extents[1][1] = extentAVX2(&b, s, &axis)
		var matches [2]match
		matchStepsGo(&b, s, &e, f.ramp, &matches[0])
		matchStepsAVX2(&b, s, &e, f.ramp, &matches[1])
		var rounded [2][4]ends
		parities := [2]int{roundEndsGo(&ideal, f, &rounded[0]), roundEndsAVX2(&ideal, f, &rounded[1])}
		var spreads [2]spreads
		set := []*partitionSet{twoSubsets, threeSubsets}[i/2%2]
		measureSpreadsGo(&b[0], &b[1], &b[2], set, &spreads[0])
		measureSpreads(&b[0], &b[1], &b[2], set, &spreads[1])

		for name, same := range map[string]bool{
			"sumMoments": sums[0] == sums[1], "extent": extents[0] == extents[1], "matchSteps": matches[0] == matches[1],
			"roundEnds":      parities[0] == parities[1] && slices.Equal(rounded[0][:len(f.parities)], rounded[1][:len(f.parities)]),
			"measureSpreads": spreads[0] == spreads[1],
		} {
			if !same {
				t.Fatalf("%s differs on case %d", name, i)
			}
		}
	}
}
