package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/asset/warp"
	"github.com/relief/relief/math32"
)

func init() { register(newWarpCommand) }

func newWarpCommand(j *job) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "warp",
		Short: "Straighten a photograph, or reshape an image",
		Long: `Warp reshapes an image, filtering in linear light so that nothing aliases.
Corners are in pixels from the top left corner of the image, and go in the order top left,
top right, bottom right, bottom left. Colours are ` + paintSyntax + ".",
		Example: `  bake warp straighten photo.jpg --corners "412,230 1630,410 1655,1180 380,1350" -o wall.png
  bake warp homography poster.png --corners "40,20 480,90 480,400 40,500" --size 512x512 -o slanted.png
  bake warp disc label.png -o lid.png`,
	}
	const triangle, quad = `"60,20 480,120 20,400"`, `"40,20 480,90 480,400 40,500"`
	cmd.AddCommand(
		newStraightenCommand(j),
		newCornersCommand(j, "affine", "Put an image on a parallelogram", triangle, 3, func(q warp.Quad) (warp.Map, error) { return warp.Affine(q[0], q[1], q[2]) }),
		newCornersCommand(j, "triangle", "Put the top left half of an image on a triangle", triangle, 3, func(q warp.Quad) (warp.Map, error) { return warp.Triangle(q[0], q[1], q[2]) }),
		newCornersCommand(j, "bilinear", "Put an image on a quad, spaced evenly along its sides", quad, 4, warp.Bilinear),
		newCornersCommand(j, "homography", "Put an image on a quad, in perspective", quad, 4, func(q warp.Quad) (warp.Map, error) { return warp.Homography(q) }),
		newDiscCommand(j))
	return cmd
}

// warper holds the flags that the commands under "bake warp" share.
type warper struct {
	drawing
	corners    cornerList
	background paint
	wrap       texture.Wrap
	invert     bool
	forward    bool
}

// warpFunc warps a source with the options that the shared flags ask for.
type warpFunc func(source *texture.Texture, options warp.Options) (*texture.Texture, error)

func (w *warper) newCommand(name, short, example string, apply warpFunc) *cobra.Command {
	cmd := w.drawing.newCommand(name+" IMAGE -o OUT", short, "  bake warp "+name+" "+example, func(paths []string) (*texture.Texture, error) {
		return w.draw(paths[0], apply)
	}, "IMAGE")
	w.wrap = texture.Border
	w.addKindFlag(cmd, texture.KindColor, texture.KindHeight, texture.KindData)
	addChoiceFlag(cmd, &w.wrap, "wrap", "what lies beyond the image's edges", wrapChoices)
	cmd.Flags().Var(&w.size, "size", "texels of the result: WIDTHxHEIGHT, or WIDTH to keep the proportions")
	cmd.Flags().Var(&w.background, "background", "the colour where the image does not reach (default transparent)")
	return cmd
}

func (w *warper) draw(path string, apply warpFunc) (*texture.Texture, error) {
	switch {
	case w.size[2] > 0:
		return nil, usagef("a warp is flat: --size takes no depth")
	case w.forward && w.wrap != texture.Border:
		return nil, usagef("--wrap needs --mapping inverse")
	}
	source, err := w.loadPlain(path)
	if err != nil {
		return nil, err
	}
	w.wrapMips(false)
	t, err := apply(source, warp.Options{
		Width: w.size[0], Height: w.size[1], IgnoreAlpha: w.finish.Mips.Kind != texture.KindColor,
		Background: math32.Color4(w.background), Extend: true, Wrap: w.wrap, Limits: w.limits, Progress: w.showDrawing,
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return t, nil
}

func (w *warper) addCornersFlag(cmd *cobra.Command, count int, where string) {
	w.corners.count = count
	order := "top left, top right, bottom right and bottom left"
	if count == 3 {
		order = "top left, top right and bottom left"
	}
	cmd.Flags().Var(&w.corners, "corners", "the "+order+" corners, "+where)
	cmd.Args = cobra.MatchAll(cmd.Args, func(*cobra.Command, []string) error {
		if !cmd.Flags().Changed("corners") {
			return usagef("give the %s corners, with --corners", order)
		}
		return nil
	})
}

func (w *warper) addMappingFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&w.invert, "invert", false, "undo the warp: fill the result with the shape in the image")
	addChoiceFlag(cmd, &w.forward, "mapping", "whether the result pulls texels or the image pushes them", []choice[bool]{{"inverse", false}, {"forward", true}})
}

