package obj

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/relief/relief/asset/internal/notes"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// EncodeOptions adjusts Encode.
type EncodeOptions struct {
	// Image returns the contents of an image file for a texture, and the
	// extension that its name should have, such as ".png". If it is nil, maps are lost.
	Image func(*texture.Texture) (data []byte, extension string, err error)
	// Limits bounds the file, in which each use of a mesh is a copy.
	Limits limits.Limits
}

// Output is an encoded document.
type Output struct {
	// Files holds the file that was asked for and those that it refers to, by name.
	Files map[string][]byte
	// Lost tells what the files lack of the model.
	Lost []string
}

// Encode returns d as an OBJ file with the given name, with a library and
// images whose names start with its own. OBJ has no hierarchy, so each node's
// vertices are moved to where they are shown. Those that need no moving, and
// all uvs, are read back exactly.
func (d *Document) Encode(ctx context.Context, name string, options EncodeOptions) (*Output, error) {
	m := d.Model
	if err := m.Validate(); err != nil {
		return nil, err
	}
	w := &writer{doc: d, options: options, stem: plainName(strings.TrimSuffix(name, path.Ext(name))), files: map[string][]byte{}, images: map[*texture.Texture]string{}}
	w.lost.AddFields("the model", m, "Name", "Nodes", "Roots", "Warnings")
	shown := w.shownNodes()
	if err := w.checkSize(shown); err != nil {
		return nil, err
	}
	if err := w.writeLibrary(shown); err != nil {
		return nil, err
	}
	world, names := m.WorldMatrices(), uniqueNames{}
	for _, i := range shown {
		node, places := &m.Nodes[i], []math32.Matrix4{world[i]}
		if len(node.Instances) > 0 {
			places = nil
		}
		for _, instance := range node.Instances {
			places = append(places, world[i].Mul(instance.Matrix()))
		}
		for _, place := range places {
			if node.Name != "" || len(shown) > 1 || len(places) > 1 {
				w.out = fmt.Appendf(w.out, "o %s\n", names.take(cmp.Or(node.Name, "object")))
			}
			for _, part := range node.Parts {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				if err := w.part(part, place); err != nil {
					return nil, err
				}
			}
		}
	}
	w.files[name] = w.out
	return &Output{Files: w.files, Lost: w.lost}, nil
}

type writer struct {
	doc     *Document
	options EncodeOptions
	stem    string
	files   map[string][]byte
	lost    notes.List

	materials map[*model.Material]string // Empty if there is no library.
	images    map[*texture.Texture]string

	out     []byte
	written [3]int // Positions, uvs and normals.
}

// shownNodes returns the nodes whose parts are shown, in order.
func (w *writer) shownNodes() (shown []int) {
	nodes := w.doc.Model.Nodes
	reached := make([]bool, len(nodes))
	for queue := slices.Clone(w.doc.Model.Roots); len(queue) > 0; queue = queue[1:] {
		reached[queue[0]] = true
		queue = append(queue, nodes[queue[0]].Children...)
	}
	for i := range nodes {
		w.lost.AddFields("a node", &nodes[i], "Name", "Transform", "Children", "Parts", "Instances", "Weights")
		if len(nodes[i].Parts) > 0 && reached[i] {
			shown = append(shown, i)
		} else if len(nodes[i].Parts) > 0 {
			w.lost.Addf("the meshes that are not in the scene that is shown")
		}
	}
	return shown
}

func (w *writer) checkSize(shown []int) error {
	elements, most := 0, w.options.Limits.OrDefault().Elements
	for _, i := range shown {
		node := &w.doc.Model.Nodes[i]
		for _, part := range node.Parts {
			if elements += max(len(part.Mesh.Indices), len(part.Mesh.Positions), 1) * max(len(node.Instances), 1); elements > most {
				return fmt.Errorf("with a copy for each use of a mesh, the number of vertices or indices is %w of %d", limits.ErrExceeded, most)
			}
		}
	}
	return nil
}

// plainName replaces what would end a line, continue it or hide in a terminal.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || r == '\\' || r == '"' {
			return '_'
		}
		return r
	}, strings.Join(strings.Fields(name), " "))
}

// uniqueNames numbers names that were taken before, as readers merge things of one name.
type uniqueNames map[string]int

func (u uniqueNames) take(name string) string {
	name = cmp.Or(plainName(name), "_")
	unique := name
	for ; u[unique] > 0; u[name]++ {
		unique = name + "." + strconv.Itoa(u[name])
	}
	u[unique]++
	return unique
}

