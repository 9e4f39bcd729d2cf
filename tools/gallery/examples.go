package main

import (
	"math/rand/v2"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// examples are the functions that the page quotes, by name.
var examples = map[string]func(*studio){
	"interpolation": interpolation, "probes": probes, "specular": specular, "glow": glow,
	"manyLights": manyLights, "clipping": clipping, "scaledParallax": scaledParallax,
}

func interpolation(s *studio) {
	card := s.texture("card.png")
	corner := []math32.Vector2{{X: 152, Y: 20}, {X: 332, Y: 20}, {X: 467, Y: 260}, {X: 17, Y: 260}}
	uv := []math32.Vector2{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 1, Y: 1}, {X: 0, Y: 1}}
	for name, far := range map[string]float32{"on-screen.png": 1, "perspective-correct.png": 2.5} {
		w := []float32{far, far, 1, 1}
		s.paint(name, 484, 280, func(x, y float32) math32.Color4 {
			for _, b := range []int{1, 3} { // Two triangles share corners 0 and 2.
				on, _ := math32.Barycentric(math32.Vec2(x, y), corner[0], corner[b], corner[2])
				if min(on.X, on.Y, on.Z) >= 0 {
					k := math32.PerspectiveWeights(on, math32.Vec3(w[0], w[b], w[2]))
					return texture.Sampler{}.Sample(card, uv[0].Scale(k.X).Add(uv[b].Scale(k.Y)).Add(uv[2].Scale(k.Z)), 1)
				}
			}
			return math32.Color4{}
		})
	}
}

func scaledParallax(s *studio) {
	wall := finish(1, 1, 1, 0, 0.8)
	wall.BaseColorMap = &model.Map{Texture: s.texture("bricks.png")}
	wall.Relief = &model.Relief{HeightMap: &model.Map{Texture: s.texture("bricks-height.png")}, Depth: 0.03}
	world, cube := scene.New(), mesh.Cube{}.Mesh()
	world.AddMesh(mesh.Plane{Width: 400}.Mesh(), finish(0.4, 0.36, 0.3, 0, 1))
	for i, scale := range []math32.Vector3{{X: 1, Y: 1, Z: 1}, {X: -1, Y: 1, Z: 1}, {X: 1.8, Y: 0.7, Z: 1}} {
		block := world.AddMesh(cube, wall)
		block.SetScale(scale)
		block.SetPosition(math32.Vec3(1.4*float32(i)+scale.Abs().X/2, scale.Y/2, 0))
	}
	s.shot("plain-mirrored-stretched.png", 976, 300, world, scene.Camera{Eye: math32.Vec3(1.5, 2.2, 4.8), Target: math32.Vec3(2.25, 0.42, 0), FOV: 0.32})
}

func probes(s *studio) {
	world := scene.New()
	world.Add(s.model("temple.glb")).SetPosition(math32.Vec3(2.9, 0, 1.2))
	floor := finish(1, 1, 1, 0, 0.7)
	floor.BaseColorMap = &model.Map{Texture: s.texture("stones.png"), Transform: model.UVTransform{Scale: math32.Vec2(16, 16)}}
	world.AddMesh(mesh.Plane{Width: 40}.Mesh(), floor)
	mirror := world.AddMesh(mesh.Sphere{}.Mesh(), finish(0.95, 0.95, 0.95, 1, 0))
	mirror.SetPosition(math32.Vec3(0, 0.5, 0))
	ball := world.AddMesh(mesh.Sphere{Radius: 0.2}.Mesh(), finish(0.7, 0.03, 0.02, 0, 0.3))
	ball.SetPosition(math32.Vec3(-0.45, 0.2, 0.6))
	camera := scene.Camera{Eye: math32.Vec3(0, 1, 3), Target: math32.Vec3(0, 0.42, 0), FOV: 0.48}
	s.shot("no-probe.png", 320, 280, world, camera)

	s.check(mirror.SetProbe(&scene.Probe{EveryFrame: true}))
	s.shot("probe.png", 320, 280, world, camera)
	ball.Move(math32.Vec3(0.9, 0, 0))
	s.shot("moved.png", 320, 280, world, camera)
}

func specular(s *studio) {
	world, ball := scene.New(), mesh.Sphere{}.Mesh()
	world.Environment, world.Sun = s.environment("court.hdr"), scene.Sun{}
	world.Background = &math32.Color4{R: 0.07, G: 0.075, B: 0.09, A: 1}
	for i, change := range []func(m *model.Material){
		func(m *model.Material) { m.Specular = &model.Specular{Strength: 0} },
		func(*model.Material) {},
		func(m *model.Material) { m.Specular = &model.Specular{Strength: 1, Color: math32.RGB(6, 3, 0.5)} },
		func(m *model.Material) {
			m.SpecularGlossiness = &model.SpecularGlossiness{Specular: math32.RGB(0.2, 0.6, 0.5), Glossiness: 0.9}
		},
	} {
		m := finish(0.02, 0.04, 0.16, 0, 0.15)
		change(m)
		world.AddMesh(ball, m).SetPosition(math32.Vec3(1.2*float32(i)-1.8, 0, 0))
	}
	s.shot("none-plain-tinted-glossiness.png", 976, 260, world, scene.Camera{Eye: math32.Vec3(0, 1, 9), FOV: 0.15})
}

