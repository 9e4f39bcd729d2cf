package obj

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/notes"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// mostElements keeps indices, with a generated normal for each corner, within an int32.
const mostElements = math.MaxInt32 / 2

// corner holds the indices of a position, a uv and a normal. They count from
// 1, as in the file, and 0 is none.
type corner [3]int32

// The parts of a corner.
const (
	atPosition = iota
	atUV
	atNormal
)

// element is a face, a line or a list of points.
type element struct {
	start, end int32 // Of its corners, among the parser's.
	line       int32
	smoothing  int32 // Its smoothing group, or 0 if it is flat.
}

type group struct{ object, group string }

func (g group) name() string { return cmp.Or(g.group, g.object) }

type batchKey struct {
	group    group
	material string
	topology mesh.Topology
}

// batch is the elements that become one mesh.
type batch struct {
	batchKey
	elements []element
	corners  int // In all its elements.
	mesh     *mesh.Mesh
}

func (b *batch) add(e element) {
	b.elements, b.corners = push(b.elements, e), b.corners+int(e.end-e.start)
}

// parser holds an OBJ's contents as the file lists them.
type parser struct {
	limit    int
	warnings notes.List

	positions []math32.Vector3
	colors    []math32.Color4 // Empty, or one for each position.
	uvs       []math32.Vector2
	normals   []math32.Vector3
	corners   []corner
	libraries []string
	batches   []*batch
	batchOf   map[batchKey]*batch

	// What holds for the next element.
	key       batchKey
	current   *batch
	smoothing int32
}

func (p *parser) cornersOf(e element) []corner { return p.corners[e.start:e.end] }

// makeRoom sizes the lists for a tidy file, as growing them would take longer than parsing.
func (p *parser) makeRoom(data []byte) {
	lines := func(start string) int { return min(1+bytes.Count(data, []byte("\n"+start)), len(data)/8, p.limit) }
	p.positions, p.normals = make([]math32.Vector3, 0, lines("v ")), make([]math32.Vector3, 0, lines("vn "))
	p.uvs, p.corners = make([]math32.Vector2, 0, lines("vt ")), make([]corner, 0, 3*lines("f "))
}

// push is append, but doubles a long list where append would add a quarter.
func push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}

func (p *parser) parse(ctx context.Context, data []byte) error {
	p.makeRoom(data)
	count := 0
	for s := range statements(data) {
		if count++; count%65536 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		err := p.statement(&s)
		if err == nil && max(len(p.positions), len(p.uvs), len(p.normals), len(p.corners)) > p.limit {
			err = fmt.Errorf("the number of vertices or indices is %w of %d", limits.ErrExceeded, p.limit)
		}
		if err != nil {
			return &text.LineError{Line: s.line, Err: err}
		}
	}
	if len(p.positions) == 0 && len(p.batches) == 0 {
		return errors.New(`there are no vertices: an OBJ file has lines that start with "v"`)
	}
	geom.Linearize(p.colors)
	if len(p.batches) == 0 {
		p.pointCloud()
	}
	return nil
}

func (p *parser) statement(s *statement) error {
	switch string(s.keyword) {
	case "v":
		return p.position(s)
	case "vt":
		return p.uv(s)
	case "vn":
		return p.normal(s)
	case "f", "fo":
		return p.element(s, mesh.Triangles)
	case "l":
		return p.element(s, mesh.Lines)
	case "p":
		return p.element(s, mesh.Points)
	case "o":
		p.key.group, p.current = group{object: s.name()}, nil
	case "g":
		p.key.group.group, p.current = s.name(), nil
	case "usemtl":
		p.key.material, p.current = s.name(), nil
	case "s":
		p.smoothing = smoothingGroup(string(s.word()))
	case "mtllib":
		if name := string(bytes.TrimSpace(s.rest)); name != "" && !slices.Contains(p.libraries, name) && len(p.libraries) < mostLibraries {
			p.libraries = append(p.libraries, name)
		}
	case "curv", "curv2", "surf":
		p.warnings.Addf("free-form curves and surfaces are not drawn: export them as polygons")
	case "vp", "cstype", "deg", "bmat", "step", "parm", "trim", "hole", "scrv", "sp", "end", "con", "mg",
		"bevel", "c_interp", "d_interp", "lod", "maplib", "usemap", "shadow_obj", "trace_obj", "ctech", "stech":
	default:
		// Passing over a damaged vertex would shift all the indices after it.
		if rest := bytes.TrimLeft(s.keyword, "vtnf"); len(rest) < len(s.keyword) && len(rest) > 0 && (rest[0] < 'a' && rest[0] != '_' || rest[0] > 'z') {
			return fmt.Errorf("%s is not a keyword: a plain space must follow v, vt, vn and f", text.Quote(string(s.keyword)))
		}
		p.warnings.Addf("lines that start with %s are not understood, and are passed over", text.Quote(string(s.keyword)))
	}
	return nil
}

func smoothingGroup(word string) int32 {
	if group, err := strconv.ParseInt(word, 10, 64); err == nil {
		return int32(group)
	}
	if strings.EqualFold(word, "on") {
		return 1
	}
	return 0
}

