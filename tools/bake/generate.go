package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func init() { register(newGenerateCommand) }

func newGenerateCommand(j *job) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate",
		Short: "Make noise, marble, wood, scattered stamps or a ramp",
		Long: `Generate makes a texture from a seed. An output in .ktx2 gets mips, and can be a volume.
Colours are ` + paintSyntax + ".",
		Example: `  bake generate marble --size 1024 --tile -o marble.png
  bake generate turbulence --size 64x64x64 --tile -o smoke.ktx2
  bake generate bombing leaf.png --density 120 -o litter.png`,
	}
	cmd.AddCommand(
		newSolidCommand(j, procedural.Fractal, "Sum octaves of Perlin noise", "--octaves 8 --tile -o hills.png"),
		newSolidCommand(j, procedural.Turbulence, "Sum the absolute values of Perlin noise", "--color 200000 --color ff4000 --color ffffc0 -o fire.png"),
		newSolidCommand(j, procedural.Marble, "Make veined stone", "--color e8e0d0 --color 10281c -o green.png"),
		newSolidCommand(j, procedural.Wood, "Make growth rings and fibres", "--size 128x128x128 -o oak.ktx2"),
		newSpectrumCommand(j), newBombingCommand(j), newRampCommand(j))
	return cmd
}

// generator holds the flags that the commands under "bake generate" share.
type generator struct {
	drawing
	tile    bool
	bits    int
	colors  stopList
	changed func(flag string) bool
}

func (g *generator) newCommand(name, short, example string, draw func(paths []string) (*texture.Texture, error), files ...string) *cobra.Command {
	use := strings.Join(append([]string{name}, files...), " ") + " -o OUT"
	cmd := g.drawing.newCommand(use, short, "  bake generate "+name+" "+example, draw, files...)
	g.size, g.changed = texelSize{512}, cmd.Flags().Changed
	cmd.Flags().Var(&g.size, "size", "texels: WIDTH, WIDTHxHEIGHT or, for a volume, WIDTHxHEIGHTxDEPTH")
	addChoiceFlag(cmd, &g.bits, "bits", "bits a channel, if not 16 for heights and colours beyond white and 8 for the rest", []choice[int]{{"8", 8}, {"16", 16}})
	return cmd
}

func (g *generator) addColorFlag(cmd *cobra.Command) {
	cmd.Flags().Var(&g.colors, "color", "a colour from low values to high, as `COLOR[@PLACE]` with PLACE from 0 to 1; give two or more")
}

func (g *generator) addTileFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&g.tile, "tile", false, "make opposite sides match")
}

// options returns what the shared flags ask for. Colours make the kind a colour.
func (g *generator) options() (procedural.Options, error) {
	o := procedural.Options{Width: g.size[0], Height: g.size[1], Depth: g.size[2], Tile: g.tile, Limits: g.limits, Progress: g.showDrawing}
	g.wrapMips(g.tile)
	if o.Ramp = g.colors.ramp(); len(o.Ramp) > 0 {
		if err := o.Ramp.Validate(); err != nil || len(o.Ramp) < 2 {
			return o, usagef("--color: %w", cmp.Or(err, errors.New("give two or more")))
		}
		if g.changed("kind") && g.finish.Mips.Kind == texture.KindHeight {
			return o, usagef("--kind height takes no --color")
		}
		g.finish.Mips.Kind = texture.KindColor
	}
	o.Format = g.format()
	return o, nil
}

// format returns what to draw in.
func (g *generator) format() texture.Format {
	kind := g.finish.Mips.Kind
	switch {
	case kind == texture.KindHeight && g.bits == 8:
		return texture.R8
	case kind == texture.KindHeight:
		return texture.R16
	case g.bits == 8 || g.bits == 0 && !g.needsFloats():
		return texture.RGBA8.WithSRGB(kind == texture.KindColor)
	case kind != texture.KindColor:
		return texture.RGBA16
	case g.toKTX2():
		return texture.RGBA16F
	}
	return texture.RGBA32F // A 16-bit PNG needs more than a half float's 11 bits.
}

