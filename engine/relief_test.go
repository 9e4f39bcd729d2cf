package engine_test

import (
	"math"
	"slices"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

func heights(height func(u, v float32) float32) *model.Map {
	t := paint(texture.R16, 128, 128, func(u, v float32) math32.Color4 { return grey(height(u, v)).WithAlpha(1) })
	return &model.Map{Texture: t}
}

func hills(u, v float32) float32 {
	return 0.5 + 0.25*math32.Sin(4*math32.Pi*u) + 0.25*math32.Sin(2*math32.Pi*v)
}

// march returns where a ray first goes under a surface that is given by its z.
func march(ray math32.Ray, z func(math32.Vector3) float32) math32.Vector3 {
	at := onPlane(ray)
	for at.Z > z(at) {
		at = at.Add(ray.Direction.Scale(0.001))
	}
	return at
}

// The colour tells which uv each pixel landed on, and the truth is a fine march on the CPU.
func TestParallaxFindsTheHeightsOnScaledAndMirroredSurfaces(t *testing.T) {
	g := newRig(t)
	m := mapped(uvMap())
	m.Relief = &model.Relief{HeightMap: heights(hills), Depth: 0.1}
	m.Relief.HeightMap.Transform.Scale = v2(1, 2)
	node := g.world.AddMesh(card(2), m)
	for _, c := range []struct{ eye, scale math32.Vector3 }{
		{v3(2, -3, 3), v3(2, 2, 2)}, {v3(2, -3, 3), v3(-2, 3, 4)}, {v3(0, -4, 1.2), v3(3, 3, 2)},
	} {
		g.camera = scene.Camera{Eye: c.eye, Up: zAxis, FOV: 0.3}
		node.SetScale(c.scale)
		uvOf := func(at math32.Vector3) math32.Vector2 { return v2(0.5+at.X/c.scale.X/2, 0.5-at.Y/c.scale.Y/2) }
		p := g.shoot()
		wrong := 0
		p.each(func(x, y int, got math32.Color) {
			uv := uvOf(march(p.ray(x, y), func(at math32.Vector3) float32 { return (hills(uvOf(at).X, 2*uvOf(at).Y) - 1) * 0.1 * c.scale.Z }))
			if min(uv.X, uv.Y) > 0.05 && max(uv.X, uv.Y) < 0.95 && steps(got, rgb(uv.X, uv.Y, 0)) > 3 {
				wrong++
			}
		})
		if wrong > 64*64/50 { // A ray that only grazes a hill may pass it.
			t.Errorf("from %v at scale %v, %d pixels are wrong", c.eye, c.scale, wrong)
		}
	}
}

// All of a black map lies at the full depth, so the ball must look like a smaller one.
func TestParallaxFollowsACurvedSurface(t *testing.T) {
	g := newRig(t)
	const depth = 0.08
	m := mapped(uvMap())
	node := g.world.AddMesh(ball, m)
	node.Rotate(yAxis, -math32.Pi/2)
	node.SetScale(v3(1-depth, 1-depth, 1-depth))
	smaller := g.shoot()
	node.SetScale(v3(1, 1, 1))
	m.Relief = &model.Relief{HeightMap: flat(math32.Color4{}), Depth: depth}
	p := g.shoot()
	p.wantAll(0.8, func(x, y int) (math32.Color, bool) { return smaller.pixel(x, y), onPlane(p.ray(x, y)).Length() < 0.7 })
}

func TestParallaxShadowsItself(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 0, 1))
	m := matte(white)
	m.Relief = &model.Relief{Depth: 0.4, HeightMap: heights(func(u, _ float32) float32 { return float32(1 - int(2*u)) })}
	g.world.AddMesh(card(2), m)
	p := g.shoot() // A cliff at x = 0 shades as far as it is high.
	p.want(v3(-0.3, 0, 0), grey(math32.Sqrt(0.5)), 2)
	p.want(v3(0.32, 0, 0), black, 2)
	p.want(v3(0.48, 0, 0), grey(math32.Sqrt(0.5)), 2)
}

func TestParallaxFadesWithDistance(t *testing.T) {
	g := newRig(t)
	m := mapped(uvMap())
	m.Relief = &model.Relief{HeightMap: flat(math32.Color4{}), Depth: 0.005}
	g.world.AddMesh(card(2), m)
	g.camera.Eye = v3(0, -10, 1)
	shallow := g.shoot()
	m.Relief.Mode = model.ReliefFlat
	shallow.wantLike(g.shoot(), 0.01)
}

func TestEachModeTakesItsNormals(t *testing.T) {
	g := newRig(t)
	toSun := v3(0.5, 0.4, 1).Normalize()
	g.sun(toSun)
	m := matte(white)
	m.Relief = &model.Relief{HeightMap: heights(hills), Depth: 0.2}
	g.world.AddMesh(card(2), m)
	check := func(mode model.ReliefMode, tolerance float64, normal func(u, v float32) math32.Vector3) {
		t.Helper()
		g.r.Settings.Relief = &mode
		g.shoot().wantAll(tolerance, func(x, y int) (math32.Color, bool) {
			return grey(normal((float32(x)+0.5)/64, (float32(y)+0.5)/64).Normalize().Dot(toSun)), min(x, y) > 2 && max(x, y) < 61
		})
	}
	sloped := func(u, v float32) math32.Vector3 { // u runs along +X and v along -Y, over 2 units.
		return v3(-0.1*math32.Pi*math32.Cos(4*math32.Pi*u), 0.05*math32.Pi*math32.Cos(2*math32.Pi*v), 1)
	}
	check(model.ReliefFlat, 0.5, func(_, _ float32) math32.Vector3 { return zAxis })
	for _, mode := range []model.ReliefMode{model.ReliefBump, model.ReliefParallax, model.ReliefDisplace} {
		check(mode, 1.5, sloped)
	}
	m.NormalMap = flat(math32.RGBA(0.8, 0.5, 0.9, 1))
	check(model.ReliefNormal, 1, func(_, _ float32) math32.Vector3 { return v3(0.6, 0, 0.8) })
	check(model.ReliefBump, 1.5, sloped)
}

