package ktx2

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/pages"
)

// File is what a KTX2 file holds.
type File struct {
	Texture *texture.Texture
	// Keys is the key/value data, without the orientation and the swizzle: those
	// have been applied to the texture.
	Keys map[string][]byte
	// Zstd says that the levels were compressed with Zstandard.
	Zstd bool
	// WantsMips says that the file has one level, and asks its reader to make the rest.
	WantsMips bool
}

// Decode reads a KTX2 file. Where the levels need no work, they share data's
// memory. Formats that GPUs seldom take, such as RGB8, are widened to RGBA.
// Basis Universal, ASTC, ETC and BC6H are refused by name.
func Decode(data []byte, l limits.Limits) (*File, error) {
	r := reader{data: data}
	if !Is(data) {
		return nil, errors.New("not a KTX2 file")
	}
	if _, err := binary.Decode(data, binary.LittleEndian, &r.header); err != nil {
		return nil, errors.New("the file is truncated in its header")
	}
	if err := r.readFormat(); err != nil {
		return nil, err
	}
	keys, err := r.readKeys()
	if err != nil {
		return nil, err
	}
	view, err := takeView(keys, r.descriptor.Flags&flagPremultiplied != 0)
	if err != nil {
		return nil, err
	}
	t, err := r.shape(l, view)
	if err != nil {
		return nil, err
	}
	if err := r.readLevels(t); err != nil {
		return nil, err
	}
	if t, err = view.apply(t); err != nil {
		return nil, err
	}
	return &File{Texture: t, Keys: keys, Zstd: r.Scheme == schemeZstd, WantsMips: r.Levels == 0}, nil
}

type reader struct {
	header
	data       []byte
	descriptor descriptor
	layout     layout
}

func (r *reader) section(what string, offset, length uint64) ([]byte, error) {
	if size := uint64(len(r.data)); offset > size || length > size-offset {
		return nil, fmt.Errorf("the file is truncated: %s needs %d bytes from offset %d, but the file has %d", what, length, offset, size)
	}
	return r.data[offset : offset+length : offset+length], nil
}

func (r *reader) readFormat() error {
	dfd, err := r.section("the format descriptor", uint64(r.DescriptorOffset), uint64(r.DescriptorLength))
	if err != nil {
		return err
	}
	if _, err := binary.Decode(dfd, binary.LittleEndian, &r.descriptor); err != nil {
		return fmt.Errorf("the format descriptor is too short, at %d bytes", len(dfd))
	}
	const advice = "is not supported: bake the texture again from its source image"
	layout, known := layoutOf(r.Format)
	switch {
	case r.Scheme == schemeBasis || r.descriptor.Model == modelETC1S:
		return fmt.Errorf("data in Basis Universal (ETC1S) %s", advice)
	case r.descriptor.Model == modelUASTC:
		return fmt.Errorf("data in Basis Universal (UASTC) %s", advice)
	case !known:
		return fmt.Errorf("data in %s %s", foreignName(r.Format), advice)
	case r.Scheme > schemeZlib:
		return fmt.Errorf("supercompression scheme %d %s", r.Scheme, advice)
	}
	r.layout = layout
	return nil
}

func (r *reader) readKeys() (map[string][]byte, error) {
	data, err := r.section("the key/value data", uint64(r.KeysOffset), uint64(r.KeysLength))
	if err != nil {
		return nil, err
	}
	const mostKeys = 1 << 16
	keys := map[string][]byte{}
	for len(data) >= 4 {
		length := binary.LittleEndian.Uint32(data)
		if data = data[4:]; uint64(length) > uint64(len(data)) {
			return nil, fmt.Errorf("a key and its value claim %d bytes, but only %d are left", length, len(data))
		}
		key, value, ended := bytes.Cut(data[:length:length], []byte{0})
		if !ended {
			return nil, fmt.Errorf("key %.40q has no end", key)
		}
		if keys[string(key)] = value; len(keys) > mostKeys {
			return nil, fmt.Errorf("there are more than %d keys", mostKeys)
		}
		data = data[min(roundUp(int(length), 4), len(data)):]
	}
	return keys, nil
}

