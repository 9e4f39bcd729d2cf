// Package png decodes PNG images straight into textures.
//
// It differs from image/png in being several times as fast, and in reading what
// browsers read: it skips side chunks whatever their checksums, and ignores
// what follows the image. Gamma and colour profiles are not applied.
package png

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
)

const (
	signature = "\x89PNG\r\n\x1a\n"

	grey      = 0
	rgb       = 2
	indexed   = 3
	greyAlpha = 4
	rgba      = 6

	deflateBestRatio = 1032
)

var (
	errTruncated = errors.New("the file is truncated")

	channelsOf = map[uint8]int{grey: 1, rgb: 3, indexed: 1, greyAlpha: 2, rgba: 4}
	depthsOf   = map[uint8][]uint8{grey: {1, 2, 4, 8, 16}, rgb: {8, 16}, indexed: {1, 2, 4, 8}, greyAlpha: {8, 16}, rgba: {8, 16}}
)

// header is the IHDR chunk.
type header struct {
	Width, Height                  uint32
	Depth, ColorType               uint8
	Compression, Filter, Interlace uint8
}

// file is the chunks that make up the image.
type file struct {
	header
	palette, transparency []byte
	compressed            [][]byte
	compressedSize        int
	ended                 bool // IEND was reached.
}

// Decode reads an image as R8 or R16 if it is opaque grey, and otherwise as
// RGBA8SRGB or RGBA16.
func Decode(ctx context.Context, data []byte, l limits.Limits) (*texture.Texture, error) {
	var f file
	if err := f.readChunks(data); err != nil {
		return nil, err
	}
	format := f.format()
	image := claim.Image{
		Width: int(f.Width), Height: int(f.Height), TexelBytes: float64(format.Size(1, 1)),
		FileBytes: f.compressedSize, TexelsPerByte: deflateBestRatio * 8 / float64(f.texelBits()),
	}
	if err := image.Check(l); err != nil {
		return nil, err
	}
	if size := format.Size(image.Width, image.Height); size > claim.Trusted && f.doubtful(size) {
		if err := f.checkLength(ctx); err != nil {
			return nil, err
		}
	}
	t := texture.New(format, image.Width, image.Height)
	if err := f.readTexels(ctx, t); err != nil {
		return nil, err
	}
	return t, nil
}

// doubtful reports whether decoding could fill far more memory than the file is
// long, only to find it cut short. Interlacing touches all of it at once.
func (f *file) doubtful(size int) bool {
	return !f.ended || f.Interlace != 0 || size > 32*f.compressedSize
}

// checkLength inflates the image without keeping it.
func (f *file) checkLength(ctx context.Context) error {
	stream, err := inflate(f.compressed)
	row := make([]byte, 1+int(f.Width)*f.texelBits()/8) // The least that one takes.
	for y := uint32(0); y < f.Height && err == nil; y++ {
		_, err = io.ReadFull(stream, row)
		err = cmp.Or(err, ctx.Err())
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%w: it holds less than the %dx%d image that its header claims", errTruncated, f.Width, f.Height)
	}
	return err
}

func (h *header) texelBits() int { return channelsOf[h.ColorType] * int(h.Depth) }

func (f *file) format() texture.Format {
	switch opaqueGrey := f.ColorType == grey && f.transparency == nil; {
	case opaqueGrey && f.Depth == 16:
		return texture.R16
	case opaqueGrey:
		return texture.R8
	case f.Depth == 16:
		return texture.RGBA16
	}
	return texture.RGBA8SRGB
}

func (f *file) readChunks(data []byte) error {
	rest, ok := bytes.CutPrefix(data, []byte(signature))
	switch {
	case !ok && len(data) < len(signature):
		return errTruncated
	case !ok:
		return errors.New("the signature is damaged, as happens when a file is copied as text")
	}
	const framing = 12 // A length, a name and a checksum.
	for len(rest) >= framing {
		length, name := int64(binary.BigEndian.Uint32(rest)), string(rest[4:8])
		if name == "IEND" || name != "IDAT" && f.compressed != nil && !isSideChunk(name) || length > int64(len(rest)-framing) {
			f.ended = name == "IEND"
			break // If the image is not whole by now, inflating it will tell.
		}
		if !isSideChunk(name) && crc32.ChecksumIEEE(rest[4:8+length]) != binary.BigEndian.Uint32(rest[8+length:]) {
			return fmt.Errorf("chunk %q at byte %d is damaged: its checksum is wrong", name, len(data)-len(rest))
		}
		if err := f.readChunk(name, rest[8:8+length]); err != nil {
			return err
		}
		rest = rest[framing+length:]
	}
	switch {
	case f.compressed == nil:
		return fmt.Errorf("%w: it holds no image data", errTruncated)
	case f.ColorType == indexed && f.palette == nil:
		return errors.New("the image has colour indices, but no palette")
	}
	return nil
}

// isSideChunk reports whether a chunk's name says that a reader may skip it.
func isSideChunk(name string) bool { return name[0]&0x20 != 0 }

func (f *file) readChunk(name string, body []byte) error {
	switch {
	case name == "IHDR" && f.Depth == 0:
		return f.readHeader(body)
	case name == "CgBI":
		return errors.New("the CgBI variant that Xcode makes is not supported")
	case f.Depth == 0:
		return fmt.Errorf("it starts with chunk %q, not with IHDR", name)
	case name == "PLTE":
		f.palette = body
	case name == "tRNS":
		if f.ColorType == indexed || f.ColorType <= rgb && len(body) == 2*channelsOf[f.ColorType] {
			f.transparency = body
		}
	case name == "IDAT":
		f.compressed, f.compressedSize = append(f.compressed, body), f.compressedSize+len(body)
	case !isSideChunk(name):
		return fmt.Errorf("chunk %q is unknown or out of place", name)
	}
	return nil
}

func (f *file) readHeader(body []byte) error {
	switch _, err := binary.Decode(body, binary.BigEndian, &f.header); {
	case err != nil:
		return errors.New("the header is too short")
	case !slices.Contains(depthsOf[f.ColorType], f.Depth):
		return fmt.Errorf("there is no colour type %d with %d bits", f.ColorType, f.Depth)
	case f.Compression != 0 || f.Filter != 0 || f.Interlace > 1:
		return errors.New("the header names an unknown method of compression, filtering or interlacing")
	}
	return nil
}
