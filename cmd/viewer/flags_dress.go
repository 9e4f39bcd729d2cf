package main

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/cmd/viewer/internal/dress"
	"github.com/relief/relief/cmd/viewer/internal/flags"
	"github.com/relief/relief/math32"
)

func (o *options) materialFlags() flags.Group {
	g, d := flags.NewGroup("Material (for all of the model; with no file, a sphere)"), &o.dress
	share := flags.Optional(flags.Number("0..1", 0, 1))
	flags.Var(g, &d.Color, "color", flags.Optional(flags.Color()), "", "base colour, in linear light")
	flags.Var(g, &d.Metallic, "metallic", share, "", "metalness")
	flags.Var(g, &d.Roughness, "roughness", share, "", "roughness")
	flags.Var(g, &d.Specular, "specular", share, "", "how much of its usual reflection a non-metal has")
	flags.Var(g, &d.Emissive, "emissive", flags.Optional(flags.Radiance()), "", "the light that it gives off")
	flags.Var(g, &d.Alpha, "alpha", flags.Optional(flags.Enum[model.AlphaMode]("opaque", "mask", "blend")), "", "what alpha does")
	g.BoolVar(&d.Flat, "flat", false, "shade each triangle flat")
	g.BoolVar(&d.Unlit, "unlit", false, "show the base colour as it is")
	g.BoolVar(&d.DoubleSided, "double-sided", false, "draw the backs of triangles too")
	g.BoolVar(&d.Glass, "glass", false, "make it of solid glass")
	flags.Var(g, &d.Thickness, "thickness", flags.Optional(flags.Number("UNITS", 0, flags.Huge)), "", "of that glass; 0 bends no light (default: the model's size)")
	flags.Var(g, &d.Attenuation, "attenuation", flags.Optional(flags.Color().Named("R,G,B")), "", "what white light becomes through that thickness")
	flags.Var(g, &d.IOR, "ior", flags.Number("INDEX", 1, 10), "", "index of refraction (default 1.5)")
	g.BoolVar(&d.Clearcoat, "clearcoat", false, "varnish it")
	flags.Var(g, &d.Solid, "solid", flags.Optional(flags.Enum[procedural.Pattern]("noise", "turbulence", "marble", "wood")), "", "carve it from a pattern")
	flags.Var(g, &d.Seed, "seed", flags.Map(flags.Int(0, math.MaxInt32), func(n int) uint32 { return uint32(n) }), "", "another pattern for --solid and --bombing")
	return g
}

func (o *options) mapFlags() flags.Group {
	g, d := flags.NewGroup("Maps"), &o.dress
	flags.Var(g, &d.Texture, "texture", flags.File(), "", "base colour map")
	flags.Var(g, &d.NormalMap, "normal-map", flags.File(), "", "tangent-space normal map, with green up")
	flags.Var(g, &d.HeightMap, "height-map", flags.File(), "", "heights, for parallax or another --relief")
	flags.Var(g, &d.VectorMap, "vector-map", flags.File(), "", "tangent-space displacement")
	flags.Var(g, &d.Depth, "depth", flags.Optional(flags.Number("UNITS", 0, flags.Huge)), "", "depth of the relief (default: 4% of the model's size, over --tile)")
	flags.Var(g, &d.Ramp, "ramp", flags.File(), "", "a 1D texture that colours the model from bottom to top")
	flags.Var(g, &d.Volume, "volume", flags.File(), "", "a 3D texture to carve it from")
	flags.List(g, &d.Layers, "layer", layer(), "one more image on the base colour; its settings are mode=multiply|add|blend and the flags below, as in label.png,mode=blend,tile=2:1")
	defineMapping(g, &d.Mapping)
	return g
}

