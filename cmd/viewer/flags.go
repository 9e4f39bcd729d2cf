package main

import (
	"errors"
	"math"
	"os"
	"regexp"
	"strconv"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/cmd/viewer/internal/dress"
	"github.com/relief/relief/cmd/viewer/internal/flags"
	"github.com/relief/relief/cmd/viewer/internal/show"
	"github.com/relief/relief/cmd/viewer/internal/swatch"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
)

// define returns all flags, in the order of the help.
func (o *options) define() []flags.Group {
	o.dressing, o.texture = []flags.Group{o.materialFlags(), o.mapFlags(), o.deformFlags()}, o.textureFlags()
	groups := []flags.Group{o.outputFlags(), o.modelFlags(), o.cameraFlags(), o.lightFlags(), o.pictureFlags(), o.texture}
	return append(append(groups, o.dressing...), o.systemFlags())
}

func (o *options) outputFlags() flags.Group {
	g := flags.NewGroup("Output")
	flags.Var(g, &o.screenshot, "screenshot", flags.File().Named("F.png"), "", "render one frame with no window, and exit")
	flags.Var(g, &o.size, "size", flags.Size(32768), "1280x720", "size of the picture or the window")
	g.BoolVar(&o.fullscreen, "fullscreen", false, "cover the monitor")
	g.BoolVar(&o.overlay, "overlay", false, "show the keys, counts, memory and each pass's time, in a screenshot too")
	flags.Var(g, &o.bench, "bench", flags.Int(1, 1_000_000), "", "time N frames of one orbit with no window, and print JSON")
	g.BoolVar(&o.show.Settings.TimePasses, "time-passes", false, "with --bench, also print each pass's time")
	flags.Var(g, &o.dumpGraph, "dump-graph", flags.File().Named("F.dot"), "", "write the render graph as Graphviz with no window; alone, to standard output")
	g.Lookup("dump-graph").NoOptDefVal = standardOutput
	return g
}

func (o *options) modelFlags() flags.Group {
	g, s := flags.NewGroup("Model"), &o.show
	flags.Var(g, &s.Shape, "shape", flags.Optional(flags.Enum[dress.Shape](dress.ShapeNames...)), "", "show a built-in model")
	flags.Var(g, &s.Time, "time", flags.Number("SECONDS", -flags.Huge, flags.Huge), "0", "animation time, which loops (default 0)")
	flags.Var(g, &s.Animation, "animation", flags.Text("NAME").Or(show.NoAnimation, show.NoAnimation), "",
		"play one, by name or number from 0 (default: the first, and others that move other things)")
	flags.Var(g, &s.Variant, "variant", flags.Text("NAME"), "", "a set of the model's materials, by name or number from 0")
	flags.Var(g, &s.Place.Scale, "scale", flags.Factors(), "1", "scale it; a negative factor mirrors")
	flags.Var(g, &s.Place.Degrees, "rotate", flags.Point(), "", "then turn it by these degrees about X, Y and Z; -90,0,0 stands up a model whose Z is up")
	flags.Var(g, &s.Place.Position, "translate", flags.Point(), "", "then move it")
	g.BoolVar(&s.Floor, "floor", false, "catch the model's shadow on an unseen floor")
	g.BoolVar(&s.Probe, "probe", false, "set a mirror ball beside the model, which reflects it by a probe")
	return g
}

