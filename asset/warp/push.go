package warp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Push warps level 0 of a flat, uncompressed texture by forward mapping, through a [Canvas].
func Push(ctx context.Context, source *texture.Texture, m Map, options Options) (*texture.Texture, error) {
	if err := raster.CheckSource(source); err != nil {
		return nil, err
	}
	c, err := newCanvas(source, m, options)
	if err != nil {
		return nil, err
	}
	row, advance := make([]math32.Color4, source.Width), raster.Counter(source.Height, options.Progress)
	for y := range source.Height {
		source.Format.Decode(row, source.Row(0, 0, y))
		if err := cmp.Or(ctx.Err(), c.Push(y, row)); err != nil {
			return nil, err
		}
		advance(1)
	}
	return c.Texture(ctx)
}

// Canvas takes a source row by row, so that it is never held whole. Each texel
// is drawn as the quad that the map makes of it, and shared out by the exact
// area that it covers: there are no holes, and enlarged texels show as facets.
// A Canvas is for one goroutine.
type Canvas struct {
	frame         *frame
	width, height int // Of the source.
	// Texels are cut into so many parts along a side, so that curves stay curved.
	parts int
	sums  []deposit
	// The corners of the parts, along the top and the bottom of a row of them.
	above, below []corner
}

// A deposit is what has fallen on a texel of the result.
type deposit struct {
	color math32.Color4 // Times the area.
	area  float32
}

// A corner is a point of the source, and where it lands in the result's texels.
type corner struct {
	source math32.Vector2
	at     point
	ok     bool
}

// NewCanvas returns a canvas for a source of the given size. A Format of 0 means
// RGBA8SRGB, and Progress is not used.
func NewCanvas(width, height int, m Map, options Options) (*Canvas, error) {
	if most := options.Limits.OrDefault().ImageSide; min(width, height) < 1 || max(width, height) > most {
		return nil, fmt.Errorf("the source's size is %dx%d, but each side must be from 1 to %d", width, height, most)
	}
	return newCanvas(&texture.Texture{Format: texture.RGBA8SRGB, Width: width, Height: height}, m, options)
}

func newCanvas(source *texture.Texture, m Map, options Options) (*Canvas, error) {
	f, err := newFrame(m, source, options, 24)
	if err != nil {
		return nil, err
	}
	if f.Extend {
		return nil, errors.New("forward mapping draws each texel once, so it cannot extend the source")
	}
	const partSide = 4 // In the result's texels, if the source fills it.
	parts := 1 + int(math.Sqrt(float64(f.Width*f.Height)/float64(source.Width*source.Height))/partSide)
	corners := source.Width*parts + 1
	return &Canvas{f, source.Width, source.Height, parts, make([]deposit, f.Width*f.Height), make([]corner, corners), make([]corner, corners)}, nil
}

// Push draws row y of the source, given as linear colours. Rows may come in any order.
func (c *Canvas) Push(y int, row []math32.Color4) error {
	if y < 0 || y >= c.height || len(row) != c.width {
		return fmt.Errorf("row %d of %d texels is not part of a %dx%d source", y, len(row), c.width, c.height)
	}
	c.trace(c.below, y*c.parts)
	for line := range c.parts {
		c.above, c.below = c.below, c.above
		c.trace(c.below, y*c.parts+line+1)
		for x := range c.width * c.parts {
			c.draw([4]corner{c.above[x], c.above[x+1], c.below[x+1], c.below[x]}, c.frame.weighted(row[x/c.parts]), 3)
		}
	}
	return nil
}

func (c *Canvas) trace(corners []corner, line int) {
	for x := range corners {
		corners[x] = c.corner(math32.Vec2(float32(x)/float32(c.width*c.parts), float32(line)/float32(c.height*c.parts)))
	}
}

func (c *Canvas) corner(source math32.Vector2) corner {
	p, ok := c.frame.m.Forward(source)
	return corner{source, point{float64(p.X) * float64(c.frame.Width), float64(p.Y) * float64(c.frame.Height)}, ok && p.IsFinite()}
}

// draw deposits a quad. One that the map's edge runs through is quartered, up
// to so many times, to draw the part that lands.
func (c *Canvas) draw(q [4]corner, color math32.Color4, splits int) {
	switch {
	case q[0].ok && q[1].ok && q[2].ok && q[3].ok:
		eachOverlap([4]point{q[0].at, q[1].at, q[2].at, q[3].at}, c.frame.Width, c.frame.Height, func(x, y int, area float32) {
			d := &c.sums[y*c.frame.Width+x]
			d.color, d.area = d.color.Add(color.Scale(area)), d.area+area
		})
	case splits > 0 && (q[0].ok || q[1].ok || q[2].ok || q[3].ok):
		between := func(i, j int) corner { return c.corner(q[i].source.Lerp(q[j%4].source, 0.5)) }
		centre := between(0, 2)
		for i := range q {
			c.draw([4]corner{q[i], between(i, i+1), centre, between(i, i+3)}, color, splits-1)
		}
	}
}

// Texture returns the result, once every row has been pushed.
func (c *Canvas) Texture(ctx context.Context) (*texture.Texture, error) {
	f := c.frame
	coverage := make([]float32, len(c.sums))
	err := parallel.For(ctx, f.Height, func(y int) {
		for x := range f.Width {
			if _, found := f.footprint(float32(x)+0.5, float32(y)+0.5, 1); found == probes {
				coverage[y*f.Width+x] = 1
			} else if found > 0 {
				coverage[y*f.Width+x] = f.eachCoveredPart(x, y, func(_, _ float32) {})
			}
		}
	})
	if err != nil {
		return nil, err
	}
	c.closeGaps(coverage)
	return raster.Fill(ctx, f.result, nil, func(x, y, _ int) math32.Color4 {
		d := c.sums[y*f.Width+x]
		if d.area == 0 || coverage[y*f.Width+x] == 0 {
			return f.Background
		}
		return f.finish(d.color.Scale(1/d.area), coverage[y*f.Width+x])
	})
}

// closeGaps gives the covered texels that no quad reached the colour of the
// nearest that one did. They lie where a map's edge stretches a sliver of one
// texel without bound, as at the corners of a squared disc.
func (c *Canvas) closeGaps(coverage []float32) {
	width := c.frame.Width
	neighbours := func(i int, visit func(j int)) {
		for _, j := range [4]int{i - 1, i + 1, i - width, i + width} {
			if j >= 0 && j < len(c.sums) && (j/width == i/width || j%width == i%width) {
				visit(j)
			}
		}
	}
	isGap := func(i int) bool { return c.sums[i].area == 0 && coverage[i] > 0 }
	var front []int
	for i := range c.sums {
		if isGap(i) {
			neighbours(i, func(j int) {
				if c.sums[j].area > 0 {
					front = append(front, j)
				}
			})
		}
	}
	for ; len(front) > 0; front = front[1:] {
		neighbours(front[0], func(j int) {
			if isGap(j) {
				c.sums[j], front = c.sums[front[0]], append(front, j)
			}
		})
	}
}
