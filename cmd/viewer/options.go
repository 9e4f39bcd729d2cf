package main

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/relief/relief/cmd/viewer/internal/dress"
	"github.com/relief/relief/cmd/viewer/internal/flags"
	"github.com/relief/relief/cmd/viewer/internal/show"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// options are the command line.
type options struct {
	show   show.Options
	dress  dress.Options
	engine engine.Options

	screenshot, dumpGraph string
	bench                 int
	size                  image.Point
	overlay, fullscreen   bool
	viewWindow            []float32
	viewNormal            math32.Vector3

	// given reports whether the command line has a flag.
	given func(name string) bool
	// dressing are the groups of flags that change the model, and texture the one that needs a texture.
	dressing []flags.Group
	texture  flags.Group
}

// standardOutput is the file of a --dump-graph that names none.
const standardOutput = "-"

// joinGraphFile makes a Graphviz file that follows --dump-graph its value. Any other argument there is the model.
func joinGraphFile(args []string) []string {
	joined := []string{} // Given nil, cobra would read os.Args.
	for i, arg := range args {
		if i > 0 && args[i-1] == "--dump-graph" && (hasExtension(arg, ".dot", ".gv") && !strings.HasPrefix(arg, "--") || arg == standardOutput) {
			joined[len(joined)-1] += "=" + arg
		} else {
			joined = append(joined, arg)
		}
	}
	return joined
}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func (o *options) headless() bool { return o.screenshot != "" || o.dumpGraph != "" || o.bench > 0 }

// finish takes the arguments, and settles what depends on several flags.
func (o *options) finish(args []string) error {
	s := &o.show
	if len(args) > 0 {
		if s.Path = args[0]; s.Path == "" {
			return errors.New("the file's name is empty")
		}
	}
	o.engine.Width, o.engine.Height = o.size.X, o.size.Y
	s.Camera.Parallel = s.Camera.Parallel || s.Camera.Lens.Shear != math32.Vector2{}
	s.UVSet, o.dress.Subdivide = o.dress.Mapping.UVSet, s.Deform.Any()
	if err := cmp.Or(o.checkCompany(), o.check()); err != nil {
		return err
	}
	if o.viewWindow != nil {
		if err := o.setGeneralCamera(); err != nil {
			return fmt.Errorf("--view-window: %w", err)
		}
	}
	if slices.ContainsFunc(o.dressing, func(g flags.Group) bool { return g.Given() != "" }) {
		s.Dress = &o.dress
	}
	if s.Dress != nil && s.Path == "" && s.Shape == nil {
		s.Shape = new(dress.Sphere)
	}
	return nil
}

// setGeneralCamera takes the eye as the projection reference point, and the target as the view reference point.
func (o *options) setGeneralCamera() error {
	c, w := &o.show.Camera, o.viewWindow
	arm := c.Eye.Sub(*c.Target)
	normal := cmp.Or(o.viewNormal, arm)
	eye := scene.Camera{Eye: normal, Up: c.Lens.Up}.Rotation().Inverse().Rotate(arm)
	if eye.Z <= 0 {
		return errors.New("--view-normal must point to the side of the plane that the eye is on")
	}
	general, err := scene.ViewVolume{
		ViewPoint: *c.Target, Normal: normal, Up: c.Lens.Up, ProjectionPoint: eye,
		WindowMin: math32.Vec2(w[0], w[1]), WindowMax: math32.Vec2(w[2], w[3]), Parallel: c.Parallel,
	}.Camera()
	general.Near, general.Far = c.Lens.Near, c.Lens.Far
	c.General = &general
	return err
}

// checkCompany refuses flags that are given with a rival, or without one that they need.
func (o *options) checkCompany() error {
	rivals := [][]string{
		{"camera", "eye", "target", "parallel", "oblique"},
		{"view-window", "fov", "shift", "oblique"},
		{"fullscreen", "screenshot", "bench", "dump-graph"},
	}
	for _, names := range rivals {
		if i := slices.IndexFunc(names[1:], o.given); i >= 0 && o.given(names[0]) {
			return fmt.Errorf("--%s and --%s do not go together", names[0], names[1+i])
		}
	}
	needs := [][2]string{
		{"view-window", "eye"}, {"view-window", "target"}, {"view-normal", "view-window"},
		{"border-color", "wrap"}, {"env-layout", "env"}, {"time-passes", "bench"},
		{"thickness", "glass"}, {"attenuation", "glass"},
	}
	for _, pair := range needs {
		if o.given(pair[0]) && !o.given(pair[1]) {
			return fmt.Errorf("--%s needs --%s", pair[0], pair[1])
		}
	}
	return nil
}

// check refuses values that contradict each other, or that would do nothing.
func (o *options) check() error {
	s, camera := &o.show, &o.show.Camera
	const mostLayers = 8
	switch {
	case o.screenshot != "" && !hasExtension(o.screenshot, ".png"):
		return fmt.Errorf("--screenshot %s: the name must end in .png", o.screenshot)
	case o.dumpGraph != "" && o.dumpGraph != standardOutput && !hasExtension(o.dumpGraph, ".dot", ".gv"):
		return fmt.Errorf("--dump-graph=%s: the name must end in .dot or .gv", o.dumpGraph)
	case s.Path != "" && s.Shape != nil:
		return errors.New("give a file or --shape, not both")
	case camera.Eye != nil && camera.Target != nil && *camera.Eye == *camera.Target:
		return errors.New("--eye and --target are the same point")
	case camera.Lens.Far != 0 && camera.Lens.Far <= camera.Lens.Near:
		return errors.New("--far must be beyond --near")
	case len(o.dress.Layers) > mostLayers:
		return fmt.Errorf("--layer is given %d times, and %d is the most", len(o.dress.Layers), mostLayers)
	case s.Path == "" && o.texture.Given() != "":
		return fmt.Errorf("--%s needs a texture to open", o.texture.Given())
	}
	return nil
}