// shape returns the texture that the header describes, with no levels.
func (r *reader) shape(l limits.Limits, v view) (*texture.Texture, error) {
	t := &texture.Texture{
		Format: r.layout.format, Width: int(r.Width), Height: max(int(r.Height), 1),
		Depth: int(r.Depth), Layers: int(r.Layers), Cube: r.Faces == 6,
	}
	if r.Faces != 1 && r.Faces != 6 {
		return nil, fmt.Errorf("the header gives %d faces, but a texture has 1 or 6", r.Faces)
	}
	if side := l.OrDefault().ImageSide; max(t.Depth, t.Layers) > side {
		return nil, fmt.Errorf("%d slices or layers are %w of %d", max(t.Depth, t.Layers), limits.ErrExceeded, side)
	}
	if most := bits.Len32(max(r.Width, r.Height, r.Depth, 1)); int(r.Levels) > most {
		return nil, fmt.Errorf("the header gives %d mip levels, but a %dx%d texture has at most %d", r.Levels, t.Width, t.Height, most)
	}
	texelBytes := float64(v.format(t.Format).Size(4, 4)) / 16
	return t, claim.Image{Width: t.Width, Height: t.Height, Count: int64(t.ImageCount(0)), TexelBytes: texelBytes}.Check(l)
}

func (r *reader) readLevels(t *texture.Texture) error {
	entries := make([]levelEntry, max(r.Levels, 1))
	if _, err := binary.Decode(r.data[headerSize:], binary.LittleEndian, entries); err != nil {
		return errors.New("the file is truncated in its index of levels")
	}
	t.Levels = make([][]byte, len(entries))
	sizes := make([]int, len(entries))
	for level, entry := range entries {
		stored, err := r.section(fmt.Sprint("level ", level), entry.Offset, entry.Length)
		if err != nil {
			return err
		}
		width, height, _ := t.LevelSize(level)
		t.Levels[level], sizes[level] = stored, r.layout.size(width, height)*t.ImageCount(level)
		if r.Scheme == schemeNone {
			entry.PlainLength = entry.Length
		}
		if entry.PlainLength != uint64(sizes[level]) {
			return fmt.Errorf("level %d has %d bytes, but its size and format need %d", level, entry.PlainLength, sizes[level])
		}
	}
	err := parallel.Try(context.Background(), len(entries), func(level int) error {
		plain, err := decompress(r.Scheme, t.Levels[level], sizes[level])
		if err != nil {
			return fmt.Errorf("level %d does not decompress: %w", level, err)
		}
		t.Levels[level] = r.layout.widen(plain)
		return nil
	})
	if err != nil {
		return err
	}
	return t.Validate()
}

// decompress returns the size bytes that data stands for.
func decompress(scheme uint32, data []byte, size int) ([]byte, error) {
	const zstdBestRatio, zlibBestRatio = 1 << 15, 1032
	switch {
	case scheme == schemeNone:
		return data, nil
	case size/zstdBestRatio > len(data), scheme == schemeZlib && size/zlibBestRatio > len(data):
		return nil, fmt.Errorf("%d bytes cannot hold the %d that are claimed", len(data), size)
	case scheme == schemeZstd:
		return decompressZstd(data, size)
	}
	stream, err := zlib.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	plain := pages.Allocate(size)
	if _, err := io.ReadFull(stream, plain); err != nil {
		return nil, err
	}
	if _, err := stream.Read(make([]byte, 1)); !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("it has a wrong checksum, or more than the %d bytes that are claimed", size)
	}
	return plain, nil
}

func decompressZstd(data []byte, size int) ([]byte, error) {
	var frame zstd.Header
	if err := frame.Decode(data); err != nil {
		return nil, err
	}
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true))
	if err != nil {
		return nil, err
	}
	defer decoder.Close()
	plain, err := decoder.DecodeAll(data, pages.Allocate(size)[:0])
	if err == nil && len(plain) != size {
		err = fmt.Errorf("it holds %d bytes, not %d", len(plain), size)
	}
	return plain, err
}
