package texture

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/relief/relief/internal/half"
)

// alphas reads and writes the alpha channel of one image or volume, as integers
// from 0 to top that are ordered like the values. Float alphas are counted in
// half-float steps.
type alphas struct {
	format Format
	data   []byte
	top    int
}

func (t *Texture) alphas(level, index int) alphas {
	e := t.extent(level)
	size := t.Format.Size(e.width, e.rows())
	a := alphas{format: t.Format, data: t.Levels[level][index*size:][:size]}
	a.top = a.step(1)
	return a
}

// step returns the lowest step whose value is at least alpha.
func (a alphas) step(alpha float32) int {
	if !a.format.IsFloat() {
		return int(math.Ceil(float64(alpha * float32(int(1)<<(8*a.format.channelBytes())-1))))
	}
	step := half.FromFloat(alpha)
	if half.ToFloat(step) < alpha {
		step++
	}
	return int(step)
}

func (a alphas) value(step int) float32 {
	if a.format.IsFloat() {
		return half.ToFloat(uint16(step))
	}
	return float32(step) / float32(a.top)
}

func (a alphas) get(texel []byte) int {
	switch a.format {
	case RGBA16:
		return int(binary.LittleEndian.Uint16(texel[6:]))
	case RGBA16F:
		return min(max(int(int16(binary.LittleEndian.Uint16(texel[6:]))), 0), a.top)
	case RGBA32F:
		return min(max(int(int16(half.FromFloat(math.Float32frombits(binary.LittleEndian.Uint32(texel[12:]))))), 0), a.top)
	}
	return int(texel[3])
}

func (a alphas) set(texel []byte, step int) {
	switch a.format {
	case RGBA16, RGBA16F:
		binary.LittleEndian.PutUint16(texel[6:], uint16(step))
	case RGBA32F:
		binary.LittleEndian.PutUint32(texel[12:], math.Float32bits(a.value(step)))
	default:
		texel[3] = byte(step)
	}
}

// histogram counts the texels at each step.
func (a alphas) histogram() (counts []int, total int) {
	counts = make([]int, a.top+1)
	for texel := range slices.Chunk(a.data, a.format.info().bytes) {
		counts[a.get(texel)]++
		total++
	}
	return counts, total
}

// coverage returns the share of level 0 of an image or volume whose alpha
// reaches the cutoff. It returns 0 if there is no alpha test to keep.
func (t *Texture) coverage(index int, cutoff float32) float64 {
	if cutoff == 0 || cutoff > 1 || t.Format.Channels() < 4 {
		return 0
	}
	a := t.alphas(0, index)
	counts, total := a.histogram()
	passing := 0
	for _, count := range counts[a.step(cutoff):] {
		passing += count
	}
	return float64(passing) / float64(total)
}

// setCoverage scales a level's alpha so that the given share of it, and at least
// one texel, reaches the cutoff (Castaño, "Computing Alpha Mipmaps", 2010).
//
// A fine pattern averages to one alpha all over, which no scale can split. So
// texels that tie at the threshold pass by turns.
func (t *Texture) setCoverage(level, index int, cutoff float32, share float64) {
	a := t.alphas(level, index)
	counts, total := a.histogram()
	wanted := max(int(math.Round(share*float64(total))), 1)
	threshold := a.top
	for ; wanted > counts[threshold]; threshold-- {
		wanted -= counts[threshold]
	}
	// Now wanted of the texels at the threshold must pass, and all those above it.
	pass := a.step(cutoff)
	scaled := make([]int, len(counts))
	scale := float32(1)
	if lowest := max(threshold, 1); wanted < counts[threshold] || !splitsAlike(counts, threshold, pass) {
		scale = a.value(pass) / a.value(lowest)
	}
	for step := range scaled {
		scaled[step] = a.step(min(a.value(step)*scale, 1))
		if scale == 1 {
			scaled[step] = step
		}
		if step >= threshold {
			scaled[step] = max(scaled[step], pass)
		} else {
			scaled[step] = min(scaled[step], pass-1)
		}
	}
	ties := counts[threshold]
	owed := ties / 2
	for texel := range slices.Chunk(a.data, a.format.info().bytes) {
		step := a.get(texel)
		result := scaled[step]
		if step == threshold {
			if owed += wanted; owed >= ties {
				owed -= ties
			} else {
				result = pass - 1
			}
		}
		a.set(texel, result)
	}
}

// splitsAlike reports whether two thresholds let the same texels pass.
func splitsAlike(counts []int, a, b int) bool {
	return !slices.ContainsFunc(counts[min(a, b):max(a, b)], func(count int) bool { return count > 0 })
}