func (w *warper) apply(ctx context.Context, source *texture.Texture, m warp.Map, options warp.Options) (*texture.Texture, error) {
	if w.invert {
		m = warp.Invert(m)
	}
	if w.forward {
		return warp.Push(ctx, source, m, options)
	}
	return warp.Pull(ctx, source, m, options)
}

func newStraightenCommand(j *job) *cobra.Command {
	w := &warper{drawing: drawing{job: j}}
	cmd := w.newCommand("straighten", "Make a texture of a rectangle in a photograph, in its true proportions",
		`photo.jpg --corners "412,230 1630,410 1655,1180 380,1350" -o wall.png`,
		func(photo *texture.Texture, options warp.Options) (*texture.Texture, error) {
			corners := w.corners.within(photo.Width, photo.Height)
			if _, err := warp.Homography(corners); err != nil {
				return nil, usagef("--corners: %w", err)
			}
			return warp.Straighten(j.ctx, photo, corners, options)
		})
	w.addCornersFlag(cmd, 4, "in the photograph's pixels")
	return cmd
}

func newCornersCommand(j *job, name, short, example string, count int, newMap func(warp.Quad) (warp.Map, error)) *cobra.Command {
	w := &warper{drawing: drawing{job: j}}
	cmd := w.newCommand(name, short, "in.png --corners "+example+" --size 512x512 -o out.png",
		func(source *texture.Texture, options warp.Options) (*texture.Texture, error) {
			width, height := source.Width, source.Height
			if !w.invert {
				width, height = options.Size(width, height)
			}
			m, err := newMap(w.corners.within(width, height))
			if err != nil {
				return nil, usagef("--corners: %w", err)
			}
			return w.apply(j.ctx, source, m, options)
		})
	w.addCornersFlag(cmd, count, "in the result's pixels, or with --invert in the image's")
	w.addMappingFlags(cmd)
	return cmd
}

func newDiscCommand(j *job) *cobra.Command {
	w := &warper{drawing: drawing{job: j}}
	var radial bool
	cmd := w.newCommand("disc", "Put an image on a disc, or square a disc", "lid.png --invert --method radial -o square.png",
		func(source *texture.Texture, options warp.Options) (*texture.Texture, error) {
			if radial {
				return w.apply(j.ctx, source, warp.RadialDisc(), options)
			}
			return w.apply(j.ctx, source, warp.EllipticalDisc(), options)
		})
	addChoiceFlag(cmd, &radial, "method", "how the square is rounded", []choice[bool]{{"elliptical", false}, {"radial", true}})
	w.addMappingFlags(cmd)
	return cmd
}

// cornerList is a flag value of so many points, in pixels.
type cornerList struct {
	count  int
	pixels warp.Quad
}

func (l *cornerList) Type() string   { return `"X,Y ..."` }
func (l *cornerList) String() string { return "" }

func (l *cornerList) Set(text string) error {
	numbers, err := parseFloats(text)
	if err != nil {
		return err
	}
	if len(numbers) != 2*l.count {
		return fmt.Errorf("%d corners need %d numbers, not %d; put them all in quotes", l.count, 2*l.count, len(numbers))
	}
	for i := range l.count {
		l.pixels[i] = math32.Vec2(numbers[2*i], numbers[2*i+1])
	}
	return nil
}

// within returns the points as shares of an image's size.
func (l *cornerList) within(width, height int) (q warp.Quad) {
	for i, p := range l.pixels {
		q[i] = math32.Vec2(p.X/float32(width), p.Y/float32(height))
	}
	return q
}