// needsFloats reports whether the output or a colour goes beyond white.
func (g *generator) needsFloats() bool {
	return g.finish.Format.IsFloat() || checkExtension("-o", g.output, ".hdr") == nil ||
		slices.ContainsFunc(g.colors, func(s procedural.Stop) bool { return max(s.Color.R, s.Color.G, s.Color.B) > 1 })
}

func newSolidCommand(j *job, pattern procedural.Pattern, short, example string) *cobra.Command {
	g, solid := &generator{drawing: drawing{job: j}}, procedural.NewSolid(pattern)
	cmd := g.newCommand(pattern.String(), short, example, func([]string) (*texture.Texture, error) {
		if err := solid.Validate(); err != nil {
			return nil, usagef("--%w", err)
		}
		options, err := g.options()
		if err != nil {
			return nil, err
		}
		return solid.Texture(j.ctx, options)
	})
	g.addColorFlag(cmd)
	g.addTileFlag(cmd)
	flags := cmd.Flags()
	flags.Uint32Var(&solid.Seed, "seed", 0, "the `number` of the pattern: each gives another")
	flags.Float32Var(&solid.Scale, "scale", solid.Scale, "the `number` of the largest features that fit across")
	flags.IntVar(&solid.Octaves, "octaves", solid.Octaves, "how many sizes of detail there are")
	flags.Float32Var(&solid.Gain, "gain", solid.Gain, "each octave's amplitude as a `share` of that of the one before")
	if pattern == procedural.Marble || pattern == procedural.Wood {
		flags.Float32Var(&solid.Distortion, "distortion", solid.Distortion, "the `amount` by which veins or rings wander")
		g.addKindFlag(cmd, texture.KindColor, texture.KindHeight)
	} else {
		g.addKindFlag(cmd, texture.KindHeight, texture.KindColor)
	}
	return cmd
}

func newSpectrumCommand(j *job) *cobra.Command {
	g := &generator{drawing: drawing{job: j}, tile: true}
	var seed uint32
	var beta, lowest, highest float32
	cmd := g.newCommand("spectrum", "Add up waves whose amplitude is 1/frequency^beta; it always tiles", "--beta 2 --size 1024 -o terrain.png",
		func([]string) (*texture.Texture, error) {
			options, err := g.options()
			switch {
			case err != nil:
				return nil, err
			case !(beta >= -8 && beta <= 8):
				return nil, usagef("--beta must be from -8 to 8")
			case !(lowest >= 0 && (highest == 0 || highest >= lowest)):
				return nil, usagef("--lowest must be from 0 to --highest")
			}
			return procedural.Spectrum{Seed: seed, Amplitude: procedural.PowerLaw(beta, lowest, highest)}.Texture(j.ctx, options)
		})
	g.addColorFlag(cmd)
	g.addKindFlag(cmd, texture.KindHeight, texture.KindColor)
	flags := cmd.Flags()
	flags.Uint32Var(&seed, "seed", 0, "the `number` of the field: each gives another")
	flags.Float32Var(&beta, "beta", 1.5, "the `power` by which waves weaken: 0 is white noise, and 2 terrain")
	flags.Float32Var(&lowest, "lowest", 0, "leave out waves with fewer `cycles` across")
	flags.Float32Var(&highest, "highest", 0, "leave out waves with more `cycles` across")
	return cmd
}

// bombingCommand holds the flags of "bake generate bombing".
type bombingCommand struct {
	generator
	bombing       procedural.Bombing
	degrees, span float32
	background    paint
}

func newBombingCommand(j *job) *cobra.Command {
	c := &bombingCommand{generator: generator{drawing: drawing{job: j}}, bombing: procedural.NewBombing(procedural.Stamps)}
	cmd := c.newCommand("bombing", "Scatter an image as stamps, or as patches that hide its tiling",
		"leaf.png --density 120 --background 302010 --tile -o litter.png\n  bake generate bombing sand.png --mode patches --span 4 --size 2048 -o beach.png", c.draw, "IMAGE")
	c.addTileFlag(cmd)
	c.addKindFlag(cmd, texture.KindColor, texture.KindNormal, texture.KindHeight, texture.KindData)
	b, flags := &c.bombing, cmd.Flags()
	addChoiceFlag(cmd, &b.Mode, "mode", "what to scatter", named(procedural.Stamps, procedural.Patches))
	flags.Uint32Var(&b.Seed, "seed", 0, "the `number` of the arrangement: each gives another")
	flags.Float32Var(&c.span, "span", 1, "how many `units` wide the texture is; for patches, the image is one unit wide")
	flags.Float32Var(&b.Size, "stamp-size", b.Size, "how many `units` long a stamp is; a patch is 0.5 unless this is given")
	flags.Float32Var(&b.Density, "density", b.Density, "the `number` of stamps in a square unit")
	flags.Float32Var(&b.Shrink, "shrink", b.Shrink, "the most that a copy is smaller, as a `share`; patches keep their size unless this is given")
	flags.Float32Var(&c.degrees, "rotation", 180, "the most that a copy is turned either way, in `degrees`")
	flags.Var(&c.background, "background", "the colour under the stamps (default transparent)")
	return cmd
}

