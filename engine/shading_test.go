package engine_test

import (
	"context"
	"math"
	"testing"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

var ball = mesh.Sphere{Radius: 1}.Mesh()

// ballNormal returns the normal of ball where a parallel view's pixel shows it, away from its edge.
func ballNormal(p picture, x, y int) (math32.Vector3, bool) {
	o := p.ray(x, y).Origin
	inside := 1 - o.X*o.X - o.Y*o.Y
	return v3(o.X, o.Y, math32.Sqrt(max(inside, 0))), inside > 0.1
}

func TestSunFollowsLambertsLaw(t *testing.T) {
	g := newRig(t)
	toSun := v3(1, 2, 1.5).Normalize()
	g.sun(toSun)
	g.world.AddMesh(ball, matte(rgb(0.9, 0.5, 0.2)))
	p := g.shoot() // With the sun's shadow on, so any acne counts as error.
	p.wantAll(1.5, func(x, y int) (math32.Color, bool) {
		n, ok := ballNormal(p, x, y)
		return rgb(0.9, 0.5, 0.2).Scale(max(n.Dot(toSun), 0)), ok && math32.Abs(n.Dot(toSun)) > 0.1
	})
}

func TestRoughWhiteFacingTheSunHasIOverPi(t *testing.T) {
	g := newRig(t)
	g.world.Sun = scene.Sun{Direction: zAxis, Intensity: 2}
	material := model.NewMaterial()
	material.Roughness = 1
	g.world.AddMesh(card(2), material)
	g.shoot().want(math32.Vector3{}, grey(2/math32.Pi), 1)
}

// A white surface under even light can be neither darker nor brighter than that light.
func TestWhiteFurnace(t *testing.T) {
	g := newRig(t)
	g.world.Environment = env.Uniform(grey(0.5))
	material := model.NewMaterial()
	g.world.AddMesh(ball, material)
	for _, material.Metallic = range []float32{0, 1} {
		for _, material.Roughness = range []float32{0, 0.3, 0.7, 1} {
			p := g.shoot()
			p.wantAll(1, func(x, y int) (math32.Color, bool) {
				_, ok := ballNormal(p, x, y)
				return grey(0.5), ok
			})
		}
	}
}

// The highlight is held against glTF's formulas, at a roughness where later bounces add little.
func TestHighlightIsGGX(t *testing.T) {
	g := newRig(t)
	toSun, color := v3(0.4, 0.3, 1).Normalize(), rgb(0.9, 0.6, 0.3)
	g.world.Sun = scene.Sun{Direction: toSun, Intensity: 0.15}
	g.world.AddMesh(ball, metal(color, 0.35))
	p := g.shoot()
	p.wantAll(2, func(x, y int) (math32.Color, bool) {
		n, ok := ballNormal(p, x, y)
		h, a2 := toSun.Add(zAxis).Normalize(), math.Pow(0.35, 4)
		nl, nv, nh := float64(n.Dot(toSun)), float64(n.Z), float64(n.Dot(h))
		root := nh*nh*(a2-1) + 1
		d := a2 / (math.Pi * root * root)
		visible := 0.5 / (nl*math.Sqrt(nv*nv*(1-a2)+a2) + nv*math.Sqrt(nl*nl*(1-a2)+a2))
		return color.Lerp(white, math32.Pow(1-h.Z, 5)).Scale(float32(0.15 * d * visible * nl)), ok && nl > 0.1
	})
}

func TestMaterialMaps(t *testing.T) {
	g := newRig(t)
	g.world.Environment = whiteSky
	m := matte(grey(0.8))
	m.BaseColorMap, m.OcclusionMap, m.OcclusionStrength = flat(math32.RGBA(1, 0.5, 0, 1)), flat(math32.RGBA(0.2, 0, 0, 1)), 0.5
	m.Emissive, m.EmissiveMap = grey(2), flat(math32.RGBA(0, 0, 0.1, 1))
	m.Metallic, m.Roughness, m.MetallicRoughnessMap = 1, 0.5, flat(math32.RGBA(0, 0.8, 0, 1))
	quad := card(2)
	quad.Colors = []math32.Color4{{R: 0.5, G: 1, B: 1, A: 1}, {R: 0.5, G: 1, B: 1, A: 1}, {R: 0.5, G: 1, B: 1, A: 1}, {R: 0.5, G: 1, B: 1, A: 1}}
	g.world.AddMesh(quad, m)
	g.shoot().want(math32.Vector3{}, rgb(0.4*0.6, 0.4*0.6, 0.2), 1)

	number := func(x float32) math32.Color { return grey(math32.SRGBToLinear(x)) }
	for view, want := range map[engine.DebugView]math32.Color{
		engine.ShowBaseColor: rgb(0.4, 0.4, 0), engine.ShowRoughness: number(0.4), engine.ShowMetallic: black,
		engine.ShowOcclusion: number(0.6), engine.ShowEmissive: rgb(0, 0, 0.2), engine.ShowNormals: rgb(number(0.5).R, number(0.5).R, 1),
	} {
		g.r.Settings.Debug = view
		g.shoot().want(math32.Vector3{}, want, 1)
	}
}

func TestSpecularVariantsAndClearcoat(t *testing.T) {
	g := newRig(t)
	g.world.Environment = whiteSky
	node := g.world.AddMesh(card(2), nil)
	for want, edit := range map[math32.Color]func(*model.Material){
		grey(0.04):         func(*model.Material) {},
		grey(1. / 9):       func(m *model.Material) { m.IOR = 2 },
		rgb(0.02, 0.01, 0): func(m *model.Material) { m.Specular = &model.Specular{Strength: 0.5, Color: rgb(1, 0.5, 0)} },
		rgb(0.6, 0.3, 0.1): func(m *model.Material) {
			m.SpecularGlossiness = &model.SpecularGlossiness{Specular: rgb(0.6, 0.3, 0.1), Glossiness: 1}
		},
		grey(0.04 + .96*.04): func(m *model.Material) { m.Clearcoat = &model.Clearcoat{Strength: 1} },
	} {
		m := model.NewMaterial()
		m.BaseColor, m.Roughness = black.WithAlpha(1), 0
		edit(m)
		node.SetMaterial(m)
		g.shoot().want(math32.Vector3{}, want, 1.5)
	}
}

// Pitfall: mirrored nodes turn inside out, and tangents flip Y.
func TestNormalMapsOnMirroredAndBackSides(t *testing.T) {
	g := newRig(t)
	toSun, tilted := v3(0.5, 0.6, 1).Normalize(), v3(0.3, 0.4, 1).Normalize()
	g.sun(toSun)
	m := matte(white)
	m.NormalMap = flat(math32.RGBA(tilted.X/2+0.5, tilted.Y/2+0.5, tilted.Z/2+0.5, 1))
	derived, generated := card(2), card(2)
	derived.Tangents, generated.Tangents = nil, nil
	generated, _, err := mesh.WithTangents(generated, 0)
	g.must(err)
	node := g.world.AddMesh(nil, nil)
	for _, quad := range []*mesh.Mesh{card(2), derived, generated} {
		node.SetParts(model.Part{Mesh: quad, Material: m})
		for _, scale := range []math32.Vector3{v3(1, 1, 1), v3(-1, 1, 1), v3(1, -1, 1)} {
			node.SetScale(scale)
			g.shoot().want(math32.Vector3{}, grey(tilted.Mul(scale).Dot(toSun)), 1.5)
		}
	}
	node.SetScale(v3(1, 1, 1))
	node.Rotate(yAxis, math32.Pi)
	g.shoot().want(math32.Vector3{}, black, 0)
	m.DoubleSided = true // The back has the front's normal, reversed.
	g.shoot().want(math32.Vector3{}, grey(v3(tilted.X, -tilted.Y, tilted.Z).Dot(toSun)), 1.5)
}

func TestFlatShading(t *testing.T) {
	g := newRig(t)
	g.sun(zAxis)
	quad, m := card(2), matte(white)
	quad.Normals = []math32.Vector3{v3(0.8, 0, 0.6), v3(0.8, 0, 0.6), v3(0.8, 0, 0.6), v3(0.8, 0, 0.6)}
	g.world.AddMesh(quad, m)
	g.shoot().want(math32.Vector3{}, grey(0.6), 1)
	m.FlatShaded = true
	g.shoot().want(math32.Vector3{}, white, 1)
}

func TestAntiAliasingAveragesLight(t *testing.T) {
	g := newRig(t)
	if !hasFeature(t, "msaa") {
		t.Skip("needs MSAA")
	}
	g.r.Settings.Samples = 4
	g.put(card(2), unlit(white), v3(-1+1./64, 0, 0)) // Its edge halves a column of pixels.
	if got := g.shoot().pixel(32, 10); steps(got, grey(0.5)) > 1.5 {
		t.Errorf("a half-covered pixel is %v, want 0.5", got)
	}
}

// Surfaces, the cleared background and the separate pass each have the curve.
func TestToneMaps(t *testing.T) {
	g := newRig(t)
	m, pane := unlit(white), unlit(white)
	pane.Alpha, pane.BaseColor.A = model.Blend, 0
	g.world.AddMesh(card(1), m)
	blended := g.put(card(0.1), pane, v3(0.8, 0.8, 0))
	for _, c := range []struct {
		curve    engine.ToneMap
		exposure float32
		in, want math32.Color
	}{
		{engine.ToneNone, 1, rgb(0.1, 0.3, 0.8), rgb(0.2, 0.6, 1)},
		{engine.ToneNeutral, 0, rgb(0.5, 0.3, 0.2), rgb(0.46, 0.26, 0.16)},
		{engine.ToneNeutral, 0, rgb(4.04, 0.04, 0.04), rgb(0.9835, 0.3089, 0.3089)},
		{engine.ToneACES, 0, grey(0.18), grey(0.2131)},
	} {
		g.r.Settings.ToneMap, g.r.Settings.Exposure = c.curve, c.exposure
		m.BaseColor, g.world.Background = c.in.WithAlpha(1), new(c.in.WithAlpha(1))
		for _, separate := range []bool{false, true} {
			blended.SetVisible(separate)
			p := g.shoot()
			p.want(math32.Vector3{}, c.want, 1.5)
			p.want(v3(-0.9, 0.9, 0), c.want, 1.5)
		}
	}
}

// compass is an environment whose colour tells the direction.
func compass(t *testing.T) (*env.Environment, func(math32.Vector3) math32.Color) {
	color := func(d math32.Vector3) math32.Color { return rgb(0.5+0.4*d.X, 0.5+0.4*d.Y, 0.5+0.4*d.Z) }
	panorama := paint(texture.RGBA32F, 128, 64, func(u, v float32) math32.Color4 {
		turn, down := (u-0.5)*2*math32.Pi, v*math32.Pi
		return color(v3(math32.Cos(turn)*math32.Sin(down), math32.Cos(down), math32.Sin(turn)*math32.Sin(down))).WithAlpha(1)
	})
	e, err := env.New(context.Background(), panorama, env.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return e, color
}

// Pitfall: reflections are mirrored.
func TestSkyReflectionsAndDiffuseLightAgreeWithThePanorama(t *testing.T) {
	g := newRig(t)
	var color func(math32.Vector3) math32.Color
	g.world.Environment, color = compass(t)
	g.world.Background, g.world.EnvironmentRotation, g.world.EnvironmentIntensity = nil, 1, 0.8
	seen := func(d math32.Vector3) math32.Color { return color(math32.AxisAngle(yAxis, -1).Rotate(d)).Scale(0.8) }

	node := g.world.AddMesh(ball, metal(white, 0))
	p := g.shoot()
	p.wantAll(1.5, func(x, y int) (math32.Color, bool) {
		n, ok := ballNormal(p, x, y)
		return seen(zAxis.Negate().Reflect(n)), ok
	})
	node.SetMaterial(matte(white))
	p = g.shoot()
	p.wantAll(1.5, func(x, y int) (math32.Color, bool) {
		n, ok := ballNormal(p, x, y)
		return seen(n.Scale(2. / 3)), ok // The cosine-weighted mean of a linear function.
	})
	node.Remove()
	g.camera = scene.Camera{Target: v3(1, 0.5, -1), FOV: 2}
	p = g.shoot()
	p.wantAll(1, func(x, y int) (math32.Color, bool) { return seen(p.ray(x, y).Direction), true })
}

func TestSunsBeyondTheFourthStillLight(t *testing.T) {
	g := newRig(t)
	g.world.AddMesh(card(2), matte(white))
	for range 6 {
		g.world.AddLight(model.Light{Kind: model.DirectionalLight, Color: white, Intensity: 0.1 * math32.Pi})
	}
	g.shoot().want(math32.Vector3{}, grey(0.6), 3)
}

func TestProbeReflectsWhatMoved(t *testing.T) {
	g := newRig(t)
	mirror := g.world.AddMesh(ball, metal(white, 0))
	g.must(mirror.SetProbe(&scene.Probe{Size: 32}))
	thing := g.put(mesh.Cube{Size: v3(3, 3, 3)}.Mesh(), unlit(red), v3(5, 2, 0))
	// Where the ball reflects the line of sight toward a direction.
	showing := func(d math32.Vector3) math32.Vector3 { return d.Normalize().Add(zAxis).Normalize() }
	check := func(there, not math32.Vector3) {
		t.Helper()
		p := g.shoot()
		if a, b := p.at(showing(there)), p.at(showing(not)); a.R < 0.85 || b.R > 0.02 {
			t.Errorf("toward %v it shows %v, want red, and toward %v %v, want black", there, a, not, b)
		}
	}
	check(v3(5, 2, 0), v3(5, -3, 0))
	thing.SetPosition(v3(0, -5, 2))
	check(v3(5, 2, 0), v3(0, -5, 2))
	mirror.RefreshProbe()
	check(v3(0, -5, 2), v3(0, -5, -3))
	g.must(mirror.SetProbe(&scene.Probe{Size: 32, EveryFrame: true}))
	for _, at := range []math32.Vector3{v3(-5, 0, 2.5), v3(2.5, 0, 5)} {
		thing.SetPosition(at)
		check(at, v3(-at.X, 0, at.Z))
	}

	// However rough, a white mirror in even light is as bright as that light.
	thing.Remove()
	g.world.Environment = env.Uniform(grey(0.5))
	mirror.SetMaterial(metal(white, 0.6))
	g.shoot().want(math32.Vector3{}, grey(0.5), 1.5)
}

// A ball hides (r/d)² cos θ of the sky from a point under it, and gives as much back of a colour that nothing absorbs.
func TestAmbientOcclusionFollowsTheFormFactor(t *testing.T) {
	g := newRig(t)
	g.must(g.r.Resize(192, 192))
	g.world.Environment, g.r.Settings.NoAmbientOcclusion = env.Uniform(grey(0.5)), false
	g.camera = scene.Camera{Eye: v3(0, -7, 5), Up: zAxis, FOV: 0.7}
	g.world.AddMesh(card(20), matte(white))
	center := v3(0, 0, 0.5)
	g.put(mesh.Sphere{}.Mesh(), matte(green), center)
	p := g.shoot()
	p.wantAll(5, func(x, y int) (math32.Color, bool) {
		at := onPlane(p.ray(x, y))
		d := at.Distance(center)
		open := 1 - 0.25/(d*d)*0.5/d
		return rgb(0.5*open, 0.5, 0.5*open), at.Y < 0 && d > 0.65 && d < 1.2
	})
	p.want(v3(2.2, -1.5, 0), grey(0.5), 1.5)
	if c := p.at(v3(0, -0.45, 0)); c.R > 0.4 {
		t.Errorf("close to the ball the floor is %v, want red well under 0.5", c)
	}
}
