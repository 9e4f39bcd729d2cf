package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func init() { register(newTextureCommand) }

// textureCommand holds the flags of "bake texture".
type textureCommand struct {
	*job
	options          asset.BakeTextureOptions
	file             ktx2.Options
	wrap             texture.Wrap
	stack            stacking
	normalMap, sheet string
}

// stacking says what several images become.
type stacking uint8

const (
	notStacked stacking = iota
	asArray
	asCube
	asVolume
)

func newTextureCommand(j *job) *cobra.Command {
	c := &textureCommand{job: j}
	cmd := &cobra.Command{
		Use:   "texture IMAGE... -o OUT.ktx2",
		Short: "Give an image mips, and compress it for the GPU",
		Long: `Texture turns a PNG, JPEG, TGA, BMP, TIFF, WebP, HDR or KTX2 image into a KTX2
texture that goes from the disk to the GPU as it is.

The kind of texture decides how it is filtered and stored. Without --kind it is guessed
from the name and the texels, and the guess is printed. Without --format, colour and data
become BC7, normals BC5, and heights and HDR colour stay uncompressed.

An output in .png, .jpg or .hdr gets level 0 alone.`,
		Example: `  bake texture wall.png -o wall.ktx2
  bake texture leaves.png --alpha-cutoff 0.5 --wrap clamp --filter kaiser -o leaves.ktx2
  bake texture wall_height.png --height-to-normal 0.02 -o wall_normal.ktx2
  bake texture wall_orm.png --normal-map wall_normal.png -o wall_orm.ktx2
  bake texture grass.png sand.png rock.png --stack array -o ground.ktx2`,
		Args: c.checkUsage,
		RunE: c.run,
	}
	j.addOutputFlags(cmd, ".ktx2", ".png", ".jpg", ".jpeg", ".hdr")
	c.addFlags(cmd)
	return cmd
}

func (c *textureCommand) addFlags(cmd *cobra.Command) {
	o, flags := &c.options, cmd.Flags()
	addChoiceFlag(cmd, &o.Mips.Kind, "kind", "what the values mean", named(texture.KindColor, texture.KindNormal, texture.KindHeight, texture.KindData))
	addChoiceFlag(cmd, &o.Format, "format", "how texels are stored", formatChoices)
	addQualityFlag(cmd, &o.Quality)
	addFilterFlag(cmd, &o.Mips.Kernel)
	addChoiceFlag(cmd, &c.wrap, "wrap", "what lies beyond the edges", wrapChoices)
	addChoiceFlag(cmd, &o.Mips.WrapU, "wrap-u", "--wrap for left and right alone", wrapChoices)
	addChoiceFlag(cmd, &o.Mips.WrapV, "wrap-v", "--wrap for top and bottom alone", wrapChoices)
	addChoiceFlag(cmd, &c.stack, "stack", "what to make of several images", []choice[stacking]{{"array", asArray}, {"cube", asCube}, {"volume", asVolume}})
	o.RoughnessChannel = 1
	addChoiceFlag(cmd, &o.RoughnessChannel, "roughness-channel", "where --normal-map finds roughness", []choice[int]{{"r", 0}, {"g", 1}, {"b", 2}, {"a", 3}})
	flags.Float32Var(&o.Mips.AlphaCutoff, "alpha-cutoff", 0, "keep the share of texels that reach this `alpha` the same in every level")
	flags.BoolVar(&o.Mips.IgnoreAlpha, "ignore-alpha", false, "alpha is not opacity: do not weight colours by it")
	flags.BoolVar(&o.Uncompressed, "uncompressed", false, "keep the source's own format, with no block compression")
	flags.BoolVar(&o.NoMips, "no-mips", false, "write level 0 alone")
	flags.Var(positive(&o.FitSide), "fit", "shrink an image that has more texels than this along a side")
	flags.BoolVar(&o.FlipGreen, "flip-green", false, "the normal map has green down, as for DirectX")
	flags.Float32Var(&o.HeightToNormal, "height-to-normal", 0, "make a normal map from heights whose range is this `share` of the image's width")
	flags.StringVar(&c.normalMap, "normal-map", "", "raise the roughness in each level by the detail that this normal map `file` loses there")
	flags.BoolVar(&c.file.Zstd, "zstd", false, "compress the file with Zstandard")
	flags.StringVar(&c.sheet, "sheet", "", "also draw all levels in this PNG `file`")
}

func (c *textureCommand) checkUsage(_ *cobra.Command, paths []string) error {
	o := &c.options
	switch {
	case len(paths) == 0:
		return usagef("IMAGE is missing")
	case len(paths) > 1 && c.stack == notStacked:
		return usagef("%d images need --stack to become one texture; \"bake build\" bakes many", len(paths))
	case c.stack == asCube && len(paths) != 6:
		return usagef("--stack cube needs six images: +X, -X, +Y, -Y, +Z and -Z")
	case !(o.Mips.AlphaCutoff >= 0 && o.Mips.AlphaCutoff <= 1):
		return usagef("--alpha-cutoff must be from 0 to 1")
	case !math32.IsFinite(o.HeightToNormal):
		return usagef("--height-to-normal must be a finite number")
	case o.Uncompressed && o.Format != 0:
		return usagef("--uncompressed chooses the format, so --format has no meaning with it")
	case c.kindsClash():
		return usagef("--flip-green and --height-to-normal make a normal map, and --normal-map makes data: they disagree with each other or with --kind")
	case c.output != "" && !c.writesKTX2() && (o.Format != 0 || c.file.Zstd || c.stack != notStacked || c.normalMap != ""):
		return usagef("--format, --zstd, --stack and --normal-map need an output in .ktx2")
	}
	return checkSheet(c.sheet)
}

