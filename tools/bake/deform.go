package main

import (
	"github.com/spf13/cobra"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

func init() { register(newDeformCommand) }

// deforming holds the flags of "bake deform".
type deforming struct {
	cmd                *cobra.Command
	taper, twist, bend float32
	place              mesh.Deformer // What the three have in common.
	segments           int
}

func newDeformCommand(j *job) *cobra.Command {
	d := &deforming{place: mesh.Deformer{Axis: math32.Vec3(0, 1, 0)}}
	d.cmd = &cobra.Command{
		Use:   "deform MODEL -o OUT",
		Short: "Taper, twist or bend a model",
		Long: `Deform tapers, twists and bends a model, in that order, along a range of an axis.
What lies before the range stays, and what lies after it follows its end. The model is
deformed as a whole, at rest. Only vertices move, so a coarse model needs --subdivide.`,
		Example: `  bake deform column.obj --twist 180 --subdivide 64 -o screw.glb
  bake deform pipe.glb --axis x --bend 90 --toward -y --from 1 --to 2 -o elbow.glb
  bake deform cylinder.glb --taper 0 -o cone.glb`,
		Args: wantFiles("MODEL"),
	}
	files, flags := j.addModelFlags(d.cmd), d.cmd.Flags()
	flags.Var(numbersFlag("scale", &d.taper), "taper", "scale the end of the range across the axis; 0 makes a point")
	flags.Var(numbersFlag("degrees", &d.twist), "twist", "turn the end of the range about the axis")
	flags.Var(numbersFlag("degrees", &d.bend), "bend", "curve the axis through this angle")
	flags.Var((*directionValue)(&d.place.Axis), "axis", "the axis: x, y, z, -x, -y, -z or X,Y,Z (default y)")
	flags.Var(pointFlag(&d.place.Origin), "through", "a point on the axis (default the model's centre)")
	flags.Var(numbersFlag("number", &d.place.From), "from", "the coordinate along the axis at which the range starts (default where the model does)")
	flags.Var(numbersFlag("number", &d.place.To), "to", "the one at which it ends (default where the model does)")
	flags.Var((*directionValue)(&d.place.Toward), "toward", "the side to bend to (default x, or y for an axis along x)")
	flags.Var(positive(&d.segments), "subdivide", "first cut edges down to the model's longest side over this number")
	d.cmd.RunE = func(_ *cobra.Command, args []string) error { return d.run(files, args[0]) }
	return d.cmd
}

func (d *deforming) run(files *modelFiles, path string) error {
	switch given := d.cmd.Flags().Changed; {
	case !given("taper") && !given("twist") && !given("bend"):
		return usagef("say what to do: --taper, --twist or --bend")
	case d.taper < 0:
		return usagef("--taper must be 0 or more")
	case given("toward") && !given("bend"):
		return usagef("--toward needs --bend")
	}
	r, err := files.openParts(path, true)
	if err == nil {
		err = r.keepUnflattened()
	}
	if err != nil {
		return err
	}
	box := d.fit(r.parts)
	deformers, err := d.deformers()
	if err != nil {
		return err
	}
	size := box.Size()
	longest := max(size.X, size.Y, size.Z)
	err = reshape(r, func(p shownPart) math32.Matrix4 { return p.world }, func(p shownPart, steps *meshSteps) {
		back, _ := p.world.Inverse()
		steps.move(func(m *mesh.Mesh) (*mesh.Mesh, error) { return mesh.Transform(m, p.world) })
		if d.segments > 0 && steps.mesh.Topology == mesh.Triangles {
			steps.remap(func(m *mesh.Mesh) (*mesh.Mesh, []uint32, error) { return d.subdivide(r.job, m, longest) })
		}
		steps.move(func(m *mesh.Mesh) (*mesh.Mesh, error) { return mesh.Deform(m, deformers...) })
		steps.move(func(m *mesh.Mesh) (*mesh.Mesh, error) { return mesh.Transform(m, back) })
	})
	if err != nil {
		return err
	}
	return r.finish()
}

// fit fills in what the flags leave open of the axis and the range, and returns the model's bounds.
func (d *deforming) fit(parts []shownPart) math32.Box3 {
	box, along := math32.EmptyBox3(), math32.EmptyBox3()
	for _, part := range parts {
		for _, vertex := range part.Mesh.Indices {
			p := part.world.MulPoint(part.Mesh.Positions[vertex])
			box, along = box.Include(p), along.Include(math32.Vec3(p.Dot(d.place.Axis), 0, 0))
		}
	}
	given := d.cmd.Flags().Changed
	if !given("through") {
		d.place.Origin = box.Center()
	}
	if !given("from") {
		d.place.From = along.Min.X
	}
	if !given("to") {
		d.place.To = along.Max.X
	}
	// Measured from here, the range is in the model's own coordinates.
	d.place.Origin = d.place.Origin.Sub(d.place.Axis.Scale(d.place.Origin.Dot(d.place.Axis)))
	return box
}

func (d *deforming) deformers() (deformers []mesh.Deformer, err error) {
	for kind, amount := range [...]float32{mesh.Taper: d.taper - 1, mesh.Twist: math32.Radians(d.twist), mesh.Bend: math32.Radians(d.bend)} {
		deformer := d.place
		if deformer.Kind, deformer.Amount = mesh.DeformerKind(kind), amount; !d.cmd.Flags().Changed(deformer.Kind.String()) {
			continue
		}
		if err := deformer.Validate(); err != nil {
			return nil, usagef("%w (see --axis, --from, --to and --toward)", err)
		}
		deformers = append(deformers, deformer)
	}
	return deformers, nil
}

// subdivide cuts every mesh to the same length, so that those which meet still do.
func (d *deforming) subdivide(j *job, m *mesh.Mesh, longest float32) (*mesh.Mesh, []uint32, error) {
	const most = 16_000_000
	out, source, err := mesh.Subdivide(j.ctx, m, mesh.SubdivideOptions{EdgeLength: longest / float32(d.segments), MaxTriangles: most})
	if err == nil && len(out.Indices) > max(len(m.Indices), 3*most/4) {
		j.warnf("--subdivide %d makes millions of triangles; a mesh stops at %d", d.segments, most)
	}
	return out, source, err
}
