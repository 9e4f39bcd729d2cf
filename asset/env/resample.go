package env

import (
	"context"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/math32"
)

// leastArea gives weight to the corners of a sphere map, where nothing else has
// any. They are then filled with what its rim shows.
const leastArea = 1e-20

// picture is radiance in every direction.
type picture struct {
	projection
	texels []math32.Color
}

func newPicture(p projection) picture {
	width, height := p.extent()
	return picture{p, make([]math32.Color, width*height)}
}

// centre returns the direction and the solid angle of a texel.
func (p picture) centre(index int) (math32.Vector3, float32) {
	width, _ := p.extent()
	return p.direction(index%width, index/width, 0.5, 0.5)
}

// resample returns source in another projection or size, with the same energy.
// It uses source up.
//
// Looking the target's texels up in the source gives a smooth picture, but may
// count a tiny sun twice or not at all. So what is very bright is set aside
// first, and then carried over texel by texel.
func resample(ctx context.Context, source picture, to projection) (picture, error) {
	if source.projection == to {
		return source, nil
	}
	peaks := source.cutPeaks()
	target := newPicture(to)
	if err := target.gather(ctx, source); err != nil {
		return picture{}, err
	}
	for _, peak := range peaks {
		if err := ctx.Err(); err != nil {
			return picture{}, err
		}
		target.scatter(source.projection, peak)
	}
	if poles, ok := to.(panorama); ok && len(peaks) > 0 {
		poles.blendSlivers(target.texels)
	}
	return target, nil
}

// peak is the part of a texel's radiance that stands far above the rest.
type peak struct {
	column, row int
	radiance    math32.Color
}

// cutPeaks removes the peaks from p and returns them.
func (p picture) cutPeaks() []peak {
	const timesMean = 16
	limit := timesMean * p.meanLevel()
	width, _ := p.extent()
	var peaks []peak
	for i, texel := range p.texels {
		if level := texel.R + texel.G + texel.B; level > limit {
			p.texels[i] = texel.Scale(limit / level)
			peaks = append(peaks, peak{i % width, i / width, texel.Scale(1 - limit/level)})
		}
	}
	return peaks
}

// meanLevel returns about the mean over the sphere of the channels' sum.
func (p picture) meanLevel() float32 {
	const run = 16 // Texels that are taken to have the same solid angle.
	var sum, total float64
	for start := 0; start < len(p.texels); start += run {
		texels := p.texels[start:min(start+run, len(p.texels))]
		_, area := p.centre(start + len(texels)/2)
		var level float32
		for _, texel := range texels {
			level += texel.R + texel.G + texel.B
		}
		weight := float64(area + leastArea)
		sum, total = sum+float64(level)*weight, total+float64(len(texels))*weight
	}
	return float32(sum / total)
}

// gather sets each texel of p to the mean of source over its solid angle.
func (p picture) gather(ctx context.Context, source picture) error {
	// A bilinear lookup is two texels wide, so samples may be a little over one apart.
	const mostSpacing = 1.3
	samples := 1 + int(p.pitch()/source.pitch()/mostSpacing)
	step := 1 / float32(samples)
	width, height := p.extent()
	return parallel.For(ctx, height, func(row int) {
		var around taps
		for column := range width {
			var sum math32.Color
			var total float32
			for j := range samples {
				for i := range samples {
					direction, area := p.direction(column, row, (float32(i)+0.5)*step, (float32(j)+0.5)*step)
					area += leastArea
					source.locate(direction, &around)
					sum, total = sum.Add(source.mix(&around).Scale(area)), total+area
				}
			}
			p.texels[row*width+column] = sum.Scale(1 / total)
		}
	})
}

func (p picture) mix(t *taps) math32.Color {
	top := p.texels[t.index[0]].Scale(t.weight[0]).Add(p.texels[t.index[1]].Scale(t.weight[1]))
	bottom := p.texels[t.index[2]].Scale(t.weight[2]).Add(p.texels[t.index[3]].Scale(t.weight[3]))
	return top.Add(bottom)
}

// scatter adds the energy of a peak of another projection to p.
func (p picture) scatter(from projection, peak peak) {
	var around taps
	direction, _ := from.direction(peak.column, peak.row, 0.5, 0.5)
	p.locate(direction, &around)
	_, landing := p.centre(around.index[0])
	// The peak is cut into pieces so much smaller than p's texels that they leave no pattern.
	const piecesPerTexel, mostPieces = 3, 1024
	pieces := 1 + int(min(piecesPerTexel*from.pitch()/math32.Sqrt(landing), mostPieces))
	step := 1 / float32(pieces)
	for j := range pieces {
		for i := range pieces {
			direction, area := from.direction(peak.column, peak.row, (float32(i)+0.5)*step, (float32(j)+0.5)*step)
			p.locate(direction, &around)
			for k, index := range around.index {
				if _, under := p.centre(index); under > 0 {
					p.texels[index] = p.texels[index].Add(peak.radiance.Scale(around.weight[k] * step * step * area / under))
				}
			}
		}
	}
}

// blendSlivers evens out what scatter leaves near the poles, where a texel is
// narrower than its pieces. It blurs by less than a texel's height.
func (p panorama) blendSlivers(texels []math32.Color) {
	before := make([]math32.Color, p.width)
	for y := range p.height {
		_, area := p.direction(0, y, 0.5, 0.5)
		reach := min(int(p.pitch()*p.pitch()/area/3), p.width/2)
		if reach == 0 {
			continue
		}
		row := texels[y*p.width:][:p.width]
		copy(before, row)
		for x := range row {
			var sum math32.Color
			for i := x - reach; i <= x+reach; i++ {
				sum = sum.Add(before[(i+p.width)%p.width])
			}
			row[x] = sum.Scale(1 / float32(2*reach+1))
		}
	}
}
