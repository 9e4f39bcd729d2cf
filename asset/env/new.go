package env

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/half"
	"github.com/relief/relief/math32"
)

// Options adjust [New].
type Options struct {
	// Layout is that of the source.
	Layout Layout
	// Mirror reverses a source that would appear as its mirror image.
	Mirror bool
	// Size is the side of a face at level 0: a power of two from 16 to 4096.
	// The default follows the source (a quarter of a panorama's width), up to 1024.
	Size int
	// LightsInCube leaves small, bright sources in the cube, where they cast no
	// shadows, and so makes an environment with no Lights.
	LightsInCube bool
}

// The sizes of a cube's faces.
const (
	leastSize       = 2 * lastSize
	mostDefaultSize = 1024
	mostSize        = 4096
	// detailSize is enough to place and measure a sun.
	detailSize = 256
	// harmonicsSize is enough for the harmonics, since patches keep their centres.
	harmonicsSize = 16
)

// Validate reports whether o's values are possible.
func (o Options) Validate() error {
	if o.Size != 0 && (o.Size < leastSize || o.Size > mostSize || o.Size != ceilPowerOfTwo(o.Size)) {
		return fmt.Errorf("size %d is not a power of two from %d to %d", o.Size, leastSize, mostSize)
	}
	return nil
}

// New makes an environment from level 0 of an uncompressed texture in any
// layout. Alpha is ignored, and values that are negative or NaN count as black.
// Cube and Lights together have the source's energy.
func New(ctx context.Context, source *texture.Texture, options Options) (*Environment, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	from, err := arrange(source, options.Layout)
	if err != nil {
		return nil, err
	}
	// The power of two that is nearest to the source's size.
	natural := min(max(ceilPowerOfTwo(from.size*3/4), leastSize), mostDefaultSize)
	size := cmp.Or(options.Size, natural)
	// Lights are found at the same detail, however small a cube is asked for.
	working := cubeMap{max(size, min(natural, detailSize), searchSize)}

	light, err := from.read(ctx, source, options.Mirror)
	if err != nil {
		return nil, err
	}
	if light, err = resample(ctx, light, working); err != nil {
		return nil, err
	}
	sky := cube{working, light.texels}
	var lights []Light
	if !options.LightsInCube {
		if lights, err = sky.extractLights(ctx); err != nil {
			return nil, err
		}
	}
	// Level 1 is the sharpest that is filtered. In a large cube, its lobe spans several of its own texels.
	leaves := min(max(size/2, detailSize/2), sky.size)
	environment, err := sky.environment(ctx, size, leaves, fineness)
	if err != nil {
		return nil, err
	}
	environment.Cube.Name, environment.Lights = source.Name, lights
	return environment, nil
}

// environment filters c, which it uses up, into levels from the given size
// down. The filter sees c as a cube of the size leaves.
func (c cube) environment(ctx context.Context, size, leaves int, fineness float32) (*Environment, error) {
	patches, err := newTree(ctx, c, leaves)
	if err != nil {
		return nil, err
	}
	e := &Environment{
		Cube:      &texture.Texture{Format: texture.RGBA16F, Width: size, Height: size, Cube: true},
		Harmonics: patches[bits.Len(harmonicsSize)-1].harmonics(),
	}
	for level, levels := 0, levelCount(size); level < levels; level++ {
		var faces cube
		if level == 0 {
			faces, err = c.reduce(ctx, size)
		} else {
			faces, err = patches.prefilter(ctx, size>>level, levelRoughness(level, levels), fineness)
		}
		if err != nil {
			return nil, err
		}
		if err := faces.addLevel(ctx, e.Cube); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// Uniform returns the same radiance from every direction: a cube of one texel a
// face and one level. Each channel is held to what half floats can store.
func Uniform(color math32.Color) *Environment {
	hold := func(x float32) float32 { return min(radiance(x), half.Max) }
	color = math32.RGB(hold(color.R), hold(color.G), hold(color.B))
	faces := &texture.Texture{Format: texture.RGBA16F, Width: 1, Height: 1, Cube: true}
	faces.AddLevel()
	for face := range 6 {
		faces.Set(0, face, 0, 0, color.WithAlpha(1))
	}
	return &Environment{Cube: faces, Harmonics: [9]math32.Color{color}}
}

func ceilPowerOfTwo(n int) int { return 1 << bits.Len(uint(max(n, 1)-1)) }
