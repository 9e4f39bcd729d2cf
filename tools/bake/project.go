package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/asset/uv"
	"github.com/relief/relief/math32"
)

func init() { register(newProjectCommand) }

// projecting holds the flags of "bake project".
type projecting struct {
	cmd        *cobra.Command
	projection uv.Projection // With its angles in degrees, until run.
	front, up  math32.Vector3
	eye        math32.Vector3
	set        int
	image      string
	wrap       texture.Wrap
}

func newProjectCommand(j *job) *cobra.Command {
	p := &projecting{}
	p.cmd = &cobra.Command{
		Use:   "project MODEL -o OUT",
		Short: "Give a model uvs from a plane, a cylinder, a sphere or a box",
		Long: `Project gives a model uvs from a proxy: a simple shape that carries the image.
The proxy is fitted around the whole model, with the image's middle toward --front.
Vertices are split at seams and poles.`,
		Example: `  bake project rock.stl --proxy box --scale 4 --texture stone.png -o rock.glb
  bake project bottle.obj --proxy cylinder --longitudes=-60,60 --center 0,0.1,0 --size 0.08 -o labelled.glb
  bake project teapot.obj --proxy sphere --way surface-normal -o teapot.glb`,
		Args: wantFiles("MODEL"),
	}
	files, flags, v := j.addModelFlags(p.cmd), p.cmd.Flags(), &p.projection
	addChoiceFlag(p.cmd, &v.Proxy, "proxy", "the shape that carries the image", named(uv.Plane, uv.Cylinder, uv.Sphere, uv.Box, uv.CubeNet))
	addChoiceFlag(p.cmd, &v.Way, "way", "how the surface reaches the proxy", named(uv.ProxyNormal, uv.FromCentroid, uv.SurfaceNormal, uv.Reflection))
	flags.Var((*directionValue)(&p.front), "front", "where the image's middle faces: x, y, z, -x, -y, -z or X,Y,Z (default z)")
	flags.Var((*directionValue)(&p.up), "up", "where its top is; the axis of a cylinder or a sphere (default y)")
	flags.Var(pointFlag(&v.Center), "center", "the proxy's centre (default fitted)")
	flags.Var(lengthsFlag("W,H,D", &v.Size.X, &v.Size.Y, &v.Size.Z), "size", "the proxy's width, height and depth, or one for all (default fitted)")
	flags.Var(numbersFlag("LEFT,RIGHT", &v.Longitudes[0], &v.Longitudes[1]), "longitudes", "fit the image to a patch of a cylinder or a sphere, in degrees from the front")
	flags.Var(numbersFlag("BOTTOM,TOP", &v.Latitudes[0], &v.Latitudes[1]), "latitudes", "fit the image to a sector of a sphere, in degrees from the equator")
	flags.Var(pointFlag(&p.eye), "eye", "where the view rays of --way reflection start (default far in front)")
	flags.Var(lengthsFlag("U,V", &v.Scale.X, &v.Scale.Y), "scale", "how often the image repeats, or one number for both (default 1)")
	flags.Var(numbersFlag("U,V", &v.Offset.X, &v.Offset.Y), "offset", "what is then added to the uvs")
	flags.IntVar(&p.set, "set", 0, "the uv set to write, from 0 to 7")
	flags.StringVar(&p.image, "texture", "", "also make this `image` the base colour of every material")
	addChoiceFlag(p.cmd, &p.wrap, "wrap", "what lies beyond the edges of --texture", modelWrapChoices)
	p.cmd.RunE = func(_ *cobra.Command, args []string) error { return p.run(files, args[0]) }
	return p.cmd
}

// modelWrapChoices leaves out the border, which no model file can hold.
var modelWrapChoices = wrapChoices[:texture.Border]

