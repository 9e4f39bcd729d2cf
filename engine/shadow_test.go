package engine_test

import (
	"math/rand/v2"
	"testing"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// wantBoxShadow holds a floor at z = 0 against rays that are traced past a box, away from all edges.
func wantBoxShadow(p picture, box math32.Box3, margin float32, toLight func(at math32.Vector3) math32.Vector3, lit func(at math32.Vector3) float32) {
	p.t.Helper()
	shaded := 0
	p.wantAll(1.5, func(x, y int) (math32.Color, bool) {
		ray := p.ray(x, y)
		at := onPlane(ray)
		light := math32.Ray{Origin: at, Direction: toLight(at)}
		inner := box.Grow(-margin)
		inner.Min.Z = box.Min.Z
		_, hidden := ray.IntersectBox(box.Grow(margin))
		_, maybe := light.IntersectBox(box.Grow(margin))
		if _, surely := light.IntersectBox(inner); surely && !hidden {
			shaded++
			return black, true
		}
		return grey(lit(at)), !hidden && !maybe && ray.Direction.Z < -0.05
	})
	if shaded < 20 {
		p.t.Errorf("only %d pixels should be in shadow", shaded)
	}
}

var (
	unitCube = mesh.Cube{}.Mesh()
	standing = math32.Box3{Min: v3(-0.5, -0.5, 0), Max: v3(0.5, 0.5, 1)}
)

// No acne on the open floor, and no light between a box and its shadow, at any size of scene.
func TestSunShadowsMatchTracedRays(t *testing.T) {
	g := newRig(t)
	g.must(g.r.Resize(128, 128))
	g.r.Settings.ShadowSize = 2048
	g.camera = scene.Camera{Eye: v3(3, -4, 3), Up: zAxis}
	floor := g.world.AddMesh(card(1), matte(white))
	g.put(unitCube, matte(white), v3(0, 0, 0.5))
	for _, side := range []float32{200, 2000} {
		floor.SetScale(v3(side, side, 1))
		for _, toSun := range []math32.Vector3{v3(-1, 0.3, 1).Normalize(), v3(-1, -0.2, 0.15).Normalize()} {
			g.sun(toSun)
			wantBoxShadow(g.shoot(), standing, 0.06, func(math32.Vector3) math32.Vector3 { return toSun }, func(math32.Vector3) float32 { return toSun.Z })
		}
	}
}

func TestLampShadowsMatchTracedRays(t *testing.T) {
	g := newRig(t)
	g.must(g.r.Resize(128, 128))
	g.camera = scene.Camera{Eye: v3(1, -3, 9), Up: zAxis}
	g.world.AddMesh(card(100), matte(white))
	g.put(unitCube, matte(white), v3(0, 0, 0.5))
	for _, kind := range []model.LightKind{model.PointLight, model.SpotLight} {
		for _, place := range []math32.Vector3{v3(-2, 1, 2.5), v3(1, -1.5, 2)} {
			lamp := g.world.AddLight(model.Light{Kind: kind, Color: white, Intensity: 10, Shadows: true, InnerCone: 0.5, OuterCone: 0.9})
			lamp.SetPosition(place)
			lamp.LookAt(math32.Vector3{})
			wantBoxShadow(g.shoot(), standing, 0.06, place.Sub, func(at math32.Vector3) float32 {
				d, cone := place.Sub(at), float32(1)
				if kind == model.SpotLight {
					cone = math32.Clamp((d.Normalize().Dot(place.Normalize())-math32.Cos(0.9))/(math32.Cos(0.5)-math32.Cos(0.9)), 0, 1)
				}
				return 10 / math32.Pi * cone * cone * d.Normalize().Z / d.Dot(d)
			})
			lamp.Remove()
		}
	}
}

func TestHundredsOfLampsAllLight(t *testing.T) {
	g := newRig(t)
	g.world.AddMesh(card(40), matte(white))
	random := rand.New(rand.NewPCG(3, 4))
	lamps := make([]*scene.Node, 300)
	for i := range lamps {
		lamps[i] = g.world.AddLight(model.Light{Color: rgb(random.Float32(), random.Float32(), random.Float32()), Intensity: 0.3, Range: 1.5})
		lamps[i].SetPosition(v3(16*random.Float32()-8, 16*random.Float32()-8, 0.3+random.Float32()))
	}
	for _, g.camera = range []scene.Camera{{Eye: v3(0, -7, 3), Up: zAxis, FOV: 1}, {Eye: v3(3, -7, 6), Up: zAxis, Height: 12}} {
		p := g.shoot()
		p.wantAll(1, func(x, y int) (sum math32.Color, ok bool) {
			at := onPlane(p.ray(x, y))
			for _, lamp := range lamps {
				d := lamp.Position().Sub(at)
				window := max(1-math32.Pow(d.Length()/1.5, 4), 0)
				sum = sum.Add(lamp.Light().Color.Scale(0.3 / math32.Pi * window * d.Normalize().Z / d.Dot(d)))
			}
			return sum, p.ray(x, y).Direction.Z < -0.1
		})
	}
}

// Pitfall: shadows ignore cut-outs.
func TestCutOutsCastCutOutShadows(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 0, 1))
	g.world.AddMesh(card(2), matte(white))
	leaf := mapped(&model.Map{Texture: paint(texture.RGBA8, 16, 16, func(_, v float32) math32.Color4 { return red.WithAlpha(float32(int(2 * v))) })})
	leaf.Alpha = model.Mask
	g.put(card(0.8), leaf, v3(-0.5, 0, 1))
	for _, g.r.Settings.Samples = range []int{1, 4} {
		p, lit := g.shoot(), grey(math32.Sqrt(0.5))
		p.want(v3(-0.5, -0.2, 1), red, 0)
		p.want(v3(-0.5, 0.2, 1), lit, 1)
		p.want(v3(0.5, -0.2, 0), black, 0)
		p.want(v3(0.5, 0.2, 0), lit, 1)
		if clear := p.share(func(math32.Color) bool { return !p.Opaque() }); clear > 0 {
			t.Error("the cut-out made the picture transparent")
		}
	}
}