func (o *options) cameraFlags() flags.Group {
	g, c := flags.NewGroup("Camera"), &o.show.Camera
	distance := flags.Number("DISTANCE", 0, flags.Huge)
	flags.Var(g, &c.Eye, "eye", flags.Optional(flags.Point()), "", "where the camera is (default: where the model fills the picture)")
	flags.Var(g, &c.Target, "target", flags.Optional(flags.Point()), "", "what it looks at (default: the model's centre)")
	flags.Var(g, &c.Lens.Up, "up", flags.Direction(), "y", "the direction that is up in the picture")
	flags.Var(g, &c.Lens.FOV, "fov", flags.Degrees(0.01, 179), "", "vertical field of view (default 45)")
	flags.Var(g, &c.Own, "camera", flags.Text("NAME"), "", "one of the model's own, by its node's name or its number from 0")
	g.BoolVar(&c.Parallel, "parallel", false, "no perspective; things at the target keep their size")
	flags.Var(g, &c.Lens.Shear, "oblique", flags.Pair("X,Y", 2, -10, 10), "", "a parallel view in which each unit of depth runs this far right and up")
	flags.Var(g, &c.Lens.Shift, "shift", flags.Pair("X,Y", 2, -100, 100), "", "move the view off the axis, in half widths and half heights")
	window := flags.Numbers("U0,V0,U1,V1", 4, 4, -flags.Huge, flags.Huge)
	flags.Var(g, &o.viewWindow, "view-window", window, "", "the general camera: project from --eye onto this part of a plane through --target")
	flags.Var(g, &o.viewNormal, "view-normal", flags.Direction(), "", "that plane's normal (default: toward the eye)")
	flags.Var(g, &c.Lens.Near, "near", distance, "", "cut away what is nearer (default: nothing)")
	flags.Var(g, &c.Lens.Far, "far", distance, "", "cut away what is farther (default: nothing)")
	return g
}

func (o *options) lightFlags() flags.Group {
	g, l := flags.NewGroup("Light"), &o.show.Light
	strength := flags.Number("I", 0, 1e6)
	background := flags.Map(flags.Radiance(), func(c math32.Color) *math32.Color4 { return new(c.WithAlpha(1)) })
	diameter := flags.Map(flags.Degrees(0, 90), func(angle float32) float32 { return angle / 2 })
	flags.Var(g, &l.Environment, "env", environment(), "", "a panorama, cross, strip, sphere map, cube, six faces or baked file; or a uniform radiance (default: a sky with a sun)")
	flags.Var(g, &l.Layout, "env-layout", flags.Enum[env.Layout]("auto", "panorama", "cross", "faces", "sphere", "cube"), "auto", "how to read that file")
	flags.Var(g, &l.EnvironmentRotation, "env-rotation", flags.Degrees(-360, 360), "", "turn the environment about +Y")
	flags.Var(g, &l.EnvironmentIntensity, "env-intensity", strength, "1", "scale its light")
	flags.Var(g, &o.show.Settings.NoEnvironmentShadows, "env-shadows", flags.Off(), "on", "whether a sun in it casts shadows")
	flags.Var(g, &l.Background, "background", background.Or("sky", nil).Or("transparent", &math32.Color4{}).Named("WHAT"), "sky", "what is behind the model: sky, transparent or R,G,B")
	flags.Var(g, &l.Sun, "sun", flags.Optional(flags.Direction().Or("none", math32.Vector3{})), "", "the direction toward a white light that casts shadows (default: the sky's own; with --env, none)")
	flags.Var(g, &l.SunIntensity, "sun-intensity", flags.Optional(strength), "", "its irradiance (default 3)")
	flags.Var(g, &l.SunRadius, "sun-size", flags.Optional(diameter), "", "the angle across its disc, which softens shadows (default 0 with --sun)")
	flags.List(g, &l.Lamps, "point-light", lamp(model.PointLight, "X,Y,Z[,I]", 4), "a lamp with shadows, and its irradiance at one unit")
	flags.List(g, &l.Lamps, "spot-light", lamp(model.SpotLight, "X,Y,Z[,I[,DEG]]", 5), "one that points at the model, and the angle across its cone")
	flags.Var(g, &l.Scattered, "lights", flags.Int(0, 4096), "", "scatter this many small coloured lamps, with no shadows, about the model")
	return g
}

func environment() flags.Kind[show.Environment] {
	return flags.Kind[show.Environment]{Form: "FILE|R,G,B", Path: true, Parse: func(text string) (show.Environment, error) {
		radiance, err := flags.Radiance().Parse(text)
		if err == nil {
			return show.Environment{Radiance: &radiance}, nil
		}
		if _, missing := os.Stat(text); missing != nil && regexp.MustCompile(`^[-+\d., ]*$`).MatchString(text) {
			return show.Environment{}, err
		}
		return show.Environment{Path: text}, nil
	}}
}