func glow(s *studio) {
	world, ball, cracks := scene.New(), mesh.Sphere{}.Mesh(), s.texture("cracks.png")
	world.EnvironmentIntensity, world.Sun.Intensity = 0.1, 0.5
	world.Background = &math32.Color4{R: 0.02, G: 0.02, B: 0.025, A: 1}
	for i, strength := range []float32{0.4, 1, 2.5, 6} {
		m := finish(0.15, 0.15, 0.15, 0, 0.6)
		m.Emissive = math32.RGB(1, 1, 1).Scale(strength)
		m.EmissiveMap = &model.Map{Texture: cracks, Projection: &model.Projection{Kind: model.ProjectTriplanar}}
		world.AddMesh(ball, m).SetPosition(math32.Vec3(1.2*float32(i)-1.8, 0, 0))
	}
	s.shot("glow.png", 976, 260, world, scene.Camera{Eye: math32.Vec3(0, 1, 9), FOV: 0.15})
}

func manyLights(s *studio) {
	world, random := scene.New(), rand.New(rand.NewPCG(1, 2))
	world.Environment, world.Sun = env.Uniform(math32.RGB(0.01, 0.012, 0.025)), scene.Sun{}
	stone, ball, bulb := finish(0.7, 0.7, 0.7, 0, 0.35), mesh.Sphere{Radius: 0.3}.Mesh(), mesh.Sphere{Radius: 0.025, Segments: 12}.Mesh()
	world.AddMesh(mesh.Plane{Width: 60}.Mesh(), stone)
	for i := range 625 {
		place := math32.Vec3(float32(i%25-12), 0.3, float32(-i/25))
		world.AddMesh(ball, stone).SetPosition(place)

		hue := 2 * math32.Pi * random.Float32()
		color := math32.RGB(1+0.7*math32.Cos(hue), 0.8+0.3*math32.Cos(hue-1), 1-0.7*math32.Cos(hue))
		lamp := world.AddLight(model.Light{Color: color.Mul(color), Intensity: 0.16, Range: 1.2})
		lamp.SetPosition(place.Add(math32.Vec3(0.5, 0.4*random.Float32(), 0.5)))
		lamp.AddMesh(bulb, &model.Material{Emissive: color})
	}
	s.shot("lights.png", 976, 400, world, scene.Camera{Eye: math32.Vec3(1.5, 3.6, 2), Target: math32.Vec3(0, 0, -5.2), FOV: 0.55})
}

func clipping(s *studio) {
	eye := scene.Camera{Eye: math32.Vec3(-3, 0, 0), FOV: 0.5, Near: 1.2, Far: 5}
	volume := math32.FrustumOf(eye.Projection(1).Mul(eye.View()))
	world, random := scene.New(), rand.New(rand.NewPCG(3, 4))
	world.Background = &math32.Color4{R: 0.06, G: 0.065, B: 0.08, A: 1}
	for range 300 {
		a := math32.Vec3(7*random.Float32()-3.5, 3*random.Float32()-1.5, 0)
		b := a.Add(math32.Vec3(3*random.Float32()-1.5, 3*random.Float32()-1.5, 0))
		world.Lines = append(world.Lines, scene.Line{From: a, To: b, Color: math32.RGB(0.13, 0.15, 0.2)})
		if from, to, ok := volume.ClipSegment(a, b); ok {
			world.Lines = append(world.Lines, scene.Line{From: from, To: to, Color: math32.RGB(1, 0.55, 0.1), OnTop: true})
		}
	}
	s.shot("segments.png", 320, 280, world, scene.Camera{Eye: math32.Vec3(0, 0, 5), Height: 4})

	world.Lines = nil
	for i := range 12 {
		r := 0.2 * float32(i+1)
		diamond := []math32.Vector3{{X: r}, {Y: r}, {X: -r}, {Y: -r}}
		for j, p := range diamond {
			world.Lines = append(world.Lines, scene.Line{From: p, To: diamond[(j+1)%4], Color: math32.RGB(0.13, 0.15, 0.2)})
		}
		inside := volume.ClipPolygon(nil, diamond)
		for j, p := range inside {
			world.Lines = append(world.Lines, scene.Line{From: p, To: inside[(j+1)%len(inside)], Color: math32.RGB(0.1, 0.9, 0.7), OnTop: true})
		}
	}
	s.shot("polygons.png", 320, 280, world, scene.Camera{Eye: math32.Vec3(0, 0, 5), Height: 4})
}
