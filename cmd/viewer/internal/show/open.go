package show

import (
	"context"
	"fmt"
	"image"

	"golang.org/x/sync/errgroup"

	"github.com/relief/relief/cmd/viewer/internal/rig"
	"github.com/relief/relief/cmd/viewer/internal/swatch"
	"github.com/relief/relief/scene"
)

// Opening is a show whose files are being read.
type Opening struct {
	done chan struct{}
	show *Show
	err  error
}

// Start loads what the options name, all at once and in the background, and sets it up for a picture of some size.
func Start(ctx context.Context, o *Options, size image.Point) *Opening {
	opening := &Opening{done: make(chan struct{})}
	go func() {
		defer close(opening.done)
		opening.show, opening.err = open(ctx, o, size)
	}()
	return opening
}

// Done is closed when Wait would not wait.
func (o *Opening) Done() <-chan struct{} { return o.done }

// Wait returns the show.
func (o *Opening) Wait() (*Show, error) {
	<-o.done
	return o.show, o.err
}

func open(ctx context.Context, o *Options, size image.Point) (*Show, error) {
	s := &Show{
		Settings: o.Settings, View: o.View, options: o, size: size,
		rig: rig.Rig{Up: o.Camera.Lens.Up}, lens: o.Camera, place: o.Place, floor: o.Floor, time: float64(o.Time),
	}
	var opened, surroundings *Asset
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		opened, err = o.Load(ctx, o.Path, AsOpened)
		return err
	})
	if path := o.Light.Environment.Path; path != "" {
		group.Go(func() (err error) {
			surroundings, err = o.Load(ctx, path, AsEnvironment)
			return err
		})
	}
	s.world = scene.New()
	if err := group.Wait(); err != nil {
		return nil, err
	}
	s.light(opened.showcase)
	if surroundings != nil {
		s.assets[AsEnvironment], s.world.Environment = surroundings, surroundings.Environment
	}
	s.Put(opened)
	if err := s.choose(); err != nil {
		return nil, fmt.Errorf("%s: %w", opened.Name(), err)
	}
	return s, nil
}

// choose picks the parts of the first asset that the options name.
func (s *Show) choose() (err error) {
	o := s.options
	if s.flat {
		if o.Zoom > 0 {
			s.swatch.SetZoom(o.Zoom)
		}
		return s.swatch.Select(o.Part)
	}
	picked := noChoices
	switch o.Animation {
	case "":
	case NoAnimation:
		picked.animation = atRest
	default:
		picked.animation, err = find("animation", o.Animation, s.subject.animationNames())
	}
	if err == nil && o.Variant != "" {
		picked.variant, err = find("variant", o.Variant, s.subject.model.Variants)
	}
	if err == nil && o.Camera.Own != "" {
		picked.camera, err = find("camera", o.Camera.Own, s.subject.cameraNames())
	}
	if err != nil {
		return err
	}
	if picked != noChoices {
		s.stage(s.assets[AsModel], picked)
	}
	s.aim()
	return nil
}

// Warnings tells what the files lack, and which options do nothing.
func (s *Show) Warnings() []string {
	o, warnings := s.options, s.Seen().Warnings()
	switch {
	case s.flat && (o.Dress != nil || o.View != 0 || o.Animation != "" || o.Variant != "" || o.Camera.Own != ""):
		warnings = append(warnings, s.Seen().Name()+" is a texture, so the flags for a model do nothing; --texture puts it on one")
	case !s.flat && (o.Part != swatch.Part{} || o.Zoom != 0):
		warnings = append(warnings, s.Seen().Name()+" is a model, so the flags for an opened texture do nothing")
	}
	if l := o.Light; l.Sun == nil && l.Environment != (Environment{}) && (l.SunIntensity != nil || l.SunRadius != nil) {
		warnings = append(warnings, "with --env there is no sun to adjust until --sun adds one")
	}
	return warnings
}