func lamp(kind model.LightKind, form string, most int) flags.Kind[show.Lamp] {
	return flags.Kind[show.Lamp]{Form: form, Parse: func(text string) (show.Lamp, error) {
		n, err := flags.Numbers(form, 3, most, -flags.Huge, flags.Huge).Parse(text)
		if err != nil {
			return show.Lamp{}, err
		}
		if n = append(n, 0, 0); n[3] < 0 || n[4] < 0 || n[4] >= 180 {
			return show.Lamp{}, errors.New("the intensity cannot be negative, and a cone must be from 0 to under 180 degrees")
		}
		return show.Lamp{Kind: kind, Position: math32.Vec3(n[0], n[1], n[2]), Intensity: n[3], Cone: math32.Radians(n[4] / 2)}, nil
	}}
}

func (o *options) pictureFlags() flags.Group {
	g, s := flags.NewGroup("Picture"), &o.show.Settings
	var samples []flags.Option[int]
	for n := 1; n <= 16; n *= 2 {
		samples = append(samples, flags.Option[int]{Word: strconv.Itoa(n), Value: n})
	}
	flags.Var(g, &o.show.View, "view", flags.Enum[show.View](show.ViewNames...), "shaded", "what to show of the model")
	flags.Var(g, &s.Relief, "relief", flags.Optional(flags.Enum[model.ReliefMode](show.ReliefNames...)), "", "override the materials' relief mode")
	flags.Var(g, &s.ToneMap, "tonemap", flags.Enum[engine.ToneMap](show.ToneMapNames...), "neutral", "tone map")
	flags.Var(g, &s.Exposure, "exposure", flags.Number("EV", -show.MostExposure, show.MostExposure), "0", "double the light for each 1 (default 0)")
	flags.Var(g, &s.Samples, "msaa", flags.Choice(samples...).Named("N"), "4", "samples a pixel")
	flags.Var(g, &s.NoAmbientOcclusion, "ao", flags.Off(), "on", "ambient occlusion")
	flags.Var(g, &s.Anisotropy, "anisotropy", flags.Int(0, 16), "", "most samples of a slanted texture (default 8, or 1 on a software device)")
	flags.Var(g, &s.ShadowSize, "shadow-size", flags.Int(64, 16384), "", "side of a sun's shadow maps (default 2048)")
	return g
}

func (o *options) textureFlags() flags.Group {
	g, part := flags.NewGroup("An opened texture"), &o.show.Part
	flags.Var(g, &part.Level, "level", flags.Int(0, math.MaxInt), "0", "mip level (default 0)")
	flags.Var(g, &part.Image, "image", flags.Int(0, math.MaxInt), "0", "face (+X, -X, +Y, -Y, +Z, -Z), layer or slice (default 0)")
	flags.Var(g, &part.Channel, "channel", flags.Enum[swatch.Channel](swatch.ChannelNames...), "rgba", "what to show")
	flags.Var(g, &o.show.Zoom, "zoom", flags.Number("PIXELS", 0.001, 1000), "", "pixels to a texel of level 0 (default: as many as fit)")
	return g
}

func (o *options) systemFlags() flags.Group {
	g, loader := flags.NewGroup("Device and limits"), &o.show.Loader
	usual, count := limits.Limits{}.OrDefault(), flags.Int(1, math.MaxInt)
	flags.Var(g, &o.engine.Device, "device", flags.Text("NAME"), "", "a GPU, by a part of its name or its number from 0 (default: $RELIEF_DEVICE, or the fastest kind)")
	g.BoolVar(&o.engine.Validate, "validate", false, "run Vulkan's validation layers; any message means exit status 1")
	flags.Var(g, &loader.Root, "root", flags.File().Named("FOLDER"), "", "read no file outside this folder")
	flags.Var(g, &loader.Limits.ImageSide, "max-image-side", count, strconv.Itoa(usual.ImageSide), "refuse an image with more texels along a side")
	flags.Var(g, &loader.Limits.Bytes, "max-bytes", flags.Bytes(), strconv.FormatInt(usual.Bytes>>30, 10)+"G", "refuse a file, buffer or image that decompresses to more")
	flags.Var(g, &loader.Limits.Elements, "max-elements", count, strconv.Itoa(usual.Elements), "refuse a model with more vertices, indices, nodes or key frames")
	flags.Var(g, &loader.Limits.NodeDepth, "max-node-depth", count, strconv.Itoa(usual.NodeDepth), "refuse a model with more levels of nodes")
	g.BoolP("help", "h", false, "print this help")
	g.BoolP("version", "v", false, "print the version")
	return g
}
