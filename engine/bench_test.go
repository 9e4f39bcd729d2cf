package engine_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// BenchmarkFrame reports cpu-ms, the median time from moving the scene to
// submitting its frame, and frame-ms, which includes the device. The camera
// orbits, and the sun casts shadows.
func BenchmarkFrame(b *testing.B) {
	for _, count := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint("moving-", count), func(b *testing.B) { benchFrames(b, 64, objects(count, true)) })
		b.Run(fmt.Sprint("still-", count), func(b *testing.B) { benchFrames(b, 64, objects(count, false)) })
	}
	for _, count := range []int{50, 200} {
		b.Run(fmt.Sprint("characters-", count), func(b *testing.B) { benchFrames(b, 640, characters(count)) })
	}
	for _, count := range []int{64, 256} {
		b.Run(fmt.Sprint("lights-", count), func(b *testing.B) { benchFrames(b, 640, pointLights(count)) })
	}
}

// A workload fills a scene, within 50 metres of the origin, and returns what moves it.
type workload func(*scene.Scene) (step func())

func benchFrames(b *testing.B, width int, fill workload) {
	r, err := engine.New(engine.Options{Width: width, Height: width * 9 / 16})
	gputest.Opened(b, err)
	r.Settings = engine.Settings{Samples: 1, NoAmbientOcclusion: true, ShadowSize: max(width, 256)}
	world := scene.New()
	step, eye := fill(world), v3(0, 50, 70)
	cpu, whole := make([]time.Duration, 0, 1<<16), make([]time.Duration, 0, 1<<16)
	frame := func() {
		eye = math32.AxisAngle(yAxis, 0.01).Rotate(eye)
		start := time.Now()
		step()
		stepped := time.Since(start)
		if err := errors.Join(r.Draw(world, scene.Camera{Eye: eye}), r.Wait()); err != nil {
			b.Fatal(err)
		}
		cpu, whole = append(cpu, stepped+r.Stats().CPU), append(whole, time.Since(start))
	}
	for range 3 {
		frame()
	}
	cpu, whole = cpu[:0], whole[:0]
	b.ReportAllocs()
	for b.Loop() {
		frame()
	}
	for unit, times := range map[string][]time.Duration{"cpu-ms": cpu, "frame-ms": whole} {
		slices.Sort(times)
		b.ReportMetric(times[len(times)/2].Seconds()*1000, unit)
	}
	if err := r.Close(); err != nil {
		b.Error(err)
	}
}

func scatter(random *rand.Rand) math32.Vector3 {
	return v3(100*random.Float32()-50, 0, 100*random.Float32()-50)
}

// objects are cubes in 16 materials.
func objects(count int, moving bool) workload {
	return func(world *scene.Scene) func() {
		random := rand.New(rand.NewPCG(1, 1))
		var materials [16]*model.Material
		for i := range materials {
			materials[i] = metal(rgb(random.Float32(), random.Float32(), random.Float32()), 0.5)
		}
		nodes := make([]*scene.Node, count)
		for i := range nodes {
			nodes[i] = world.AddMesh(unitCube, materials[i%len(materials)])
			nodes[i].SetPosition(scatter(random))
			nodes[i].Rotate(yAxis, random.Float32())
		}
		if !moving {
			return func() {}
		}
		by := v3(0.01, 0.01, 0)
		return func() {
			by = by.Negate()
			for _, node := range nodes {
				node.Move(by)
			}
		}
	}
}

// characters are skinned columns of about 2,000 triangles, with 32 joints that all sway.
func characters(count int) workload {
	const joints = 32
	body := mesh.Cylinder{Height: 4, Segments: 16, Rings: 2 * joints}.Mesh()
	body.Influences = make([][]mesh.Influence, 1)
	for _, p := range body.Positions {
		at := (p.Y + 2) / 4 * (joints - 1.001)
		body.Influences[0] = append(body.Influences[0], mesh.Influence{
			Joints: [4]uint16{uint16(at), uint16(at) + 1}, Weights: [4]float32{1 - (at - math32.Floor(at)), at - math32.Floor(at)},
		})
	}
	m := model.New(body, nil)
	m.Roots, m.Nodes[0].Skin, m.Animations = []int{0, 1}, &model.Skin{}, make([]model.Animation, 1)
	for joint := 1; joint <= joints; joint++ {
		node := model.Node{Transform: model.Identity()}
		if node.Transform.Position.Y = 4. / joints; joint < joints {
			node.Children = []int{joint + 1}
		}
		skin := m.Nodes[0].Skin
		skin.Joints, skin.InverseBind = append(skin.Joints, joint), append(skin.InverseBind, math32.Translation(v3(0, 2-4*float32(joint)/joints, 0)))
		m.Nodes, m.Animations[0].Channels = append(m.Nodes, node), append(m.Animations[0].Channels, model.Channel{
			Node: joint, Property: model.Rotation, Times: []float32{0, 1, 2}, Values: []float32{0, 0, -0.04, 1, 0, 0, 0.04, 1, 0, 0, -0.04, 1},
		})
	}
	return func(world *scene.Scene) func() {
		random := rand.New(rand.NewPCG(1, 1))
		for range count {
			node := world.Add(m)
			node.SetPosition(scatter(random).Scale(0.5))
			if playback, err := node.Play("", scene.PlayOptions{Loop: true}); err == nil {
				playback.Time = 2 * random.Float32()
			}
		}
		return func() { world.Advance(1. / 60) }
	}
}

// pointLights each reach 5 metres over a floor.
func pointLights(count int) workload {
	return func(world *scene.Scene) func() {
		random := rand.New(rand.NewPCG(1, 1))
		world.AddMesh(mesh.Plane{Width: 100}.Mesh(), nil)
		group := world.Root().AddGroup("lights")
		for range count {
			group.AddLight(model.Light{Color: white, Intensity: 5, Range: 5}).SetPosition(scatter(random).Add(yAxis))
		}
		return func() { group.Rotate(yAxis, 0.01) }
	}
}
