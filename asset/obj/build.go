package obj

import (
	"context"
	"math"
	"slices"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// polygon returns the positions of corners, in the memory of reuse.
func (p *parser) polygon(reuse []math32.Vector3, corners []corner) []math32.Vector3 {
	reuse = reuse[:0]
	for _, c := range corners {
		reuse = append(reuse, p.positions[c[atPosition]-1])
	}
	return reuse
}

// has reports whether any of some corners has a uv, or a normal.
func has(corners []corner, part int) bool {
	return slices.ContainsFunc(corners, func(c corner) bool { return c[part] != 0 })
}

// generateNormals gives a normal to each corner of a face that lacks one: the
// face's own, or the mean over the faces of its smoothing group around the
// position, weighted by their angles there. A mesh that is flat all over needs none.
func (p *parser) generateNormals() {
	var polygon []math32.Vector3
	var shared *numbering
	var normalOf []int32 // For each pair of position and smoothing group.
	for _, b := range p.batches {
		if b.topology != mesh.Triangles || !slices.ContainsFunc(b.elements, func(e element) bool { return e.smoothing != 0 || has(p.cornersOf(e), atNormal) }) {
			continue
		}
		for _, e := range b.elements {
			corners := p.cornersOf(e)
			if !slices.ContainsFunc(corners, func(c corner) bool { return c[atNormal] == 0 }) {
				continue
			}
			polygon = p.polygon(polygon, corners)
			normal := faceNormal(polygon)
			if e.smoothing == 0 {
				p.normals = push(p.normals, normal)
			} else if shared == nil {
				shared = newNumbering(len(p.positions))
			}
			for i := range corners {
				switch c := &corners[i]; {
				case c[atNormal] != 0:
				case e.smoothing == 0:
					c[atNormal] = int32(len(p.normals))
				default:
					pair := shared.of(corner{c[atPosition], e.smoothing})
					if int(pair) == len(normalOf) {
						p.normals = push(p.normals, math32.Vector3{})
						normalOf = append(normalOf, int32(len(p.normals)))
					}
					c[atNormal] = normalOf[pair]
					sum := &p.normals[c[atNormal]-1]
					*sum = sum.Add(normal.Scale(angleAt(polygon, i, normal)))
				}
			}
		}
	}
	for _, index := range normalOf {
		p.normals[index-1] = p.normals[index-1].Normalize()
	}
}

func faceNormal(polygon []math32.Vector3) math32.Vector3 {
	x, y, z := geom.AreaNormal(polygon)
	length := max(math.Sqrt(x*x+y*y+z*z), math.SmallestNonzeroFloat64)
	return math32.Vec3(float32(x/length), float32(y/length), float32(z/length))
}

// angleAt returns a polygon's inner angle at a corner.
func angleAt(polygon []math32.Vector3, i int, normal math32.Vector3) float32 {
	next := polygon[(i+1)%len(polygon)].Sub(polygon[i]).Normalize()
	previous := polygon[(i+len(polygon)-1)%len(polygon)].Sub(polygon[i]).Normalize()
	angle := math32.Acos(next.Dot(previous))
	if next.Cross(previous).Dot(normal) < -1e-3 {
		return 2*math32.Pi - angle
	}
	return angle
}

// numbering gives each distinct corner the next number. Corners are chained by
// position, which is far quicker than a map, and only a crowd goes to one.
type numbering struct {
	latest  []int32 // For each position, 1 + the number of its latest corner.
	earlier []int32 // The same, for the corner before each.
	corners []corner
	crowded map[corner]uint32
}

const longestChain = 8

func newNumbering(positions int) *numbering {
	return &numbering{latest: make([]int32, positions+1), earlier: make([]int32, 0, positions), corners: make([]corner, 0, positions), crowded: map[corner]uint32{}}
}

func (n *numbering) of(c corner) uint32 {
	latest, length := &n.latest[c[atPosition]], 0
	for link := *latest; link != 0; link, length = n.earlier[link-1], length+1 {
		if n.corners[link-1] == c {
			return uint32(link - 1)
		}
	}
	number := uint32(len(n.corners))
	if length == longestChain {
		if known, ok := n.crowded[c]; ok {
			return known
		}
		n.crowded[c] = number
	}
	n.corners, n.earlier = push(n.corners, c), push(n.earlier, *latest)
	if length < longestChain {
		*latest = int32(number + 1)
	}
	return number
}

func (n *numbering) reset() {
	for _, c := range n.corners {
		n.latest[c[atPosition]] = 0
	}
	n.corners, n.earlier, n.crowded = n.corners[:0], n.earlier[:0], map[corner]uint32{}
}

func (p *parser) buildMeshes(ctx context.Context) error {
	vertices := newNumbering(len(p.positions))
	var cutter geom.Triangulator
	for _, b := range p.batches {
		if err := ctx.Err(); err != nil {
			return err
		}
		vertices.reset()
		b.mesh = &mesh.Mesh{Topology: b.topology, Indices: p.indices(b, vertices, &cutter)}
		b.mesh.Positions = gather(p.positions, vertices.corners, atPosition)
		b.mesh.Colors = gather(p.colors, vertices.corners, atPosition)
		if has(vertices.corners, atUV) {
			b.mesh.UVs = [][]math32.Vector2{gather(p.uvs, vertices.corners, atUV)}
		}
		if has(vertices.corners, atNormal) {
			b.mesh.Normals = gather(p.normals, vertices.corners, atNormal)
			geom.RepairNormals(b.mesh)
		}
	}
	if cutter.GaveUp {
		p.warnings.Addf("%s", geom.GaveUpWarning)
	}
	return nil
}

func (p *parser) indices(b *batch, vertices *numbering, cutter *geom.Triangulator) []uint32 {
	count := [...]int{mesh.Triangles: 3 * (b.corners - 2*len(b.elements)), mesh.Lines: 2 * (b.corners - len(b.elements)), mesh.Points: b.corners}
	indices := make([]uint32, 0, count[b.topology])
	var polygon []math32.Vector3
	for _, e := range b.elements {
		switch corners := p.cornersOf(e); {
		case b.topology == mesh.Lines:
			for i := range corners[1:] {
				indices = append(indices, vertices.of(corners[i]), vertices.of(corners[i+1]))
			}
		case b.topology == mesh.Points || len(corners) == 3:
			for _, c := range corners {
				indices = append(indices, vertices.of(c))
			}
		default:
			polygon = p.polygon(polygon, corners)
			for _, i := range cutter.Triangulate(polygon) {
				indices = append(indices, vertices.of(corners[i]))
			}
		}
	}
	return indices
}

// gather returns the value that each vertex has in one of the file's lists, or zero if it has none.
func gather[T any](list []T, vertices []corner, part int) []T {
	if len(list) == 0 {
		return nil
	}
	values := make([]T, len(vertices))
	for i, c := range vertices {
		if c[part] != 0 {
			values[i] = list[c[part]-1]
		}
	}
	return values
}
