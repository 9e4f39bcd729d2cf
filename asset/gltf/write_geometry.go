package gltf

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/jsontree"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// writtenGeometry is a mesh as a primitive refers to it.
type writtenGeometry struct {
	members *value // A primitive, of which only the geometry counts.
	count   int    // Of elements in each attribute.
	// sameOrder says that the vertices and indices are numbered as in the source.
	sameOrder bool
}

// descent says how a mesh's vertices come from those of a primitive in the source.
type descent struct {
	// from gives each vertex's index in the source's accessors. It is nil if
	// they are the same, or if that is not known.
	from []uint32
	same bool
}

// geometry writes what has changed of a mesh. If its origin was not recorded,
// it is taken to replace that of the old primitive.
func (w *writer) geometry(m *mesh.Mesh, old *value) *writtenGeometry {
	if err := m.Validate(); err != nil {
		w.root.Failf("a mesh is not valid: %w", err)
	}
	w.source.checkCancelled()
	origin, known := w.doc.meshes[m]
	if !known {
		origin.geometry = geometryKey(old)
	}
	source := cmp.Or(w.source.geometries[origin.geometry], &geometry{mesh: &mesh.Mesh{}})
	before := source.mesh
	if slices.ContainsFunc(origin.from, func(i uint32) bool { return int(i) >= len(before.Positions) }) {
		source.primitive.Failf("the vertex map goes past its %d vertices", len(before.Positions))
	}
	sameIndices := m.Topology == before.Topology && slices.Equal(m.Indices, before.Indices)
	sameVertices := len(m.Positions) == len(before.Positions) && slices.Equal(origin.from, geom.Sequence(len(origin.from)))
	if origin.from == nil {
		sameVertices = sameVertices && (sameIndices || slices.Equal(m.Positions, before.Positions))
	}

	g := &writtenGeometry{members: source.primitive.Clone(), count: source.count, sameOrder: true}
	if sameIndices && sameVertices && sameColumns(m, before) {
		return g
	}
	d := descent{same: sameVertices && source.kept == nil}
	if sameVertices {
		d.from = source.kept
	} else if origin.from != nil {
		d.from = origin.from
		if source.kept != nil {
			d.from = geom.Gather(source.kept, origin.from)
		}
	}
	g.count, g.sameOrder = len(m.Positions), d.same && sameIndices
	g.members.Set("attributes", w.attributes(columnsOf(m), columnsOf(before), source.primitive.Get("attributes"), d))
	setList(g.members, "targets", w.targets(m, source, d))
	if !g.sameOrder {
		g.members.Delete("mode")
		if m.Topology != mesh.Triangles {
			g.members.Set("mode", map[mesh.Topology]int{mesh.Lines: modeLines, mesh.Points: modePoints}[m.Topology])
		}
		g.members.Set("indices", w.addIndices(m.Indices, len(m.Positions)))
	}
	return g
}

func (w *writer) targets(m *mesh.Mesh, source *geometry, d descent) (targets []*value) {
	for i, target := range m.Targets {
		var before mesh.Target
		var old *value
		if i < len(source.mesh.Targets) {
			before, old = source.mesh.Targets[i], source.primitive.Get("targets").Items()[i]
		}
		attributes := w.attributes(targetColumns(target, m), targetColumns(before, source.mesh), old, d)
		if len(attributes.Members()) == 0 {
			attributes.Set("POSITION", w.addZeros(len(m.Positions), 3))
		}
		targets = append(targets, attributes)
	}
	return targets
}

// attributes returns an object that names an accessor for each column, and for
// each of the old attributes that a Mesh does not hold.
func (w *writer) attributes(columns, before map[string]column, old *value, d descent) *value {
	attributes := jsontree.Object()
	for _, name := range slices.Sorted(maps.Keys(columns)) {
		c := columns[name]
		switch index := old.Get(name); {
		case d.same && c.equal(before[name]) && index != nil:
			attributes.Set(name, index)
		case strings.HasPrefix(name, "JOINTS_"):
			attributes.Set(name, w.addAccessor(c.elements(typeUint16), targetVertices))
		case name == "COLOR_0":
			attributes.Set(name, w.addColors(geom.Cast[math32.Color4](c.data)))
		default:
			attributes.Set(name, w.addFloats(geom.Cast[float32](c.data), c.components, targetVertices, name == "POSITION"))
		}
	}
	for _, index := range old.Members() {
		name := index.Key()
		_, held := before[name]
		if _, replaced := columns[name]; held || replaced {
			continue
		}
		switch {
		case d.same:
			attributes.Set(name, index)
		case d.from != nil:
			attributes.Set(name, w.addGathered(index, d.from))
		default:
			w.lost.Addf("%s, as the mesh was replaced with no vertex map", index.Path())
		}
	}
	return attributes
}

