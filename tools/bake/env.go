package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func init() { register(newEnvCommand) }

// envCommand holds the flags of "bake env".
type envCommand struct {
	*job
	options env.Options
	file    ktx2.Options
	to      env.Layout
}

func newEnvCommand(j *job) *cobra.Command {
	c := &envCommand{job: j}
	cmd := &cobra.Command{
		Use:   "env SOURCE... -o OUT.ktx2",
		Short: "Turn a panorama or a sky box into light for a scene",
		Long: `Env turns a panorama, a cross, six faces, a sphere map or a cube into one KTX2 cube,
with levels for rough reflections and harmonics for diffuse light. Up to three small, bright
sources, such as the sun, are taken out of the cube and stored as lights that cast shadows.

Six faces are given as their folder, as any one of them, or as six files in the order
right, left, top, bottom, front, back.

With --to, or an output in .hdr, .png or .jpg, it converts to another layout instead.
"--to faces -o sky.png" writes sky_px.png, sky_nx.png and so on.`,
		Example: `  bake env garden.hdr -o garden.ktx2
  bake env garden.hdr --size 256 --lights-in-cube -o garden.ktx2
  bake env skybox/ -o skybox.ktx2
  bake env ball.hdr --to cross -o cross.hdr`,
		Args: c.checkUsage,
		RunE: c.run,
	}
	j.addOutputFlags(cmd, ".ktx2", ".hdr", ".png", ".jpg", ".jpeg")
	layouts, flags := named(env.Panorama, env.Cross, env.Faces, env.SphereMap, env.Cube), cmd.Flags()
	addChoiceFlag(cmd, &c.options.Layout, "layout", "the source's layout, if its shape does not tell", layouts)
	addChoiceFlag(cmd, &c.to, "to", "convert to this layout", layouts)
	flags.Var(positive(&c.options.Size), "size", "the side of a face (default: a quarter of a panorama's width, and at most 1024 when baking)")
	flags.BoolVar(&c.options.LightsInCube, "lights-in-cube", false, "leave the sun in the cube, as other engines need")
	flags.BoolVar(&c.options.Mirror, "mirror", false, "reverse a source that appears as its mirror image")
	flags.BoolVar(&c.file.Zstd, "zstd", false, "compress the file with Zstandard")
	return cmd
}

// writesKTX2 holds with no output too, whose lack is reported later.
func (c *envCommand) writesKTX2() bool {
	return c.output == "" || checkExtension("-o", c.output, ".ktx2") == nil
}

func (c *envCommand) converts() bool { return c.to != env.Auto || !c.writesKTX2() }

func (c *envCommand) conversion() env.ConvertOptions {
	return env.ConvertOptions{Layout: c.options.Layout, Mirror: c.options.Mirror, Size: c.options.Size}
}

func (c *envCommand) checkUsage(_ *cobra.Command, paths []string) error {
	switch {
	case len(paths) == 0:
		return usagef("SOURCE is missing")
	case len(paths) != 1 && len(paths) != 6:
		return usagef("give one source or six faces, not %d files", len(paths))
	case !c.writesKTX2() && (c.to == env.Cube || c.file.Zstd):
		return usagef("--to cube and --zstd need an output in .ktx2")
	case c.converts():
		return c.conversion().Validate()
	}
	return c.options.Validate()
}

func (c *envCommand) run(_ *cobra.Command, paths []string) (err error) {
	var source *texture.Texture
	if len(paths) == 6 {
		source, err = c.loader().LoadFaces(c.ctx, [6]string(paths))
	} else {
		source, err = c.loader().LoadRadiance(c.ctx, paths[0], c.options.Layout)
	}
	if err != nil {
		return err
	}
	if c.options.Layout == env.Auto {
		if c.options.Layout, err = env.GuessLayout(source); err != nil {
			return fmt.Errorf("%s: %w with --layout", paths[0], err)
		}
		c.printf("%s: guessed --layout %v", paths[0], c.options.Layout)
	}
	if c.converts() {
		return c.convert(paths[0], source)
	}
	return c.bake(paths[0], source)
}

func (c *envCommand) bake(name string, source *texture.Texture) error {
	if err := c.claim(c.output); err != nil {
		return err
	}
	baked, err := env.New(c.ctx, source, c.options)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if err := asset.SaveEnvironment(c.ctx, c.output, baked, c.file); err != nil {
		return err
	}
	c.printf("%s: %s, %s", c.output, describeTexture(baked.Cube), counted(len(baked.Lights), "light"))
	for _, light := range baked.Lights {
		d, e := light.Direction, light.Irradiance
		c.printf("  toward %.3f,%.3f,%.3f, irradiance %.4g,%.4g,%.4g, radius %.4f", d.X, d.Y, d.Z, e.R, e.G, e.B, light.Radius)
	}
	return nil
}

func (c *envCommand) convert(name string, source *texture.Texture) error {
	to, outputs, extension := cmp.Or(c.to, env.Panorama), []string{c.output}, filepath.Ext(c.output)
	if to == env.Faces && !c.writesKTX2() {
		outputs = nil
		for _, face := range []string{"px", "nx", "py", "ny", "pz", "nz"} {
			outputs = append(outputs, strings.TrimSuffix(c.output, extension)+"_"+face+extension)
		}
	}
	if err := c.claim(outputs...); err != nil {
		return err
	}
	result, err := env.Convert(c.ctx, source, to, c.conversion())
	if err == nil && source.Format == texture.RGBA8SRGB && !strings.EqualFold(extension, ".hdr") {
		result, err = result.Convert(source.Format)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if checkExtension("-o", c.output, ".ktx2", ".hdr") != nil && exceedsWhite(result) {
		c.warnf("%s: light brighter than white is lost in this format: .hdr and .ktx2 keep it", c.output)
	}
	for i, output := range outputs {
		image := result
		if len(outputs) > 1 {
			image = result.Layer(i)
		}
		if err := c.saveTexture(output, image, c.file); err != nil {
			return err
		}
		c.printf("%s: %v, %dx%d", output, to, image.Width, image.Height)
	}
	return nil
}

func exceedsWhite(t *texture.Texture) bool {
	const white = 1.01 // With room for rounding.
	row := make([]math32.Color4, t.Width)
	for y := range t.ImageCount(0) * t.Height {
		t.Format.Decode(row, t.Row(0, y/t.Height, y%t.Height))
		if slices.ContainsFunc(row, func(c math32.Color4) bool { return max(c.R, c.G, c.B) > white }) {
			return true
		}
	}
	return false
}
