package ply

import (
	"errors"
	"fmt"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// faces holds polygons as the file lists them, since their vertices may come later.
type faces struct {
	corners []uint32
	ends    []int32 // Of each face's corners.
	// Each of these is empty if the faces do not have it.
	uvs    []math32.Vector2 // For each corner.
	colors []math32.Color4  // For each face.
	images []int32          // For each face.
}

func (r *reader) readFaces(e *element) error {
	f, list, uvs, colors := &r.faces, e.find("vertex_indices", "vertex_index"), e.find("texcoord"), colorsOf(e)
	image := columnsOf(e, 1, []string{"texnumber"})
	switch {
	case e.count == 0:
		return nil
	case list < 0:
		return errors.New(`the faces have no property "vertex_indices"`)
	case len(f.ends) > 0:
		return errors.New("there are two lists of faces")
	case e.name == "tristrips":
		return r.rows(e, func(strips row) error { return r.addStrips(strips[list]) })
	}
	f.ends, f.corners = make([]int32, 0, e.count), make([]uint32, 0, min(3*e.count, len(r.data)))
	return r.rows(e, func(face row) error {
		if colors.columns != nil {
			f.colors = append(f.colors, colors.color(face))
		}
		if image != nil && r.images > 1 {
			number := face[image[0]][0]
			if !isIndex(number, r.images) {
				number = float64(r.images) // A face with no image.
			}
			f.images = append(f.images, int32(number))
		}
		for i := 0; uvs >= 0 && i < len(face[list]); i++ {
			var uv math32.Vector2
			if numbers := face[uvs]; 2*i+1 < len(numbers) {
				uv = math32.Vec2(float32(numbers[2*i]), float32(1-numbers[2*i+1]))
			}
			f.uvs = append(f.uvs, uv)
		}
		return r.addFace(face[list]...)
	})
}

func (r *reader) addFace(indices ...float64) error {
	f := &r.faces
	for _, index := range indices {
		if err := r.checkVertex(index); err != nil {
			return err
		}
		f.corners = append(f.corners, uint32(index))
	}
	if len(f.corners) > r.limit {
		return fmt.Errorf("the number of indices is %w of %d", limits.ErrExceeded, r.limit)
	}
	f.ends = append(f.ends, int32(len(f.corners)))
	return nil
}

// addStrips adds the triangles of strips that are parted by -1.
func (r *reader) addStrips(indices []float64) error {
	length := 0
	for i, c := range indices {
		if length++; c == -1 {
			length = 0
		}
		if length < 3 {
			continue
		}
		a, b := indices[i-2], indices[i-1]
		if length%2 == 0 {
			a, b = b, a
		}
		if a == b || b == c || c == a {
			continue
		}
		if err := r.addFace(a, b, c); err != nil {
			return err
		}
	}
	return nil
}

// corner is a vertex with what its face adds to it.
type corner struct {
	vertex uint32
	uv     math32.Vector2
	color  math32.Color4
}

// surface is the triangles of the faces that have one image.
type surface struct {
	indices []uint32
	corners []corner
	indexOf map[corner]uint32
}

func (s *surface) add(c corner) {
	index, known := s.indexOf[c]
	if !known {
		if index = uint32(len(s.corners)); index == 0 {
			s.indexOf = map[corner]uint32{}
		}
		s.indexOf[c], s.corners = index, append(s.corners, c)
	}
	s.indices = append(s.indices, index)
}

// surfaces returns a mesh for each image and one for no image, or nil where there are no faces.
func (r *reader) surfaces() []*mesh.Mesh {
	f, surfaces := &r.faces, make([]surface, r.images+1)
	split := len(f.uvs)+len(f.colors)+len(f.images) > 0
	if !split {
		surfaces[0].indices = make([]uint32, 0, len(f.corners))
	}
	var cutter geom.Triangulator
	var polygon []math32.Vector3
	start := 0
	for face, end := range f.ends {
		polygon = polygon[:0]
		for _, vertex := range f.corners[start:end] {
			polygon = append(polygon, r.vertices.Positions[vertex])
		}
		s := &surfaces[at(f.images, face)]
		for _, i := range cutter.Triangulate(polygon) {
			if split {
				s.add(corner{f.corners[start+i], at(f.uvs, start+i), at(f.colors, face)})
			} else {
				s.indices = append(s.indices, f.corners[start+i])
			}
		}
		start = int(end)
	}
	if cutter.GaveUp {
		r.warnings.Addf("%s", geom.GaveUpWarning)
	}
	meshes := make([]*mesh.Mesh, len(surfaces))
	for i, s := range surfaces {
		if len(s.indices) > 0 {
			meshes[i] = r.mesh(s)
		}
	}
	return meshes
}

// at returns an element of a list that may be empty.
func at[T any](list []T, i int) (element T) {
	if len(list) > 0 {
		element = list[i]
	}
	return element
}

func (r *reader) mesh(s surface) *mesh.Mesh {
	var from []uint32
	var uvs []math32.Vector2
	var colors []math32.Color4
	for _, c := range s.corners {
		from, uvs, colors = append(from, c.vertex), append(uvs, c.uv), append(colors, c.color)
	}
	m := r.selected(from)
	if m.Indices = s.indices; len(r.faces.uvs) > 0 {
		m.UVs = [][]math32.Vector2{uvs}
	}
	if len(r.faces.colors) > 0 && m.Colors == nil {
		m.Colors = colors
	}
	return m
}
