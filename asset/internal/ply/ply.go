// Package ply reads Stanford polygon files: meshes and point clouds, in text
// and in binary of either byte order.
package ply

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/notes"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Is reports whether data starts as a PLY file does.
func Is(data []byte) bool {
	first, _ := text.Word(data[:min(len(data), 16)])
	return bytes.EqualFold(first, []byte("ply"))
}

// Decode returns a model of one node. It calls image for each image that the
// header names, which returns nil for one that must be left out.
func Decode(ctx context.Context, data []byte, l limits.Limits, image func(name string) *texture.Texture) (*model.Model, error) {
	h, b, err := open(data)
	if err != nil {
		return nil, err
	}
	b.ctx, b.limit = ctx, min(l.OrDefault().Elements, math.MaxInt32)
	r := &reader{body: b, images: len(h.images)}
	first := slices.IndexFunc(h.elements, func(e *element) bool { return e.name == "vertex" })
	if first < 0 || h.elements[first].count == 0 {
		return nil, errors.New("there are no vertices")
	}
	r.vertexCount = h.elements[first].count
	for i, e := range h.elements {
		switch {
		case e.count > b.limit:
			err = fmt.Errorf("%d of %s are %w of %d", e.count, text.Quote(e.name), limits.ErrExceeded, b.limit)
		case i == first:
			err = r.readVertices(e)
		case e.name == "face" || e.name == "tristrips":
			err = r.readFaces(e)
		case e.name == "edge":
			err = r.readEdges(e)
		default:
			err = b.rows(e, func(row) error { return nil })
		}
		if err != nil {
			return nil, err
		}
	}
	if b.words != nil && len(b.words.Word()) > 0 {
		return nil, b.words.Blame(errors.New("there are more numbers than the header says"))
	}
	if b.words == nil && len(bytes.Trim(b.data, "\r\n")) > 0 {
		r.warnings.Addf("%d bytes follow what the header describes: if the file was copied as text, with its line ends changed, its numbers are damaged", len(b.data))
	}
	return r.model(h.images, image)
}

func open(data []byte) (*header, *body, error) {
	h, err := readHeader(data)
	if !Is(data) || err != nil || h.order == nil {
		if decoded, notText := text.Decode(data); notText == nil {
			data = decoded
			h, err = readHeader(data)
		}
	}
	if !Is(bytes.TrimPrefix(data, []byte("\ufeff"))) {
		return nil, nil, errors.New(`this is not a PLY file: it does not start with "ply"`)
	}
	if err != nil {
		return nil, nil, err
	}
	b := &body{order: h.order, data: data[h.size:]}
	if h.order == nil {
		b.words = text.NewScanner(data, h.size)
	}
	return h, b, h.checkClaims(len(b.data))
}

type reader struct {
	*body
	vertexCount, images int
	warnings            notes.List

	vertices mesh.Mesh // With no indices.
	faces    faces
	edges    []uint32
}

// colorColumns reads colours of any type of number.
type colorColumns struct {
	columns
	element *element
}

func colorsOf(e *element) colorColumns {
	names := func(channel string) []string { return []string{channel, channel[:1], "diffuse_" + channel} }
	return colorColumns{columnsOf(e, 3, names("red"), names("green"), names("blue"), names("alpha")), e}
}

// color returns a colour for geom.Linearize.
func (c colorColumns) color(r row) math32.Color4 {
	x := [4]float32{3: geom.Absent}
	for i, column := range c.columns {
		if column < 0 {
			continue
		}
		if x[i] = c.at(r, i); !(x[i] >= 0 && math32.IsFinite(x[i])) {
			x[i] = 0
		}
		if p := c.element.properties[column]; p.size == 2 {
			x[i] /= math.MaxUint16
		} else if !p.float {
			x[i] /= math.MaxUint8
		}
	}
	return math32.RGBA(x[0], x[1], x[2], x[3])
}

