package mesh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// DisplaceOptions says how Displace moves a surface. Of VectorMap, HeightMap
// and HeightAt, the first that is set counts.
type DisplaceOptions struct {
	// VectorMap moves the surface by Depth·(2c - 1) along tangent, bitangent and
	// normal, for a texel c. A mesh with no tangents gets them from UVSet.
	VectorMap *texture.Texture
	// HeightMap has height in red. White lies on the mesh, and black Depth below it.
	HeightMap *texture.Texture
	// HeightAt gives the height at a point of the undisplaced surface, with 1 for
	// white and 0 for black. It is called from several goroutines at once.
	HeightAt func(position math32.Vector3) float32
	// Depth is in the mesh's units.
	Depth float32

	// Sampler, UVSet and UVTransform say how a map lies on the mesh. The
	// transform acts on (u, v, 1), and its zero value changes nothing.
	Sampler     texture.Sampler
	UVSet       int
	UVTransform math32.Matrix3

	// EdgeLength, if it is not 0, is the longest edge to leave, in the mesh's
	// units. Otherwise a map has the mesh cut down to its texels, and HeightAt
	// moves the vertices that there are.
	EdgeLength float32
	// MaxTriangles is as in SubdivideOptions. Where it leaves the mesh coarser
	// than a map, the map's mips are read if it has any.
	MaxTriangles int

	// KeepNormals keeps the normals and tangents of the undisplaced surface, for a
	// material whose own maps shade the relief.
	KeepNormals bool
}

// Displace subdivides m as Subdivide does and moves its vertices, and returns
// the new mesh and its vertex map. Vertices at one place move together, so that
// uv seams and hard edges stay closed. A mesh with no normals gets flat ones first.
func Displace(ctx context.Context, m *Mesh, options DisplaceOptions) (*Mesh, []uint32, error) {
	d := displacer{DisplaceOptions: options, cut: SubdivideOptions{options.EdgeLength, options.MaxTriangles}}
	if err := cmp.Or(m.validateTriangles(), d.cut.validate(), d.settle(m)); err != nil {
		return nil, nil, err
	}
	m, prepared, err := d.prepare(m)
	if err != nil {
		return nil, nil, err
	}
	b, err := d.subdivide(ctx, m)
	if err != nil {
		return nil, nil, err
	}
	out, source := interpolated(m, b.indices, b.parents)
	offsets := extended(outwardSteps(m), b.parents, midpoint)
	err = parallel.Ranges(ctx, len(offsets), 4096, func(start, end int) {
		for v := start; v < end; v++ {
			offsets[v] = d.offset(out, v, offsets[v])
		}
	})
	if err != nil {
		return nil, nil, err
	}
	places := coincident(out.Positions)
	if err := moveTogether(out.Positions, offsets, places); err != nil {
		return nil, nil, err
	}
	if !d.KeepNormals {
		groups := smoothGroups(out.Normals, places)
		out.setNormals(gather(groups, out.Indices), groups)
	}
	return out, gather(prepared, source), nil
}

type displacer struct {
	DisplaceOptions
	cut   SubdivideOptions
	image *texture.Texture // The map that counts, or nil.
	lod   float32
}

// settle checks the options, and fills in what follows from them.
func (d *displacer) settle(m *Mesh) (err error) {
	d.UVTransform = cmp.Or(d.UVTransform, math32.Identity3())
	d.image = cmp.Or(d.VectorMap, d.HeightMap)
	switch {
	case !math32.IsFinite(d.Depth):
		return fmt.Errorf("depth %v is not a finite number", d.Depth)
	case slices.ContainsFunc(d.UVTransform[:], func(x float32) bool { return !math32.IsFinite(x) }):
		return errors.New("the uv transform is not finite")
	case d.image == nil && d.HeightAt == nil:
		return errors.New("there is nothing to displace by: give a map or a function")
	case d.image == nil:
		return nil
	case d.VectorMap != nil && d.VectorMap.Format.Channels() < 3:
		return fmt.Errorf("a vector map needs three channels, which %v lacks", d.VectorMap.Format)
	}
	if err := m.needUVs(d.UVSet); err != nil {
		return err
	}
	d.image, err = readable(d.image)
	return err
}

// readable returns a map as a flat image of stored values that a sampler can read.
func readable(t *texture.Texture) (*texture.Texture, error) {
	err := t.Validate()
	if err == nil && (t.Cube || t.Depth > 0 || t.Layers > 1) {
		err = errors.New("it is no flat image")
	}
	if err != nil {
		return nil, fmt.Errorf("map %q: %w", t.Name, err)
	}
	linear := *t
	if linear.Format = t.Format.WithSRGB(false); t.Format.Compressed() {
		return bc.Decode(&linear)
	}
	return &linear, nil
}

// prepare returns m with the directions that it needs, and with no unused
// vertex, which would have a say in how its place moves.
func (d *displacer) prepare(m *Mesh) (out *Mesh, source []uint32, err error) {
	switch {
	case d.VectorMap != nil && (len(m.Tangents) == 0 || len(m.Normals) == 0):
		m, source, err = WithTangents(m, d.UVSet)
	case len(m.Normals) == 0:
		m, source, err = WithNormals(m, 0)
	default:
		source = identity(len(m.Positions))
	}
	if err != nil {
		return nil, nil, err
	}
	out, used := compact(m, slices.Clone(m.Indices))
	return out, gather(source, used), nil
}

