package env

import (
	"cmp"
	"context"
	"fmt"

	"github.com/relief/relief/asset/texture"
)

// ConvertOptions adjust [Convert].
type ConvertOptions struct {
	// Layout is that of the source.
	Layout Layout
	// Mirror reverses a source that would appear as its mirror image.
	Mirror bool
	// Size is the side of a face, at most 4096. A panorama and a cross are four
	// times as wide, and a sphere map twice. The default follows the source.
	Size int
}

// Validate reports whether o's values are possible.
func (o ConvertOptions) Validate() error {
	if o.Size < 0 || o.Size > mostSize {
		return fmt.Errorf("size %d is not from 1 to %d", o.Size, mostSize)
	}
	return nil
}

// Convert returns level 0 of source in another layout, as RGBA32F and with the
// same energy. Faces come as an array of six layers, and a cross as 4:3.
func Convert(ctx context.Context, source *texture.Texture, to Layout, options ConvertOptions) (*texture.Texture, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	from, err := arrange(source, options.Layout)
	if err != nil {
		return nil, err
	}
	result, err := blank(to, cmp.Or(options.Size, min(from.size, mostSize)), texture.RGBA32F)
	if err != nil {
		return nil, err
	}
	result.Name = source.Name
	into, err := arrange(result, to)
	if err != nil {
		return nil, err
	}
	light, err := from.read(ctx, source, options.Mirror)
	if err != nil {
		return nil, err
	}
	if light, err = resample(ctx, light, into.projection); err != nil {
		return nil, err
	}
	if err := into.write(ctx, result, light); err != nil {
		return nil, err
	}
	return result, nil
}

// Radiance returns all of e's light as an RGBA32F cube of one level: level 0 of
// Cube with Lights painted in. It is a source for [Convert] and [New].
func (e *Environment) Radiance(ctx context.Context) (*texture.Texture, error) {
	if err := e.Validate(); err != nil {
		return nil, err
	}
	faces, err := arrange(e.Cube, Cube)
	if err != nil {
		return nil, err
	}
	light, err := faces.read(ctx, e.Cube, false)
	if err != nil {
		return nil, err
	}
	for _, disc := range e.Lights {
		cube{cubeMap{faces.size}, light.texels}.paint(disc)
	}
	result := &texture.Texture{Name: e.Cube.Name, Format: texture.RGBA32F, Width: faces.size, Height: faces.size, Cube: true}
	result.AddLevel()
	if err := faces.write(ctx, result, light); err != nil {
		return nil, err
	}
	return result, nil
}
