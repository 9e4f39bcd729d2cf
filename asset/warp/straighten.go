package warp

import (
	"context"
	"math"

	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Straighten returns a rectangle in a photograph, such as a wall, as seen from
// straight ahead. The corners run from 0 to 1 across the photograph. A Width or
// Height of 0 comes from [Projective.NaturalSize].
func Straighten(ctx context.Context, photo *texture.Texture, corners Quad, options Options) (*texture.Texture, error) {
	if err := raster.CheckSource(photo); err != nil {
		return nil, err
	}
	view, err := Homography(corners)
	if err != nil {
		return nil, err
	}
	size := view.NaturalSize(photo.Width, photo.Height)
	options.Width, options.Height = options.size(float64(size.X), float64(size.Y))
	return Pull(ctx, photo, Invert(view), options)
}

// NaturalSize takes p as the view of a rectangle in a photograph of the given
// size. It returns the rectangle's true proportions, at a size in texels that
// keeps the detail of its nearest sides.
//
// The proportions follow from the perspective if the photograph is not cropped
// (Zhang and He, "Whiteboard Scanning and Image Enhancement", 2007). Where that
// does not tell the lens, as when two sides are parallel, a 35 mm one is assumed.
func (p *Projective) NaturalSize(width, height int) math32.Vector2 {
	// The rectangle's sides, as directions from the camera: X and Y in texels from
	// the photograph's centre, and Z in focal lengths.
	m, size := &p.forward, point{float64(width), float64(height)}
	side := func(column int) (point, float64) {
		z := m[2][column]
		return point{(m[0][column] - z/2) * size.x, (m[1][column] - z/2) * size.y}, z
	}
	across, acrossZ := side(0)
	down, downZ := side(1)

	// The focal length is the one that puts them at right angles.
	const shortest, usual, longest = 0.25, 0.8, 7 // In diagonals.
	const leastTilt = 0.01                        // With less, a misplaced corner decides.
	focal := math.Sqrt(-across.dot(down)/(acrossZ*downZ)) / size.length()
	if !(focal >= shortest && focal <= longest) || min(math.Abs(acrossZ), math.Abs(downZ)) < leastTilt {
		focal = usual
	}
	focal *= size.length()
	aspect := math.Hypot(across.length(), focal*acrossZ) / math.Hypot(down.length(), focal*downZ)

	length := func(u0, v0, u1, v1 float32) float64 {
		from, _ := p.Forward(math32.Vec2(u0, v0))
		to, _ := p.Forward(math32.Vec2(u1, v1))
		return point{float64(to.X-from.X) * size.x, float64(to.Y-from.Y) * size.y}.length()
	}
	tall := max(length(0, 0, 0, 1), length(1, 0, 1, 1), max(length(0, 0, 1, 0), length(0, 1, 1, 1))/aspect)
	return point{tall * aspect, tall}.narrow()
}
