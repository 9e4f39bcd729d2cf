package engine

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine/internal/lamps"
	"github.com/relief/relief/engine/internal/resident"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
)

var darkness = sync.OnceValue(func() *env.Environment { return env.Uniform(math32.Color{}) })

// light fills in the shot's environment, suns and lamps, and declares the shadow
// maps that need drawing. It reports whether to go on.
func (r *Renderer) light() bool {
	w := &r.work
	world, settings := w.scene, &w.shot.settings
	environment := cmp.Or(world.Environment, darkness())
	if r.report(r.useEnvironment(environment)) {
		return false
	}
	w.discs, w.lamps = 0, w.lamps[:0]
	sun := world.Sun
	r.addSun(draw.Sun{Direction: sun.Direction, Radius: sun.Radius, Irradiance: cmp.Or(sun.Color, math32.RGB(1, 1, 1)).Scale(sun.Intensity)}, !sun.NoShadows)
	for _, light := range w.stage.Lights {
		if !light.Hidden {
			r.addLight(light)
		}
	}
	turn := math32.AxisAngle(math32.Vec3(0, 1, 0), world.EnvironmentRotation)
	for _, light := range environment.Lights {
		irradiance := light.Irradiance.Scale(world.EnvironmentIntensity)
		r.addSun(draw.Sun{Direction: turn.Rotate(light.Direction), Radius: light.Radius, Irradiance: irradiance}, !settings.NoEnvironmentShadows)
	}
	if w.shot.probe != nil {
		w.discs = 0 // They light the probe's owner as they light all else.
	}

	state := r.shadowsFor(w.shot.index)
	state.assignLamps(w, r.shadowSize()/2)
	if len(w.lamps) > 0 {
		w.inputs.Lighting |= draw.Lamps
		w.data = lamps.Append(w.data, w.lamps, &w.inputs.View, w.near, w.far)
	}
	if len(w.data) > 0 {
		where, memory, err := r.frame.Alloc(16 * len(w.data))
		if r.report(err) {
			return false
		}
		copy(memory, draw.Cast[byte](w.data))
		w.inputs.Data = where
	}
	return !r.report(r.declareSunShadows(state)) && !r.report(r.declareLampShadows(state))
}

func residentSky(cache *resident.Cache, e *env.Environment) (cube *resident.Texture, err error) {
	if err = e.Validate(); err == nil {
		cube, err = cache.Texture(e.Cube, resident.Use{Shape: gpu.Cube})
	}
	if err != nil {
		return nil, fmt.Errorf("the environment: %w", err)
	}
	return cube, nil
}

func (r *Renderer) useEnvironment(e *env.Environment) error {
	w := &r.work
	view, intensity := &w.inputs.View, w.scene.EnvironmentIntensity
	background := cmp.Or(w.scene.Background, &math32.Color4{})
	if !math32.Vec3(intensity, w.scene.EnvironmentRotation, background.A).IsFinite() || !finite(background.RGB()) {
		return errors.New("the scene's Background, EnvironmentIntensity or EnvironmentRotation is not finite")
	}
	cube, err := residentSky(r.resident, e)
	if err != nil {
		return err
	}
	w.inputs.Environment, view.EnvironmentIntensity = cube.Image, intensity
	view.EnvironmentTurn = math32.Vec2(math32.Cos(w.scene.EnvironmentRotation), math32.Sin(w.scene.EnvironmentRotation))
	for i, c := range e.Harmonics {
		view.Harmonics[i] = c.Scale(intensity).WithAlpha(0)
	}
	if e.Cube.Width == 1 && [8]math32.Color(e.Harmonics[1:]) == [8]math32.Color{} && len(r.probes) == 0 {
		w.inputs.Lighting |= draw.UniformEnvironment
	}
	return nil
}

func (r *Renderer) addLight(light *stage.Light) {
	w, color := &r.work, light.Color.Scale(light.Intensity)
	switch {
	case !finite(color) || !light.Position.IsFinite() || !light.Direction.IsFinite() || light.Range < 0 ||
		!math32.Vec3(light.Range, light.InnerCone, light.OuterCone).IsFinite() || light.Kind > model.DirectionalLight:
		r.report(fmt.Errorf("light %q has an unknown kind, a negative range or a number that is not finite", light.Name))
	case light.Kind == model.DirectionalLight:
		r.addSun(draw.Sun{Direction: light.Direction.Negate(), Irradiance: color}, light.Shadows)
	case color != math32.Color{}:
		lamp := lamps.New(light, &w.inputs.View)
		box := lamp.Bounds()
		if box.Center = box.Center.Add(w.inputs.View.Origin); w.volume.Sees(&box) {
			w.lamps = append(w.lamps, lamp)
		}
	}
}

func (r *Renderer) addSun(sun draw.Sun, shadows bool) {
	in := &r.work.inputs
	index := in.Lighting.Suns()
	switch sun.Direction = sun.Direction.Normalize(); {
	case !sun.Direction.IsFinite() || !finite(sun.Irradiance) || !math32.IsFinite(sun.Radius):
		r.report(errors.New("the sun holds a number that is not finite"))
		return
	case sun.Direction == math32.Vector3{} || sun.Irradiance == math32.Color{}:
		return
	case index == draw.MaxSuns:
		addToHarmonics(&in.View, sun)
		in.Lighting &^= draw.UniformEnvironment
		return
	}
	in.View.Suns[index] = sun
	in.Lighting++
	if sun.Radius > 0 {
		r.work.discs |= 1 << index
	}
	if shadows {
		in.Lighting |= draw.ShadowedSun << index
	}
	if shadows && sun.Radius > 0 {
		in.Lighting |= draw.SoftSun << index
	}
}

// addToHarmonics keeps the diffuse light of a sun for which shaders have no room.
func addToHarmonics(view *draw.View, sun draw.Sun) {
	cos, sin := view.EnvironmentTurn.X, view.EnvironmentTurn.Y
	x, y, z := cos*sun.Direction.X-sin*sun.Direction.Z, sun.Direction.Y, sin*sun.Direction.X+cos*sun.Direction.Z
	// The clamped cosine, to second order, in the basis of env.Environment.Harmonics.
	for i, weight := range [9]float32{
		1. / 4, y / 2, z / 2, x / 2, 15. / 16 * x * y, 15. / 16 * y * z, 5. / 64 * (3*z*z - 1), 15. / 16 * x * z, 15. / 64 * (x*x - y*y),
	} {
		view.Harmonics[i] = view.Harmonics[i].Add(sun.Irradiance.Scale(weight / math32.Pi).WithAlpha(0))
	}
}
