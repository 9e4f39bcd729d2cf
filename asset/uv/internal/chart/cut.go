// Package chart cuts a surface into charts and lays them flat.
//
// It starts from many small patches that each face one way, and then joins
// neighbours for as long as the seam that is saved is worth the stretch that is
// added. Every chart is checked for folds and overlaps before it is accepted, so
// there is a valid answer at every moment.
package chart

import (
	"context"
	"slices"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/asset/uv/internal/topo"
)

// Cut returns charts that hold each triangle once, at a scale where their area
// is about 1. A triangle's three points must differ. Every triangle of a chart
// keeps a height of precision/8, relative to the surface's size.
func Cut(ctx context.Context, points []Vector, triangles [][3]int32, precision float64, progress func(done float64)) ([]*Chart, error) {
	s := newSurface(points, triangles, precision)
	progress(0.05)
	labels, err := s.patches(ctx)
	if err != nil {
		return nil, err
	}
	progress(0.15)
	if err := s.straighten(ctx, labels); err != nil {
		return nil, err
	}
	progress(0.25)
	patches := topo.Pieces(s.twins, labels)
	flat := make([][]*Chart, len(patches))
	if err := parallel.For(ctx, len(patches), func(i int) { flat[i] = s.flatten(patches[i]) }); err != nil {
		return nil, err
	}
	charts, err := s.merge(ctx, slices.Concat(flat...), func(done float64) { progress(0.35 + 0.55*done) })
	if err != nil {
		return nil, err
	}
	return charts, parallel.For(ctx, len(charts), func(i int) {
		charts[i] = s.polish(charts[i])
		charts[i].Open = s.openLength(charts[i])
	})
}

func (s *surface) openLength(c *Chart) (length float64) {
	for _, side := range c.Border {
		if s.twins[3*c.Faces[side/3]+side%3] == topo.None {
			from, to := c.Ends(side)
			length += plane.Length(to - from)
		}
	}
	return length
}

// polish returns c relaxed further, unless that does harm.
func (s *surface) polish(c *Chart) *Chart {
	if c.strain <= negligibleStrain*c.Area || len(c.Faces) > mostRelaxed {
		return c
	}
	polished := *c
	polished.UV = slices.Clone(c.UV)
	s.relax(&polished, thoroughly)
	if polished.strain < c.strain && c.Embedded(polished.UV, s.clearance()) {
		return &polished
	}
	return c
}
