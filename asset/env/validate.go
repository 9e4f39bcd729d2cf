package env

import (
	"errors"
	"fmt"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Validate reports whether e can be drawn. It does not look at Cube's texels.
func (e *Environment) Validate() error {
	if e.Cube == nil {
		return errors.New("the environment has no cube")
	}
	if err := e.Cube.Validate(); err != nil {
		return err
	}
	if !e.Cube.Cube || e.Cube.Layers > 0 || e.Cube.Format != texture.RGBA16F {
		return fmt.Errorf("an environment's texture must be one cube of %v", texture.RGBA16F)
	}
	for i, c := range e.Harmonics {
		if !math32.Vec3(c.R, c.G, c.B).IsFinite() {
			return fmt.Errorf("harmonic %d is not finite", i)
		}
	}
	for i, light := range e.Lights {
		if err := light.validate(); err != nil {
			return fmt.Errorf("light %d: %w", i, err)
		}
	}
	return nil
}

func (l Light) validate() error {
	c := l.Irradiance
	switch {
	case !l.Direction.IsFinite() || math32.Abs(l.Direction.Length()-1) > 1e-3:
		return fmt.Errorf("its direction %v does not have length 1", l.Direction)
	case !math32.Vec3(c.R, c.G, c.B).IsFinite() || min(c.R, c.G, c.B) < 0:
		return fmt.Errorf("its irradiance %v is negative or not finite", c)
	case !(l.Radius >= 0 && l.Radius <= math32.Pi/2):
		return fmt.Errorf("its radius %v is not from 0 to π/2", l.Radius)
	}
	return nil
}
