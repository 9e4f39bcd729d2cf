package mesh

import (
	"context"
	"errors"
	"fmt"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// TerrainOptions gives the size of a terrain.
type TerrainOptions struct {
	// Width is along X, and defaults to 1. Depth is along Z, and defaults to what
	// keeps the map's texels square.
	Width, Depth float32
	// Height is how far white lies above black. It defaults to a tenth of Width.
	Height float32
	// MaxSegments is the most cells along a side, up to 4,096. A finer map is
	// filtered down to it. Default 1,024.
	MaxSegments int
}

// Terrain returns a grid that lies as a Plane does, with a vertex at each texel
// of a height map. Black is at Y = 0. The outer vertices are the outer texels,
// so tiles whose maps share a row or a column meet, unless they were filtered down.
func Terrain(ctx context.Context, heights *texture.Texture, options TerrainOptions) (*Mesh, error) {
	if heights == nil {
		return nil, errors.New("a terrain needs a height map")
	}
	heights, err := readable(heights)
	if err != nil {
		return nil, err
	}
	columns, rows := heights.Width-1, heights.Height-1
	if min(columns, rows) < 1 {
		return nil, fmt.Errorf("a terrain needs a map of 2x2 texels or more, not %dx%d", heights.Width, heights.Height)
	}
	s := settings{shape: "terrain"}
	s.length("width", &options.Width, 1)
	s.length("depth", &options.Depth, options.Width*share(rows, columns))
	s.length("height", &options.Height, options.Width/10)
	s.count("segments", &options.MaxSegments, 1, 1024)
	if s.err != nil {
		return nil, s.err
	}
	if longer := max(columns, rows); longer > options.MaxSegments {
		columns, rows = max(columns*options.MaxSegments/longer, 1), max(rows*options.MaxSegments/longer, 1)
		heights, err = heights.Resize(ctx, columns+1, rows+1, texture.MipOptions{Kind: texture.KindHeight, WrapU: texture.Clamp, WrapV: texture.Clamp})
		if err != nil {
			return nil, err
		}
	}
	m := options.grid(heights)
	if err := m.Validate(); err != nil {
		return nil, fmt.Errorf("map %q: %w", heights.Name, err)
	}
	return m, ctx.Err()
}

// grid has a vertex for each texel, with the slopes between its neighbours.
func (o TerrainOptions) grid(heights *texture.Texture) *Mesh {
	columns, rows := heights.Width-1, heights.Height-1
	at := func(column, row int) math32.Vector3 {
		column, row = min(max(column, 0), columns), min(max(row, 0), rows)
		return math32.Vec3(centred(column, columns)*o.Width/2, heights.At(0, 0, column, row).R*o.Height, centred(row, rows)*o.Depth/2)
	}
	m := newShape()
	m.addGrid(columns, rows, func(column, row int) surfacePoint {
		east := at(column+1, row).Sub(at(column-1, row)).Normalize()
		south := at(column, row+1).Sub(at(column, row-1)).Normalize()
		uv := math32.Vec2(share(2*column+1, 2*heights.Width), share(2*row+1, 2*heights.Height))
		return surfacePoint{at(column, row), south.Cross(east).Normalize(), east, uv}
	})
	return m
}
