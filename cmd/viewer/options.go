package main

import (
	"errors"
	"fmt"
	"image"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/spf13/pflag"
)

// options are the command line. A nil pointer is a flag that was not given.
type options struct {
	path, screenshot, dumpGraph string
	size                        image.Point
	eye, target                 *math32.Vector3
	fov                         float32
	env                         string
	background                  *math32.Color4
	sun                         *math32.Vector3
	sunIntensity                *float32
	time                        float32
	bench                       int
	settings                    engine.Settings
	engine                      engine.Options
}

// parser is a flag that a function reads.
type parser struct {
	form, text string
	parse      func(string) error
}

func (p *parser) Type() string   { return p.form }
func (p *parser) String() string { return p.text }
func (p *parser) Set(text string) error {
	p.text = text
	return p.parse(text)
}

func choice[T any](values map[string]T, set func(T)) *parser {
	form := strings.Join(slices.Sorted(maps.Keys(values)), "|")
	return &parser{form: form, parse: func(text string) error {
		value, ok := values[text]
		if !ok {
			return fmt.Errorf("want %s", form)
		}
		set(value)
		return nil
	}}
}

func parseVector(text string) (v math32.Vector3, err error) {
	words := strings.Split(text, ",")
	for i, into := range []*float32{&v.X, &v.Y, &v.Z} {
		var x float64
		if len(words) == 3 {
			x, err = strconv.ParseFloat(strings.TrimSpace(words[i]), 32)
		}
		if *into = float32(x); len(words) != 3 || err != nil || !math32.IsFinite(*into) {
			return v, errors.New("want three numbers with commas between")
		}
	}
	return v, nil
}

func vector(into **math32.Vector3) *parser {
	return &parser{form: "X,Y,Z", parse: func(text string) error {
		v, err := parseVector(text)
		*into = &v
		return err
	}}
}

func (o *options) define(f *pflag.FlagSet) {
	f.StringVar(&o.screenshot, "screenshot", "", "render one frame to a PNG `FILE`, with no window")
	f.StringVar(&o.dumpGraph, "dump-graph", "", "write the render graph as Graphviz")
	f.IntVar(&o.bench, "bench", 0, "time `N` frames of one orbit, with no window")
	o.size = image.Pt(1280, 720)
	f.Var(&parser{form: "WxH", text: "1280x720", parse: func(text string) error {
		_, err := fmt.Sscanf(text, "%dx%d", &o.size.X, &o.size.Y)
		return err
	}}, "size", "size of the picture")
	f.Var(vector(&o.eye), "eye", "where the camera is")
	f.Var(vector(&o.target), "target", "what the camera looks at")
	f.Float32Var(&o.fov, "fov", 45, "vertical field of view in `DEGREES`")
	f.StringVar(&o.env, "env", "", "environment file, or a uniform radiance R,G,B")
	f.Var(&parser{form: "sky|transparent|R,G,B", parse: func(text string) error {
		switch text {
		case "sky":
			o.background = nil
		case "transparent":
			o.background = &math32.Color4{}
		default:
			v, err := parseVector(text)
			o.background = &math32.Color4{R: v.X, G: v.Y, B: v.Z, A: 1}
			return err
		}
		return nil
	}}, "background", "what is behind the model")
	f.Var(&parser{form: "X,Y,Z|none", parse: func(text string) error {
		if text == "none" {
			text = "0,0,0"
		}
		return vector(&o.sun).parse(text)
	}}, "sun", "direction toward a white light that casts shadows")
	o.sunIntensity = f.Float32("sun-intensity", 3, "the sun's irradiance")
	f.Var(choice(map[string]engine.ToneMap{"neutral": engine.ToneNeutral, "aces": engine.ToneACES, "none": engine.ToneNone},
		func(t engine.ToneMap) { o.settings.ToneMap = t }), "tonemap", "tone map")
	f.Float32Var(&o.settings.Exposure, "exposure", 0, "exposure in stops")
	f.IntVar(&o.settings.Samples, "msaa", 4, "samples a pixel")
	f.IntVar(&o.settings.Anisotropy, "anisotropy", 0, "most samples of a slanted texture")
	off := map[string]bool{"on": false, "off": true}
	f.Var(choice(off, func(off bool) { o.settings.NoAmbientOcclusion = off }), "ao", "ambient occlusion")
	f.Var(choice(off, func(off bool) { o.settings.NoEnvironmentShadows = off }), "env-shadows", "whether a sun in the environment casts shadows")
	f.Var(choice(map[string]model.ReliefMode{
		"flat": model.ReliefFlat, "bump": model.ReliefBump, "normal": model.ReliefNormal, "parallax": model.ReliefParallax, "displace": model.ReliefDisplace,
	}, func(mode model.ReliefMode) { o.settings.Relief = &mode }), "relief", "override the materials' relief mode")
	f.Float32Var(&o.time, "time", 0, "animation time in `SECONDS`")
	f.BoolVar(&o.engine.Validate, "validate", false, "run Vulkan's validation layers")
	f.BoolVar(&o.settings.TimePasses, "time-passes", false, "with --bench, also print each pass's time")
}

func (o *options) finish(_ *pflag.FlagSet, args []string) error {
	if len(args) > 0 {
		o.path = args[0]
	}
	o.engine.Width, o.engine.Height = o.size.X, o.size.Y
	return nil
}