// column is an attribute's numbers: float32s, or uint16s for joints.
type column struct {
	data       []byte
	components int
}

func (c column) equal(d column) bool { return bytes.Equal(c.data, d.data) }

func (c column) elements(componentType int) elements {
	size := c.components * componentSizes[componentType]
	return elements{data: c.data, count: len(c.data) / size, size: size, stride: size, components: c.components, componentType: componentType}
}

func addColumn[T any](columns map[string]column, name string, list []T, components int) {
	if len(list) > 0 {
		columns[name] = column{geom.Cast[byte](list), components}
	}
}

// columnsOf returns a mesh's attributes by their names, in the form that glTF demands.
func columnsOf(m *mesh.Mesh) map[string]column {
	sound := *m
	geom.RepairNormals(&sound)
	columns := map[string]column{}
	addColumn(columns, "POSITION", m.Positions, 3)
	addColumn(columns, "NORMAL", sound.Normals, 3)
	if len(m.Normals) > 0 {
		geom.RepairTangents(&sound)
		addColumn(columns, "TANGENT", sound.Tangents, 4)
	}
	addColumn(columns, "COLOR_0", m.Colors, 4)
	for set, uvs := range m.UVs {
		if len(uvs) == 0 && slices.ContainsFunc(m.UVs[set:], func(later []math32.Vector2) bool { return len(later) > 0 }) {
			uvs = make([]math32.Vector2, len(m.Positions)) // Sets are numbered without gaps.
		}
		addColumn(columns, setName("TEXCOORD", set), uvs, 2)
	}
	joints, weights := splitInfluences(m.Influences)
	for set := range joints {
		addColumn(columns, setName("JOINTS", set), joints[set], 4)
		addColumn(columns, setName("WEIGHTS", set), weights[set], 4)
	}
	return columns
}

// targetColumns leaves out offsets to attributes that the mesh lacks.
func targetColumns(target mesh.Target, m *mesh.Mesh) map[string]column {
	columns := map[string]column{}
	addColumn(columns, "POSITION", target.Positions, 3)
	if len(m.Normals) > 0 {
		addColumn(columns, "NORMAL", target.Normals, 3)
		if len(m.Tangents) > 0 {
			addColumn(columns, "TANGENT", target.Tangents, 3)
		}
	}
	return columns
}

func sameColumns(a, b *mesh.Mesh) bool {
	return maps.EqualFunc(columnsOf(a), columnsOf(b), column.equal) && slices.EqualFunc(a.Targets, b.Targets, func(s, t mesh.Target) bool {
		return maps.EqualFunc(targetColumns(s, a), targetColumns(t, b), column.equal)
	})
}

// splitInfluences returns each set's joints and weights. A vertex's weights sum
// to 1, and a joint with no weight is 0.
func splitInfluences(sets [][]mesh.Influence) (joints [][][4]uint16, weights [][][4]float32) {
	sets = slices.DeleteFunc(slices.Clone(sets), func(set []mesh.Influence) bool { return len(set) == 0 })
	if len(sets) == 0 {
		return nil, nil
	}
	totals := make([]float64, len(sets[0]))
	for _, set := range sets {
		for i, influence := range set {
			for _, weight := range influence.Weights {
				totals[i] += float64(max(weight, 0))
			}
		}
	}
	for _, set := range sets {
		setJoints, setWeights := make([][4]uint16, len(set)), make([][4]float32, len(set))
		for i, influence := range set {
			for k, weight := range influence.Weights {
				if weight > 0 {
					setJoints[i][k], setWeights[i][k] = influence.Joints[k], float32(float64(weight)/totals[i])
				}
			}
		}
		joints, weights = append(joints, setJoints), append(weights, setWeights)
	}
	return joints, weights
}
