package texture

import (
	"math"

	"github.com/relief/relief/math32"
)

// AreaTable is a summed-area table (Crow, 1984): it gives the exact mean of any
// rectangle of an image in constant time. It takes 32 bytes a texel.
type AreaTable struct {
	width, height int
	weighted      bool
	// sums has, for each corner of a texel, the sum of all above and left of it.
	sums [][4]float64
}

// NewAreaTable returns the table of level 0 of t's first image, in linear light.
// For KindColor, the means are weighted by alpha as mips are.
func NewAreaTable(t *Texture, kind Kind) (*AreaTable, error) {
	if err := t.validateTexels(); err != nil {
		return nil, err
	}
	stride := t.Width + 1
	a := &AreaTable{t.Width, t.Height, kind == KindColor && !t.Opaque(), make([][4]float64, stride*(t.Height+1))}
	row := make([]math32.Color4, t.Width)
	for y := range t.Height {
		t.Format.Decode(row, t.Row(0, 0, y))
		if a.weighted {
			weigh(row)
		}
		var across [4]float64
		for i, value := range floats(row) {
			corner, channel := y*stride+i/4+1, i%4
			across[channel] += float64(value)
			a.sums[corner+stride][channel] = a.sums[corner][channel] + across[channel]
		}
	}
	return a, nil
}

// SampleArea returns the mean over a pixel's footprint, taken as the bounding
// rectangle of its corners in uv. Texels count as flat squares, by how much of each
// is covered. Of the sampler, only the wrap modes and the border colour matter.
func (s Sampler) SampleArea(a *AreaTable, corners ...math32.Vector2) math32.Color4 {
	var low, high math32.Vector2
	for i, corner := range corners {
		if i == 0 {
			low, high = corner, corner
		}
		low, high = low.Min(corner), high.Max(corner)
	}
	across, down := s.WrapU.interval(low.X, high.X, a.width), s.WrapV.interval(low.Y, high.Y, a.height)
	var sum [4]float64
	for _, y := range down.terms[:down.count] {
		for _, x := range across.terms[:across.count] {
			for channel, value := range a.sums[y.edge*(a.width+1)+x.edge] {
				sum[channel] += float64(value * (x.weight * y.weight))
			}
		}
	}
	texels := [2]math32.Color4{math32.RGBA(float32(sum[0]), float32(sum[1]), float32(sum[2]), float32(sum[3])), s.BorderColor}
	if a.weighted {
		weigh(texels[1:])
	}
	texels[0] = texels[0].Add(texels[1].Scale(float32(1 - across.inside*down.inside)))
	if a.weighted {
		unweigh(texels[:1], texels[:1])
	}
	return texels[0]
}

// interval gives the mean over a range of one axis, as a weighted sum of the table's edges.
type interval struct {
	terms [6]struct {
		edge   int
		weight float64
	}
	count  int
	inside float64 // The share that is not in the border.
}

func (w Wrap) interval(low, high float32, size int) interval {
	const narrowest, farthest = 1.0 / 64, 1 << 40 // In texels.
	place := func(u float32) float64 {
		if u != u {
			return 0
		}
		return min(max(float64(u)*float64(size), -farthest), farthest)
	}
	from := place(low)
	to := max(place(high), from+narrowest)
	v := interval{inside: 1}
	if w == Border {
		v.inside = max(min(to, float64(size))-max(from, 0), 0) / (to - from)
	}
	v.addIntegral(w, to, size, 1/(to-from))
	v.addIntegral(w, from, size, -1/(to-from))
	return v
}

// addIntegral adds the integral of the wrapped image from 0 to x, times a weight.
func (v *interval) addIntegral(w Wrap, x float64, size int, weight float64) {
	add := func(edge int, weight float64) {
		if weight != 0 {
			v.terms[v.count].edge, v.terms[v.count].weight = edge, weight
			v.count++
		}
	}
	length := float64(size)
	switch copies := math.Floor(x / length); {
	case w == Border:
		x = min(max(x, 0), length)
	case w == Mirror && math.Mod(copies, 2) != 0:
		add(size, (copies+1)*weight)
		x, weight = (copies+1)*length-x, -weight
	case w != Clamp:
		add(size, copies*weight)
		x -= copies * length
	}
	// The integral is linear within a texel, and for Clamp goes on so beyond the last.
	texel := int(min(max(x, 0), length-1))
	share := x - float64(texel)
	add(texel, (1-share)*weight)
	add(texel+1, share*weight)
}