// Pitfall: shadows ignore displacement.
func TestDisplacementChangesOutlineAndShadowAndBumpDoesNot(t *testing.T) {
	g := newRig(t)
	g.must(g.r.Resize(96, 96))
	g.camera.Height = 6
	g.sun(v3(-1, 0, 1))
	g.put(card(12), matte(white), v3(0, 0, -2.6))
	m := unlit(red)
	m.Relief = &model.Relief{HeightMap: flat(math32.Color4{}), Depth: 0.4}
	g.put(ball, m, v3(-1.5, 0, 0))
	for mode, radius := range map[model.ReliefMode]float64{model.ReliefBump: 1, model.ReliefDisplace: 0.6} {
		m.Relief.Mode = mode
		p, disc := g.shoot(), math.Pi*radius*radius/36
		if outline, shadow := p.share(near(red))/disc, p.share(func(c math32.Color) bool { return c.R < 0.35 })/disc/math.Sqrt2; math.Abs(outline-1) > 0.06 || math.Abs(shadow-1) > 0.08 {
			t.Errorf("mode %d: the outline is %.2f of its true area, and the shadow %.2f", mode, outline, shadow)
		}
	}
}

func TestDisplacementFollowsTheMap(t *testing.T) {
	g := newRig(t)
	m := unlit(white)
	wave := func(u float32) float32 { return 0.5 + 0.5*math32.Sin(4*math32.Pi*u) }
	m.DoubleSided, m.Relief = true, &model.Relief{Mode: model.ReliefDisplace, HeightMap: heights(func(u, _ float32) float32 { return wave(u) }), Depth: 0.5}
	g.world.AddMesh(mesh.Plane{Width: 2, Depth: 20}.Mesh(), m)
	g.camera.Eye = v3(0, 0.1, 20) // Nearly edge on, so the surface is a thin wave.
	p := g.shoot()
	for x := float32(-0.9); x < 0.9; x += 0.125 {
		y := 0.5 * (wave(x/2+0.5) - 1)
		p.want(v3(x, y, 0), white, 0)
		p.want(v3(x, y+0.25, 0), black, 0)
		p.want(v3(x, y-0.25, 0), black, 0)
	}
}

func TestDisplacementFollowsASkin(t *testing.T) {
	g := newRig(t)
	quad, m := card(1), unlit(white)
	quad.Influences = [][]mesh.Influence{slices.Repeat([]mesh.Influence{{Weights: [4]float32{1}}}, 4)}
	m.Relief = &model.Relief{Mode: model.ReliefDisplace, HeightMap: flat(math32.Color4{}), Depth: 1}
	skinned, joint := model.New(quad, m), model.Node{Transform: model.Identity()}
	joint.Transform.Rotation = math32.AxisAngle(yAxis, math32.Pi/4)
	skinned.Nodes, skinned.Roots = append(skinned.Nodes, joint), []int{0, 1}
	skinned.Nodes[0].Skin = &model.Skin{Joints: []int{1}, InverseBind: []math32.Matrix4{math32.Translation(math32.Vector3{})}}
	g.world.Add(skinned)
	p := g.shoot() // It sinks along its turned normal.
	p.want(v3(-math32.Sqrt(0.5), 0, 0), white, 0)
	p.want(v3(-0.25, 0, 0), black, 0)
}

func TestVectorDisplacementMovesSideways(t *testing.T) {
	g := newRig(t)
	m := unlit(white)
	m.Relief = &model.Relief{Mode: model.ReliefDisplace, VectorMap: flat(math32.RGBA(1, 0.25, 0.5, 1)), Depth: 0.6}
	g.world.AddMesh(card(0.4), m)
	p := g.shoot()
	p.want(v3(0.6, -0.3, 0), white, 0)
	p.want(math32.Vector3{}, black, 0)
}

// Pitfall: displacement cracks at uv seams. The lining shows through any crack.
func TestDisplacementDoesNotCrack(t *testing.T) {
	g := newRig(t)
	g.must(g.r.Resize(128, 128))
	m := unlit(white)
	m.Relief = &model.Relief{Mode: model.ReliefDisplace, HeightMap: &model.Map{Texture: confetti(texture.RGBA8, 16)}, Depth: 0.15}
	g.world.AddMesh(mesh.Cube{Size: v3(2, 2, 2)}.Mesh(), m)
	g.world.AddMesh(mesh.Cube{Size: v3(1.5, 1.5, 1.5)}.Mesh(), unlit(red))
	g.camera = scene.Camera{Eye: v3(3, 2.5, 3.5)}
	if p := g.shoot(); p.share(near(red)) > 0 || p.share(near(white)) < 0.2 {
		t.Errorf("%.4f of the picture is lining, and %.2f surface", p.share(near(red)), p.share(near(white)))
	}
}
