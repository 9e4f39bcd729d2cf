package show

import (
	"cmp"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/cmd/viewer/internal/dress"
	"github.com/relief/relief/cmd/viewer/internal/swatch"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// Options say what to show at first. A nil pointer leaves the choice to the show.
type Options struct {
	// Path is a model or a texture. With no Path and no Shape, it is the showcase.
	Path   string
	Shape  *dress.Shape
	Dress  *dress.Options
	Loader asset.Loader

	Place    Placement
	Camera   CameraOptions
	Light    LightOptions
	Deform   DeformOptions
	Settings engine.Settings
	View     View
	// UVSet is the one that the uv layout shows.
	UVSet int

	// Animation and Variant are names, or numbers from 0.
	Animation, Variant string
	Time               float32
	// Floor catches the model's shadow, and Probe adds a mirror ball that reflects it.
	Floor, Probe bool

	// Part and Zoom are for a texture. A Zoom of 0 fits it to the picture.
	Part swatch.Part
	Zoom float32
}

// Placement scales the model, turns it and then moves it. The zero value changes nothing.
type Placement struct {
	Scale math32.Vector3
	// Degrees are turns about X, then Y, then Z.
	Degrees  math32.Vector3
	Position math32.Vector3
}

func (p Placement) transform() model.Transform {
	about := func(axis math32.Vector3) math32.Quaternion {
		return math32.AxisAngle(axis, math32.Radians(p.Degrees.Dot(axis)))
	}
	return model.Transform{
		Position: p.Position, Rotation: about(zAxis).Mul(about(yAxis)).Mul(about(xAxis)), Scale: cmp.Or(p.Scale, math32.Vec3(1, 1, 1)),
	}
}

// CameraOptions say where to look from.
type CameraOptions struct {
	Eye, Target *math32.Vector3
	// Lens gives all else. Its FOV may be 0, and its Height is ignored.
	Lens     scene.Camera
	Parallel bool
	// Own is the name or number of one of the model's cameras.
	Own string
	// General, if it is set, is the whole view.
	General *scene.Camera
}

// LightOptions say how the scene is lit.
type LightOptions struct {
	Environment                               Environment
	Layout                                    env.Layout
	EnvironmentRotation, EnvironmentIntensity float32
	Background                                *math32.Color4
	// Sun points toward the sun, and is zero for none.
	Sun                     *math32.Vector3
	SunIntensity, SunRadius *float32
	Lamps                   []Lamp
	// Scattered is a number of small lamps with no shadows.
	Scattered int
}

// Environment is a file or a uniform radiance. The zero value is the built-in sky.
type Environment struct {
	Path     string
	Radiance *math32.Color
}

// Lamp is a white light that casts shadows. A spot points at the model.
type Lamp struct {
	Kind     model.LightKind
	Position math32.Vector3
	// Intensity of 0 lights the model's centre as the sun would.
	Intensity float32
	// Cone is a spot's angle from its axis to its edge. With 0 it just covers the model.
	Cone float32
}

// DeformOptions taper, twist and bend the model from end to end, in that order.
type DeformOptions struct {
	Taper, Twist, Bend float32
	Axis               math32.Vector3
	// Period is the seconds in which the amounts swing to their opposites and back. With 0 they hold.
	Period float32
}

// Any reports whether anything is deformed.
func (o DeformOptions) Any() bool { return o.Taper != 0 || o.Twist != 0 || o.Bend != 0 }

// MostExposure bounds the exposure either way.
const MostExposure = 40
