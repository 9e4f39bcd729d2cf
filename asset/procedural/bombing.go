package procedural

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// BombingMode says what is scattered.
type BombingMode uint8

// The bombing modes.
const (
	// Stamps drops whole copies of the texture, which cover each other by their
	// alpha and leave the gaps transparent: leaves, spots, pebbles.
	Stamps BombingMode = iota
	// Patches covers everything with blended pieces of a repeating texture, each
	// from a random place in it. The texture keeps its scale, and no tiling shows.
	Patches
)

// String returns "stamps" or "patches".
func (m BombingMode) String() string {
	if m > Patches {
		return fmt.Sprintf("BombingMode(%d)", uint8(m))
	}
	return [...]string{"stamps", "patches"}[m]
}

// Bombing scatters a texture at random over the plane of uvs.
// Start from NewBombing: no zero field stands for a default.
type Bombing struct {
	Mode BombingMode
	Seed uint32
	// Size is the longer side of a stamp, or the width of a patch, in uv.
	Size float32
	// Density is the mean number of stamps in a unit square of uv. Density
	// times Size squared can be 8 at most. Patches ignore it.
	Density float32
	// Shrink is the most that a copy is smaller than Size says: 0 to 0.9.
	Shrink float32
	// Rotation is the most that a copy is turned either way: 0 to Pi.
	Rotation float32
	// Normals says that the texture is a tangent-space normal map, whose vectors
	// must turn with each copy. The gaps between stamps are then flat.
	Normals bool
}

// NewBombing returns stamps that cover about half the plane, or patches half
// as wide as the texture, turned in every direction.
func NewBombing(mode BombingMode) Bombing {
	if mode == Patches {
		return Bombing{Mode: mode, Size: 0.5, Rotation: math32.Pi}
	}
	return Bombing{Mode: mode, Size: 0.2, Density: 40, Shrink: 0.5, Rotation: math32.Pi}
}

// Validate returns an error that names the first impossible field.
func (b Bombing) Validate() error {
	if b.Mode > Patches {
		return fmt.Errorf("%v is not a bombing mode", b.Mode)
	}
	err := cmp.Or(within("size", b.Size, 1e-4, 1e4), within("shrink", b.Shrink, 0, 0.9), within("rotation", b.Rotation, 0, math32.Pi))
	if err == nil && b.Mode == Stamps {
		if err := within("density", b.Density, 0, 2*stampsPerCell/(b.Size*b.Size)*1.000001); err != nil {
			return fmt.Errorf("%w for stamps of size %v", err, b.Size)
		}
	}
	return err
}

// Sample is texture.Sampler.SampleGrad of the scattered texture t: the linear
// colour, with straight alpha, of a pixel in which uv changes by dx across and
// by dy down. Patches need a sampler that repeats or mirrors.
func (b Bombing) Sample(t *texture.Texture, sampler texture.Sampler, uv, dx, dy math32.Vector2) math32.Color4 {
	if b.Mode == Patches { // Turning a patch must not shear it, so work where texels are square.
		aspect := math32.Vec2(1, float32(t.Height)/float32(t.Width))
		uv, dx, dy = uv.Mul(aspect), dx.Mul(aspect), dy.Mul(aspect)
	}
	side := b.cellSide()
	s := scatter{Bombing: b, source: t, sampler: sampler, cell: math32.Vec2(side, side), dx: dx, dy: dy}
	return s.at(uv)
}

// BombingOptions say what texture to make of a Bombing. It has no depth or ramp.
type BombingOptions struct {
	Options
	// Span is how far u runs across the texture. 0 means 1. With patches, it is
	// how many times the source would have repeated.
	Span float32
	// Background is the linear colour under the stamps.
	Background math32.Color4
}

// Texture draws the scattered source, which must be flat and uncompressed.
func (b Bombing) Texture(ctx context.Context, source *texture.Texture, options BombingOptions) (*texture.Texture, error) {
	span := cmp.Or(options.Span, 1)
	if err := cmp.Or(b.Validate(), within("span", span, 1e-4, 1e4), finite("the background", options.Background), raster.CheckSource(source)); err != nil {
		return nil, err
	}
	if options.Depth != 0 || len(options.Ramp) > 0 {
		return nil, errors.New("bombing is flat and has the source's colours: it takes no depth and no ramp")
	}
	t, err := options.newTexture(0)
	if err != nil {
		return nil, err
	}
	side, step := b.cellSide(), span/float32(t.Width)
	s := scatter{Bombing: b, cell: math32.Vec2(side, side), dx: math32.Vec2(step, 0), dy: math32.Vec2(0, step)}
	if options.Tile {
		if err := s.tile(math32.Vec2(span, step*float32(t.Height))); err != nil {
			return nil, err
		}
	}
	if err := s.setSource(ctx, source); err != nil {
		return nil, err
	}
	return raster.Fill(ctx, t, options.Progress, func(x, y, _ int) math32.Color4 {
		c := s.at(math32.Vec2(float32(x)+0.5, float32(y)+0.5).Scale(step))
		return raster.Straight(raster.Premultiplied(c).Add(raster.Premultiplied(options.Background).Scale(1 - c.A)))
	})
}

// tile widens the cells so that a whole number of them fills a rectangle.
func (s *scatter) tile(size math32.Vector2) error {
	s.period = [2]int{int(size.X / s.cell.X * 1.0001), int(size.Y / s.cell.Y * 1.0001)}
	if s.period[0] == 0 || s.period[1] == 0 {
		return fmt.Errorf("size %v is too large to tile: it can be %.3g at most", s.Size, s.Size*min(size.X, size.Y)/s.cell.X)
	}
	s.cell = math32.Vec2(size.X/float32(s.period[0]), size.Y/float32(s.period[1]))
	return nil
}

func (s *scatter) setSource(ctx context.Context, source *texture.Texture) (err error) {
	var mips texture.MipOptions
	if s.Normals {
		mips.Kind = texture.KindNormal
	}
	if s.Mode == Stamps {
		mips.WrapU, mips.WrapV = texture.Clamp, texture.Clamp
	}
	s.sampler = texture.Sampler{WrapU: mips.WrapU, WrapV: mips.WrapV}
	if !source.Opaque() { // Else the sampler would smear what clear texels hide into a stamp's rim.
		weighted := texture.New(texture.RGBA32F, source.Width, source.Height)
		source, err = raster.Fill(ctx, weighted, nil, func(x, y, _ int) math32.Color4 { return raster.Premultiplied(source.At(0, 0, x, y)) })
		if err != nil {
			return err
		}
		s.premultiplied, mips.Kind = true, texture.KindData
	}
	s.source, err = source.WithMips(ctx, mips)
	return err
}
