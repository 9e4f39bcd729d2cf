package gpu

import (
	"testing"

	"github.com/relief/relief/vk"
)

func TestPiecesCoverEachLevelOnceAndInOrder(t *testing.T) {
	for _, c := range []struct {
		desc             ImageDesc
		block, blockSize int
	}{
		{ImageDesc{Format: vk.FormatR8g8b8a8Unorm, Width: 1501, Height: 1003, Levels: 11}, 1, 4},
		{ImageDesc{Format: vk.FormatBc7SrgbBlock, Width: 3001, Height: 2001, Levels: 12}, 4, 16},
		{ImageDesc{Format: vk.FormatR16g16b16a16Sfloat, Shape: Cube, Width: 600, Height: 600, Levels: 3}, 1, 8},
		{ImageDesc{Format: vk.FormatR8Unorm, Shape: Volume, Width: 200, Height: 199, Layers: 130, Levels: 8}, 1, 1},
	} {
		img := &Image{desc: c.desc.orDefault()}
		blocks := func(texels uint32) int { return (int(texels) + c.block - 1) / c.block }
		size := func(e vk.Extent3D, layers uint32) int {
			return blocks(e.Width) * blocks(e.Height) * int(e.Depth*layers) * c.blockSize
		}
		levels := make([][]byte, img.desc.Levels)
		for level := range levels {
			levels[level] = make([]byte, size(img.extent(level), img.layers()))
		}
		covered := make([]int, len(levels))
		for _, p := range img.pieces(levels) {
			r, level := p.region, int(p.region.ImageSubresource.MipLevel)
			whole := img.extent(level)
			row := (int(r.ImageSubresource.BaseArrayLayer)+int(r.ImageOffset.Z))*blocks(whole.Height) + int(r.ImageOffset.Y)/c.block
			if at := row * blocks(whole.Width) * c.blockSize; at != covered[level] || &p.data[0] != &levels[level][at] ||
				len(p.data) != size(r.ImageExtent, r.ImageSubresource.LayerCount) || len(p.data) > pieceSize ||
				uint32(r.ImageOffset.Y)+r.ImageExtent.Height > whole.Height {
				t.Fatalf("%+v: after %d bytes come %d for %+v", c.desc, covered[level], len(p.data), r)
			}
			covered[level] += len(p.data)
		}
		for level := range levels {
			if covered[level] != len(levels[level]) {
				t.Errorf("%+v: %d bytes of level %d's %d are covered", c.desc, covered[level], level, len(levels[level]))
			}
		}
	}
}
