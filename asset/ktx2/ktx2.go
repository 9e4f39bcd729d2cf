// Package ktx2 reads and writes Khronos's KTX 2.0 texture files: 2D images,
// arrays, cubes and volumes, plain or compressed with Zstandard.
package ktx2

import "bytes"

const (
	identifier = "\xabKTX 20\xbb\r\n\x1a\n"

	headerSize     = 80
	levelEntrySize = 24

	schemeNone  = 0
	schemeBasis = 1
	schemeZstd  = 2
	schemeZlib  = 3

	keyOrientation = "KTXorientation"
	keySwizzle     = "KTXswizzle"
	keyWriter      = "KTXwriter"
)

// Is reports whether data starts as a KTX2 file does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(identifier)) }

// header is the start of a file, field for field.
type header struct {
	Identifier                         [12]byte
	Format, TypeSize                   uint32
	Width, Height, Depth               uint32
	Layers, Faces, Levels              uint32
	Scheme                             uint32
	DescriptorOffset, DescriptorLength uint32
	KeysOffset, KeysLength             uint32
	GlobalOffset, GlobalLength         uint64
}

// levelEntry says where a level lies. The entries follow the header, largest level first.
type levelEntry struct {
	Offset, Length, PlainLength uint64
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }
