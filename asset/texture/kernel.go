package texture

import (
	"fmt"
	"math"
)

// Kernel is the filter that makes a smaller image from a larger one.
type Kernel uint8

// The kernels.
const (
	Box     Kernel = iota // The mean of the area that a texel covers. It never rings.
	Kaiser                // A sinc in a Kaiser window: sharper, with little ringing.
	Lanczos               // A sinc in a sinc window: the sharpest.
)

// String returns "box", "kaiser" or "lanczos".
func (k Kernel) String() string {
	if k > Lanczos {
		return fmt.Sprintf("Kernel %d", uint8(k))
	}
	return [...]string{"box", "kaiser", "lanczos"}[k]
}

const (
	sincLobes  = 3 // On each side, for both windows.
	kaiserBeta = 4
)

// radius is how far the kernel reaches, in texels of the smaller image.
func (k Kernel) radius() float64 {
	if k == Box {
		return 0.5
	}
	return sincLobes
}

// weight returns the weight of a texel of the given width at x, both in texels
// of the smaller image.
func (k Kernel) weight(x, width float64) float64 {
	switch {
	case k == Box:
		return max(min(x+width/2, 0.5)-max(x-width/2, -0.5), 0)
	case math.Abs(x) >= sincLobes:
		return 0
	case k == Lanczos:
		return sinc(x) * sinc(x/sincLobes)
	}
	return sinc(x) * besselI0(kaiserBeta*math.Sqrt(1-x*x/(sincLobes*sincLobes)))
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// besselI0 sums the power series of the modified Bessel function, for x up to kaiserBeta.
func besselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; k <= 14; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

// taps resamples one axis: output i is the sum of count inputs from starts[i]
// on, times the weights from i·count on. Inputs may lie beyond either end.
type taps struct {
	from    int // The number of inputs.
	wrap    Wrap
	count   int
	starts  []int32
	weights []float32
}

func newTaps(kernel Kernel, from, to int, wrap Wrap) taps {
	if from == to {
		kernel = Box
	}
	if wrap == Border { // The sampler adds the border to each level.
		wrap = Clamp
	}
	t := taps{from: from, wrap: wrap, starts: make([]int32, to)}
	stretch := float64(max(from, to)) / float64(to) // When enlarging, the kernel keeps the inputs' scale.
	reach := kernel.radius() * stretch
	centre := func(i int) float64 { return (float64(i) + 0.5) * float64(from) / float64(to) }
	for i := range to {
		const slack = 1e-9 // Keeps rounding from adding a tap with no weight.
		first := math.Floor(centre(i) - reach + slack)
		t.starts[i] = int32(first)
		t.count = max(t.count, int(math.Ceil(centre(i)+reach-slack)-first))
	}
	t.weights = make([]float32, 0, to*t.count)
	exact := make([]float64, t.count)
	for i, first := range t.starts {
		if i > 0 && from%to == 0 { // Every output has the same weights.
			t.weights = append(t.weights, t.weights[:t.count]...)
			continue
		}
		sum := 0.0
		for k := range exact {
			exact[k] = kernel.weight((float64(int(first)+k)+0.5-centre(i))/stretch, 1/stretch)
			sum += exact[k]
		}
		for _, weight := range exact {
			t.weights = append(t.weights, float32(weight/sum))
		}
	}
	return t
}

// of returns the first input of output i, and the weights.
func (t *taps) of(i int) (first int, weights []float32) {
	return int(t.starts[i]), t.weights[i*t.count:][:t.count]
}