// The penumbra of a disc of radius r, at distance d behind an edge, is 2·r·d wide.
func TestShadowsSoftenWithTheLightsSize(t *testing.T) {
	g := newRig(t)
	g.must(g.r.Resize(128, 128))
	g.world.Environment = env.Uniform(black)
	g.world.Environment.Lights = []env.Light{{Direction: zAxis, Irradiance: grey(math32.Pi), Radius: 0.01}}
	g.world.AddMesh(card(4), matte(white))
	roof := g.world.AddMesh(card(2), matte(white))
	roof.SetScale(v3(1, 2, 1))
	g.camera.Eye.Z = 2
	for _, height := range []float32{10, 30} {
		roof.SetPosition(v3(-1, 0, height))
		p := g.shoot()
		p.wantAll(0, func(x, _ int) (math32.Color, bool) {
			return grey(float32(x / 64)), math32.Abs(float32(x-64)/64) > 0.012*height
		})
		var wrong float32
		for x := range 128 {
			s := math32.Clamp((float32(x)-63.5)/64/(0.01*height), -1, 1)
			wrong = max(wrong, math32.Abs(p.pixel(x, 64).G-(1-(math32.Acos(s)-s*math32.Sqrt(1-s*s))/math32.Pi)))
		}
		if wrong > 0.12 {
			t.Errorf("with the roof at %g, the penumbra is off by %.2f", height, wrong)
		}
	}
	g.r.Settings.NoEnvironmentShadows = true
	g.shoot().want(v3(-0.5, 0, 0), white, 1)
}

// A parallel camera that moves by whole pixels must see the very same shadows.
func TestShadowsDoNotCrawl(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 0.37, 1))
	g.r.Settings.ShadowSize = 128
	g.world.AddMesh(card(500), matte(white))
	g.put(unitCube, unlit(red), v3(-0.9, 0, 0.5)).Rotate(zAxis, 0.4)
	first := g.shoot()
	for _, shift := range []int{1, 7, 30} {
		g.camera.Eye.X, g.camera.Target.X = float32(shift)/32, float32(shift)/32
		g.shoot().wantAll(1, func(x, y int) (math32.Color, bool) { return first.pixel(x+shift, y), x+shift < 64 })
	}
	if first.share(func(c math32.Color) bool { return c.R < 0.3 }) < 0.05 {
		t.Error("there is no shadow to compare")
	}
}

func TestShadowMapsAreKeptUntilACasterChanges(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 0, 1))
	g.world.AddMesh(card(2), matte(white))
	caster := g.put(card(0.4), matte(white), v3(-0.5, 0, 1))
	lit := grey(math32.Sqrt(0.5))
	step := func(maps int, at math32.Vector3, want math32.Color) {
		t.Helper()
		g.shoot().want(at, want, 1)
		if got := g.r.Stats().ShadowMaps; got != maps {
			t.Errorf("drew %d shadow maps, want %d", got, maps)
		}
	}
	step(1, v3(0.5, 0, 0), black)
	g.camera.Eye.Y = 2
	step(0, v3(0.5, 0, 0), black)
	caster.Move(v3(0, 0.5, 0))
	step(1, v3(0.5, 0, 0), lit)
	step(0, v3(0.5, 0.5, 0), black)
	caster.SetCastShadows(false)
	step(1, v3(0.5, 0.5, 0), lit)
}

func TestShadowCatcherShowsOnlyShadows(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 0, 1))
	g.world.Environment, g.world.Background = env.Uniform(grey(math32.Sqrt(0.5))), new(green.WithAlpha(1))
	floor := model.NewMaterial()
	floor.ShadowCatcher = true
	g.world.AddMesh(card(2), floor)
	g.put(card(0.4), unlit(red), v3(-0.5, 0, 1))
	p := g.shoot()
	p.want(v3(0.5, 0, 0), green.Scale(0.5), 1.5) // The sun gives half of the light.
	p.want(v3(0.5, 0.7, 0), green, 0)

	// From where the sun was, a lamp gives as much.
	g.world.Sun = scene.Sun{}
	g.world.AddLight(model.Light{Color: white, Intensity: 8 * math32.Pi, Shadows: true}).SetPosition(v3(-1.5, 0, 2))
	g.shoot().want(v3(0.5, 0, 0), green.Scale(0.5), 2)
}

func TestShadowsEndAtShadowDistance(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 0, 1))
	g.world.AddMesh(card(2), matte(white))
	g.put(card(0.4), unlit(red), v3(-0.5, 0, 1))
	for distance, want := range map[float32]math32.Color{13: black, 9.5: grey(math32.Sqrt(0.5))} {
		g.r.Settings.ShadowDistance = distance
		g.shoot().want(v3(0.5, 0, 0), want, 1)
	}
}
