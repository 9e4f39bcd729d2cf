package main

import (
	"cmp"
	"fmt"
	"io"
	"sync"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/asset/uv"
)

func init() { register(newUnwrapCommand) }

// unwrapCommand holds the flags of "bake unwrap".
type unwrapCommand struct {
	*modelFiles
	options uv.ModelOptions
	layout  string
}

func newUnwrapCommand(j *job) *cobra.Command {
	c := &unwrapCommand{}
	cmd := &cobra.Command{
		Use:   "unwrap MODEL -o OUT.glb",
		Short: "Give a model a uv atlas with no overlaps",
		Long: `Unwrap cuts the meshes of a glTF, GLB, OBJ, STL or PLY model into charts, flattens them,
and packs them into one square atlas at even texel density.

It prints the number of charts, the stretch (1 is none), the length of the seams over the
square root of the surface's area, and the share of the atlas that is used.

New uvs do not fit old textures. Keep those on set 0 with --set 1, as for a light map, or
redraw them with --transfer. Without --size, --transfer picks the size from 1024 to 4096
that keeps their detail.`,
		Example: `  bake unwrap scan.ply -o scan.glb --size 2048 --layout scan_layout.png
  bake unwrap level.glb -o level_lit.glb --set 1 --padding 4
  bake unwrap ship.glb -o ship_atlas.glb --transfer`,
		Args: cobra.MatchAll(wantFiles("MODEL"), c.checkUsage),
		RunE: c.run,
	}
	c.modelFiles = j.addModelFlags(cmd)
	flags := cmd.Flags()
	flags.IntVar(&c.options.Size, "size", 1024, "the `texels` along each side of the atlas")
	flags.IntVar(&c.options.Padding, "padding", 2, "the `texels` between charts")
	flags.IntVar(&c.options.Set, "set", 0, "the uv set to write, by its `number`; the others are kept")
	flags.BoolVar(&c.options.Transfer, "transfer", false, "redraw the model's textures in the new atlas")
	flags.StringVar(&c.layout, "layout", "", "also draw the atlas in this PNG or SVG `file`, to paint on")
	return cmd
}

func (c *unwrapCommand) checkUsage(*cobra.Command, []string) error {
	switch o := c.options; {
	case o.Size < 1 || o.Size > 32768:
		return usagef("--size must be from 1 to 32768")
	case o.Padding < 0 || o.Padding >= o.Size:
		return usagef("--padding must be 0 or more, and less than --size")
	case o.Set < 0 || o.Set > 7:
		return usagef("--set must be from 0 to 7")
	case o.Set > 0 && checkExtension("-o", c.output, ".obj") == nil:
		return usagef("OBJ holds only uv set 0: for --set %d, write .glb or .gltf", o.Set)
	case c.layout != "":
		return checkExtension("--layout", c.layout, ".png", ".svg")
	}
	return nil
}

func (c *unwrapCommand) run(cmd *cobra.Command, args []string) error {
	file, err := c.open(args[0])
	if err != nil {
		return err
	}
	outputs := []string{c.output}
	if c.layout != "" {
		outputs = append(outputs, c.layout)
	}
	if err := c.claim(outputs...); err != nil {
		return err
	}
	if c.options.Transfer {
		if err := file.DecodeTextures(c.ctx); err != nil {
			return err
		}
	}
	atlas, warnings, err := uv.UnwrapModel(c.ctx, file.Model, c.completeOptions(cmd, file))
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	if len(atlas.Meshes) == 0 {
		return fmt.Errorf("%s: it has no triangles to unwrap", args[0])
	}
	for _, warning := range warnings {
		c.warnf("%s: %s", args[0], warning)
	}
	c.progress("writing", 0, 0)
	var quality uv.Quality
	var analysis sync.WaitGroup
	analysis.Go(func() { quality, err = atlas.Analyze(c.ctx) })
	saveErr := c.save(file)
	analysis.Wait()
	if err := cmp.Or(saveErr, err); err != nil {
		return err
	}
	c.printf("%s: %s, stretch %.4f, seam length %.1f, %.1f%% of %dx%[6]d used, %.4g texels a unit",
		c.output, counted(quality.Charts, "chart"), quality.Stretch, quality.Seams, 100*quality.Used, atlas.Size, quality.Density)
	return c.saveLayout(atlas)
}

// completeOptions returns the options, with what no single flag sets.
func (c *unwrapCommand) completeOptions(cmd *cobra.Command, file *asset.ModelFile) uv.ModelOptions {
	o := c.options
	if !cmd.Flags().Changed("size") {
		o.Size = 0
	}
	o.Padding, o.Replace = cmp.Or(o.Padding, uv.NoPadding), file.ReplaceMesh
	o.Progress = func(done, total int) {
		if done == total && o.Transfer {
			c.progress("redrawing textures", 0, 0)
		} else {
			c.progress("unwrapping", done, total)
		}
	}
	return o
}

func (c *unwrapCommand) saveLayout(atlas uv.Atlas) error {
	if c.layout == "" {
		return nil
	}
	if checkExtension("--layout", c.layout, ".svg") == nil {
		return c.write(c.layout, func(w io.Writer) error { return atlas.WriteLayoutSVG(c.ctx, w) })
	}
	picture, err := atlas.Layout(c.ctx)
	if err != nil {
		return err
	}
	return c.saveTexture(c.layout, texture.FromImage(picture), ktx2.Options{})
}
