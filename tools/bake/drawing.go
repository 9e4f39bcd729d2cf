package main

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// drawing holds what "bake generate" and "bake warp" share: both draw one
// image, and save it as a picture or as a finished texture.
type drawing struct {
	*job
	size   texelSize
	finish asset.BakeTextureOptions
	file   ktx2.Options
}

// newCommand returns a command with the flags for saving, which saves what draw returns.
func (d *drawing) newCommand(use, short, example string, draw func(paths []string) (*texture.Texture, error), files ...string) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Example: example}
	cmd.Args = cobra.MatchAll(wantFiles(files...), func(*cobra.Command, []string) error {
		if d.output != "" && !d.toKTX2() && (d.finish.Format != 0 || d.file.Zstd || d.size[2] > 0) {
			return usagef("--format, --zstd and a --size with a depth need an output in .ktx2")
		}
		return nil
	})
	cmd.RunE = func(_ *cobra.Command, paths []string) error {
		t, err := draw(paths)
		if err != nil {
			return err
		}
		return d.save(t)
	}
	d.addOutputFlags(cmd, ".png", ".ktx2", ".jpg", ".jpeg", ".hdr")
	addChoiceFlag(cmd, &d.finish.Format, "format", "how a .ktx2 stores texels, if not as drawn", formatChoices)
	addQualityFlag(cmd, &d.finish.Quality)
	cmd.Flags().BoolVar(&d.finish.NoMips, "no-mips", false, "write level 0 alone to a .ktx2")
	cmd.Flags().BoolVar(&d.file.Zstd, "zstd", false, "compress a .ktx2 with Zstandard")
	return cmd
}

func (d *drawing) toKTX2() bool { return checkExtension("-o", d.output, ".ktx2") == nil }

func (d *drawing) showDrawing(done, total int) { d.progress("drawing", done, total) }

// addKindFlag adds --kind, which says how to read the input and how to filter the output.
func (d *drawing) addKindFlag(cmd *cobra.Command, kinds ...texture.Kind) {
	d.finish.Mips.Kind = kinds[0]
	addChoiceFlag(cmd, &d.finish.Mips.Kind, "kind", "what the values mean", named(kinds...))
}

// loadPlain reads an image of the kind that was asked for, and decodes any blocks.
func (d *drawing) loadPlain(path string) (*texture.Texture, error) {
	t, err := d.loader().LoadImage(d.ctx, path)
	if err == nil && t.Format.Compressed() {
		t, err = bc.Decode(t)
	}
	if err != nil {
		return nil, err
	}
	return t.As(d.finish.Mips.Kind), nil
}

// wrapMips says how the mips of a .ktx2 treat its edges.
func (d *drawing) wrapMips(tiles bool) {
	if mips := &d.finish.Mips; !tiles {
		mips.WrapU, mips.WrapV, mips.WrapW = texture.Clamp, texture.Clamp, texture.Clamp
	}
}

func (d *drawing) save(t *texture.Texture) error {
	if d.toKTX2() {
		d.finish.Uncompressed = true
		d.finish.Progress = func(done, total int) { d.progress("compressing", done, total) }
		baked, err := asset.BakeTexture(d.ctx, t, d.finish)
		if err != nil {
			return fmt.Errorf("%s: %w", d.output, err)
		}
		for _, warning := range baked.Warnings {
			d.warnf("%s: %s", d.output, warning)
		}
		t = baked.Texture
	}
	if err := d.saveTexture(d.output, t, d.file); err != nil {
		return err
	}
	if d.toKTX2() {
		d.printf("%s: %s", d.output, describeTexture(t))
	} else {
		d.printf("%s: %dx%d", d.output, t.Width, t.Height)
	}
	return nil
}

// texelSize is a flag value such as 512, 512x256 or 64x64x64. What is left out is 0.
type texelSize [3]int

func (s *texelSize) Type() string { return "size" }

func (s *texelSize) String() string {
	var sides []string
	for _, side := range s {
		if side > 0 {
			sides = append(sides, strconv.Itoa(side))
		}
	}
	return strings.Join(sides, "x")
}

func (s *texelSize) Set(text string) error {
	*s = texelSize{}
	for i, side := range strings.Split(strings.ToLower(text), "x") {
		if i >= len(s) || positive(&s[i]).Set(side) != nil {
			return errors.New("give whole numbers from 1 up, as in 512 or 512x256")
		}
	}
	return nil
}

// parseFloats reads finite numbers that are parted by commas or spaces.
func parseFloats(text string) (numbers []float32, err error) {
	for _, field := range strings.Fields(strings.ReplaceAll(text, ",", " ")) {
		number, err := strconv.ParseFloat(field, 32)
		if err != nil || !math32.IsFinite(float32(number)) {
			return nil, fmt.Errorf("%q is not a number", field)
		}
		numbers = append(numbers, float32(number))
	}
	return numbers, nil
}

const paintSyntax = "#RRGGBB or #RRGGBBAA in sRGB, or linear R,G,B or R,G,B,A"

// paint is a flag value for a colour, which it holds in linear light.
type paint math32.Color4

func (p *paint) Type() string { return "color" }

func (p *paint) String() string {
	if *p == (paint{}) {
		return ""
	}
	return fmt.Sprintf("%v,%v,%v,%v", p.R, p.G, p.B, p.A)
}

func (p *paint) Set(text string) error {
	if bytes, err := hex.DecodeString(strings.TrimPrefix(text, "#")); err == nil && (len(bytes) == 3 || len(bytes) == 4) {
		var color [1]math32.Color4
		texture.RGBA8SRGB.Decode(color[:], append(bytes, 255))
		*p = paint(color[0])
		return nil
	}
	c, err := parseFloats(text)
	if c = append(c, 1); err != nil || len(c) < 4 || len(c) > 5 || slices.Min(c) < 0 || c[3] > 1 {
		return errors.New("give " + paintSyntax)
	}
	*p = paint{c[0], c[1], c[2], c[3]}
	return nil
}
