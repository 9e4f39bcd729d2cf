package gltf

import (
	"fmt"
	"slices"
	"strconv"
	"unsafe"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// The modes of a primitive.
const (
	modePoints = iota
	modeLines
	modeLineLoop
	modeLineStrip
	modeTriangles
	modeTriangleStrip
	modeTriangleFan
)

// mostSets is the most sets of uvs or joints that are read. Others stay in the
// file as attributes that we do not know.
const mostSets = 32

// geometry is a mesh and the first primitive that it was read from.
type geometry struct {
	mesh      *mesh.Mesh
	primitive *value
	count     int // Of the primitive's vertices.
	// kept gives each vertex's index in the accessors, or is nil if all are kept.
	kept []uint32
}

// geometryKey is the same for primitives that differ only in their materials.
func geometryKey(primitive *value) string {
	key := fmt.Append(nil, primitive.Get("indices").Int(noIndex), primitive.Get("mode").Int(modeTriangles))
	for _, attributes := range append([]*value{primitive.Get("attributes")}, primitive.Get("targets").Items()...) {
		for _, index := range attributes.Members() {
			key = fmt.Appendf(key, " %q%d", index.Key(), index.Int(0))
		}
		key = append(key, ';')
	}
	return string(key)
}

// drawable returns the primitives of a mesh that become parts.
func drawable(mesh *value) []*value {
	return slices.DeleteFunc(slices.Clone(mesh.Get("primitives").Items()), func(primitive *value) bool {
		return primitive.Get("attributes", "POSITION") == nil
	})
}

func (r *reader) meshParts(source *value) (parts []model.Part) {
	for _, primitive := range drawable(source) {
		g := once(r.geometries, geometryKey(primitive), func(key string) *geometry {
			g := r.geometry(primitive)
			nameTargets(g.mesh, source)
			r.doc.meshes[g.mesh] = meshOrigin{geometry: key}
			return g
		})
		part := model.Part{Mesh: g.mesh, Material: r.material(primitive.Get("material"))}
		for _, mapping := range primitive.Get("extensions", extVariants, "mappings").Items() {
			for _, variant := range mapping.Get("variants").Ints() {
				if part.Variants == nil {
					part.Variants = map[int]*model.Material{}
				}
				part.Variants[variant] = r.material(mapping.Need("material"))
			}
		}
		parts = append(parts, part)
	}
	if len(parts) < len(source.Get("primitives").Items()) {
		r.warnings.Addf("%s has a primitive with no positions, which is not drawn", source.Path())
	}
	return parts
}

// nameTargets follows the custom of listing the names in a mesh's extras.
func nameTargets(m *mesh.Mesh, source *value) {
	for i, name := range source.Find("extras/targetNames/*") {
		if i < len(m.Targets) && name.IsText() {
			m.Targets[i].Name = name.Text()
		}
	}
}

// length returns the number of elements in the accessor that an index refers to.
func (r *reader) length(index *value) int { return r.entry("accessors", index).Need("count").Int(0) }

func (r *reader) checkLength(index *value, count int) {
	if has := r.length(index); has != count {
		index.Failf("has %d elements, but the attributes beside it have %d", has, count)
	}
}

// attribute reads an accessor, if there is one, into a type made of float32s.
func attribute[T any](r *reader, index *value, count int) []T {
	if index == nil {
		return nil
	}
	r.checkLength(index, count)
	var element T
	return geom.Cast[T](r.floats(index, int(unsafe.Sizeof(element)/4)))
}

// vertices reads an attribute of the vertices that g keeps.
func vertices[T any](r *reader, g *geometry, index *value) []T {
	list := attribute[T](r, index, g.count)
	if len(list) > 0 {
		r.reserve(index, &r.allocated, len(g.kept)*int(unsafe.Sizeof(list[0])))
	}
	return geom.Gather(list, g.kept)
}

func (r *reader) geometry(primitive *value) *geometry {
	attributes, m := primitive.Get("attributes"), &mesh.Mesh{}
	positions := attributes.Get("POSITION")
	g := &geometry{mesh: m, primitive: primitive, count: r.length(positions)}
	r.count(positions, "vertices", g.count) // Before anything is allocated.
	r.floats(positions, 3)
	m.Topology, m.Indices = r.indices(primitive, g.count)
	// Primitives often share one list of vertices, and each uses a little of it.
	if r.vertexUsers[positions.Int(0)] > 1 && len(m.Indices) < 3*g.count {
		if g.keepUsed(); g.kept != nil {
			r.count(positions, "vertices", len(g.kept)-g.count)
		}
	}
	m.Positions = vertices[math32.Vector3](r, g, positions)
	if m.Normals = vertices[math32.Vector3](r, g, attributes.Get("NORMAL")); m.Normals != nil {
		m.Tangents = vertices[math32.Vector4](r, g, attributes.Get("TANGENT"))
	}
	m.Colors = r.colors(g, attributes.Get("COLOR_0"))
	for set := range min(len(attributes.Members()), mostSets) {
		if index := attributes.Get(setName("TEXCOORD", set)); index != nil {
			m.UVs = append(m.UVs, make([][]math32.Vector2, set+1-len(m.UVs))...)
			m.UVs[set] = vertices[math32.Vector2](r, g, index)
		}
		if joints := attributes.Get(setName("JOINTS", set)); joints != nil && set == len(m.Influences) {
			m.Influences = append(m.Influences, r.influences(g, joints, attributes.Need(setName("WEIGHTS", set))))
		}
	}
	for _, target := range primitive.Get("targets").Items() {
		r.count(target, "morphed vertices", len(m.Positions))
		m.Targets = append(m.Targets, r.target(g, target))
	}
	geom.RepairNormals(m)
	geom.RepairTangents(m)
	if err := m.Validate(); err != nil {
		primitive.Failf("%w", err)
	}
	return g
}

// keepUsed renumbers the indices of g's mesh to leave out the vertices that
// they do not use, unless they use them all.
func (g *geometry) keepUsed() {
	indices := g.mesh.Indices
	kept := slices.Compact(slices.Sorted(slices.Values(indices)))
	if len(kept) == g.count || len(kept) == 0 {
		return
	}
	g.kept, g.mesh.Indices = kept, make([]uint32, len(indices))
	for i, index := range indices {
		place, _ := slices.BinarySearch(kept, index)
		g.mesh.Indices[i] = uint32(place)
	}
}

func (r *reader) target(g *geometry, source *value) mesh.Target {
	target := mesh.Target{Positions: vertices[math32.Vector3](r, g, source.Get("POSITION"))}
	if g.mesh.Normals != nil {
		target.Normals = vertices[math32.Vector3](r, g, source.Get("NORMAL"))
	}
	if g.mesh.Tangents != nil {
		target.Tangents = vertices[math32.Vector3](r, g, source.Get("TANGENT"))
	}
	return target
}

func (r *reader) colors(g *geometry, index *value) []math32.Color4 {
	if index == nil || layoutOf(r.entry("accessors", index)).components != 3 {
		return vertices[math32.Color4](r, g, index)
	}
	opaque := vertices[math32.Color](r, g, index)
	r.reserve(index, &r.allocated, 16*len(opaque))
	colors := make([]math32.Color4, len(opaque))
	for i, color := range opaque {
		colors[i] = color.WithAlpha(1)
	}
	return colors
}

func (r *reader) influences(g *geometry, jointIndex, weightIndex *value) []mesh.Influence {
	joints, weights := vertices[[4]float32](r, g, jointIndex), vertices[[4]float32](r, g, weightIndex)
	r.reserve(jointIndex, &r.allocated, len(joints)*int(unsafe.Sizeof(mesh.Influence{})))
	influences := make([]mesh.Influence, len(joints))
	for i := range influences {
		influences[i].Weights = weights[i]
		for k, joint := range joints[i] {
			if weights[i][k] == 0 {
				continue // Exporters leave anything in a place that is not used.
			}
			if influences[i].Joints[k] = uint16(joint); float32(uint16(joint)) != joint {
				jointIndex.Failf("vertex %d has the impossible joint %v", i, joint)
			}
		}
	}
	return influences
}

// indices returns a primitive's indices as a list.
func (r *reader) indices(primitive *value, vertexCount int) (mesh.Topology, []uint32) {
	index, mode, count := primitive.Get("indices"), primitive.Get("mode").Int(modeTriangles), vertexCount
	if mode > modeTriangleFan {
		primitive.Failf("mode %d is unknown", mode)
	}
	if index != nil {
		count = r.length(index)
	}
	listed := count * [...]int{modePoints: 1, modeLines: 1, modeLineLoop: 2, modeLineStrip: 2, modeTriangles: 1, modeTriangleStrip: 3, modeTriangleFan: 3}[mode]
	r.count(primitive, "indices", listed)
	r.reserve(primitive, &r.allocated, 4*listed)
	if index == nil {
		return toList(mode, geom.Sequence(count))
	}
	var indices []uint32
	switch e := r.elements(r.entry("accessors", index)); {
	case e.components != 1:
		index.Failf("must refer to an accessor of type SCALAR")
	case r.alias && e.componentType == typeUint32 && e.stride == e.size && geom.Aligned(e.data):
		indices = geom.Cast[uint32](e.data)
	default:
		indices = e.integers(index)
	}
	if at := slices.IndexFunc(indices, func(i uint32) bool { return int(i) >= vertexCount }); at >= 0 {
		index.Failf("index %d uses vertex %d, but only %d are defined", at, indices[at], vertexCount)
	}
	return toList(mode, indices)
}

// toList turns strips, loops and fans into lists. Like a GPU, it leaves out
// indices at the end that make no whole line or triangle.
func toList(mode int, indices []uint32) (mesh.Topology, []uint32) {
	n := len(indices)
	switch mode {
	case modePoints:
		return mesh.Points, indices
	case modeLines:
		return mesh.Lines, indices[:n-n%2]
	case modeTriangles:
		return mesh.Triangles, indices[:n-n%3]
	case modeLineLoop, modeLineStrip:
		list := make([]uint32, 0, 2*n)
		for i := 1; i < n; i++ {
			list = append(list, indices[i-1], indices[i])
		}
		if mode == modeLineLoop && n > 1 {
			list = append(list, indices[n-1], indices[0])
		}
		return mesh.Lines, list
	}
	list := make([]uint32, 0, 3*n)
	for i := range n - 2 {
		a, b, c := indices[i], indices[i+1+i%2], indices[i+2-i%2]
		if mode == modeTriangleFan {
			a, b, c = indices[i+1], indices[i+2], indices[0]
		}
		if a != b && b != c && c != a { // Repeated indices only join strips.
			list = append(list, a, b, c)
		}
	}
	return mesh.Triangles, list
}

// setName returns the name of an attribute that comes in sets.
func setName(attribute string, set int) string { return attribute + "_" + strconv.Itoa(set) }