// subdivide cuts m, and chooses the level of detail that suits the result.
func (d *displacer) subdivide(ctx context.Context, m *Mesh) (*bisector, error) {
	if d.image == nil || d.EdgeLength > 0 {
		b := newBisector(m, widenAll(m.Positions))
		_, err := b.refine(ctx, cmp.Or(float64(d.EdgeLength), math.Inf(1)), d.cut.budget())
		return b, err
	}
	texels := make([]wide, len(m.Positions))
	for v := range texels {
		uv := d.uv(m, v)
		if !uv.IsFinite() {
			return nil, fmt.Errorf("uv %v is not finite once it is transformed", m.UVs[d.UVSet][v])
		}
		texels[v] = wide{x: float64(uv.X) * float64(d.image.Width), y: float64(uv.Y) * float64(d.image.Height)}
	}
	b := newBisector(m, texels)
	diagonal, err := b.refine(ctx, math.Sqrt2, d.cut.budget())
	if diagonal > math.Sqrt2 {
		// Two triangles make a cell, whose side in texels is what a vertex stands for.
		d.lod = float32(math.Log2(2*b.area/float64(len(b.indices)/3)) / 2)
	}
	return b, err
}

func (d *displacer) uv(m *Mesh, vertex int) math32.Vector2 {
	uv := m.UVs[d.UVSet][vertex]
	moved := d.UVTransform.MulVector(math32.Vec3(uv.X, uv.Y, 1))
	return math32.Vec2(moved.X, moved.Y)
}

// offset returns how far a vertex would move by itself, given its outward step.
func (d *displacer) offset(m *Mesh, vertex int, outward math32.Vector3) math32.Vector3 {
	if d.image == nil {
		return outward.Scale((d.HeightAt(m.Positions[vertex]) - 1) * d.Depth)
	}
	c := d.Sampler.Sample(d.image, d.uv(m, vertex), d.lod)
	if d.VectorMap == nil {
		return outward.Scale((c.R - 1) * d.Depth)
	}
	tangent := m.Tangents[vertex]
	axes := math32.Columns3(tangent.XYZ(), m.Normals[vertex].Cross(tangent.XYZ()).Scale(tangent.W), outward)
	return axes.MulVector(math32.Vec3(2*c.R-1, 2*c.G-1, 2*c.B-1).Scale(d.Depth))
}

// outwardSteps returns, for each vertex, the step that raises the surface by 1.
// It is the normal, except at a hard edge: there it is the mitre that rises by
// 1 along each normal, as nearly as one step can. Interpolated over a face, it
// lets a box shrink as a box, where the normals would push its faces through
// each other.
func outwardSteps(m *Mesh) []math32.Vector3 {
	steps, byPlace := slices.Clone(m.Normals), bucketsOf(coincident(m.Positions), len(m.Positions))
	for place := range uint32(len(steps)) {
		vertices := byPlace.of(place)
		if !slices.ContainsFunc(vertices, func(v uint32) bool { return m.Normals[v] != m.Normals[place] }) {
			continue
		}
		step := mitre(gather(m.Normals, vertices))
		for _, v := range vertices {
			steps[v] = step
		}
	}
	return steps
}

// mitre solves normal·step = 1 for all the normals, by least squares.
func mitre(normals []math32.Vector3) math32.Vector3 {
	const damping = 1e-4 // Keeps the step at the mean in directions where the normals agree.
	const longest = 2    // A spike's mitre would be endless.
	share := 1 / float32(len(normals))
	var mean, missing math32.Vector3
	for _, n := range normals {
		mean = mean.Add(n.Scale(share))
	}
	spread := math32.Matrix3{0: damping, 4: damping, 8: damping}
	for _, n := range normals {
		missing = missing.Add(n.Scale(share * (1 - n.Dot(mean))))
		for i, x := range math32.Columns3(n.Scale(n.X), n.Scale(n.Y), n.Scale(n.Z)) {
			spread[i] += share * x
		}
	}
	inverse, _ := spread.Inverse() // The damping makes sure of one.
	step := mean.Add(inverse.MulVector(missing))
	return step.Scale(longest / max(step.Length(), longest))
}

// moveTogether moves the positions at each place by the mean of their offsets, which it overwrites.
func moveTogether(positions, offsets []math32.Vector3, places []uint32) error {
	counts := make([]float32, len(places))
	for v, place := range places {
		counts[place]++
		offsets[place] = offsets[place].Lerp(offsets[v], 1/counts[place])
	}
	for v, place := range places {
		moved := positions[v].Add(offsets[place])
		if !moved.IsFinite() {
			return fmt.Errorf("the displacement at %v is not a finite number", positions[v])
		}
		positions[v] = moved
	}
	return nil
}

// smoothGroups returns, for each vertex, the first at its place that has its
// normal, within what rounding or quantising may have changed.
func smoothGroups(normals []math32.Vector3, places []uint32) []uint32 {
	const alike = 0.9995 // The cosine of 1.8°.
	groups, later := make([]uint32, len(places)), filled[uint32](len(places), none)
	for v, group := range places {
		for group != uint32(v) && normals[group].Dot(normals[v]) < alike {
			if later[group] == none {
				later[group] = uint32(v)
			}
			group = later[group]
		}
		groups[v] = group
	}
	return groups
}
