// Package stl reads STL files, in text and in binary.
package stl

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

const (
	headerSize = 84 // With the number of triangles at its end.
	facetSize  = 50
)

var le = binary.LittleEndian

// Is reports whether data is certainly an STL file.
func Is(data []byte) bool {
	first, _ := text.Word(data[:min(len(data), headerSize)])
	return spareBytes(data) == 0 || bytes.EqualFold(first, []byte("solid"))
}

// spareBytes returns how much longer data is than a binary file with its header.
func spareBytes(data []byte) int64 {
	if len(data) < headerSize {
		return -1
	}
	return int64(len(data)) - headerSize - facetSize*int64(le.Uint32(data[headerSize-4:]))
}

// Decode returns a node for each solid. Equal vertices are joined. The facets'
// normals, which are often wrong, are left out, so that the meshes are shaded flat.
func Decode(ctx context.Context, data []byte, l limits.Limits) (*model.Model, error) {
	b := &builder{ctx: ctx, limit: l.OrDefault().Elements}
	// Many binary files start with "solid" too, but none goes on as text does.
	if spareBytes(data) != 0 {
		decoded, err := text.Decode(data)
		if err == nil {
			return &b.model, b.readText(decoded)
		}
		if spareBytes(data) < 0 && bytes.Contains(data[:min(len(data), 1024)], []byte("outer loop")) {
			return nil, err
		}
	}
	return &b.model, b.readBinary(data)
}

type vertex struct {
	position math32.Vector3
	color    uint16 // 0 for none.
}

type builder struct {
	ctx     context.Context
	limit   int
	indices int
	model   model.Model

	mesh    *mesh.Mesh
	indexOf map[vertex]uint32
}

func (b *builder) startSolid(name string, vertices int) {
	b.mesh, b.indexOf = &mesh.Mesh{}, make(map[vertex]uint32, vertices)
	b.model.Roots = append(b.model.Roots, len(b.model.Nodes))
	b.model.Nodes = append(b.model.Nodes, model.Node{Name: name, Transform: model.Identity()})
}

// add appends a corner, and reports whether its vertex is new.
func (b *builder) add(v vertex) bool {
	index, known := b.indexOf[v]
	if !known {
		index = uint32(len(b.mesh.Positions))
		b.indexOf[v], b.mesh.Positions = index, append(b.mesh.Positions, v.position)
	}
	b.mesh.Indices = append(b.mesh.Indices, index)
	return !known
}

func (b *builder) endSolid(material *model.Material) {
	if len(b.mesh.Indices) > 0 {
		b.model.Nodes[len(b.model.Nodes)-1].Parts = []model.Part{{Mesh: b.mesh, Material: material}}
	}
	b.mesh = nil
}

func (b *builder) count(indices int) error {
	if b.indices += indices; b.indices > b.limit {
		return fmt.Errorf("the number of indices is %w of %d", limits.ErrExceeded, b.limit)
	}
	return b.ctx.Err()
}

func (b *builder) readBinary(data []byte) error {
	if len(data) < headerSize {
		return errors.New("the file is cut short in its header")
	}
	count, held := int(le.Uint32(data[headerSize-4:])), (len(data)-headerSize)/facetSize
	if count == 0 {
		count = held // Programs that stream their output never fill it in.
	}
	if count > held {
		return fmt.Errorf("the file is cut short: its header claims %d triangles, but it holds %d", count, held)
	} else if count < held {
		b.model.Warnings = []string{fmt.Sprintf("the header gives %d triangles, and the bytes after them are passed over", count)}
	}
	if err := b.count(3 * count); err != nil {
		return err
	}
	b.startSolid("", count/2)
	b.mesh.Indices = make([]uint32, 0, 3*count)
	colors := paletteOf(data[:headerSize+count*facetSize])
	for i := range count {
		facet := data[headerSize+i*facetSize:][:facetSize]
		for at := 12; at < 48; at += 12 {
			number := func(i int) float32 { return math.Float32frombits(le.Uint32(facet[at+4*i:])) }
			v := vertex{math32.Vec3(number(0), number(1), number(2)), colors.code(facet)}
			if !v.position.IsFinite() {
				return fmt.Errorf("triangle %d has a number that is not finite", i)
			}
			if b.add(v) && colors.used {
				b.mesh.Colors = append(b.mesh.Colors, colors.color(v.color))
			}
		}
		if i%65536 == 0 && b.ctx.Err() != nil {
			return b.ctx.Err()
		}
	}
	b.endSolid(geom.PlainMaterial(colors.used))
	return nil
}

// palette reads the colours that some programs put in a facet's last two bytes.
type palette struct {
	used bool
	// magics says that the file follows Materialise Magics, and not VisCAM: the
	// top bit is clear for a colour, and red comes in the low bits.
	magics   bool
	fallback math32.Color4
}

func paletteOf(data []byte) palette {
	p := palette{used: true, fallback: geom.PlainMaterial(false).BaseColor}
	if _, rgb, found := bytes.Cut(data[:headerSize-4], []byte("COLOR=")); found && len(rgb) >= 3 {
		p.magics, p.fallback = true, geom.Linear(math32.RGBA(float32(rgb[0])/255, float32(rgb[1])/255, float32(rgb[2])/255, 1))
		return p
	}
	for at := headerSize; at < len(data); at += facetSize {
		if p.code(data[at:]) != 0 {
			return p
		}
	}
	return palette{}
}

func (p palette) code(facet []byte) uint16 {
	const valid = 1 << 15
	// Files with no colours have 0 here, even under a header that names one.
	if bits := le.Uint16(facet[48:]); p.used && bits != 0 && (bits&valid != 0) != p.magics {
		return bits | valid
	}
	return 0
}

func (p palette) color(code uint16) math32.Color4 {
	if code == 0 {
		return p.fallback
	}
	high, green, low := float32(code>>10&31)/31, float32(code>>5&31)/31, float32(code&31)/31
	if p.magics {
		high, low = low, high
	}
	return geom.Linear(math32.RGBA(high, green, low, 1))
}
