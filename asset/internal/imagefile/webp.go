package imagefile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"io"

	"golang.org/x/image/vp8"
	"golang.org/x/image/webp"

	"github.com/relief/relief/asset/internal/claim"
	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
)

func decodeWebP(ctx context.Context, data []byte, l limits.Limits) (*texture.Texture, error) {
	lib := library{config: webp.DecodeConfig, decode: webp.Decode}
	const riffHeader, chunkHeader = 12, 8
	if int64(binary.LittleEndian.Uint32(data[4:])) > int64(len(data)-chunkHeader) {
		return nil, errTruncated
	}
	for rest := data[riffHeader:]; len(rest) >= chunkHeader; {
		length := (int64(binary.LittleEndian.Uint32(rest[4:])) + 1) &^ 1
		end := min(chunkHeader+length, int64(len(rest)))
		switch string(rest[:4]) {
		case "ANIM":
			return nil, errors.New("animations are not supported")
		case "VP8 ":
			lib.texelsPerByte = 8 * 16 * 16 // A macroblock takes more than a bit.
			frame := rest[chunkHeader:end]
			lib.decode = func(r io.Reader) (image.Image, error) {
				if err := probeLossy(frame); err != nil {
					return nil, err
				}
				return webp.Decode(r)
			}
		}
		rest = rest[end:]
	}
	switch img, err := lib.read(data, l); img := img.(type) {
	case nil:
		return nil, err
	case *image.YCbCr:
		return fromVideoColor(ctx, &image.NYCbCrA{YCbCr: *img})
	case *image.NYCbCrA:
		return fromVideoColor(ctx, img)
	default:
		return texture.FromImage(img), nil
	}
}

// probeLossy decodes the top of a large frame, and then more of it. The library
// notices that the data has run out only after it has drawn the whole image.
func probeLossy(frame []byte) error {
	const widthAt, heightAt, headerSize, sizeBits = 6, 8, 10, 1<<14 - 1
	if len(frame) < headerSize {
		return errTruncated
	}
	header := bytes.Clone(frame[:headerSize])
	width, height := binary.LittleEndian.Uint16(header[widthAt:])&sizeBits, binary.LittleEndian.Uint16(header[heightAt:])&sizeBits
	if 4*int(width)*int(height) <= claim.Trusted {
		return nil
	}
	for _, rows := range []uint16{height / 64, height / 8} {
		binary.LittleEndian.PutUint16(header[heightAt:], rows)
		d := vp8.NewDecoder()
		d.Init(io.MultiReader(bytes.NewReader(header), bytes.NewReader(frame[headerSize:])), len(frame))
		if _, err := d.DecodeFrameHeader(); err != nil {
			return err
		}
		if _, err := d.DecodeFrame(); err != nil {
			return err
		}
	}
	return nil
}

// fromVideoColor converts a lossy image. Its luma runs from 16 to 235, as in
// BT.601; package image would take it as JPEG's 0 to 255, and wash the colours out.
func fromVideoColor(ctx context.Context, img *image.NYCbCrA) (*texture.Texture, error) {
	t := texture.New(texture.RGBA8SRGB, img.Rect.Dx(), img.Rect.Dy())
	// A texel has 3 parts of the nearer chroma sample on each axis, and 1 of the farther.
	farther := func(i, size int) int { return min(max(i/2-1+i%2*2, 0), (size-1)/2) }
	toByte := func(fixed int) byte { return byte(min(max((fixed+1<<19)>>20, 0), 255)) }
	return t, parallel.For(ctx, t.Height, func(y int) {
		row, near, far := t.Row(0, 0, y), y/2*img.CStride, farther(y, t.Height)*img.CStride
		for x := range t.Width {
			chroma := func(plane []byte) int {
				a, b := x/2, farther(x, t.Width)
				return 9*int(plane[near+a]) + 3*int(plane[near+b]) + 3*int(plane[far+a]) + int(plane[far+b]) - 16*128
			}
			// All three are in sixteenths, and the factors have 16 bits of fraction.
			luma, cb, cr := 76309*16*(int(img.Y[y*img.YStride+x])-16), chroma(img.Cb), chroma(img.Cr)
			texel := [4]byte{toByte(luma + 104597*cr), toByte(luma - 25675*cb - 53279*cr), toByte(luma + 132201*cb), 0xff}
			if img.A != nil {
				texel[3] = img.A[y*img.AStride+x]
			}
			*(*[4]byte)(row[4*x:]) = texel
		}
	})
}
