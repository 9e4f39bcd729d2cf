package engine_test

import (
	"image"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/passes"
	"github.com/relief/relief/scene"
)

func (p picture) wantPixel(x, y int, want math32.Color) {
	p.t.Helper()
	if got := p.pixel(x, y); steps(got, want) > 1.5 {
		p.t.Errorf("pixel (%d, %d) is %.3f, want %.3f", x, y, got, want)
	}
}

func TestViewportsLieOverEachOther(t *testing.T) {
	g := newRig(t)
	m := unlit(rgb(0.4, 0, 0))
	m.DoubleSided = true
	g.put(card(0.6), m, v3(0.5, 0, 0))
	g.world.Background = new(blue.WithAlpha(1))
	behind, bright := g.camera, plainColors
	behind.Eye.Z, bright.Exposure = -10, 1
	g.must(g.r.DrawViews(
		engine.View{Scene: g.world, Camera: g.camera, Viewport: image.Rect(0, 0, 32, 32)},
		engine.View{Scene: g.world, Camera: behind, Viewport: image.Rect(40, 40, 72, 72), Settings: &bright},
	))
	p := g.last()
	p.wantPixel(24, 16, rgb(0.4, 0, 0))
	p.wantPixel(8, 16, blue)
	p.wantPixel(48, 56, rgb(0.8, 0, 0))
	p.wantPixel(48, 16, black)
}

func TestRenderToTexture(t *testing.T) {
	g := newRig(t)
	screen := texture.New(texture.RGBA8SRGB, 32, 32)
	g.world.AddMesh(card(1), mapped(&model.Map{Texture: screen}))
	g.put(card(0.5), unlit(red), v3(0.75, 0.75, 0))
	g.shoot().want(v3(0.375, 0.375, 0), black, 0)

	// The screen films itself, so each frame adds one smaller copy of the red square.
	for _, at := range []float32{0.375, 0.1875} {
		g.must(g.r.DrawViews(engine.View{Scene: g.world, Camera: g.camera}, engine.View{Scene: g.world, Camera: g.camera, Target: screen}))
		p := g.last()
		p.want(v3(at, at, 0), red, 2)
		p.want(v3(at/2, at/2, 0), black, 2)
	}
	for range 200 { // Its contents must outlast frames that do not show it.
		g.must(g.r.DrawViews())
	}
	read, err := g.r.ReadTarget(screen)
	g.must(err)
	if got := read.At(0, 0, 28, 4).RGB(); got != red {
		t.Errorf("the texture's corner is %v, want red", got)
	}
}

func TestOverlay(t *testing.T) {
	g := newRig(t)
	o := g.r.Overlay()
	o.Fill(image.Rect(0, 0, 16, 16), red.WithAlpha(1))
	o.Fill(image.Rect(8, 0, 16, 16), green.WithAlpha(0.5))
	o.Image(uvMap().Texture, image.Rect(32, 0, 64, 16), engine.ImageStyle{Source: image.Rect(32, 0, 64, 16), Tint: math32.RGBA(1, 0, 1, 1)})
	style := engine.TextStyle{Size: 20, Color: blue.WithAlpha(1)}
	o.Text("HH\nH", image.Pt(4, 17), style)
	size := o.Measure("HH\nH", style)
	p := g.shoot()
	p.wantPixel(4, 4, red)
	p.wantPixel(12, 4, rgb(0.5, 0.5, 0))
	p.wantPixel(48, 8, rgb(48.5/64, 0, 0))
	var ink [2]int
	p.each(func(x, y int, c math32.Color) {
		if c.B > 0.5 {
			if !image.Pt(x-4, y-17).In(image.Rectangle{Max: size}) {
				t.Fatalf("ink at (%d, %d) is outside the measured %v", x, y, size)
			}
			ink[(y-17)*2/size.Y]++
		}
	})
	if ink[1] < 30 || ink[0] != 2*ink[1] {
		t.Errorf("the lines have %v pixels of ink, want twice as many in the first", ink)
	}
	if g.shoot().share(near(black)) != 1 {
		t.Error("the overlay outlasted its frame")
	}
}

