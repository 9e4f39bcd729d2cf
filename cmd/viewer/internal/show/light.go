package show

import (
	"cmp"
	"fmt"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/cmd/viewer/internal/rig"
	"github.com/relief/relief/internal/showcase"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// light sets the sun, the background and all of the environment that needs no file.
func (s *Show) light(forShowcase bool) {
	o, world := s.options.Light, s.world
	daylight := world.Sun.Intensity
	if forShowcase && o.Environment == (Environment{}) {
		showcase.Light(world)
	}
	if radiance := o.Environment.Radiance; radiance != nil {
		world.Environment = env.Uniform(*radiance)
	}
	world.EnvironmentRotation, world.EnvironmentIntensity, world.Background = o.EnvironmentRotation, o.EnvironmentIntensity, o.Background
	switch {
	case o.Sun != nil:
		world.Sun = scene.Sun{Direction: *o.Sun, Intensity: daylight}
	case o.Environment != Environment{}:
		world.Sun = scene.Sun{}
	}
	world.Sun.Intensity, world.Sun.Radius = *cmp.Or(o.SunIntensity, &world.Sun.Intensity), *cmp.Or(o.SunRadius, &world.Sun.Radius)
}

// setEnvironment replaces the environment. The built-in sky's sun leaves with the sky.
func (s *Show) setEnvironment(e *env.Environment) {
	s.world.Environment = e
	if s.options.Light.Sun == nil {
		s.world.Sun = scene.Sun{}
	}
	if s.subject != nil {
		s.subject.hideLandscape()
		s.subject.refreshProbes()
	}
}

// TurnSun moves the sun around and up by two angles. If the environment is all the light, it turns that.
func (s *Show) TurnSun(by math32.Vector2) string {
	sun := &s.world.Sun
	if sun.Direction == (math32.Vector3{}) {
		return s.TurnEnvironment(by.X)
	}
	sun.Direction = rig.Swing(sun.Direction.Normalize(), yAxis, by)
	s.subject.refreshProbes()
	return fmt.Sprintf("--sun %.2f,%.2f,%.2f", sun.Direction.X, sun.Direction.Y, sun.Direction.Z)
}

// TurnEnvironment turns the environment about +Y.
func (s *Show) TurnEnvironment(angle float32) string {
	const turn = 2 * math32.Pi
	angle += s.world.EnvironmentRotation
	s.world.EnvironmentRotation = angle - turn*math32.Floor(angle/turn)
	s.subject.refreshProbes()
	return fmt.Sprintf("--env-rotation %.0f", s.world.EnvironmentRotation*360/turn)
}

// ToggleBackground goes between the environment and a plain colour.
func (s *Show) ToggleBackground() string {
	if s.world.Background != nil {
		s.world.Background = nil
		return "Sky"
	}
	s.world.Background = cmp.Or(s.options.Light.Background, &math32.Color4{R: 0.06, G: 0.06, B: 0.065, A: 1})
	return "Plain background"
}
