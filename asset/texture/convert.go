package texture

import (
	"context"
	"fmt"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/math32"
)

// Convert returns a copy of t in another uncompressed format, with the same
// linear values as nearly as that format holds them.
func (t *Texture) Convert(format Format) (*Texture, error) {
	if err := t.validateTexels(); err != nil {
		return nil, err
	}
	if format.Compressed() || format.Channels() == 0 {
		return nil, fmt.Errorf("cannot convert to %v: it is not an uncompressed format", format)
	}
	return t.mapColors(format, nil), nil
}

// mapColors returns a copy of t in the given format, with edit, unless it is nil, applied to its texels.
func (t *Texture) mapColors(format Format, edit func([]math32.Color4)) *Texture {
	return t.mapBytes(format, func(dst, src []byte) {
		var buffer [256]math32.Color4
		for len(src) > 0 {
			run := buffer[:min(len(buffer), len(src)/t.Format.info().bytes)]
			t.Format.Decode(run, src)
			if edit != nil {
				edit(run)
			}
			format.Encode(dst, run)
			dst, src = dst[format.Size(len(run), 1):], src[t.Format.Size(len(run), 1):]
		}
	})
}

// mapBytes returns a texture of t's shape, which convert fills run by run on all cores.
func (t *Texture) mapBytes(format Format, convert func(dst, src []byte)) *Texture {
	result := t.like(format)
	from, to := t.Format.info().bytes, format.info().bytes
	for level, src := range t.Levels {
		result.AddLevel()
		dst := result.Levels[level]
		inParallel(len(src)/from, texelsPerJob, func(start, end int) { convert(dst[start*to:end*to], src[start*from:end*from]) })
	}
	return result
}

// texelsPerJob is enough work to be worth handing to another core.
const texelsPerJob = 1 << 16

// inParallel is parallel.Ranges for a single pass over memory, which is too short to cancel.
func inParallel(n, grain int, body func(start, end int)) {
	_ = parallel.Ranges(context.Background(), n, grain, body) // It fails only when cancelled.
}