func (p *projecting) run(files *modelFiles, path string) error {
	if err := p.settle(); err != nil {
		return err
	}
	r, err := files.openParts(path, true)
	if err != nil {
		return err
	}
	if err := cmp.Or(r.keepTriangles(), r.keepUnflattened()); err != nil {
		return err
	}
	if err := p.fit(r.parts); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	err = reshape(r, func(part shownPart) math32.Matrix4 { return part.world }, func(part shownPart, steps *meshSteps) {
		hadTangents := len(steps.mesh.Tangents) > 0
		steps.remap(func(m *mesh.Mesh) (*mesh.Mesh, []uint32, error) {
			return uv.Project(m, p.projection, uv.ProjectOptions{Set: p.set, Transform: part.world})
		})
		if set := tangentSet(part.Material); hadTangents && (p.set == 0 || p.set == set) {
			steps.addTangents(set)
		}
	})
	if err == nil && p.image != "" {
		err = p.paint(r)
	}
	if err != nil {
		return err
	}
	return r.finish()
}

// settle checks the flags, and puts them in the projection's terms.
func (p *projecting) settle() error {
	v, given := &p.projection, p.cmd.Flags().Changed
	for i := range 2 {
		v.Longitudes[i], v.Latitudes[i] = math32.Radians(v.Longitudes[i]), math32.Radians(v.Latitudes[i])
	}
	if given("eye") {
		v.Eye = &p.eye
	}
	// A default gives way to the direction that was given, as when a camera tips over.
	y, z := math32.Vec3(0, 1, 0), math32.Vec3(0, 0, 1)
	front, up := cmp.Or(p.front, z), cmp.Or(p.up, y)
	if parallel := front.Cross(up).Length() < 1e-4; parallel && !given("up") {
		up = z.Scale(-front.Y)
	} else if parallel && !given("front") {
		front = y.Scale(-up.Z)
	} else if parallel {
		return usagef("--front and --up must not be parallel")
	}
	if !given("front") {
		front = up.Cross(front).Cross(up)
	}
	v.Rotation = math32.LookRotation(front.Negate(), up)
	switch err := v.Validate(); {
	case err != nil:
		return usagef("%w", err)
	case given("longitudes") && v.Longitudes == [2]float32{}, given("latitudes") && v.Latitudes == [2]float32{}:
		return usagef("--longitudes and --latitudes must rise, not stay at 0")
	case p.set < 0 || p.set > 7:
		return usagef("--set must be from 0 to 7")
	case given("eye") && v.Way != uv.Reflection:
		return usagef("--eye needs --way reflection")
	case given("wrap") && p.image == "":
		return usagef("--wrap needs --texture")
	}
	return nil
}

// fit puts the proxy around the parts, as far as the flags leave it open.
func (p *projecting) fit(parts []shownPart) (err error) {
	placed := make([]*mesh.Mesh, len(parts))
	for i, part := range parts {
		if placed[i], err = mesh.Transform(&mesh.Mesh{Indices: part.Mesh.Indices, Positions: part.Mesh.Positions}, part.world); err != nil {
			return fmt.Errorf("%s: %w", part.label, err)
		}
	}
	fitted := p.projection.Fit(placed...)
	if p.cmd.Flags().Changed("center") {
		fitted.Center = p.projection.Center
	}
	fitted.Size = cmp.Or(p.projection.Size, fitted.Size)
	p.projection = fitted
	return nil
}

// paint lays the image on every part by its new uvs.
func (p *projecting) paint(r *reshaping) error {
	image, err := r.loadMap(p.image, texture.KindColor)
	if err != nil {
		return err
	}
	plain := model.NewMaterial()
	for _, part := range r.parts {
		part.Material = cmp.Or(part.Material, plain)
		for _, material := range part.Materials() {
			material.BaseColor = math32.RGBA(1, 1, 1, material.BaseColor.A)
			material.BaseColorMap = &model.Map{Texture: image, UVSet: p.set, Sampler: texture.Sampler{WrapU: p.wrap, WrapV: p.wrap}}
		}
	}
	return nil
}
