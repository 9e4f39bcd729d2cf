package main

import (
	"github.com/spf13/cobra"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func init() { register(newModelCommand) }

// modelCommand holds the flags of "bake model".
type modelCommand struct {
	*modelFiles
	options asset.BakeModelOptions
	crease  float32 // In degrees.
	convert bool
}

func newModelCommand(j *job) *cobra.Command {
	c := &modelCommand{}
	cmd := &cobra.Command{
		Use:   "model MODEL -o OUT.glb",
		Short: "Make one file of a model, ready to draw",
		Long: `Model turns a glTF, GLB, OBJ, STL or PLY file into one GLB that goes from the disk to the
GPU as it is. Meshes get the uvs, normals and tangents that they lack. Each texture gets
mips and is compressed as suits its slot. All else in a glTF is kept.

Only Relief reads baked textures. --keep-sources keeps the images too, for other programs.
--convert bakes nothing, and only writes the model in the format of the output.`,
		Example: `  bake model ship.gltf -o ship.glb
  bake model ship.obj --keep-sources -o ship.glb
  bake model scan.ply --crease 60 --only-needed --reorder -o scan.glb
  bake model ship.glb --convert --accept-loss -o ship.obj`,
		Args: c.checkUsage,
		RunE: c.run,
	}
	c.modelFiles = j.addModelFlags(cmd)
	o, flags := &c.options, cmd.Flags()
	flags.Float32Var(&c.crease, "crease", 0, "where normals are missing, smooth the edges that turn by less than so many `degrees`")
	flags.BoolVar(&o.OnlyNeeded, "only-needed", false, "add uvs and tangents only where a material needs them")
	flags.BoolVar(&o.Reorder, "reorder", false, "put triangles and vertices in the order that draws fastest")
	flags.BoolVar(&o.KeepSources, "keep-sources", false, "keep the images beside the baked textures, for other glTF readers")
	addQualityFlag(cmd, &o.Quality)
	addFilterFlag(cmd, &o.Kernel)
	flags.Var(positive(&o.FitSide), "fit", "shrink textures that have more texels than this along a side")
	flags.BoolVar(&o.Uncompressed, "uncompressed", false, "give textures mips, but no block compression")
	flags.BoolVar(&o.Zstd, "zstd", false, "compress the baked textures with Zstandard")
	flags.BoolVar(&c.convert, "convert", false, "change nothing but the file's format")
	return cmd
}

func (c *modelCommand) checkUsage(cmd *cobra.Command, args []string) error {
	if !(c.crease >= 0 && c.crease <= 180) {
		return usagef("--crease must be from 0 to 180 degrees")
	}
	for _, flag := range []string{"crease", "only-needed", "reorder", "keep-sources", "quality", "filter", "fit", "uncompressed", "zstd"} {
		if c.convert && cmd.Flags().Changed(flag) {
			return usagef("--convert bakes nothing, so --%s has no meaning with it", flag)
		}
	}
	if c.output != "" && !c.convert && checkExtension("-o", c.output, ".obj") == nil {
		return usagef("OBJ cannot hold a baked model: write a .glb, or add --convert")
	}
	return wantFiles("MODEL")(cmd, args)
}

func (c *modelCommand) run(_ *cobra.Command, args []string) error {
	file, err := c.open(args[0])
	if err != nil {
		return err
	}
	if !c.convert {
		options := c.options
		options.Crease = math32.Radians(c.crease)
		options.Progress = func(done, total int) { c.progress("baking", done, total) }
		if err := asset.BakeModel(c.ctx, file, options); err != nil {
			return err
		}
	}
	if err := c.save(file); err != nil {
		return err
	}
	c.printf("%s: %s", c.output, summarizeModel(file.Model))
	return nil
}

// summarizeModel returns a line such as "1200 triangles, 1 material, 3 textures".
func summarizeModel(m *model.Model) string {
	materials, triangles, textures := m.Materials(), 0, map[*texture.Texture]bool{}
	for _, shape := range m.Meshes() {
		if shape.Topology == mesh.Triangles {
			triangles += len(shape.Indices) / 3
		}
	}
	for _, material := range materials {
		for _, slot := range material.Slots() {
			textures[(*slot.Map).Texture] = true
		}
	}
	return counted(triangles, "triangle") + ", " + counted(len(materials), "material") + ", " + counted(len(textures), "texture")
}
