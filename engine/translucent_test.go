package engine_test

import (
	"testing"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

func TestBlendingIsSortedAndLinear(t *testing.T) {
	g := newRig(t)
	quad := card(1)
	for _, layer := range []struct {
		color math32.Color
		z     float32
	}{{green, 1}, {red, 2}, {blue, 0}} {
		m := unlit(layer.color)
		m.Alpha, m.BaseColor.A, m.DoubleSided = model.Blend, 0.5, true
		g.put(quad, m, v3(0, 0, layer.z))
	}
	g.shoot().want(math32.Vector3{}, rgb(0.5, 0.25, 0.125), 1)
	g.camera.Eye.Z = -10
	g.shoot().want(math32.Vector3{}, rgb(0.125, 0.25, 0.5), 1)

	g.world.Background = &math32.Color4{}
	p := g.shoot()
	p.want(math32.Vector3{}, rgb(0.125, 0.25, 0.5).Scale(1/0.875), 2)
	if middle, corner := p.NRGBAAt(32, 32).A, p.NRGBAAt(0, 0).A; middle != 223 || corner != 0 {
		t.Errorf("alpha is %d in the middle and %d in the corner, want 223 and 0", middle, corner)
	}
}

func TestGlassBendsLightBySnellsLaw(t *testing.T) {
	g := newRig(t)
	const thickness = 0.8
	g.put(card(4), mapped(uvMap()), v3(0, 0, -thickness))
	glass := matte(white)
	glass.Roughness, glass.Transmission = 0, &model.Transmission{Strength: 1, Thickness: thickness}
	g.world.AddMesh(card(4), glass)
	g.camera.Eye = v3(-10, 0, 10)
	for _, glass.IOR = range []float32{1, 1.33, 2.4} {
		sine := math32.Sqrt(0.5) / glass.IOR
		p := g.shoot()
		p.wantAll(1.5, func(x, y int) (math32.Color, bool) {
			at := onPlane(p.ray(x, y))
			at.X += thickness * sine / math32.Sqrt(1-sine*sine)
			return rgb(at.X/4+0.5, 0.5-at.Y/4, 0), x > 16 && x < 48
		})
	}
	g.camera.Eye = v3(0, 0, 10)
	glass.Transmission.AttenuationColor, glass.Transmission.AttenuationDistance = rgb(0.5, 1, 1), thickness/2
	g.shoot().want(math32.Vector3{}, rgb(0.125, 0.5, 0), 2.5)
}

func TestABlendedBodyShowsItsFarSideBehindItsNearOne(t *testing.T) {
	g := newRig(t)
	body, m := *unitCube, unlit(white)
	body.Colors = nil
	for _, p := range body.Positions {
		body.Colors = append(body.Colors, math32.RGBA(0.5+p.Z, 0, 0.5-p.Z, 0.5))
	}
	m.Alpha, m.DoubleSided = model.Blend, true
	g.world.AddMesh(&body, m)
	g.shoot().want(math32.Vector3{}, rgb(0.5, 0, 0.25), 1)
	g.camera.Eye.Z = -10
	g.shoot().want(math32.Vector3{}, rgb(0.25, 0, 0.5), 1)
}

func TestAGlassBallBendsRaysAlongItsChords(t *testing.T) {
	g := newRig(t)
	g.put(card(2), mapped(uvMap()), v3(0, 0, -1.1))
	glass := matte(white)
	glass.Roughness, glass.IOR, glass.Transmission = 0, 1.5, &model.Transmission{Strength: 1, Thickness: 2}
	g.world.AddMesh(ball, glass)
	p := g.shoot()
	p.wantAll(4, func(x, y int) (math32.Color, bool) {
		at := onPlane(p.ray(x, y))
		// The ray leaves the ball at an angle from the axis of twice its refraction, less its incidence.
		incidence := math32.Pi/2 - math32.Acos(at.Length())
		refraction := math32.Pi/2 - math32.Acos(at.Length()/glass.IOR)
		exit := at.Normalize().Scale(math32.Sin(2*refraction - incidence))
		return rgb(0.5+exit.X/2, 0.5-exit.Y/2, 0), at.Length() < 0.85
	})
}

func TestRoughGlassBlursWhatIsBehindIt(t *testing.T) {
	g := newRig(t)
	g.put(card(2), unlit(white), v3(1, 0, -1))
	glass := matte(white)
	glass.Roughness, glass.Transmission = 0, &model.Transmission{Strength: 1}
	g.world.AddMesh(card(2), glass)
	beside := v3(-0.1, 0, 0)
	g.shoot().want(beside, black, 0)
	glass.Roughness = 1
	p := g.shoot()
	if dark, bright := p.at(beside).G, p.at(beside.Negate()).G; dark < 0.1 || math32.Abs(dark+bright-1) > 0.05 {
		t.Errorf("beside the edge lie %g and %g, which should share its light", dark, bright)
	}
}
