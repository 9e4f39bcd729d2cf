package env

import (
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// withLight adds a disc that gives about the given irradiance.
func (f field) withLight(toward math32.Vector3, radius float32, irradiance math32.Color) field {
	return f.withDisc(toward, radius, irradiance.Scale(1/(math32.Pi*radius*radius)))
}

// withGlow adds light that falls to a half at about the given angle, and then as its fourth power.
func (f field) withGlow(toward math32.Vector3, width, peak float32) field {
	toward = toward.Normalize()
	return func(d math32.Vector3) math32.Color {
		away := d.Distance(toward) / width
		return f(d).Add(grey(peak / (1 + away*away*away*away)))
	}
}

func extract(t *testing.T, source *texture.Texture, lights int) *Environment {
	t.Helper()
	e := mustNew(t, source, Options{Size: 64})
	if len(e.Lights) != lights {
		t.Fatalf("found the lights %v, want %d", e.Lights, lights)
	}
	checkNear(t, "the energy of cube and lights", totalEnergy(e), energy(source, 0), 0.002)
	return e
}

func TestLightIsFoundAnywhere(t *testing.T) {
	for name, test := range map[string]struct {
		toward math32.Vector3
		radius float32
	}{
		"a plain sun":            {math32.Vec3(0.3, 0.6, -0.5), 0.02},
		"on the panorama's seam": {math32.Vec3(-1, 0.4, 0), 0.02},
		"on the pole":            {math32.Vec3(0, 1, 0), 0.02},
		"beside the pole":        {math32.Vec3(0.01, -1, 0.005), 0.02},
		"on a corner of a cube":  {math32.Vec3(-1, 1, 1), 0.03},
		"a round window":         {math32.Vec3(1, 0.2, 0.9), 0.18},
	} {
		t.Run(name, func(t *testing.T) {
			source := field(smooth).withLight(test.toward, test.radius, math32.RGB(9, 7, 4)).panorama(1024)
			sky := field(smooth).panorama(64)
			e := extract(t, source, 1)
			light := e.Lights[0]
			checkNear(t, "the light's energy", lightEnergy(light), energy(source, 0).Add(energy(sky, 0).Scale(-1)), 0.02)
			if miss := angle(light.Direction, test.toward); miss > 0.002 {
				t.Errorf("the direction is off by %v", miss)
			}
			// Resampling blurs by about half a texel.
			if math32.Abs(light.Radius-test.radius) > 0.003+0.02*test.radius {
				t.Errorf("the radius is %v, want %v", light.Radius, test.radius)
			}
			checkNear(t, "the sky behind the light", look(e, test.toward, 0), smooth(test.toward.Normalize()), 0.25)
		})
	}
}

func TestSunOfOneTexel(t *testing.T) {
	for _, at := range [][2]int{{0, 100}, {300, 3}, {511, 128}, {77, 61}} {
		source := flat(0.5).panorama(512)
		source.Set(0, 0, at[0], at[1], math32.RGBA(4e5, 3e5, 2e5, 1))
		if light := extract(t, source, 1).Lights[0]; light.Radius > 0.02 || angle(light.Direction, centroid(source)) > 0.002 {
			t.Errorf("the texel %v gives %v, want the direction %v", at, light, centroid(source))
		}
	}
}

func TestGlareGoesWithItsSun(t *testing.T) {
	toward := math32.Vec3(1, 1, 0.2)
	// The glow holds π²/2 · width² · peak, about 2, and the disc 4.
	e := extract(t, flat(0.3).withLight(toward, 0.01, grey(4)).withGlow(toward, 0.02, 1000).panorama(1024), 1)
	if light := e.Lights[0]; light.Irradiance.G < 5.6 || light.Radius > 0.03 {
		t.Errorf("the light is %v, want nearly 6 from a small disc", light)
	}
	// What is left has no hole where the sun was.
	if middle, beside := look(e, toward, 0).G, look(e, math32.Vec3(1, 1, 0.45), 0).G; middle < beside || middle > 5 {
		t.Errorf("the sky is %v at the sun and %v beside it", middle, beside)
	}
}

func TestSunIsCutOutOfAWideBrightCloud(t *testing.T) {
	toward := math32.Vec3(0, 1, 1)
	e := extract(t, flat(0.05).withDisc(math32.Vec3(0.3, 1, 1), 0.5, grey(20)).withLight(toward, 0.015, grey(10)).panorama(512), 1)
	if light := e.Lights[0]; angle(light.Direction, toward) > 0.003 || light.Radius > 0.03 {
		t.Errorf("the light is %v", light)
	}
	checkNear(t, "the cloud behind the sun", look(e, toward, 0), grey(20), 0.03)
}

func TestSunBehindABranchIsOneLight(t *testing.T) {
	extract(t, flat(0.3).withLight(math32.Vec3(1, 0.5, 0.02), 0.012, grey(2)).withLight(math32.Vec3(1, 0.5, -0.03), 0.012, grey(2)).panorama(1024), 1)
}

func TestTheThreeStrongestLampsAreTaken(t *testing.T) {
	lamps, light := []math32.Vector3{{X: 1, Y: 1}, {X: -1, Y: 1}, {Y: 1, Z: 1}, {Y: 1, Z: -1}}, flat(0.1)
	for i, irradiance := range []float32{2, 5, 3, 4} {
		light = light.withLight(lamps[i], 0.1, grey(irradiance))
	}
	e := extract(t, light.panorama(256), 3)
	for i, lamp := range []int{1, 3, 2} {
		if angle(e.Lights[i].Direction, lamps[lamp]) > 0.01 {
			t.Errorf("light %d is %v, want the direction %v", i, e.Lights[i], lamps[lamp])
		}
	}
}

func TestWhatIsNoLight(t *testing.T) {
	up := math32.Vec3(0.2, 1, 0.4)
	for name, light := range map[string]field{
		"overcast":             func(d math32.Vector3) math32.Color { return grey(max(1+2*d.Y, 0.3)) },
		"a bright patch in it": flat(1).withGlow(up, 0.4, 6),
		"a wide window":        flat(0.1).withDisc(up, 0.35, grey(50)),
		"a faint lamp":         flat(1).withLight(up, 0.02, grey(0.2)),
		"a long strip": func(d math32.Vector3) math32.Color {
			if math32.Abs(d.X) < 0.03 && d.Y > 0.6 {
				return grey(200)
			}
			return grey(0.1)
		},
	} {
		t.Run(name, func(t *testing.T) { extract(t, light.panorama(512), 0) })
	}
}

func TestRadiancePaintsLightsBack(t *testing.T) {
	toward := math32.Vec3(-1, 1, 0.3).Normalize()
	for _, radius := range []float32{0, 0.004, 0.15} {
		e := mustNew(t, flat(0.01).panorama(256), Options{})
		e.Lights = []Light{{Direction: toward, Irradiance: math32.RGB(30, 20, 10), Radius: radius}}
		painted, err := e.Radiance(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		irradiance := integrate(painted, 0, func(d math32.Vector3) float64 { return float64(max(d.Dot(toward), 0)) })
		checkNear(t, "the irradiance", irradiance, e.Lights[0].Irradiance.Add(grey(0.01*math32.Pi)), 0.002)
		again := mustNew(t, painted, Options{}).Lights[0]
		if angle(again.Direction, toward) > 0.006 || math32.Abs(again.Radius-radius) > 0.03 {
			t.Errorf("%v came back as %v", e.Lights[0], again)
		}
	}
}
