package env

import (
	"context"
	"math/bits"
	"sync"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/math32"
)

// lastSize is the size of the faces of the last level, which has roughness 1.
const lastSize = 8

// fineness is how many times its own width a patch must be from a normal to
// stand in for its texels.
const fineness = 3

// levelCount returns how many levels a prefiltered cube of the given size has.
func levelCount(size int) int { return bits.Len(uint(size / lastSize)) }

// levelRoughness solves level = (levels-1)·r·(2-r) for r.
func levelRoughness(level, levels int) float32 {
	return 1 - math32.Sqrt(1-float32(level)/float32(levels-1))
}

// prefilter returns the mean of the light in t under a GGX lobe around each
// texel of a cube, with the view along the normal (Karis, 2013).
//
// It adds up all the light rather than sampling some, so there is no noise,
// however small and bright a source is.
func (t tree) prefilter(ctx context.Context, size int, roughness, fineness float32) (cube, error) {
	const (
		tile = lanes
		// Even the widest lobe ends in a crease, at its horizon.
		mostBlur  = 0.3
		timesMean = 4
	)
	var energy float32
	for _, face := range t[0].all {
		energy += face.energy.R + face.energy.G + face.energy.B
	}
	alpha := roughness * roughness
	filter, out, across := newLobe(alpha), newCube(size), size/tile
	lists := sync.Pool{New: func() any { return new([]patch) }}
	err := parallel.For(ctx, 6*across*across, func(i int) {
		left, top := i%across*tile, i/across*tile
		v := view{blur: min(2*alpha, mostBlur), fineness: fineness, bright: timesMean * energy / (4 * math32.Pi)}
		v.axis, _ = out.direction(left, top, tile/2, tile/2)
		var rows [tile]lobeRow
		for y := range rows {
			for x := range lanes {
				normal, _ := out.direction(left+x, top+y, 0.5, 0.5)
				rows[y].x[x], rows[y].y[x], rows[y].z[x] = normal.X, normal.Y, normal.Z
				v.radius = max(v.radius, normal.Distance(v.axis))
			}
		}
		list := lists.Get().(*[]patch)
		defer lists.Put(list)
		*list = t.choose((*list)[:0], &v)
		for y := range rows {
			row := &rows[y]
			filter.sum(row, *list)
			for x := range lanes {
				out.texels[(top+y)*size+left+x] = math32.RGB(row.r[x], row.g[x], row.b[x]).Scale(1 / row.weight[x])
			}
		}
	})
	return out, err
}
