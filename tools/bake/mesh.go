package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

func init() { register(newMeshCommand) }

// mending holds the flags of "bake mesh".
type mending struct {
	weld, normals, tangents, reorder bool
	distance, crease                 float32
}

func newMeshCommand(j *job) *cobra.Command {
	d := &mending{crease: 60}
	var flat bool
	cmd := &cobra.Command{
		Use:   "mesh MODEL -o OUT",
		Short: "Weld a model's meshes, give them normals or tangents, or reorder them",
		Long: `Mesh does the steps that are asked for, in the order weld, normals, tangents, reorder.
It prints how many vertices a GPU shades for each triangle, before and after.`,
		Example: `  bake mesh scan.stl --weld --normals smooth --crease 40 --reorder -o scan.glb
  bake mesh gem.obj --normals flat -o gem.glb
  bake mesh ship.glb --tangents -o ship-with-tangents.glb`,
		Args: wantFiles("MODEL"),
	}
	files, flags := j.addModelFlags(cmd), cmd.Flags()
	flags.BoolVar(&d.weld, "weld", false, "merge vertices that are alike")
	flags.Var(numbersFlag("length", &d.distance), "distance", "how far --weld may move a vertex, in each mesh's units")
	addChoiceFlag(cmd, &flat, "normals", "make new normals", []choice[bool]{{"smooth", false}, {"flat", true}})
	flags.Lookup("normals").DefValue = ""
	flags.Var(numbersFlag("degrees", &d.crease), "crease", "the turn between faces above which --normals smooth leaves an edge sharp")
	flags.BoolVar(&d.tangents, "tangents", false, "make new MikkTSpace tangents")
	flags.BoolVar(&d.reorder, "reorder", false, "put triangles and vertices in the order that draws fastest")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		switch d.normals = flags.Changed("normals"); {
		case !d.weld && !d.normals && !d.tangents && !d.reorder:
			return usagef("say what to do: --weld, --normals, --tangents or --reorder")
		case flags.Changed("distance") && !d.weld:
			return usagef("--distance needs --weld")
		case flags.Changed("crease") && (!d.normals || flat):
			return usagef("--crease needs --normals smooth")
		case d.distance < 0 || d.crease < 0:
			return usagef("--distance and --crease must be 0 or more")
		case flat:
			d.crease = 0
		}
		return d.run(files, args[0])
	}
	return cmd
}

func (d *mending) run(files *modelFiles, path string) error {
	r, err := files.openParts(path, false)
	if err != nil {
		return err
	}
	before := shadedPerTriangle(r.file.Model.Meshes())
	if err := reshape(r, func(shownPart) struct{} { return struct{}{} }, d.mend); err != nil {
		return err
	}
	if err := r.finish(); err != nil {
		return err
	}
	r.printf("vertices shaded for each triangle: %.2f, from %.2f", shadedPerTriangle(r.file.Model.Meshes()), before)
	return nil
}

func (d *mending) mend(part shownPart, steps *meshSteps) {
	surface := steps.mesh.Topology == mesh.Triangles
	normals := d.normals && surface
	tangents := d.tangents && surface || normals && len(steps.mesh.Tangents) > 0 && len(steps.mesh.UVs) > 0
	// What is about to be made again must not keep vertices apart.
	bare := *steps.mesh
	if steps.mesh = &bare; normals {
		bare.Normals = nil
	}
	if tangents {
		bare.Tangents = nil
	}
	if d.weld {
		steps.remap(func(m *mesh.Mesh) (*mesh.Mesh, []uint32, error) {
			out, source, err := mesh.Weld(m, mesh.WeldOptions{Distance: d.distance})
			if err == nil && len(out.Indices) == 0 && len(m.Indices) > 0 {
				err = fmt.Errorf("nothing is left of it when it is welded at a --distance of %v", d.distance)
			}
			return out, source, err
		})
	}
	if normals {
		steps.remap(func(m *mesh.Mesh) (*mesh.Mesh, []uint32, error) { return mesh.WithNormals(m, math32.Radians(d.crease)) })
	}
	if tangents {
		steps.addTangents(tangentSet(part.Material))
	}
	if d.reorder {
		steps.remap(mesh.Reorder)
	}
}

// shadedPerTriangle returns the ACMR of all the meshes of triangles together.
func shadedPerTriangle(meshes []*mesh.Mesh) float64 {
	var shaded, triangles float64
	for _, m := range meshes {
		if cost, err := mesh.MeasureOrder(m); err == nil {
			count := float64(len(m.Indices) / 3)
			shaded, triangles = shaded+float64(cost.ACMR)*count, triangles+count
		}
	}
	return shaded / max(triangles, 1)
}
