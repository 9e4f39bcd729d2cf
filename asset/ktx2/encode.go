package ktx2

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/zstd"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/texture"
)

// Options say how a file is written.
type Options struct {
	// Zstd compresses the levels, for a smaller file that is slower to load.
	Zstd bool
	// Keys are stored as key/value data. By the format's custom, a value that
	// is text ends in a zero byte.
	Keys map[string][]byte
}

// Encode writes t, with all its levels, as a KTX2 file.
func Encode(ctx context.Context, w io.Writer, t *texture.Texture, options Options) error {
	if err := t.Validate(); err != nil {
		return err
	}
	dfd, err := describe(t.Format)
	if err != nil {
		return err
	}
	keys, err := encodeKeys(options.Keys)
	if err != nil {
		return err
	}
	h := headerFor(t, len(dfd), len(keys))
	levels, alignment := t.Levels, max(t.Format.Size(1, 1), 4)
	if options.Zstd {
		h.Scheme, alignment = schemeZstd, 1
		if levels, err = compressLevels(ctx, levels); err != nil {
			return err
		}
	}

	// The smallest level comes first in the file, so that a stream can show it early.
	entries := make([]levelEntry, len(levels))
	var parts [][]byte
	end := int(h.KeysOffset + h.KeysLength)
	for level, data := range slices.Backward(levels) {
		start := roundUp(end, alignment)
		entries[level] = levelEntry{uint64(start), uint64(len(data)), uint64(len(t.Levels[level]))}
		parts = append(parts, make([]byte, start-end), data)
		end = start + len(data)
	}
	if err := binary.Write(w, binary.LittleEndian, h); err != nil {
		return err
	}
	if err := binary.Write(w, binary.LittleEndian, entries); err != nil {
		return err
	}
	return writeAll(ctx, w, append([][]byte{dfd, keys}, parts...)...)
}

func headerFor(t *texture.Texture, descriptorLength, keysLength int) header {
	h := header{
		Identifier: [12]byte([]byte(identifier)),
		Format:     uint32(t.Format), TypeSize: 1,
		Width: uint32(t.Width), Height: uint32(t.Height), Depth: uint32(t.Depth),
		Layers: uint32(t.Layers), Faces: 1, Levels: uint32(len(t.Levels)),
		DescriptorOffset: uint32(headerSize + levelEntrySize*len(t.Levels)), DescriptorLength: uint32(descriptorLength),
		KeysLength: uint32(keysLength),
	}
	h.KeysOffset = h.DescriptorOffset + h.DescriptorLength
	if !t.Format.Compressed() {
		h.TypeSize = uint32(t.Format.Size(1, 1) / t.Format.Channels())
	}
	if t.Cube {
		h.Faces = 6
	}
	return h
}

// encodeKeys returns the key/value data, sorted as the format requires.
func encodeKeys(given map[string][]byte) ([]byte, error) {
	keys := map[string][]byte{keyWriter: []byte("Relief\x00")}
	maps.Copy(keys, given)
	var data []byte
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if key == "" || strings.Contains(key, "\x00") || !utf8.ValidString(key) {
			return nil, fmt.Errorf("key %q must be UTF-8 text with no zero byte", key)
		}
		data = binary.LittleEndian.AppendUint32(data, uint32(len(key)+1+len(keys[key])))
		data = append(append(append(data, key...), 0), keys[key]...)
		data = append(data, make([]byte, roundUp(len(data), 4)-len(data))...)
	}
	return data, nil
}

func compressLevels(ctx context.Context, levels [][]byte) ([][]byte, error) {
	compressed := make([][]byte, len(levels))
	return compressed, parallel.Try(ctx, len(levels), func(level int) error {
		const window = 4 << 20
		data := levels[level]
		encoder, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(window), zstd.WithLowerEncoderMem(len(data) < window))
		if err != nil {
			return err
		}
		// Room for the worst case at once: growing by copies would double the peak memory.
		buffer := bytes.NewBuffer(make([]byte, 0, encoder.MaxEncodedSize(len(data))))
		encoder.ResetContentSize(buffer, int64(len(data)))
		if err := writeAll(ctx, encoder, data); err != nil {
			return err
		}
		err = encoder.Close()
		compressed[level] = buffer.Bytes()
		return err
	})
}

// writeAll writes in pieces, so that it can be cancelled.
func writeAll(ctx context.Context, w io.Writer, parts ...[]byte) error {
	for _, part := range parts {
		for piece := range slices.Chunk(part, 4<<20) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if _, err := w.Write(piece); err != nil {
				return err
			}
		}
	}
	return nil
}
