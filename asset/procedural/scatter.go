package procedural

import (
	"cmp"
	"slices"

	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// This file has its twin in shaders/include/bombing.glsl. Change both or neither.

// A scatter is a Bombing laid on a grid. Each cell's hash places its copies,
// and none reaches beyond the next cell, so a point need ask only nine.
type scatter struct {
	Bombing
	source  *texture.Texture
	sampler texture.Sampler
	cell    math32.Vector2 // In uv.
	period  [2]int         // In cells, or 0.
	dx, dy  math32.Vector2
	// premultiplied says that the source's colours are weighted by alpha already.
	premultiplied bool
}

const stampsPerCell = 4

// cellSide is a patch's width, or half the diagonal of a square stamp.
func (b Bombing) cellSide() float32 {
	if b.Mode == Patches {
		return b.Size
	}
	return b.Size * 0.70710678
}

func (s *scatter) at(uv math32.Vector2) math32.Color4 {
	place := math32.Vec2(uv.X/s.cell.X, uv.Y/s.cell.Y)
	if s.Mode == Patches {
		return raster.Straight(s.patches(place))
	}
	sum := s.stamps(place)
	if s.Normals {
		sum = sum.Add(math32.RGBA(0.5, 0.5, 1, 1).Scale(1 - sum.A))
	}
	return raster.Straight(sum)
}

// neighbour returns the hash of one of the nine cells about a place, and the
// way from that cell's corner to the place, in cells.
func (s *scatter) neighbour(place math32.Vector2, i int) (h uint32, offset math32.Vector2) {
	x, y := math32.Floor(place.X)+float32(i%3-1), math32.Floor(place.Y)+float32(i/3-1)
	return hashCell(nextSeed(s.Seed), wrap(int32(x), s.period[0]), wrap(int32(y), s.period[1]), 0), place.Sub(math32.Vec2(x, y))
}

// A pose is how one copy is turned and shrunk.
type pose struct{ cos, sin, zoom float32 }

func (s *scatter) pose(h uint32) pose {
	angle := s.Rotation * signed(h, 0)
	return pose{math32.Cos(angle), math32.Sin(angle), 1 / (1 - s.Shrink*unit(h, 1))}
}

// into takes a step on the surface to one in the copy.
func (p pose) into(v math32.Vector2) math32.Vector2 {
	return math32.Vec2(p.cos*v.X+p.sin*v.Y, p.cos*v.Y-p.sin*v.X).Scale(p.zoom)
}

// read returns a copy's premultiplied colour. Scale takes the copy's steps to its uvs.
func (s *scatter) read(p pose, uv, scale math32.Vector2) math32.Color4 {
	c := s.sampler.SampleGrad(s.source, uv, p.into(s.dx).Mul(scale), p.into(s.dy).Mul(scale))
	if !s.premultiplied {
		c = raster.Premultiplied(c)
	}
	if s.Normals { // Green is up while v is down, so this turns the opposite way to into.
		x, y := c.R-c.A/2, c.G-c.A/2
		c.R, c.G = c.A/2+p.cos*x+p.sin*y, c.A/2+p.cos*y-p.sin*x
	}
	return c
}

// patches blends the patches whose centres are almost the nearest.
func (s *scatter) patches(place math32.Vector2) (sum math32.Color4) {
	const jitter, blend = 0.2, 0.3 // No patch beyond the nine is then near enough.
	var hashes [9]uint32
	var offsets [9]math32.Vector2
	nearest := float32(2)
	for i := range hashes {
		h, offset := s.neighbour(place, i)
		hashes[i], offsets[i] = h, offset.Sub(math32.Vec2(0.5+jitter*signed(h, 0), 0.5+jitter*signed(h, 1)))
		nearest = min(nearest, offsets[i].Length())
	}
	var total float32
	scale := math32.Vec2(1, float32(s.source.Width)/float32(s.source.Height))
	for i, offset := range offsets {
		if weight := 1 - (offset.Length()-nearest)/blend; weight > 0 {
			h := nextSeed(hashes[i])
			p, shift := s.pose(h), nextSeed(h)
			uv := p.into(offset.Mul(s.cell)).Mul(scale).Add(math32.Vec2(unit(shift, 0), unit(shift, 1)))
			sum, total = sum.Add(s.read(p, uv, scale).Scale(weight*weight)), total+weight*weight
		}
	}
	return sum.Scale(1 / total)
}

// stamps lays the stamps over each other, the one with the greatest hash on top.
func (s *scatter) stamps(place math32.Vector2) (sum math32.Color4) {
	type stamp struct {
		hash   uint32
		offset math32.Vector2
	}
	near := make([]stamp, 0, 9*stampsPerCell)
	mean, reach := s.Density*s.cell.X*s.cell.Y, s.cellSide()
	for i := range 9 {
		h, corner := s.neighbour(place, i)
		count := int(mean + unit(h, 0))
		h = nextSeed(h)
		for range count {
			offset := corner.Sub(math32.Vec2(unit(h, 0), unit(h, 1))).Mul(s.cell)
			if h = nextSeed(h); offset.Length() < reach {
				near = append(near, stamp{h, offset})
			}
		}
	}
	slices.SortFunc(near, func(a, b stamp) int { return cmp.Compare(b.hash, a.hash) })
	width, height := float32(s.source.Width), float32(s.source.Height)
	scale := math32.Vec2(1/width, 1/height).Scale(max(width, height) / s.Size)
	pixel := max(s.dx.Length(), s.dy.Length())
	for _, stamp := range near {
		p := s.pose(stamp.hash)
		local := p.into(stamp.offset).Mul(scale)
		// The rim fades over a pixel, so that a stamp with no clear margin does not alias.
		rim := math32.Clamp(pixel*p.zoom*max(scale.X, scale.Y), 1e-4, 0.1)
		if cover := saturate((0.5 - max(math32.Abs(local.X), math32.Abs(local.Y))) / rim); cover > 0 && sum.A < 1 {
			sum = sum.Add(s.read(p, local.Add(math32.Vec2(0.5, 0.5)), scale).Scale(cover * (1 - sum.A)))
		}
	}
	return sum
}