func (r *reader) readVertices(e *element) error {
	position := columnsOf(e, 3, []string{"x"}, []string{"y"}, []string{"z"})
	normal := columnsOf(e, 3, []string{"nx", "normal_x"}, []string{"ny", "normal_y"}, []string{"nz", "normal_z"})
	uv := columnsOf(e, 2, []string{"s", "u", "texture_u", "texture_s"}, []string{"t", "v", "texture_v", "texture_t"})
	colors, m := colorsOf(e), &r.vertices
	if position == nil {
		return errors.New("the vertices lack one of the properties x, y and z")
	}
	m.Positions = make([]math32.Vector3, 0, e.count)
	if normal != nil {
		m.Normals = make([]math32.Vector3, 0, e.count)
	}
	if uv != nil {
		m.UVs = [][]math32.Vector2{make([]math32.Vector2, 0, e.count)}
	}
	if colors.columns != nil {
		m.Colors = make([]math32.Color4, 0, e.count)
	}
	return r.rows(e, func(v row) error {
		m.Positions = append(m.Positions, math32.Vec3(position.at(v, 0), position.at(v, 1), position.at(v, 2)))
		if normal != nil {
			m.Normals = append(m.Normals, math32.Vec3(normal.at(v, 0), normal.at(v, 1), normal.at(v, 2)))
		}
		if uv != nil {
			m.UVs[0] = append(m.UVs[0], math32.Vec2(uv.at(v, 0), 1-uv.at(v, 1)))
		}
		if colors.columns != nil {
			m.Colors = append(m.Colors, colors.color(v))
		}
		return nil
	})
}

func (r *reader) checkVertex(index float64) error {
	if !isIndex(index, r.vertexCount) {
		return fmt.Errorf("uses vertex %.12g, but only %d are defined", index, r.vertexCount)
	}
	return nil
}

func (r *reader) readEdges(e *element) error {
	ends := columnsOf(e, 2, []string{"vertex1"}, []string{"vertex2"})
	return r.rows(e, func(edge row) error {
		for _, column := range ends {
			if err := r.checkVertex(edge[column][0]); err != nil {
				return err
			}
			r.edges = append(r.edges, uint32(edge[column][0]))
		}
		return nil
	})
}

func (r *reader) model(images []string, image func(string) *texture.Texture) (*model.Model, error) {
	geom.Linearize(r.vertices.Colors)
	geom.Linearize(r.faces.colors)
	// Exporters that have no normals write zeros.
	if !slices.ContainsFunc(r.vertices.Normals, func(n math32.Vector3) bool { return n != math32.Vector3{} }) {
		r.vertices.Normals = nil
	}
	var parts []model.Part
	for i, m := range r.surfaces() {
		if m == nil {
			continue
		}
		part := model.Part{Mesh: m, Material: geom.PlainMaterial(m.Colors != nil)}
		if i < len(images) && m.UVs != nil {
			if t := image(images[i]); t != nil {
				// Scanners store the same colours again in the vertices, for programs that read no image.
				m.Colors, part.Material = nil, geom.PlainMaterial(true)
				part.Material.BaseColorMap = &model.Map{Texture: t}
			}
		}
		parts = append(parts, part)
	}
	if len(r.edges) > 0 || len(parts) == 0 {
		m := r.linesOrPoints()
		parts = append(parts, model.Part{Mesh: m, Material: geom.PlainMaterial(m.Colors != nil)})
	}
	for _, part := range parts {
		geom.RepairNormals(part.Mesh)
		if err := part.Mesh.Validate(); err != nil {
			return nil, err
		}
	}
	return &model.Model{Nodes: []model.Node{{Transform: model.Identity(), Parts: parts}}, Roots: []int{0}, Warnings: r.warnings}, nil
}

// selected returns a mesh of the vertices that from lists, or of all if it is nil.
func (r *reader) selected(from []uint32) *mesh.Mesh {
	v := &r.vertices
	m := &mesh.Mesh{Positions: geom.Gather(v.Positions, from), Normals: geom.Gather(v.Normals, from), Colors: geom.Gather(v.Colors, from)}
	if v.UVs != nil {
		m.UVs = [][]math32.Vector2{geom.Gather(v.UVs[0], from)}
	}
	return m
}

func (r *reader) linesOrPoints() *mesh.Mesh {
	if len(r.edges) > 0 {
		m := r.selected(nil)
		m.Topology, m.Indices = mesh.Lines, r.edges
		return m
	}
	// Depth cameras mark the points that they did not see as NaN.
	positions := r.vertices.Positions
	seen := slices.DeleteFunc(geom.Sequence(len(positions)), func(i uint32) bool { return !positions[i].IsFinite() })
	m := r.selected(nil)
	if len(seen) < len(positions) && len(seen) > 0 {
		r.warnings.Addf("%d points that are not finite are left out", len(positions)-len(seen))
		m = r.selected(seen)
	}
	m.Topology, m.Indices = mesh.Points, geom.Sequence(len(m.Positions))
	return m
}
