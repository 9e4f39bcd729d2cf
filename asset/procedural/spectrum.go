package procedural

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Spectrum is a field given by its amplitude at each frequency: a sum of waves
// with random phases (Voss, 1985). It always tiles.
type Spectrum struct {
	Seed uint32
	// Amplitude returns the strength of the wave with the given cycles per unit
	// along each axis. It is called from several goroutines, for one of each
	// pair of opposite frequencies, and never for zero.
	Amplitude func(frequency math32.Vector3) float32
}

// PowerLaw returns the Amplitude 1/f^beta for frequencies f from lowest to
// highest, and 0 for the others. A highest of 0 means no bound. In a flat
// texture, beta 0 is white noise, 1 has as much contrast at every scale, and 2
// looks like terrain.
func PowerLaw(beta, lowest, highest float32) func(frequency math32.Vector3) float32 {
	return func(frequency math32.Vector3) float32 {
		f := frequency.Length()
		if f < lowest || highest != 0 && f > highest {
			return 0
		}
		return math32.Pow(f, -beta)
	}
}

// Texture draws the field from black to white, stretched so that its values run
// from 0 to 1. A larger texture shows the same field with finer waves added.
func (s Spectrum) Texture(ctx context.Context, options Options) (*texture.Texture, error) {
	if s.Amplitude == nil {
		return nil, errors.New("the spectrum has no Amplitude")
	}
	color, err := options.palette(math32.Color{}, math32.RGB(1, 1, 1))
	if err != nil {
		return nil, err
	}
	t, err := options.newTexture(8)
	if err != nil {
		return nil, err
	}
	size := [3]int{t.Width, t.Height, max(t.Depth, 1)}
	field := make([]complex64, size[0]*size[1]*size[2])
	if err := cmp.Or(s.setWaves(ctx, field, size), sumWaves(ctx, field, size)); err != nil {
		return nil, err
	}
	low, high := real(field[0]), real(field[0])
	for _, v := range field {
		low, high = min(low, real(v)), max(high, real(v))
	}
	if !math32.IsFinite(high - low) {
		return nil, errors.New("the amplitudes are too large to add up")
	}
	if high == low {
		return nil, fmt.Errorf("the amplitude is 0 at every frequency that %dx%d texels can hold", t.Width, t.Height)
	}
	return raster.Fill(ctx, t, options.Progress, func(x, y, z int) math32.Color4 {
		return color((real(field[(z*t.Height+y)*t.Width+x]) - low) / (high - low))
	})
}

// setWaves gives each frequency below the Nyquist limit its amplitude and phase.
// Only the real part of the sum is used, so one of each opposite pair is enough.
func (s Spectrum) setWaves(ctx context.Context, field []complex64, size [3]int) error {
	seed := nextSeed(s.Seed)
	return parallel.Try(ctx, size[1]*size[2], func(row int) error {
		for x := range size[0] {
			var cycles [3]int32
			var frequency [3]float32
			var shift float64 // In turns, to the first texel's centre.
			held := true
			for axis, i := range [3]int{x, row % size[1], row / size[1]} {
				n := size[axis]
				if held = held && 2*i != n; 2*i > n {
					i -= n
				}
				cycles[axis], frequency[axis] = int32(i), float32(i)*float32(size[0])/float32(n)
				shift += float64(i) / float64(2*n)
			}
			if !held || cmp.Or(cycles[0], cycles[1], cycles[2]) <= 0 {
				continue
			}
			amplitude := s.Amplitude(math32.Vec3(frequency[0], frequency[1], frequency[2]))
			if !math32.IsFinite(amplitude) {
				return fmt.Errorf("the amplitude at frequency %v is %v", frequency, amplitude)
			}
			phase := float64(hashCell(seed, cycles[0], cycles[1], cycles[2]))/(1<<32) + shift
			field[row*size[0]+x] = complex64(cmplx.Rect(float64(amplitude), 2*math.Pi*phase))
		}
		return nil
	})
}

// sumWaves transforms a field along each axis in turn.
func sumWaves(ctx context.Context, field []complex64, size [3]int) error {
	stride := 1
	for _, n := range size {
		if n == 1 {
			continue
		}
		f := newFourier(n)
		err := parallel.Ranges(ctx, len(field)/n, 16, func(start, end int) {
			line := make([]complex128, f.room())
			for l := start; l < end; l++ {
				values := field[l/stride*stride*n+l%stride:]
				for i := range n {
					line[i] = complex128(values[i*stride])
				}
				f.synthesize(line)
				for i := range n {
					values[i*stride] = complex64(line[i])
				}
			}
		})
		if err != nil {
			return err
		}
		stride *= n
	}
	return nil
}
