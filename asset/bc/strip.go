package bc

import (
	"context"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/internal/raster"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// A strip is one row of blocks, and the one to four rows of texels under it.
type strip struct {
	texels, blocks []byte
	width, height  int
	smallMip       bool // It is part of a level that needs a balancer.
}

// eachStrip calls work, on all cores, for every row of blocks of two textures
// of one shape.
func eachStrip(ctx context.Context, plain, compressed *texture.Texture, progress func(done, total int), work func(strip)) error {
	total, blockSize := 0, compressed.Format.Size(1, 1)
	for _, level := range compressed.Levels {
		total += len(level) / blockSize
	}
	advance := raster.Counter(total, progress)
	for level := range plain.Levels {
		width, height, _ := plain.LevelSize(level)
		rows := (height + 3) / 4
		texelRow, blockRow := plain.Format.Size(width, 1), compressed.Format.Size(width, 1)
		err := parallel.For(ctx, rows*plain.ImageCount(level), func(i int) {
			image, y := i/rows, i%rows*4
			work(strip{
				texels: plain.ImageBytes(level, image)[y*texelRow:], blocks: compressed.Levels[level][i*blockRow:][:blockRow],
				width: width, height: min(height-y, 4), smallMip: level > 0 && width*height <= balancedTexels,
			})
			advance(blockRow / blockSize)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// convert replaces the strip's texels with a copy in another format.
func (s *strip) convert(from, to texture.Format) {
	var buffer [256]math32.Color4
	count := s.width * s.height
	converted := make([]byte, to.Size(count, 1))
	for i := 0; i < count; i += len(buffer) {
		colors := buffer[:min(count-i, len(buffer))]
		from.Decode(colors, s.texels[from.Size(i, 1):])
		to.Encode(converted[to.Size(i, 1):], colors)
	}
	s.texels = converted
}
