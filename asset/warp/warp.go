// Package warp reshapes images: onto a parallelogram, triangle, quad or disc,
// and back from one. It filters in linear light, over each texel's footprint.
//
// A [Map] says where points go. [Pull] applies one by inverse mapping, [Push] by
// forward mapping, and [Straighten] makes a texture of a photographed rectangle.
package warp

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Map takes points of a source image to points of a result, and back. Both
// images run from (0, 0) at the top left to (1, 1). Each method reports false
// for a point that goes nowhere, and may be called from several goroutines.
type Map interface {
	Forward(source math32.Vector2) (result math32.Vector2, ok bool)
	Inverse(result math32.Vector2) (source math32.Vector2, ok bool)
}

// Invert returns the map that undoes m.
func Invert(m Map) Map { return inverted{m} }

type inverted struct{ m Map }

func (i inverted) Forward(p math32.Vector2) (math32.Vector2, bool) { return i.m.Inverse(p) }
func (i inverted) Inverse(p math32.Vector2) (math32.Vector2, bool) { return i.m.Forward(p) }

// Options say what image to make. The zero value makes one like the source,
// transparent where the source does not reach.
type Options struct {
	// Width and Height of 0 are the source's. If only one is 0, it keeps the
	// source's proportions.
	Width, Height int
	// Format must be uncompressed. 0 means the source's.
	Format texture.Format
	// IgnoreAlpha says that alpha is not opacity, and must not weight the colours.
	IgnoreAlpha bool
	// Background is the linear colour where the source does not reach.
	Background math32.Color4
	// Extend lets the source go on beyond its edges, as Wrap says. Only inverse
	// mapping can.
	Extend bool
	Wrap   texture.Wrap
	Limits limits.Limits
	// Progress, if it is not nil, is told how much is done, by one goroutine at a time.
	Progress func(done, total int)
}

// Size returns the size of the result that Pull or Push makes of a source of the given size.
func (o Options) Size(sourceWidth, sourceHeight int) (width, height int) {
	return o.size(float64(sourceWidth), float64(sourceHeight))
}

// size fills in a missing width or height from the natural ones.
func (o Options) size(width, height float64) (int, int) {
	whole := func(x float64) int { return int(min(max(x+0.5, 1), 1<<30)) }
	switch {
	case o.Width == 0 && o.Height == 0:
		return whole(width), whole(height)
	case o.Width == 0:
		return whole(float64(o.Height) * width / height), o.Height
	case o.Height == 0:
		return o.Width, whole(float64(o.Width) * height / width)
	}
	return o.Width, o.Height
}

// A frame is the result of a warp, and what both ways of mapping know of it.
type frame struct {
	Options
	m      Map
	result *texture.Texture
	texel  math32.Vector2 // Its size.
}

// newFrame takes the size and format of a source, and the bytes for each texel
// of the result that the work will need.
func newFrame(m Map, source *texture.Texture, o Options, scratch int) (*frame, error) {
	background := math32.Vec3(o.Background.R, o.Background.G, o.Background.B)
	switch {
	case m == nil:
		return nil, errors.New("there is no map")
	case o.Wrap > texture.Border:
		return nil, fmt.Errorf("%d is not a wrap mode", o.Wrap)
	case !background.IsFinite() || !math32.IsFinite(o.Background.A):
		return nil, errors.New("the background is not a finite colour")
	}
	o.Width, o.Height = o.Size(source.Width, source.Height)
	o.Format = cmp.Or(o.Format, source.Format)
	if !o.Extend || o.Wrap == texture.Border {
		o.Extend, o.Wrap = false, texture.Clamp // The outline is drawn by coverage, not by the filter.
	}
	result, err := raster.New(o.Format, o.Width, o.Height, 0, scratch, o.Limits)
	if err != nil {
		return nil, err
	}
	result.Name = source.Name
	return &frame{o, m, result, math32.Vec2(1/float32(o.Width), 1/float32(o.Height))}, nil
}

// origin returns where in the source a place in the result, in texels, comes from.
func (f *frame) origin(x, y float32) (math32.Vector2, bool) {
	p, ok := f.m.Inverse(math32.Vec2(x, y).Mul(f.texel))
	return p, ok && p.IsFinite() && (f.Extend || inSquare(p))
}

func inSquare(p math32.Vector2) bool { return p.X >= 0 && p.X <= 1 && p.Y >= 0 && p.Y <= 1 }

// A footprint is the parallelogram in the source that a square of the result shows.
type footprint struct {
	centre, across, down math32.Vector2
	// bent says that the map curves too much here for a parallelogram to fit.
	bent bool
}

// probes is how many points footprint tries.
const probes = 5

// footprint returns that of the square about (x, y), and how many probes found
// the source. Unless all did, only the centre is set, and only if it was found.
func (f *frame) footprint(x, y, side float32) (area footprint, found int) {
	// Probes just inside the corners are not fooled by an outline that runs along the square's side.
	const inset = 15.0 / 16
	reach := side * inset / 2
	var p [probes]math32.Vector2
	for i, to := range [probes][2]float32{{0, 0}, {-reach, -reach}, {reach, -reach}, {reach, reach}, {-reach, reach}} {
		var ok bool
		if p[i], ok = f.origin(x+to[0], y+to[1]); ok {
			found++
		}
	}
	area.centre = p[0]
	if found == probes {
		falling, rising := p[3].Sub(p[1]), p[2].Sub(p[4])
		area.across, area.down = falling.Add(rising).Scale(0.5/inset), falling.Sub(rising).Scale(0.5/inset)
		middle := p[1].Add(p[2]).Add(p[3]).Add(p[4]).Scale(0.25)
		area.bent = middle.Distance(p[0]) > 0.02*max(falling.Length(), rising.Length())+rimTolerance
	}
	return area, found
}

// partsAlong is how many parts each side of a texel is cut into, on the
// outline or where the map is bent.
const partsAlong = 8

// eachCoveredPart calls visit for the parts of a texel that show the source,
// and returns their share.
func (f *frame) eachCoveredPart(x, y int, visit func(x, y float32)) (coverage float32) {
	for i := range partsAlong * partsAlong {
		partX, partY := float32(x)+(float32(i%partsAlong)+0.5)/partsAlong, float32(y)+(float32(i/partsAlong)+0.5)/partsAlong
		if _, ok := f.origin(partX, partY); ok {
			visit(partX, partY)
			coverage += 1.0 / (partsAlong * partsAlong)
		}
	}
	return coverage
}

// weighted returns a colour in the form in which it can be averaged.
func (f *frame) weighted(c math32.Color4) math32.Color4 {
	if f.IgnoreAlpha {
		return c
	}
	return raster.Premultiplied(c)
}

// finish returns the texel that is covered in part by a weighted colour, and
// elsewhere by the background.
func (f *frame) finish(c math32.Color4, coverage float32) math32.Color4 {
	c = f.weighted(f.Background).Lerp(c, coverage)
	if f.IgnoreAlpha || f.Format.Channels() < 4 {
		return c
	}
	return raster.Straight(c)
}