// position reads x y z, and then a weight, which only curves use, or a colour.
func (p *parser) position(s *statement) error {
	var x [7]float32
	count, err := s.numbers(x[:])
	if err != nil {
		return err
	}
	if count < 3 {
		return fmt.Errorf("a vertex needs three numbers, but has %d", count)
	}
	p.positions = append(p.positions, math32.Vec3(x[0], x[1], x[2]))
	if count < 6 && p.colors == nil {
		return nil
	}
	for len(p.colors) < len(p.positions) {
		p.colors = push(p.colors, math32.RGBA(geom.Absent, geom.Absent, geom.Absent, geom.Absent))
	}
	if count == 6 {
		x[6] = geom.Absent
	}
	if count >= 6 {
		p.colors[len(p.colors)-1] = math32.RGBA(x[3], x[4], x[5], x[6])
	}
	return nil
}

func (p *parser) uv(s *statement) error {
	u, err := text.Number(s.word())
	v := float32(1)
	if word := s.word(); err == nil && len(word) > 0 {
		v, err = flipped(word)
	}
	p.uvs = append(p.uvs, math32.Vec2(float32(u), v))
	return err
}

func (p *parser) normal(s *statement) error {
	var x [3]float32
	for i := range x {
		word := s.word()
		number, err := text.Number(word)
		if err != nil && text.IsNaN(word) {
			x = [3]float32{} // Exporters write this for faces with no area. It is repaired later.
			break
		} else if err != nil {
			return err
		}
		x[i] = float32(number)
	}
	p.normals = append(p.normals, math32.Vec3(x[0], x[1], x[2]))
	return nil
}

func (p *parser) batch(topology mesh.Topology) *batch {
	if p.current == nil || p.current.topology != topology {
		p.key.topology = topology
		if p.current = p.batchOf[p.key]; p.current == nil {
			p.current = &batch{batchKey: p.key}
			p.batchOf[p.key], p.batches = p.current, append(p.batches, p.current)
		}
	}
	return p.current
}

func (p *parser) element(s *statement, topology mesh.Topology) error {
	start := len(p.corners)
	for word := s.word(); len(word) > 0; word = s.word() {
		c, err := p.corner(word)
		if err != nil {
			return err
		}
		p.corners = push(p.corners, c)
	}
	if len(p.corners)-start < 3-int(topology) {
		p.warnings.Addf("line %d has too few vertices to draw", s.line)
		return nil
	}
	p.batch(topology).add(element{int32(start), int32(len(p.corners)), int32(s.line), p.smoothing})
	return nil
}

// corner reads v, v/vt, v//vn or v/vt/vn. A negative index counts back from the latest.
func (p *parser) corner(word []byte) (c corner, err error) {
	at := 0
	for part, defined := range [3]int{len(p.positions), len(p.uvs), len(p.normals)} {
		negative := at < len(word) && word[at] == '-'
		if negative || at < len(word) && word[at] == '+' {
			at++
		}
		index, start := 0, at
		for ; at < len(word) && word[at]-'0' < 10 && index <= mostElements; at++ {
			index = 10*index + int(word[at]-'0')
		}
		switch {
		case index > mostElements || index == 0 && part == atPosition || negative && at == start:
			return c, fmt.Errorf("%s is not a vertex's number: they are whole numbers that count from 1", text.Quote(string(word)))
		case negative && index > defined && (part == atPosition || defined > 0):
			return c, fmt.Errorf("%s counts back %d %s, but only %d are defined", text.Quote(string(word)), index, cornerNames[part][1], defined)
		case negative:
			index = max(defined+1-index, 0)
		}
		if c[part] = int32(index); at == len(word) {
			return c, nil
		}
		if word[at] != '/' {
			break
		}
		at++
	}
	return c, fmt.Errorf("%s is not of the form v, v/vt, v//vn or v/vt/vn", text.Quote(string(word)))
}

var cornerNames = [3][2]string{{"vertex", "vertices"}, {"uv", "uvs"}, {"normal", "normals"}}

// pointCloud draws the vertices of a file that has nothing else.
func (p *parser) pointCloud() {
	p.corners = make([]corner, len(p.positions))
	for i := range p.corners {
		if p.corners[i][atPosition] = int32(i + 1); len(p.normals) == len(p.positions) {
			p.corners[i][atNormal] = int32(i + 1)
		}
	}
	p.batch(mesh.Points).add(element{end: int32(len(p.corners))})
}

// checkIndices comes after the whole file, as a face may precede its vertices.
func (p *parser) checkIndices() error {
	defined := [3]int{len(p.positions), len(p.uvs), len(p.normals)}
	for _, b := range p.batches {
		for _, e := range b.elements {
			corners := p.cornersOf(e)
			for i, c := range corners {
				for part, index := range c {
					switch {
					case int(index) <= defined[part]:
					case part != atPosition && defined[part] == 0:
						corners[i][part] = 0 // Some exporters write all three whatever they have.
					default:
						what := [...]string{mesh.Triangles: "face", mesh.Lines: "line", mesh.Points: "point"}[b.topology]
						return &text.LineError{Line: int(e.line), Err: fmt.Errorf("%s uses %s %d, but only %d are defined", what, cornerNames[part][0], index, defined[part])}
					}
				}
			}
		}
	}
	return nil
}