// defineMapping adds the flags that lay an image on a surface.
func defineMapping(g flags.Group, m *dress.Mapping) {
	projection := flags.Enum[model.ProjectionKind]("plane", "cylinder", "sphere", "triplanar", "sphere-map")
	flags.Var(g, &m.UVSet, "uv-set", flags.Int(0, 7), "", "the uvs for the maps, and for --view uv (default 0)")
	flags.Var(g, &m.Tile, "tile", flags.Pair("U[,V]", 1, 0.001, 10000), "", "scale the uvs, a solid or a volume (default 1)")
	flags.Var(g, &m.Rotation, "uv-rotation", flags.Degrees(-360, 360), "", "then turn the uvs about their origin")
	flags.Var(g, &m.Offset, "offset", flags.Pair("U[,V]", 1, -10000, 10000), "", "then add this to the uvs")
	flags.Var(g, &m.Wrap, "wrap", flags.Optional(wraps()), "", "what lies outside the image, for both axes or for each")
	flags.Var(g, &m.BorderColor, "border-color", flags.Color(), "", "the colour of --wrap border (default: transparent black)")
	flags.Var(g, &m.Filter, "filter", flags.Optional(flags.Enum[texture.Filter]("bilinear", "nearest", "bicubic")), "", "how texels blend")
	flags.Var(g, &m.Mips, "mips", flags.Optional(flags.Enum[texture.MipMode]("linear", "nearest", "off")), "", "how levels blend")
	flags.Var(g, &m.Project, "project", flags.Optional(projection), "", "make the uvs in the shader")
	flags.Var(g, &m.Bombing, "bombing", flags.Optional(flags.Enum[procedural.BombingMode]("stamps", "patches")), "", "scatter the image")
}

func wraps() flags.Kind[[2]texture.Wrap] {
	one := flags.Enum[texture.Wrap]("repeat", "mirror", "clamp", "border")
	return flags.Kind[[2]texture.Wrap]{Form: "WORD[,WORD]", Words: one.Words, Closed: true, Parse: func(text string) (both [2]texture.Wrap, err error) {
		u, v, differ := strings.Cut(text, ",")
		if both[0], err = one.Parse(u); err != nil || !differ {
			return [2]texture.Wrap{both[0], both[0]}, err
		}
		both[1], err = one.Parse(v)
		return both, err
	}}
}

// layer is a file and then settings with commas between, in whose values a colon stands for a comma.
func layer() flags.Kind[dress.Layer] {
	return flags.Kind[dress.Layer]{Form: "FILE[,KEY=VALUE]", Path: true, Parse: func(text string) (l dress.Layer, _ error) {
		settings := flags.NewGroup("")
		flags.Var(settings, &l.Mode, "mode", flags.Enum[model.LayerMode]("multiply", "add", "blend"), "", "")
		defineMapping(settings, &l.Mapping)
		for { // From the end, since the file's name may hold commas.
			comma := strings.LastIndexByte(text, ',')
			key, value, isSetting := strings.Cut(text[comma+1:], "=")
			if comma < 0 || !isSetting {
				break
			}
			setting := settings.Lookup(key)
			if setting == nil {
				return l, fmt.Errorf("a layer has no setting %q", key)
			}
			if err := setting.Value.Set(strings.ReplaceAll(value, ":", ",")); err != nil {
				return l, fmt.Errorf("%s: %w", key, err)
			}
			text = text[:comma]
		}
		if l.Path = text; text == "" {
			return l, errors.New("give a file first")
		}
		return l, nil
	}}
}

func (o *options) deformFlags() flags.Group {
	g, d := flags.NewGroup("Deformers"), &o.show.Deform
	taper := flags.Map(flags.Number("SCALE", 0, 100), func(scale float32) float32 { return scale - 1 })
	flags.Var(g, &d.Taper, "taper", taper, "", "scale the far end across the axis; 0 makes a point")
	flags.Var(g, &d.Twist, "twist", flags.Degrees(-3600, 3600), "", "turn the far end about the axis")
	flags.Var(g, &d.Bend, "bend", flags.Degrees(-360, 360), "", "curve the axis")
	flags.Var(g, &d.Axis, "axis", flags.Map(flags.Direction(), math32.Vector3.Normalize), "y", "the axis of all three")
	flags.Var(g, &d.Period, "sway", flags.Number("SECONDS", 0, 1e6), "4", "how long they take to swing to their opposites and back, as --time passes; 0 holds them")
	return g
}