func (c *bombingCommand) draw(paths []string) (*texture.Texture, error) {
	b, usual := c.bombing, procedural.NewBombing(c.bombing.Mode)
	if !c.changed("stamp-size") {
		b.Size = usual.Size
	}
	if !c.changed("density") { // Keep the coverage, whatever the size.
		b.Density = usual.Density * (usual.Size / b.Size) * (usual.Size / b.Size)
	}
	if !c.changed("shrink") {
		b.Shrink = usual.Shrink
	}
	b.Rotation, b.Normals = min(math32.Radians(c.degrees), math32.Pi), c.finish.Mips.Kind == texture.KindNormal
	switch err := b.Validate(); {
	case !(c.degrees >= 0 && c.degrees <= 180):
		return nil, usagef("--rotation must be from 0 to 180")
	case !(c.span > 0):
		return nil, usagef("--span must be above 0")
	case c.size[2] > 0:
		return nil, usagef("bombing is flat: --size takes no depth")
	case err != nil:
		return nil, usagef("the stamps' %w", err)
	}
	options, err := c.options()
	if err != nil {
		return nil, err
	}
	source, err := c.loadPlain(paths[0])
	if err != nil {
		return nil, err
	}
	t, err := b.Texture(c.ctx, source, procedural.BombingOptions{Options: options, Span: c.span, Background: math32.Color4(c.background)})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", paths[0], err)
	}
	return t, nil
}

func newRampCommand(j *job) *cobra.Command {
	g := &generator{drawing: drawing{job: j}}
	cmd := g.newCommand("ramp", "Blend colours from left to right, in a texture one texel high", "--color 000000 --color ff4000@0.7 --color ffffff -o heat.ktx2",
		func([]string) (*texture.Texture, error) {
			options, err := g.options()
			if err != nil || len(options.Ramp) == 0 {
				return nil, cmp.Or(err, usagef("a ramp needs --color two or more times"))
			}
			return options.Ramp.Texture(j.ctx, options)
		})
	g.addColorFlag(cmd)
	return cmd
}

// stopList is a flag value that gathers the stops of a ramp. A stop that was
// given no place has a negative one.
type stopList []procedural.Stop

func (l *stopList) Type() string   { return "stop" }
func (l *stopList) String() string { return "" }

func (l *stopList) Set(text string) error {
	stop := procedural.Stop{Position: -1}
	color, place, placed := strings.Cut(text, "@")
	if placed {
		position, err := strconv.ParseFloat(place, 32)
		if err != nil || !(position >= 0 && position <= 1) {
			return errors.New("the place after @ must be from 0 to 1")
		}
		stop.Position = float32(position)
	}
	err := (*paint)(&stop.Color).Set(color)
	*l = append(*l, stop)
	return err
}

// ramp puts the ends at 0 and 1 unless they have places, and spaces the other
// stops that have none evenly between those that do.
func (l *stopList) ramp() procedural.Ramp {
	ramp, previous := procedural.Ramp(*l), 0
	for i := range ramp {
		if end := len(ramp) - 1; ramp[i].Position < 0 && (i == 0 || i == end) {
			ramp[i].Position = float32(min(i, 1))
		}
		if ramp[i].Position >= 0 {
			for between := previous + 1; between < i; between++ {
				ramp[between].Position = math32.Lerp(ramp[previous].Position, ramp[i].Position, float32(between-previous)/float32(i-previous))
			}
			previous = i
		}
	}
	return ramp
}
