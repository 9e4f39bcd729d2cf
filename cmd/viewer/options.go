package main

import (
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
	if err := o.check(); err != nil {
		return err
	}
	if slices.ContainsFunc(o.dressing, func(g flags.Group) bool { return g.Given() != "" }) {
		s.Dress = &o.dress
	}
	if s.Dress != nil && s.Path == "" && s.Shape == nil {
		s.Shape = new(dress.Sphere)
	}
	return nil
}

// check refuses flags that contradict each other, or that would do nothing.
func (o *options) check() error {
	s, camera := &o.show, &o.show.Camera
	for _, name := range []string{"eye", "target", "parallel", "oblique"} {
		if o.given(name) && camera.Own != "" {
			return fmt.Errorf("--%s and --camera both say how to look: give one", name)
		}
	}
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
	case o.given("border-color") && !o.given("wrap"):
		return errors.New("--border-color needs --wrap border")
	}
	return nil
}
