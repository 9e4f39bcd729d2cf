// Package show is what the viewer shows, with a window or without: a model or a
// texture, its light and its camera, and the ways to change them.
package show

import (
	"context"
	"image"
	"image/png"
	"io"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/cmd/viewer/internal/dress"
	"github.com/relief/relief/cmd/viewer/internal/rig"
	"github.com/relief/relief/cmd/viewer/internal/swatch"
	"github.com/relief/relief/cmd/viewer/internal/watch"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// Show belongs to one goroutine at a time. Its methods that return text say what they did, for the user.
type Show struct {
	Settings engine.Settings
	View     View

	options *Options
	assets  [AsEnvironment + 1]*Asset
	world   *scene.Scene
	size    image.Point

	// One of subject and swatch may be nil. flat says that it is the swatch that is seen.
	subject *subject
	swatch  *swatch.Swatch
	flat    bool

	// rig is the subject's, and lens how it is framed.
	rig   rig.Rig
	lens  CameraOptions
	place Placement
	floor bool
	// time is the animations', in seconds.
	time   float64
	paused bool

	// drawn and compared are kept so that a frame allocates nothing.
	drawn    []engine.View
	compared [len(comparedModes)]engine.Settings
}

// Put shows an asset in place of the one that had its role. If that was an earlier
// version of the same file, the camera and all choices stay.
func (s *Show) Put(a *Asset) {
	previous := s.assets[a.Role]
	again := previous != nil && previous.Path == a.Path
	s.assets[a.Role] = a
	switch {
	case a.Role == AsEnvironment:
		s.setEnvironment(a.Environment)
		if !again && s.subject == nil { // Light needs something to fall on.
			s.Put(&Asset{Role: AsModel, Model: dress.Sphere.Model(), Sources: &watch.Sources{}})
		}
		s.flat = s.flat && again
	case a.Role == AsTexture && again:
		s.swatch.Reload(a.Texture)
	case a.Role == AsTexture:
		s.swatch, s.flat = swatch.New(a.Texture), true
	case again:
		s.rig.Set(s.modelRig().Camera())
		following := s.subject.camera != none
		if s.stage(a, s.subject.choices); following {
			s.aim()
		}
	default:
		if previous != nil {
			s.time, s.place, s.lens.Eye, s.lens.Target, s.lens.General = 0, Placement{}, nil, nil, nil
		}
		s.flat = false
		s.stage(a, noChoices)
		s.aim()
	}
}

// Assets returns the model, the texture and the environment, as far as there are any.
func (s *Show) Assets() (assets []*Asset) {
	for _, a := range s.assets {
		if a != nil {
			assets = append(assets, a)
		}
	}
	return assets
}

// Seen returns the model or the texture that is seen.
func (s *Show) Seen() *Asset {
	if s.flat {
		return s.assets[AsTexture]
	}
	return s.assets[AsModel]
}

// Swatch returns the texture that is seen, or nil if it is a model.
func (s *Show) Swatch() *swatch.Swatch {
	if s.flat {
		return s.swatch
	}
	return nil
}

// Swap goes from the model to the texture or back, if there are both.
func (s *Show) Swap() string {
	if s.subject == nil || s.swatch == nil {
		return "Drop a model and a texture on the window to go between them"
	}
	s.flat = !s.flat
	return s.Seen().Name()
}

// Resize sets the size of the picture.
func (s *Show) Resize(size image.Point) {
	if size.X > 0 && size.Y > 0 {
		s.size = size
	}
}

// Rig returns the camera of what is seen.
func (s *Show) Rig() *rig.Rig {
	var flat *rig.Rig
	switch {
	case s.flat:
		flat = &s.swatch.Rig
	case s.View == UVLayout:
		flat = &s.subject.layout(s.options.UVSet).rig
	default:
		return s.modelRig()
	}
	flat.Resize(s.size)
	return flat
}

func (s *Show) modelRig() *rig.Rig {
	if s.View == ReliefModes {
		s.rig.Resize(cell(0, s.size).Size())
	} else {
		s.rig.Resize(s.size)
	}
	return &s.rig
}

// Draw draws one frame. Whatever decorate puts on the overlay lies on top; it may be nil.
func (s *Show) Draw(r *engine.Renderer, scale float32, decorate func()) error {
	s.Resize(image.Pt(r.Size()))
	r.Settings = s.Settings
	views, err := s.views(r.Overlay(), scale)
	if err != nil {
		return err
	}
	if decorate != nil {
		decorate()
	}
	return r.DrawViews(views...)
}

// Save writes a renderer's last frame as a PNG.
func Save(ctx context.Context, r *engine.Renderer, path string) error {
	picture, err := r.Image()
	if err != nil {
		return err
	}
	encoder := png.Encoder{CompressionLevel: png.BestSpeed} // The default takes longer than drawing does.
	return asset.WriteFile(ctx, path, func(w io.Writer) error { return encoder.Encode(w, picture) })
}

var xAxis, yAxis, zAxis = math32.Vec3(1, 0, 0), math32.Vec3(0, 1, 0), math32.Vec3(0, 0, 1)
