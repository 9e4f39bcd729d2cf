package gpu

import "github.com/relief/relief/vk"

// pieceSize is the most that an image stages at a time, unless one row is longer.
const pieceSize = 2 << 20

// piece is a part of an image's contents.
type piece struct {
	region vk.BufferImageCopy
	data   []byte
}

// pieces cuts levels into runs of layers or, if a layer is too large, of rows.
func (img *Image) pieces(levels [][]byte) (pieces []piece) {
	for level, data := range levels {
		extent, layers := img.extent(level), img.desc.Layers
		if img.desc.Shape == Volume {
			layers = int(extent.Depth)
		}
		height, blockHeight := int(extent.Height), img.blockHeight(int(extent.Height))
		rows, layerSize := (height+blockHeight-1)/blockHeight, max(len(data)/layers, 1)
		rowSize := max(layerSize/rows, 1)
		layerStep, rowStep := max(pieceSize/layerSize, 1), max(pieceSize/rowSize, 1)
		for layer := 0; layer < layers; layer += layerStep {
			for row := 0; row < rows; row += rowStep {
				layerCount, rowCount := min(layerStep, layers-layer), min(rowStep, rows-row)
				region := vk.BufferImageCopy{ImageSubresource: img.level(level), ImageExtent: extent}
				region.ImageOffset.Y, region.ImageExtent.Height = int32(row*blockHeight), uint32(min(rowCount*blockHeight, height-row*blockHeight))
				if img.desc.Shape == Volume {
					region.ImageOffset.Z, region.ImageExtent.Depth = int32(layer), uint32(layerCount)
				} else {
					region.ImageSubresource.BaseArrayLayer, region.ImageSubresource.LayerCount = uint32(layer), uint32(layerCount)
				}
				pieces = append(pieces, piece{region, data[layer*layerSize+row*rowSize:][:layerCount*rowCount*rowSize]})
			}
		}
	}
	return pieces
}

// blockHeight returns how many rows of texels must be copied together: all, for a format that we do not know.
func (img *Image) blockHeight(all int) int {
	switch format := img.desc.Format; {
	case format < vk.FormatBc1RgbUnormBlock:
		return 1
	case format <= vk.FormatBc7SrgbBlock:
		return 4
	}
	return all
}
