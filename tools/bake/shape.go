package main

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
)

func init() { register(newShapeCommand) }

func newShapeCommand(j *job) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "shape",
		Short: "Make a plane, a cube, a cylinder, a sphere, a torus or a terrain",
		Long:  "Shape writes a model of one shape about the origin, with normals, tangents and uvs.",
		Example: `  bake shape sphere --radius 2 --texture earth.png -o globe.glb
  bake shape cube --size 1,4,1 --segments 16 -o column.glb
  bake shape terrain heights.png --width 500 --height 60 -o island.glb`,
	}
	cmd.AddCommand(
		newSolidShapeCommand(j, "plane", "A rectangle that faces up", func(s *mesh.Plane, f shapeFlags) {
			f.length(&s.Width, "width", "the side along X (default 1)")
			f.length(&s.Depth, "depth", "the side along Z (default the width)")
			f.count(&s.Columns, "columns", "cells along X (default 1)")
			f.count(&s.Rows, "rows", "cells along Z (default the columns)")
		}),
		newSolidShapeCommand(j, "cube", "A cube or a box", func(s *mesh.Cube, f shapeFlags) {
			f.Var(lengthsFlag("X,Y,Z", &s.Size.X, &s.Size.Y, &s.Size.Z), "size", "the sides, or one for all (default 1)")
			f.count(&s.Segments, "segments", "cells along each edge (default 1)")
			f.BoolVar(&s.Net, "net", false, "wrap one image around it, as a cross four faces wide")
		}),
		newSolidShapeCommand(j, "cylinder", "An upright cylinder", func(s *mesh.Cylinder, f shapeFlags) {
			f.length(&s.Radius, "radius", "the radius (default 0.5)")
			f.length(&s.Height, "height", "the height (default 1)")
			f.count(&s.Segments, "segments", "cells around (default 64)")
			f.count(&s.Rings, "rings", "cells from top to bottom (default 1)")
			f.BoolVar(&s.Open, "open", false, "leave the caps out")
		}),
		newSolidShapeCommand(j, "sphere", "A sphere, textured by longitude and latitude", func(s *mesh.Sphere, f shapeFlags) {
			f.length(&s.Radius, "radius", "the radius (default 0.5)")
			f.count(&s.Segments, "segments", "cells around the equator (default 64)")
			f.count(&s.Rings, "rings", "cells from pole to pole (default half the segments)")
		}),
		newSolidShapeCommand(j, "cube-sphere", "A sphere with no poles, textured from a cube's net", func(s *mesh.CubeSphere, f shapeFlags) {
			f.length(&s.Radius, "radius", "the radius (default 0.5)")
			f.count(&s.Segments, "segments", "cells along each of the cube's edges (default 16)")
		}),
		newSolidShapeCommand(j, "torus", "A ring that lies flat", func(s *mesh.Torus, f shapeFlags) {
			f.length(&s.Radius, "radius", "the radius of the circle inside the tube (default 0.375)")
			f.length(&s.Tube, "tube", "the tube's own radius (default a third of that)")
			f.count(&s.Segments, "segments", "cells around the ring (default 64)")
			f.count(&s.Sides, "sides", "cells around the tube (default 32)")
		}),
		newTerrainCommand(j))
	return cmd
}

type shapeFlags struct{ *pflag.FlagSet }

func (f shapeFlags) length(target *float32, name, usage string) {
	f.Var(lengthsFlag("length", target), name, usage)
}

func (f shapeFlags) count(target *int, name, usage string) { f.Var(positive(target), name, usage) }

// newSolidShapeCommand returns the command for a shape that needs nothing but its flags.
func newSolidShapeCommand[S interface {
	Validate() error
	Mesh() *mesh.Mesh
}](j *job, name, short string, addFlags func(*S, shapeFlags)) *cobra.Command {
	var shape S
	cmd := &cobra.Command{Use: name + " -o OUT", Short: short, Example: "  bake shape " + name + " -o " + name + ".glb", Args: wantFiles()}
	addFlags(&shape, shapeFlags{cmd.Flags()})
	writeShape(j, cmd, texture.Repeat, func([]string) (*mesh.Mesh, error) {
		if err := shape.Validate(); err != nil {
			return nil, usagef("%w", err)
		}
		return shape.Mesh(), nil
	})
	return cmd
}

func newTerrainCommand(j *job) *cobra.Command {
	var options mesh.TerrainOptions
	cmd := &cobra.Command{
		Use: "terrain HEIGHTS -o OUT", Short: "A landscape with a vertex for each texel of a height map",
		Example: "  bake shape terrain heights.png --width 500 --height 60 -o island.glb", Args: wantFiles("HEIGHTS"),
	}
	f := shapeFlags{cmd.Flags()}
	f.length(&options.Width, "width", "the side along X (default 1)")
	f.length(&options.Depth, "depth", "the side along Z (default what keeps texels square)")
	f.length(&options.Height, "height", "how far white lies above black (default a tenth of the width)")
	f.count(&options.MaxSegments, "max-segments", "filter a map down to so many cells along a side (default 1024)")
	writeShape(j, cmd, texture.Clamp, func(args []string) (*mesh.Mesh, error) {
		heights, err := j.loadMap(args[0], texture.KindHeight)
		if err != nil {
			return nil, err
		}
		m, err := mesh.Terrain(j.ctx, heights, options)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", args[0], err)
		}
		return m, nil
	})
	return cmd
}

// writeShape makes cmd save the mesh that build returns.
func writeShape(j *job, cmd *cobra.Command, wrap texture.Wrap, build func(args []string) (*mesh.Mesh, error)) {
	j.addOutputFlags(cmd, ".glb", ".gltf", ".obj")
	image := cmd.Flags().String("texture", "", "the `image` of its base colour")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		m, err := build(args)
		if err == nil {
			m, _, err = mesh.Reorder(m)
		}
		if err != nil {
			return err
		}
		material := model.NewMaterial()
		if *image != "" {
			material.BaseColorMap = &model.Map{Sampler: texture.Sampler{WrapU: wrap, WrapV: wrap}}
			if material.BaseColorMap.Texture, err = j.loadMap(*image, texture.KindColor); err != nil {
				return err
			}
		}
		shape := model.New(m, material)
		shape.Nodes[0].Name = cmd.Name()
		options := asset.SaveOptions{BeforeWrite: j.claim, AcceptLoss: func(what string) { j.warnf("%s: lost %s", j.output, what) }}
		if err := asset.SaveModel(j.ctx, j.output, shape, options); err != nil {
			return err
		}
		j.printf("%s: %s", j.output, describeMeshes(m))
		return nil
	}
}
