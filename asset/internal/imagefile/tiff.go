package imagefile

import (
	"encoding/binary"
	"errors"
	"fmt"

	"golang.org/x/image/tiff"

	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
)

func decodeTIFF(data []byte, l limits.Limits) (*texture.Texture, error) {
	const compression, samples, planes, sampleFormat = 259, 277, 284, 339
	const jpegCompression, separatePlanes, floats = 7, 2, 3
	// The library misreads the first of these, and names the others only by number.
	switch tags := tiffTags(data); {
	case tags[planes] == separatePlanes && tags[samples] > 1:
		return nil, errors.New("channels in separate planes are not supported: save them interleaved")
	case tags[sampleFormat] == floats:
		return nil, errors.New("floating-point samples are not supported: save them in 16 bits, or as HDR")
	case tags[compression] == jpegCompression:
		return nil, errors.New("JPEG compression is not supported: save it with LZW or Deflate")
	}
	img, err := library{tiff.DecodeConfig, tiff.Decode, 1 << 15}.read(data, l)
	if err != nil {
		return nil, err
	}
	t := texture.FromImage(img)
	if err := t.Validate(); err != nil {
		return nil, fmt.Errorf("the file is malformed: %w", err)
	}
	return t, nil
}

// tiffTags returns the first value of each tag of the first image that holds 16-bit numbers.
func tiffTags(data []byte) map[uint16]uint16 {
	var order binary.ByteOrder = binary.LittleEndian
	if data[0] == 'M' {
		order = binary.BigEndian
	}
	// at follows the offset at the start of a field.
	at := func(field []byte) []byte { return data[min(int64(order.Uint32(field)), int64(len(data))):] }
	tags := map[uint16]uint16{}
	if len(data) < 8 || len(at(data[4:])) < 2 {
		return tags
	}
	const entrySize, typeShort = 12, 3
	entries := at(data[4:])
	for count, entry := order.Uint16(entries), entries[2:]; count > 0 && len(entry) >= entrySize; count, entry = count-1, entry[entrySize:] {
		values := entry[8:]
		if order.Uint32(entry[4:]) > 2 { // They do not fit in the entry.
			values = at(values)
		}
		if order.Uint16(entry[2:]) == typeShort && len(values) >= 2 {
			tags[order.Uint16(entry)] = order.Uint16(values)
		}
	}
	return tags
}