func TestEffects(t *testing.T) {
	g := newRig(t)
	g.put(card(1), unlit(rgb(4, 0.2, 0)), v3(0.5, 0.5, 2))
	effect := func(body string) *passes.Effect {
		e, err := passes.NewEffect("test", gputest.Compile(t, "frag", `
			layout(location = 0) in vec2 uv;
			layout(binding = 0) uniform sampler2D picture;
			layout(binding = 1) uniform sampler2D distances;
			layout(push_constant) uniform Params { vec4 params[8]; };
			layout(location = 0) out vec4 color;
			void main() { color = texture(picture, uv); `+body+` }`))
		g.must(err)
		return e
	}
	dim := effect("color.rgb *= params[7].x;")
	dim.Params[7].X = 0.125
	for stage, want := range map[passes.Stage]math32.Color{passes.BeforeToneMap: rgb(0.5, 0.025, 0), passes.AfterToneMap: rgb(0.125, 0.025, 0)} {
		remove := g.r.AddPass(stage, dim)
		g.shoot().want(v3(0.5, 0.5, 0), want, 1)
		if dot, err := g.r.Graphviz(); err != nil || !strings.Contains(dot, `dashed, fillcolor=orange, label="distance"`) {
			t.Errorf("the unread distances were not culled: %v\n%s", err, dot)
		}
		remove()
	}
	remove := g.r.AddPass(passes.BeforeToneMap, effect("color.rgb = vec3(texture(distances, uv).r / 16.0);"))
	for _, g.r.Settings.Samples = range []int{1, 4} {
		for _, g.camera = range []scene.Camera{{Eye: v3(0, 0, 10), Height: 2}, {Eye: v3(0, 0, 10)}} {
			g.shoot().want(v3(0.5, 0.5, 2), grey(0.5), 1)
		}
	}
	remove()

	if _, err := passes.NewEffect("cube", gputest.Compile(t, "frag", `
		layout(binding = 0) uniform samplerCube sky; layout(location = 0) out vec4 c; void main() { c = texture(sky, vec3(1)); }`,
	)); err == nil || !strings.Contains(err.Error(), "samplerCube") {
		t.Errorf("got %v, want the cube refused", err)
	}
}

// stale uses a version of the picture that it has already replaced.
type stale struct{}

func (stale) AddTo(p *passes.Picture) {
	p.Graph.AddPass("first", nil).Color(p.Color, graph.Write{})
	p.Graph.AddPass("second", nil).Color(p.Color, graph.Write{})
}

func TestAMisusedGraphIsAnErrorAndNoMore(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 0, 1))
	g.world.AddMesh(card(2), matte(white))
	g.put(card(0.4), matte(white), v3(-0.5, 0, 1))
	remove := g.r.AddPass(passes.InScene, stale{})
	g.fails(`pass "second"`, `"radiance"`, `"first"`)
	remove()
	g.shoot().want(v3(0.5, 0, 0), black, 0)
}

func TestACustomMaterialIsLitAndShadowed(t *testing.T) {
	g := newRig(t)
	g.sun(v3(-1, 0, 1))
	m := matte(white)
	m.Alpha, m.Shader = model.Mask, &model.Shader{Params: []math32.Vector4{{}, {X: 0.5}}, Maps: []*model.Map{nil, flat(math32.RGBA(0, 0.8, 0, 1))}}
	m.Shader.SPIRV = gputest.Compile(t, "frag", `
		layout(location = 2) in vec2 uv;
		layout(location = 6) in float time;
		layout(binding = 0) uniform Params { vec4 unused; float red; };
		layout(binding = 2) uniform sampler2D image;
		layout(location = 0) out vec4 baseColor;
		void main() { baseColor = vec4(red, texture(image, uv).g, 0.0, step(time, uv.y)); }`)
	g.world.AddMesh(card(2), m)
	g.put(card(0.8), m, v3(-0.5, 0, 1))
	lit := rgb(0.5, 0.8, 0).Scale(math32.Sqrt(0.5))
	p := g.shoot()
	p.want(v3(0.5, -0.7, 0), lit, 1)
	p.want(v3(0.5, 0.3, 0), black, 0)
	g.world.Advance(0.25) // The top quarter is cut out, and so is its shadow.
	g.shoot().want(v3(0.5, 0.3, 0), lit, 1)

	m.Alpha, m.Shader.SPIRV = model.Opaque, gputest.Compile(t, "frag", `
		layout(location = 2) in vec2 uv;
		void main() { if (uv.y < 0.25) discard; }`)
	p = g.shoot()
	p.want(v3(0.5, 0.3, 0), grey(math32.Sqrt(0.5)), 1)
	p.want(v3(0.5, 0, 0), black, 0)

	m.Shader.SPIRV = []byte("void main() {} // This is source, not SPIR-V.")
	g.fails("its shader", "not SPIR-V")
}

func TestEditsShowInTheNextFrame(t *testing.T) {
	g := newRig(t)
	quad, m := card(1), unlit(red)
	node := g.world.AddMesh(quad, m)
	middle, corner := math32.Vector3{}, v3(0.8, 0.8, 0)
	for i, step := range []struct {
		edit           func()
		middle, corner math32.Color
	}{
		{func() {}, red, black},
		{func() { m.BaseColor = white.WithAlpha(1) }, white, black},
		{func() { m.BaseColorMap = flat(green.WithAlpha(1)) }, green, black},
		{func() { m.BaseColorMap.Texture.Set(0, 0, 0, 0, blue.WithAlpha(1)); m.BaseColorMap.Texture.Changed() }, blue, black},
		{func() { quad.Positions[2] = v3(1, 1, 0); quad.Changed() }, blue, blue},
		{func() { node.Move(corner) }, black, blue},
		{func() { node.SetVisible(false) }, black, black},
		{func() { node.SetVisible(true); node.SetMaterial(unlit(red)) }, black, red},
		{node.Remove, black, black},
		{func() { node.SetPosition(middle); g.must(g.world.Root().Attach(node)) }, red, red},
	} {
		step.edit()
		for range 3 { // Each frame in flight has copies of its own.
			if p := g.shoot(); p.at(middle) != step.middle || p.at(corner) != step.corner {
				t.Fatalf("step %d: got %v and %v, want %v and %v", i, p.at(middle), p.at(corner), step.middle, step.corner)
			}
		}
	}
}

