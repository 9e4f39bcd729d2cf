package env

import (
	"testing"

	"github.com/relief/relief/math32"
)

func TestSky(t *testing.T) {
	sky := Sky(SkyOptions{})
	if err := sky.Validate(); err != nil {
		t.Fatal(err)
	}
	if len(sky.Lights) != 1 || angle(sky.Lights[0].Direction, math32.Vec3(-0.5, 0.75, 0.45)) > 1e-5 ||
		math32.Abs(sky.Lights[0].Irradiance.Luminance()-3) > 0.01 {
		t.Errorf("the default lights are %v", sky.Lights)
	}
	above, below := matte(sky, math32.Vec3(0, 1, 0)), matte(sky, math32.Vec3(0, -1, 0))
	if above.B < 1.4*above.R || above.Luminance() < 0.25 || above.Luminance() > 0.6 {
		t.Errorf("the light from above is %v, want a moderate blue", above)
	}
	checkNear(t, "the light from below", below, grey(below.G), 0.15)
	if mean, worst := newBruteForce(sky.Cube).compare(t, sky, math32.Vec3(1, 0, 0)); mean > 0.015 || worst > 0.06 {
		t.Errorf("the levels' mean error is %v, and the worst %v", mean, worst)
	}
}

func TestSkyOptions(t *testing.T) {
	east := math32.Vec3(4, 3, 0)
	sunny, sunless := Sky(SkyOptions{SunDirection: east, SunIntensity: 7}), Sky(SkyOptions{NoSun: true})
	if sun := sunny.Lights[0]; sun.Direction.Distance(east.Scale(0.2)) > 1e-6 || math32.Abs(sun.Irradiance.Luminance()-7) > 0.02 {
		t.Errorf("the sun is %v", sun)
	}
	if len(sunless.Lights) != 0 {
		t.Errorf("with no sun, the lights are %v", sunless.Lights)
	}
	if glow := look(sunny, east, 0).G / look(sunny, math32.Vec3(-4, 3, 0), 2).G; glow < 1.5 {
		t.Errorf("the sky around the sun is only %v times as bright as that across from it", glow)
	}
}

func BenchmarkSky(b *testing.B) {
	for b.Loop() {
		Sky(SkyOptions{})
	}
}
