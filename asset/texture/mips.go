package texture

import (
	"context"
	"fmt"
	"sync"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/math32"
)

// MipOptions say how smaller versions of a texture are filtered. The zero value
// suits a colour texture that repeats.
type MipOptions struct {
	// Kind says what the values mean: colours are weighted by alpha, and normals
	// are renormalised. KindUnknown is filtered as colour. It is the format,
	// not the kind, that says whether values are sRGB-encoded.
	Kind   Kind
	Kernel Kernel
	// The wrap modes say what a kernel finds beyond the edges. Border and the
	// faces of a cube are filtered as Clamp.
	WrapU, WrapV, WrapW Wrap
	// AlphaCutoff, if it is not 0, scales each level's alpha so that the same
	// share of texels reaches the cutoff as in level 0.
	AlphaCutoff float32
	// IgnoreAlpha says that a colour's alpha is not its opacity, as in an opaque
	// material, and must not weight it.
	IgnoreAlpha bool
}

// WithMips returns a texture that shares level 0 with t, and has new levels down
// to one texel. They are filtered in linear light, and over the whole area even
// where a size is odd.
func (t *Texture) WithMips(ctx context.Context, options MipOptions) (*Texture, error) {
	result := t.like(t.Format)
	if err := options.validate(t); err != nil {
		return nil, err
	}
	result.Levels = [][]byte{t.Levels[0]}
	for len(result.Levels) < result.FullLevels() {
		result.AddLevel()
	}
	err := parallel.Try(ctx, t.ImageCount(0)/max(t.Depth, 1), func(index int) error {
		if err := newFiltering(t, options).chain(ctx, result, index); err != nil {
			return err
		}
		for level, share := 1, t.coverage(index, options.AlphaCutoff); share > 0 && level < len(result.Levels); level++ {
			result.setCoverage(level, index, options.AlphaCutoff, share)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// Resize returns level 0 of t at another size, filtered as mips are. A volume keeps its depth.
func (t *Texture) Resize(ctx context.Context, width, height int, options MipOptions) (*Texture, error) {
	if err := options.validate(t); err != nil {
		return nil, err
	}
	result := t.like(t.Format)
	result.Width, result.Height = width, height
	if err := result.validateShape(); err != nil {
		return nil, err
	}
	result.AddLevel()
	f := newFiltering(t, options)
	for index := range t.ImageCount(0) / max(t.Depth, 1) {
		rows := f.resample(f.load(t, index), t.extent(0), result.extent(0))
		if err := f.drain(ctx, f.store(rows, result, 0, index), result.extent(0), t.extent(0), nil); err != nil {
			return nil, err
		}
		if share := t.coverage(index, options.AlphaCutoff); share > 0 {
			result.setCoverage(0, index, options.AlphaCutoff, share)
		}
	}
	return result, nil
}

func (o MipOptions) validate(t *Texture) error {
	switch {
	case o.Kind > KindData || o.Kernel > Lanczos || max(o.WrapU, o.WrapV, o.WrapW) > Border:
		return fmt.Errorf("unknown kind, kernel or wrap mode in %+v", o)
	case o.AlphaCutoff < 0 || !math32.IsFinite(o.AlphaCutoff):
		return fmt.Errorf("alpha cutoff %v is not a number from 0 up", o.AlphaCutoff)
	}
	return t.validateTexels()
}

// filtering takes a texture's rows to the floats that are right to average, and back.
type filtering struct {
	resampling
	format   Format
	weighted bool // Colours are multiplied by alpha.
	normals  bool
	light    bool // Floats that a kernel's ringing must not make negative.
}

func newFiltering(t *Texture, o MipOptions) filtering {
	f := filtering{resampling: resampling{o.Kernel, [3]Wrap{o.WrapU, o.WrapV, o.WrapW}, 4}, format: t.Format}
	if t.Cube {
		f.wrap = [3]Wrap{Clamp, Clamp, Clamp}
	}
	color := o.Kind == KindColor || o.Kind == KindUnknown
	if t.Format.Channels() == 1 {
		f.channels = 1
		return f
	}
	f.normals = o.Kind == KindNormal
	f.weighted = color && !o.IgnoreAlpha && !t.Opaque()
	f.light = color && t.Format.IsFloat() && o.Kernel != Box
	return f
}

// chain fills the levels below 0 of one image or volume. Each level is made from
// the floats of the one before, so that rounding does not build up.
func (f filtering) chain(ctx context.Context, t *Texture, index int) error {
	const longestPipeline = 3
	rows, stored := f.load(t, index), 0
	for level := 1; level < len(t.Levels); level++ {
		size := t.extent(level)
		rows = f.store(f.resample(rows, t.extent(level-1), size), t, level, index)
		// Halving asks for each row exactly once, so this level's rows can flow
		// straight into the next, and stay in the cache.
		if level-stored < longestPipeline && f.halves(size, t.extent(level+1)) {
			continue
		}
		values := make([]float32, size.width*size.rows()*f.channels)
		if err := f.drain(ctx, rows, size, t.extent(stored), values); err != nil {
			return err
		}
		rows, stored = storedRows(values), level
	}
	return nil
}

// drain asks for every row of an image, on all cores, and keeps them in values
// unless that is nil. The size of the image they come from sets the size of a job.
func (f filtering) drain(ctx context.Context, rows rowSource, size, source extent, values []float32) error {
	type worker struct {
		read   rowFunc
		buffer []float32
	}
	length := size.width * f.channels
	workers := sync.Pool{New: func() any { return &worker{rows(), make([]float32, length)} }}
	grain := 4 * texelsPerJob * size.rows() / (source.width * source.rows())
	if f.kernel != Box {
		grain = max(grain, 64) // Each job starts by filling a ring of rows.
	}
	return parallel.Ranges(ctx, size.rows(), grain, func(start, end int) {
		w := workers.Get().(*worker)
		defer workers.Put(w)
		for row := start; row < end; row++ {
			if values == nil {
				w.read(row, w.buffer)
			} else {
				w.read(row, values[row*length:][:length])
			}
		}
	})
}

// load returns the rows of level 0 of one image or volume.
func (f filtering) load(t *Texture, index int) rowSource {
	read := func(row int, buffer []float32) []float32 {
		src := t.Row(0, index*max(t.Depth, 1), row)
		if f.channels == 1 {
			f.format.decodeValues(buffer, src)
			return buffer
		}
		f.format.Decode(colors(buffer), src)
		if f.weighted {
			weigh(colors(buffer))
		} else if f.normals && f.format.Channels() == 2 {
			deriveZ(colors(buffer))
		}
		return buffer
	}
	return func() rowFunc { return read }
}

// store returns the same rows, and writes each into a level of t as it passes.
func (f filtering) store(rows rowSource, t *Texture, level, index int) rowSource {
	size := t.extent(level)
	return func() rowFunc {
		read, finished := rows(), make([]math32.Color4, size.width)
		return func(row int, buffer []float32) []float32 {
			values, dst := read(row, buffer), t.Row(level, index*size.depth, row)
			if f.channels == 1 {
				f.format.encodeValues(dst, values)
			} else {
				f.format.Encode(dst, f.finish(finished, colors(values)))
			}
			return values
		}
	}
}

// finish returns filtered texels as they are to be stored, in buffer if that differs from src.
func (f filtering) finish(buffer, src []math32.Color4) []math32.Color4 {
	switch {
	case f.weighted:
		unweigh(buffer, src)
		src = buffer
	case f.normals:
		renormalize(buffer, src)
		src = buffer
	}
	if f.light {
		for i, c := range src {
			buffer[i] = math32.RGBA(max(c.R, 0), max(c.G, 0), max(c.B, 0), math32.Clamp(c.A, 0, 1))
		}
		src = buffer
	}
	return src
}
