package ktx2

import (
	"encoding/binary"
	"math"

	"github.com/relief/relief/asset/texture"
)

// Values from the Khronos Data Format Specification.
const (
	modelRGBA  = 1
	modelBC1   = 128
	modelBC2   = 129
	modelBC3   = 130
	modelBC4   = 131
	modelBC5   = 132
	modelBC7   = 134
	modelETC1S = 163
	modelUASTC = 166

	primariesBT709 = 1
	transferLinear = 1
	transferSRGB   = 2

	flagPremultiplied = 1

	channelAlpha = 15
	sampleLinear = 0x10
	sampleSigned = 0x40
	sampleFloat  = 0x80
)

// descriptor is a data format descriptor with one basic block, up to its samples.
type descriptor struct {
	TotalSize, VendorAndType          uint32
	Version, BlockSize                uint16
	Model, Primaries, Transfer, Flags uint8
	BlockSizeLessOne                  [4]uint8
	PlaneBytes                        [8]uint8
}

// sample describes one channel of a texel, or one part of a block.
type sample struct {
	BitOffset            uint16
	BitsLessOne, Channel uint8
	Position             [4]uint8
	Lower, Upper         uint32
}

// blockParts gives the colour model of each compressed format, and the channels of its parts.
var blockParts = map[texture.Format]struct {
	model    uint8
	channels []uint8
}{
	texture.BC1: {modelBC1, []uint8{0}}, texture.BC1A: {modelBC1, []uint8{1}},
	texture.BC2: {modelBC2, []uint8{channelAlpha, 0}}, texture.BC3: {modelBC3, []uint8{channelAlpha, 0}},
	texture.BC4: {modelBC4, []uint8{0}}, texture.BC5: {modelBC5, []uint8{0, 1}},
	texture.BC7: {modelBC7, []uint8{0}},
}

// describe returns the data format descriptor of a format.
func describe(format texture.Format) ([]byte, error) {
	d := descriptor{Version: 2, Model: modelRGBA, Primaries: primariesBT709, Transfer: transferLinear}
	d.PlaneBytes[0] = uint8(format.Size(1, 1))
	if format.IsSRGB() {
		d.Transfer = transferSRGB
	}
	channels := []uint8{0, 1, 2, channelAlpha}[:format.Channels()]
	if parts, ok := blockParts[format.WithSRGB(false)]; ok {
		d.Model, channels, d.BlockSizeLessOne = parts.model, parts.channels, [4]uint8{3, 3}
	}
	bits := 8 * format.Size(1, 1) / len(channels)
	samples := make([]sample, len(channels))
	for i, channel := range channels {
		s := sample{BitOffset: uint16(i * bits), BitsLessOne: uint8(bits - 1), Channel: channel, Upper: 1<<min(bits, 32) - 1}
		if format.IsFloat() {
			s.Channel |= sampleFloat | sampleSigned
			s.Lower, s.Upper = math.Float32bits(-1), math.Float32bits(1)
		}
		if format.IsSRGB() && channel == channelAlpha {
			s.Channel |= sampleLinear
		}
		samples[i] = s
	}
	d.TotalSize = uint32(binary.Size(d) + binary.Size(samples))
	d.BlockSize = uint16(d.TotalSize - 4)
	data, err := binary.Append(nil, binary.LittleEndian, d)
	if err != nil {
		return nil, err
	}
	return binary.Append(data, binary.LittleEndian, samples)
}
