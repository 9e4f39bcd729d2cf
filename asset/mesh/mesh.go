package mesh

import (
	"fmt"

	"github.com/relief/relief/math32"
)

// Topology says what a mesh's indices join. Strips, fans and loops become
// lists when they are read.
type Topology uint8

// The topologies.
const (
	Triangles Topology = iota // Three indices each, counter-clockwise from the front.
	Lines                     // Two indices each.
	Points                    // One index each.
)

// Mesh is geometry with one material. Each attribute is either empty or has
// one value for each position.
type Mesh struct {
	Topology Topology
	// Indices is never implicit: a mesh with none draws nothing.
	Indices   []uint32
	Positions []math32.Vector3
	// Normals have length 1. Without them, triangles are shaded flat.
	Normals []math32.Vector3
	// Tangents point along +u. W is 1 or -1, and the bitangent, which points
	// up in the image, is W·(normal × tangent).
	Tangents []math32.Vector4
	// UVs holds the uv sets, whose origin is the image's top left.
	UVs [][]math32.Vector2
	// Colors are linear, and multiply the material's base colour.
	Colors []math32.Color4
	// Influences holds the sets of four joints that move each vertex.
	Influences [][]Influence
	// Targets are the morph targets.
	Targets []Target

	revision uint64
}

// Influence names four of a skin's joints and how much each moves a vertex.
// A vertex's weights need not sum to 1.
type Influence struct {
	Joints  [4]uint16
	Weights [4]float32
}

// Target is a morph target: what is added to each vertex at weight 1. Each
// field is either empty or has one value for each position.
type Target struct {
	Name                         string
	Positions, Normals, Tangents []math32.Vector3
}

// Changed tells renderers and scenes that m was edited, so that they read it again.
func (m *Mesh) Changed() { m.revision++ }

// Revision returns how often Changed was called.
func (m *Mesh) Revision() uint64 { return m.revision }

// Bounds returns the box around m's positions, at rest.
func (m *Mesh) Bounds() math32.Box3 {
	box := math32.EmptyBox3()
	for _, p := range m.Positions {
		box = box.Include(p)
	}
	return box
}

// Validate reports the first thing that makes m unsafe to draw or process: an
// attribute of the wrong length, an index out of range or a number that is not finite.
func (m *Mesh) Validate() error {
	if m.Topology > Points {
		return fmt.Errorf("topology %d is unknown", m.Topology)
	}
	if corners := 3 - int(m.Topology); len(m.Indices)%corners != 0 {
		return fmt.Errorf("%d indices are no multiple of %d", len(m.Indices), corners)
	}
	count := len(m.Positions)
	for i, index := range m.Indices {
		if int64(index) >= int64(count) {
			return fmt.Errorf("index %d uses vertex %d, but only %d are defined", i, index, count)
		}
	}
	errs := []error{
		checkAttribute("position", m.Positions, count, math32.Vector3.IsFinite),
		checkAttribute("normal", m.Normals, count, math32.Vector3.IsFinite),
		checkAttribute("tangent", m.Tangents, count, math32.Vector4.IsFinite),
		checkAttribute("colour", m.Colors, count, func(c math32.Color4) bool { return math32.Vec4(c.R, c.G, c.B, c.A).IsFinite() }),
	}
	for _, set := range m.UVs {
		errs = append(errs, checkAttribute("uv", set, count, math32.Vector2.IsFinite))
	}
	for _, set := range m.Influences {
		errs = append(errs, checkAttribute("joint weight", set, count, func(i Influence) bool {
			return math32.Vec4(i.Weights[0], i.Weights[1], i.Weights[2], i.Weights[3]).IsFinite()
		}))
	}
	for _, target := range m.Targets {
		for _, deltas := range [][]math32.Vector3{target.Positions, target.Normals, target.Tangents} {
			errs = append(errs, checkAttribute("morph offset", deltas, count, math32.Vector3.IsFinite))
		}
	}
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

func checkAttribute[T any](name string, values []T, count int, finite func(T) bool) error {
	if len(values) != 0 && len(values) != count {
		return fmt.Errorf("%d %ss for %d positions", len(values), name, count)
	}
	for i, value := range values {
		if !finite(value) {
			return fmt.Errorf("%s %d is not a finite number", name, i)
		}
	}
	return nil
}