func (w *writer) part(part model.Part, place math32.Matrix4) error {
	m := part.Mesh
	w.lost.AddFields("a mesh", m, "Topology", "Indices", "Positions", "Normals", "Tangents", "UVs", "Colors")
	if len(m.UVs) > 1 {
		w.lost.Addf("each uv set but the first")
	}
	if name, named := w.materials[part.Material]; named {
		w.out = fmt.Appendf(w.out, "usemtl %s\n", name)
	}
	positions, normals := m.Positions, m.Normals
	if place != math32.Identity4() {
		positions, normals = slices.Clone(positions), slices.Clone(normals)
		for i, p := range positions {
			if positions[i] = place.MulPoint(p); !positions[i].IsFinite() {
				return errors.New("a node moves a vertex beyond the range of 32 bits")
			}
		}
		turn := place.Linear().NormalMatrix()
		for i, n := range normals {
			normals[i] = turn.MulVector(n).Normalize()
		}
	}
	var numbers [3][]int32
	numbers[atPosition] = w.positions(positions, m.Colors)
	if len(m.UVs) > 0 {
		numbers[atUV] = writeDistinct(w, atUV, m.UVs[0], func(uv math32.Vector2) {
			w.out = append(appendFlipped(append(appendNumbers(append(w.out, "vt"...), uv.X), ' '), uv.Y), '\n')
		})
	}
	numbers[atNormal] = writeDistinct(w, atNormal, normals, func(n math32.Vector3) {
		w.out = append(appendNumbers(append(w.out, "vn"...), n.X, n.Y, n.Z), '\n')
	})
	w.elements(m, numbers, place.Linear().Determinant() < 0)
	return nil
}

// positions writes each once, so that a surface stays joined across its uv seams and creases.
func (w *writer) positions(positions []math32.Vector3, colors []math32.Color4) []int32 {
	if len(colors) == 0 {
		return writeDistinct(w, atPosition, positions, func(p math32.Vector3) {
			w.out = append(appendNumbers(append(w.out, 'v'), p.X, p.Y, p.Z), '\n')
		})
	}
	vertices := make([][7]float32, len(positions))
	for i, p := range positions {
		c := colors[i]
		vertices[i] = [7]float32{p.X, p.Y, p.Z, math32.LinearToSRGB(unit(c.R)), math32.LinearToSRGB(unit(c.G)), math32.LinearToSRGB(unit(c.B)), unit(c.A)}
	}
	count := 6
	if slices.ContainsFunc(colors, func(c math32.Color4) bool { return c.A < 1 }) {
		count = 7
	}
	return writeDistinct(w, atPosition, vertices, func(v [7]float32) {
		w.out = append(appendNumbers(append(w.out, 'v'), v[:count]...), '\n')
	})
}

// writeDistinct writes each different value once, and returns each value's number in the file.
func writeDistinct[T comparable](w *writer, part int, values []T, write func(T)) []int32 {
	numbers, numberOf := make([]int32, len(values)), make(map[T]int32, len(values))
	for i, value := range values {
		if numbers[i] = numberOf[value]; numbers[i] == 0 {
			w.written[part]++
			numbers[i], numberOf[value] = int32(w.written[part]), int32(w.written[part])
			write(value)
		}
	}
	return numbers
}

func (w *writer) elements(m *mesh.Mesh, numbers [3][]int32, mirrored bool) {
	hasUVs, hasNormals := len(numbers[atUV]) > 0, len(numbers[atNormal]) > 0
	for indices := range slices.Chunk(m.Indices, 3-int(m.Topology)) {
		w.out = append(w.out, "flp"[m.Topology])
		for i, vertex := range indices {
			if mirrored {
				vertex = indices[len(indices)-1-i]
			}
			w.out = strconv.AppendInt(append(w.out, ' '), int64(numbers[atPosition][vertex]), 10)
			if hasUVs || hasNormals {
				w.out = append(w.out, '/')
			}
			if hasUVs {
				w.out = strconv.AppendInt(w.out, int64(numbers[atUV][vertex]), 10)
			}
			if hasNormals {
				w.out = strconv.AppendInt(append(w.out, '/'), int64(numbers[atNormal][vertex]), 10)
			}
		}
		w.out = append(w.out, '\n')
	}
}

// appendNumbers writes a space and the shortest exact digits for each number.
func appendNumbers(out []byte, numbers ...float32) []byte {
	for _, x := range numbers {
		out = strconv.AppendFloat(append(out, ' '), float64(x), 'f', -1, 32)
	}
	return out
}
