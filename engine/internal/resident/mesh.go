package resident

import (
	"fmt"
	"math"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/vk"
)

type meshKey struct {
	mesh *mesh.Mesh
	// displacedBy is the material that moves the surface, if any does.
	displacedBy *model.Material
	edges       bool
}

// Mesh is a mesh on the GPU.
type Mesh struct {
	lease
	draw.Mesh
	// Serial changes with the contents.
	Serial uint64
	// Vertices is how many there are, and so how many offsets each morph target has.
	Vertices int
	// Corners is where those of a tessellated mesh start in Data.
	Corners uint32

	buffer       *gpu.Buffer
	revision     uint64
	displacement displacement
	err          error
}

func (m *Mesh) release() { m.buffer.Release() }

// Mesh makes a valid mesh resident, in the form that a material needs.
func (c *Cache) Mesh(m *mesh.Mesh, material *Material) (*Mesh, error) {
	d := material.displacement
	if m.Topology != mesh.Triangles || d == (displacement{}) {
		return c.mesh(meshKey{mesh: m}, displacement{})
	}
	if c.tessellates() { // The shaders read these.
		d.depth, d.revision = 0, 0
	}
	return c.mesh(meshKey{mesh: m, displacedBy: material.source}, d)
}

// Edges makes the edges of a valid mesh's triangles resident, as lines.
func (c *Cache) Edges(m *mesh.Mesh) (*Mesh, error) {
	return c.mesh(meshKey{mesh: m, edges: true}, displacement{})
}

func (c *Cache) tessellates() bool { return c.kit.Device.Info().Has(gpu.FeatureTessellation) }

func (c *Cache) mesh(key meshKey, d displacement) (*Mesh, error) {
	e := find(c, c.meshes, key)
	if e.Serial == 0 || e.revision != key.mesh.Revision() || e.displacement != d {
		e.release()
		*e = Mesh{lease: e.lease, Serial: serial.Add(1), revision: key.mesh.Revision(), displacement: d}
		e.err = c.uploadMesh(e, key)
	}
	return e, e.err
}

func (c *Cache) uploadMesh(e *Mesh, key meshKey) (err error) {
	m := key.mesh
	var corners []draw.Corner
	switch displaced := e.displacement != (displacement{}); {
	case key.edges:
		m = edgesOf(m)
	case displaced && e.displacement.check(m) != nil:
		err = e.displacement.check(m)
	case displaced && c.tessellates():
		m, corners, err = e.displacement.patches(m)
	case displaced:
		m, err = e.displacement.apply(m)
	}
	if err != nil {
		return fmt.Errorf("displacing its mesh: %w", err)
	}
	e.Topology = draw.Topology(m.Topology)
	e.Count, e.Vertices, e.Tessellated = len(m.Indices), len(m.Positions), corners != nil

	var l layout
	e.Geometry = l.addVertices(&e.Streams, m)
	if e.IndexType = vk.IndexTypeUint32; len(m.Positions) < math.MaxUint16 {
		e.IndexType = vk.IndexTypeUint16
	}
	if !e.Tessellated {
		l.addIndices(&e.Indices, m.Indices, e.IndexType)
	}
	e.Corners = l.addData(&e.Data, m, corners)
	if most := int(c.kit.Device.Info().Limits.MaxStorageBufferRange); e.Data.Size > most {
		return fmt.Errorf("its mesh's morph targets take %d bytes, but the device can read %d", e.Data.Size, most)
	}
	e.buffer, err = l.upload(c.kit.Device)
	return err
}

// edgesOf returns a mesh of lines that shares m's vertices.
func edgesOf(m *mesh.Mesh) *mesh.Mesh {
	edges := make([]uint64, len(m.Indices))
	for i, a := range m.Indices {
		b := m.Indices[i-i%3+(i+1)%3]
		edges[i] = uint64(min(a, b))<<32 | uint64(max(a, b))
	}
	slices.Sort(edges)
	lines := *m
	lines.Topology, lines.Indices = mesh.Lines, nil
	for _, edge := range slices.Compact(edges) {
		lines.Indices = append(lines.Indices, uint32(edge>>32), uint32(edge))
	}
	return &lines
}