// Cycles, NaNs and indices out of range never reach the GPU.
func TestMistakesAreNamedAndTheRestIsDrawn(t *testing.T) {
	g := newRig(t)
	g.world.AddMesh(card(0.5), unlit(green))
	nan := math32.Sqrt(-1)
	edited := func(edit func(*model.Model, *mesh.Mesh, *model.Material)) *model.Model {
		m := model.New(card(2), unlit(red))
		m.Name, m.Nodes[0].Transform.Position.Z = "bad", 1
		m.Nodes[0].Name = "bad"
		edit(m, m.Nodes[0].Parts[0].Mesh, m.Nodes[0].Parts[0].Material)
		return m
	}
	for want, edit := range map[string]func(*model.Model, *mesh.Mesh, *model.Material){
		"uses vertex 9":  func(_ *model.Model, m *mesh.Mesh, _ *model.Material) { m.Indices[1] = 9 },
		"position 2":     func(_ *model.Model, m *mesh.Mesh, _ *model.Material) { m.Positions[2].X = nan },
		"not finite":     func(_ *model.Model, _ *mesh.Mesh, m *model.Material) { m.Roughness = nan },
		"has no texture": func(_ *model.Model, _ *mesh.Mesh, m *model.Material) { m.NormalMap = &model.Map{} },
		"mip levels": func(_ *model.Model, _ *mesh.Mesh, m *model.Material) {
			m.BaseColorMap = &model.Map{Texture: &texture.Texture{Format: texture.R8, Width: 1, Height: 1}}
		},
		"is a cube": func(_ *model.Model, _ *mesh.Mesh, m *model.Material) {
			m.BaseColorMap = &model.Map{Texture: whiteSky.Cube}
		},
		`node "bad": nod`: func(m *model.Model, _ *mesh.Mesh, _ *model.Material) { m.Nodes[0].Children = []int{0} },
	} {
		node := g.world.Add(edited(edit))
		g.fails(`"bad"`, want)
		g.last().want(math32.Vector3{}, green, 0)
		node.Remove()
	}
	node := g.put(card(2), unlit(red), v3(0, nan, 1))
	g.fails("transform is not finite")
	g.shoot().want(math32.Vector3{}, green, 0)
	node.SetPosition(zAxis)
	g.shoot().want(math32.Vector3{}, red, 0)

	g.camera.Eye.X = nan
	g.fails("camera")
	g.camera.Eye.X, g.r.Settings.Exposure = 0, nan
	g.fails("Exposure")
	g.r.Settings, g.world = plainColors, &scene.Scene{}
	g.fails("scene.New")
}

func TestASteadyFrameAllocatesNothing(t *testing.T) {
	if build, ok := debug.ReadBuildInfo(); ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector makes sync.Pool drop what it is given")
	}
	g := newRig(t)
	g.r.Settings = engine.Settings{ShadowSize: 128}
	g.sun(v3(1, 1, 1))
	glass := matte(white)
	glass.Transmission = &model.Transmission{Strength: 1}
	moving := g.world.AddMesh(unitCube, glass)
	g.world.AddLight(model.Light{Color: white, Intensity: 1, Shadows: true}).Move(zAxis)
	_, err := g.world.Add(slider()).Play("skin", scene.PlayOptions{Loop: true})
	g.must(err)
	frame := func() {
		g.world.Advance(0.26)
		moving.Rotate(yAxis, 0.1)
		glass.Roughness = 1 - glass.Roughness*0.9
		g.r.Overlay().Text("Score", image.Point{}, engine.TextStyle{})
		g.must(g.r.Draw(g.world, g.camera))
	}
	for range 12 {
		frame()
	}
	runtime.GC()
	if allocations := testing.AllocsPerRun(10, frame); allocations != 0 {
		t.Errorf("a frame makes %g allocations", allocations)
	}
}

func TestStats(t *testing.T) {
	g := newRig(t)
	g.r.Settings.TimePasses = true
	g.world.AddMesh(unitCube, unlit(red))
	g.must(g.r.Draw(g.world, g.camera))
	g.must(g.r.Wait())
	if s := g.r.Stats(); s.Draws != 1 || s.Triangles != 12 || s.Memory == 0 || s.CPU == 0 || s.Device == "" || len(s.Passes) != 1 || s.Passes[0].Name != "geometry" {
		t.Errorf("got %+v", s)
	}
}
