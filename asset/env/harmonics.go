package env

import (
	"math"

	"github.com/relief/relief/math32"
)

// harmonicBasis returns the polynomials of Environment.Harmonics.
func harmonicBasis(d math32.Vector3) [9]float32 {
	return [9]float32{1, d.Y, d.Z, d.X, d.X * d.Y, d.Y * d.Z, 3*d.Z*d.Z - 1, d.X * d.Z, d.X*d.X - d.Y*d.Y}
}

// harmonicScale is the square of each polynomial's normalising factor, times
// 4π, times what a matte surface keeps of its band: 1, 2/3 and 1/4
// (Ramamoorthi and Hanrahan, 2001).
var harmonicScale = [9]float64{1, 2, 2, 2, 15. / 4, 15. / 4, 5. / 16, 15. / 4, 15. / 16}

// harmonics returns the radiance of a white matte surface under the patches.
func (p patches) harmonics() [9]math32.Color {
	var sums [3][9]float64
	var area float64
	for _, patch := range p.all {
		area += float64(patch.area)
		for k, basis := range harmonicBasis(patch.centre) {
			sums[0][k] += float64(basis * patch.energy.R)
			sums[1][k] += float64(basis * patch.energy.G)
			sums[2][k] += float64(basis * patch.energy.B)
		}
	}
	var channels [3]harmonic
	for c := range channels {
		for k, sum := range sums[c] {
			channels[c][k] = float32(sum * harmonicScale[k] / area)
		}
		channels[c].lift()
	}
	var colors [9]math32.Color
	for k := range colors {
		colors[k] = math32.RGB(channels[0][k], channels[1][k], channels[2][k])
	}
	return colors
}

// harmonic is one channel of the harmonics.
type harmonic [9]float32

func (h *harmonic) at(d math32.Vector3) (sum float32) {
	for k, basis := range harmonicBasis(d) {
		sum += h[k] * basis
	}
	return sum
}

func (h *harmonic) gradient(d math32.Vector3) math32.Vector3 {
	return math32.Vec3(
		h[3]+h[4]*d.Y+h[7]*d.Z+2*h[8]*d.X,
		h[1]+h[4]*d.X+h[5]*d.Z-2*h[8]*d.Y,
		h[2]+h[5]*d.Y+h[7]*d.X+6*h[6]*d.Z)
}

// lift moves h toward its mean just until it is nowhere negative. Three bands
// ring around a strong light, and dip below zero behind it.
func (h *harmonic) lift() {
	const margin = 1e-3 // Of the mean: covers rounding, in the shader too.
	mean := h[0]
	if mean < 1e-30 {
		*h = harmonic{}
		return
	}
	if lowest := h.lowest(); lowest < margin*mean {
		for k := 1; k < len(h); k++ {
			h[k] *= (1 - margin) * mean / (mean - lowest)
		}
	}
}

// lowest returns h's least value, by walking downhill from all around.
func (h *harmonic) lowest() float32 {
	const steps = 60
	// Light that is nowhere negative bounds h's curvature, and so a safe stride.
	stride := 1 / (8 * h[0])
	starts, lowest := cubeMap{2}, float32(math.MaxFloat32)
	for i := range 6 * 2 * 2 {
		d, _ := starts.direction(i%2, i/2, 0.5, 0.5)
		for range steps {
			slope := h.gradient(d).Scale(stride)
			d = d.Sub(slope.Sub(d.Scale(slope.Dot(d)))).Normalize()
		}
		lowest = min(lowest, h.at(d))
	}
	return lowest
}
