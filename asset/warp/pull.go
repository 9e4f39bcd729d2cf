package warp

import (
	"context"
	"fmt"
	"math"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Pull warps level 0 of a flat, uncompressed texture by inverse mapping: each
// texel of the result is the mean of the part of the source that it shows. An
// opaque source is enlarged by bicubic filtering. Pull uses all cores, and 32
// bytes for each texel of the source.
func Pull(ctx context.Context, source *texture.Texture, m Map, options Options) (*texture.Texture, error) {
	if err := raster.CheckSource(source); err != nil {
		return nil, err
	}
	if err := (claim.Image{Width: source.Width, Height: source.Height, TexelBytes: 32}).Check(options.Limits); err != nil {
		return nil, fmt.Errorf("to be filtered, %w", err)
	}
	f, err := newFrame(m, source, options, 0)
	if err != nil {
		return nil, err
	}
	kind := texture.KindColor
	if f.IgnoreAlpha {
		kind = texture.KindData
	}
	table, err := texture.NewAreaTable(source, kind)
	if err != nil {
		return nil, err
	}
	p := puller{
		frame: f, source: source, table: table,
		size:    math32.Vec2(float32(source.Width), float32(source.Height)),
		sampler: texture.Sampler{WrapU: f.Wrap, WrapV: f.Wrap, Mag: texture.Bicubic},
		sharp:   f.IgnoreAlpha || source.Opaque(),
	}
	return raster.Fill(ctx, f.result, f.Progress, func(x, y, _ int) math32.Color4 { return p.texel(x, y) })
}

type puller struct {
	*frame
	source  *texture.Texture
	size    math32.Vector2
	table   *texture.AreaTable
	sampler texture.Sampler
	sharp   bool // Bicubic filtering is safe: it does not weight by alpha.
}

func (p *puller) texel(x, y int) math32.Color4 {
	switch area, found := p.footprint(float32(x)+0.5, float32(y)+0.5, 1); {
	case found == probes && !area.bent:
		return p.finish(p.filter(area), 1)
	case found == 0:
		return p.Background
	}
	var sum math32.Color4
	var parts float32
	coverage := p.eachCoveredPart(x, y, func(x, y float32) {
		area, _ := p.footprint(x, y, 1.0/partsAlong)
		sum, parts = sum.Add(p.filter(area)), parts+1
	})
	return p.finish(sum.Scale(1/max(parts, 1)), coverage)
}

// filter returns a footprint's weighted colour.
func (p *puller) filter(area footprint) math32.Color4 {
	// From the bicubic to the mean gradually, so that no seam shows between them.
	texels := max(area.across.Mul(p.size).Length(), area.down.Mul(p.size).Length())
	share := math32.Clamp(2*(texels-1), 0, 1)
	if !p.sharp || share == 1 {
		return p.mean(area)
	}
	c := p.sampler.Sample(p.source, area.centre, 0)
	if p.source.Format.IsFloat() && min(c.R, c.G, c.B) < 0 { // It rings beside something very bright.
		return p.mean(area)
	}
	if share > 0 {
		c = c.Lerp(p.mean(area), share)
	}
	return c
}

// mean averages a footprint. The table holds upright rectangles, which would
// blur a long, slanted footprint, so it is cut into cells that are about square.
func (p *puller) mean(area footprint) (sum math32.Color4) {
	const mostCells = 16 // Along a side.
	// A box at least a texel wide interpolates; a smaller one would show the texels' edges.
	atLeastATexel := func(side, fallback math32.Vector2) math32.Vector2 {
		side = side.Mul(p.size)
		if length := side.Length(); length > 1e-6 {
			return side.Scale(max(1/length, 1))
		}
		return fallback
	}
	across, down := atLeastATexel(area.across, math32.Vec2(1, 0)), atLeastATexel(area.down, math32.Vec2(0, 1))
	thickness := math32.Abs(across.Cross(down)) / max(across.Length(), down.Length())
	cells := func(side math32.Vector2) int {
		if n := math.Ceil(float64(side.Length()/max(thickness/2, 1)) - 0.01); n < mostCells {
			return max(int(n), 1)
		}
		return mostCells
	}
	columns, rows := cells(across), cells(down)
	toUV := math32.Vec2(1/p.size.X, 1/p.size.Y)
	across, down = across.Mul(toUV).Scale(1/float32(columns)), down.Mul(toUV).Scale(1/float32(rows))

	// Each cell counts as the upright rectangle that is spread as widely.
	half := math32.Vec2(math32.Vec2(across.X, down.X).Length(), math32.Vec2(across.Y, down.Y).Length()).Scale(0.5)
	first := area.centre.Sub(across.Scale(float32(columns-1) / 2)).Sub(down.Scale(float32(rows-1) / 2))
	for i := range columns * rows {
		centre := first.Add(across.Scale(float32(i % columns))).Add(down.Scale(float32(i / columns)))
		sum = sum.Add(p.weighted(p.sampler.SampleArea(p.table, centre.Sub(half), centre.Add(half))))
	}
	return sum.Scale(1 / float32(columns*rows))
}