// kindsClash reports whether the flags ask for two kinds of texture.
func (c *textureCommand) kindsClash() bool {
	o := &c.options
	if !o.FlipGreen && o.HeightToNormal == 0 {
		return c.normalMap != "" && o.Mips.Kind != texture.KindUnknown && o.Mips.Kind != texture.KindData
	}
	return c.normalMap != "" || o.Mips.Kind == texture.KindColor || o.Mips.Kind == texture.KindData
}

func (c *textureCommand) writesKTX2() bool { return checkExtension("-o", c.output, ".ktx2") == nil }

func (c *textureCommand) run(cmd *cobra.Command, paths []string) error {
	options, err := c.completeOptions(cmd)
	if err != nil {
		return err
	}
	source, err := c.load(paths)
	if err != nil {
		return err
	}
	expectLargeImages(textureBytes(source))
	outputs := []string{c.output}
	if c.sheet != "" {
		outputs = append(outputs, c.sheet)
	}
	if err := c.claim(outputs...); err != nil {
		return err
	}
	baked, err := asset.BakeTexture(c.ctx, source, options)
	if err != nil {
		return fmt.Errorf("%s: %w", paths[0], err)
	}
	if baked.Reason != "" {
		c.printf("%s: guessed --kind %v: %s", paths[0], baked.Kind, baked.Reason)
	}
	for _, warning := range baked.Warnings {
		c.warnf("%s: %s", paths[0], warning)
	}
	if err := c.saveTexture(c.output, baked.Texture, c.file); err != nil {
		return err
	}
	c.printf("%s: %s", c.output, describeTexture(baked.Texture))
	if c.sheet != "" {
		return c.saveSheet(c.sheet, baked.Texture)
	}
	return nil
}

// completeOptions returns the options, with what no single flag sets.
func (c *textureCommand) completeOptions(cmd *cobra.Command) (o asset.BakeTextureOptions, err error) {
	o = c.options
	if !cmd.Flags().Changed("wrap-u") {
		o.Mips.WrapU = c.wrap
	}
	if !cmd.Flags().Changed("wrap-v") {
		o.Mips.WrapV = c.wrap
	}
	o.Mips.WrapW = c.wrap
	if !c.writesKTX2() {
		o.Uncompressed, o.NoMips = true, true
	}
	o.Progress = func(done, total int) { c.progress("compressing", done, total) }
	if c.normalMap != "" {
		o.NormalMap, err = c.loader().LoadImage(c.ctx, c.normalMap)
	}
	return o, err
}

// load returns the one image, or the stack of them.
func (c *textureCommand) load(paths []string) (*texture.Texture, error) {
	if c.stack == notStacked {
		return c.loader().LoadImage(c.ctx, paths[0])
	}
	images := make([]*texture.Texture, len(paths))
	for i, path := range paths {
		var err error
		if images[i], err = c.loader().LoadImage(c.ctx, path); err != nil {
			return nil, err
		}
	}
	t, err := texture.Stack(images...)
	if err != nil {
		return nil, err
	}
	switch c.stack {
	case asCube:
		t.Layers, t.Cube = 0, true
	case asVolume:
		t.Layers, t.Depth = 0, t.Layers
	}
	return t, nil
}

// checkSheet checks the value of --sheet, which may be empty.
func checkSheet(path string) error {
	if path == "" {
		return nil
	}
	return checkExtension("--sheet", path, ".png")
}

// saveSheet writes a contact sheet of t's levels.
func (j *job) saveSheet(path string, t *texture.Texture) (err error) {
	if t.Format.Compressed() {
		if t, err = bc.Decode(t); err != nil {
			return err
		}
	}
	sheet, err := t.ContactSheet(j.ctx)
	if err != nil {
		return err
	}
	return j.saveTexture(path, sheet, ktx2.Options{})
}

// describeTexture returns a line such as "512x512 cube, bc7-srgb, 10 levels, 2.0 MiB".
func describeTexture(t *texture.Texture) string {
	shape := fmt.Sprintf("%dx%d", t.Width, t.Height)
	if t.Depth > 0 {
		shape += fmt.Sprintf("x%d", t.Depth)
	}
	if t.Cube {
		shape += " cube"
	}
	parts := []string{shape}
	if t.Layers > 0 {
		parts = append(parts, counted(t.Layers, "layer"))
	}
	return strings.Join(append(parts, t.Format.String(), counted(len(t.Levels), "level"), inUnits(textureBytes(t))), ", ")
}

func textureBytes(t *texture.Texture) (size int) {
	for _, level := range t.Levels {
		size += len(level)
	}
	return size
}
