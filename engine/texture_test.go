package engine_test

import (
	"context"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func hasFeature(t *testing.T, name string) bool {
	t.Helper()
	return !strings.Contains(os.Getenv("RELIEF_DISABLE"), name)
}

func confetti(format texture.Format, size int) *texture.Texture {
	random := rand.New(rand.NewPCG(1, 2))
	return paint(format, size, size, func(_, _ float32) math32.Color4 {
		return math32.RGBA(0.1+0.8*random.Float32(), 0.1+0.8*random.Float32(), 0.1+0.8*random.Float32(), 1)
	})
}

func withMips(t *testing.T, source *texture.Texture) *texture.Texture {
	t.Helper()
	mipped, err := source.WithMips(context.Background(), texture.MipOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return mipped
}

// wantSampled holds a card that fills the picture against a sampler on the CPU.
func wantSampled(p picture, m *model.Map, tolerance float64, sample func(uv, dx, dy math32.Vector2) math32.Color4) {
	p.t.Helper()
	uv := func(x, y int) math32.Vector2 {
		moved := m.Transform.Matrix().MulVector(v3((float32(x)+0.5)/64, (float32(y)+0.5)/64, 1))
		return v2(moved.X, moved.Y)
	}
	p.wantAll(tolerance, func(x, y int) (math32.Color, bool) {
		return sample(uv(x, y), uv(x+1, y).Sub(uv(x, y)), uv(x, y+1).Sub(uv(x, y))).RGB(), true
	})
}

func TestSamplingAgreesWithTheCPU(t *testing.T) {
	g := newRig(t)
	m := &model.Map{Texture: withMips(t, confetti(texture.RGBA8SRGB, 8)), Transform: model.UVTransform{Offset: v2(-0.503, -0.503), Scale: v2(2, 2)}}
	g.world.AddMesh(card(2), mapped(m))
	check := func(tolerance float64) {
		t.Helper()
		wantSampled(g.shoot(), m, tolerance, func(uv, dx, dy math32.Vector2) math32.Color4 { return m.Sampler.SampleGrad(m.Texture, uv, dx, dy) })
	}
	for _, filter := range []texture.Filter{texture.Nearest, texture.Bilinear, texture.Bicubic} {
		for _, wraps := range [][2]texture.Wrap{{texture.Repeat, texture.Mirror}, {texture.Clamp, texture.Border}} {
			m.Sampler = texture.Sampler{Mag: filter, Min: filter, WrapU: wraps[0], WrapV: wraps[1], BorderColor: math32.RGBA(0.8, 0.2, 0.4, 1), Anisotropy: 1}
			check(1.5)
		}
	}
	// Drivers may round the level of detail.
	m.Texture, m.Transform = withMips(t, confetti(texture.RGBA8SRGB, 256)), model.UVTransform{Rotation: 0.3, Scale: v2(0.7, 0.7)}
	for _, mip := range []texture.MipMode{texture.MipLinear, texture.MipNone} {
		m.Sampler = texture.Sampler{Mip: mip, Anisotropy: 1}
		check(2.5)
	}
}

// Pitfall: embedded textures shimmer. A fine checker must become its mean in linear light.
func TestTexturesGetMips(t *testing.T) {
	g := newRig(t)
	checker := paint(texture.RGBA8SRGB, 512, 512, func(u, v float32) math32.Color4 { return grey(float32((int(u*512) + int(v*512)) % 2)).WithAlpha(1) })
	g.world.AddMesh(card(2), mapped(&model.Map{Texture: checker, Transform: model.UVTransform{Scale: v2(0.93, 0.93)}}))
	g.shoot().wantAll(1, func(_, _ int) (math32.Color, bool) { return grey(0.5), true })
}

func TestAnisotropyKeepsStripesThatTrilinearBlurs(t *testing.T) {
	g := newRig(t)
	if !hasFeature(t, "anisotropy") {
		t.Skip("needs anisotropic filtering")
	}
	stripes := paint(texture.RGBA8, 64, 64, func(u, _ float32) math32.Color4 { return grey(float32(int(u*16) % 2)).WithAlpha(1) })
	g.world.AddMesh(card(2), mapped(&model.Map{Texture: stripes, Transform: model.UVTransform{Scale: v2(1, 8)}}))
	contrast := func(anisotropy int) float32 {
		g.r.Settings.Anisotropy = anisotropy
		p := g.shoot()
		return p.pixel(6, 30).R - p.pixel(2, 30).R
	}
	if blurred, sharp := contrast(1), contrast(16); blurred > 0.1 || sharp < 0.7 {
		t.Errorf("contrast is %.2f without and %.2f with, want about 0 and 1", blurred, sharp)
	}
}

// Pitfall: no BC on some devices, and levels that are no multiple of 4.
func TestCompressedTextures(t *testing.T) {
	g := newRig(t)
	m := &model.Map{Sampler: texture.Sampler{Mag: texture.Nearest}}
	g.world.AddMesh(card(2), mapped(m))
	for _, format := range []texture.Format{texture.BC1SRGB, texture.BC3, texture.BC4, texture.BC5, texture.BC7SRGB} {
		var err error
		m.Texture, err = bc.Encode(context.Background(), withMips(t, confetti(texture.RGBA8.WithSRGB(format.IsSRGB()), 10)), format, bc.Options{})
		g.must(err)
		decoded, err := bc.Decode(m.Texture)
		g.must(err)
		wantSampled(g.shoot(), m, 2, func(uv, _, _ math32.Vector2) math32.Color4 { return m.Sampler.Sample(decoded, uv, 0) })
	}
}

func TestEightLayersWithTheirOwnUVs(t *testing.T) {
	g := newRig(t)
	quad, m := card(2), unlit(grey(0.5))
	source, want := uvMap(), grey(0.5)
	quad.UVs = nil
	for set := range 8 {
		uv := v2(0.9-0.1*float32(set), 0.3+0.05*float32(set))
		quad.UVs = append(quad.UVs, []math32.Vector2{uv, uv, uv, uv})
		layer := model.Layer{Map: &model.Map{Texture: source.Texture, Sampler: source.Sampler, UVSet: set}, Mode: model.LayerMode(set % 2)}
		switch color := rgb(uv.X, uv.Y, 0); {
		case set == 7:
			layer.Mode, layer.Map.Texture = model.LayerBlend, flat(math32.RGBA(0, 0, 1, 0.25)).Texture
			want = want.Lerp(blue, 0.25)
		case layer.Mode == model.LayerAdd:
			want = want.Add(color)
		default:
			want = want.Mul(color)
		}
		m.Layers = append(m.Layers, layer)
	}
	g.world.AddMesh(quad, m)
	g.shoot().want(math32.Vector3{}, want, 1.5)
	m.Layers = append(m.Layers, m.Layers[0])
	g.fails("9 layers")
}

func TestProjectionsNeedNoUVs(t *testing.T) {
	g := newRig(t)
	bare, m := ball.Clone(), uvMap()
	bare.UVs, bare.Tangents = nil, nil
	g.world.AddMesh(bare, mapped(m))
	turn := func(n math32.Vector3) float32 { return 0.5 + math32.Atan2(n.X, n.Z)/(2*math32.Pi) }
	plane := func(x, y float32) math32.Vector2 { return v2(0.5+x/2, 0.5-y/2) }
	for kind, uvOf := range map[model.ProjectionKind]func(math32.Vector3) math32.Vector2{
		model.ProjectPlane:      func(n math32.Vector3) math32.Vector2 { return plane(n.X, n.Y) },
		model.ProjectReflection: func(n math32.Vector3) math32.Vector2 { return plane(n.X, n.Y) },
		model.ProjectCylinder:   func(n math32.Vector3) math32.Vector2 { return v2(turn(n), 0.5-n.Y/2) },
		model.ProjectSphere:     func(n math32.Vector3) math32.Vector2 { return v2(turn(n), math32.Acos(n.Y)/math32.Pi) },
		model.ProjectTriplanar: func(n math32.Vector3) math32.Vector2 {
			w := n.Mul(n).Mul(n).Mul(n)
			return plane(-n.Z, n.Y).Scale(w.X).Add(plane(n.X, -n.Z).Scale(w.Y)).Add(plane(n.X, n.Y).Scale(w.Z)).Scale(1 / (w.X + w.Y + w.Z))
		},
	} {
		m.Projection = &model.Projection{Kind: kind, Size: 2}
		p := g.shoot()
		p.wantAll(2, func(x, y int) (math32.Color, bool) {
			n, ok := ballNormal(p, x, y)
			return rgb(uvOf(n).X, uvOf(n).Y, 0), ok
		})
	}
}

func TestVolumeIsLookedUpByPosition(t *testing.T) {
	g := newRig(t)
	volume := &texture.Texture{Format: texture.RGBA16F, Width: 16, Height: 16, Depth: 16}
	volume.AddLevel()
	for i := range 16 * 16 * 16 {
		x, y, z := i%16, i/16%16, i/256
		volume.Set(0, z, x, y, math32.RGBA((float32(x)+0.5)/16, (float32(y)+0.5)/16, (float32(z)+0.5)/16, 1))
	}
	m := unlit(white)
	m.Volume = &model.Volume{Texture: volume, Box: math32.Box3{}.Grow(2)}
	g.world.AddMesh(ball, m)
	p := g.shoot()
	p.wantAll(1.5, func(x, y int) (math32.Color, bool) {
		n, ok := ballNormal(p, x, y)
		return rgb(0.5+n.X/4, 0.5+n.Y/4, 0.5+n.Z/4), ok
	})

	// The ball's front lies beyond this box, in its first mirror image.
	m.Volume.Box.Min.Z, m.Volume.Box.Max.Z, m.Volume.Sampler.WrapW = -4, 0, texture.Mirror
	g.shoot().want(zAxis, rgb(0.5, 0.5, 0.75), 2)
}

func TestARampIsSampledAsOnTheCPU(t *testing.T) {
	g := newRig(t)
	ramp := paint(texture.RGBA8SRGB, 5, 1, func(u, _ float32) math32.Color4 { return math32.RGBA(u, 1-u, u*u, 1) })
	m := &model.Map{Texture: ramp, Sampler: texture.Sampler{WrapU: texture.Clamp, Anisotropy: 1}}
	g.world.AddMesh(card(2), mapped(m))
	wantSampled(g.shoot(), m, 1.5, func(uv, _, _ math32.Vector2) math32.Color4 { return m.Sampler.Sample(ramp, uv, 0) })
}

func TestShaderAndCPUAgreeOnSolidTextures(t *testing.T) {
	g := newRig(t)
	m := unlit(white)
	g.world.AddMesh(card(2), m)
	for _, pattern := range []procedural.Pattern{procedural.Fractal, procedural.Turbulence, procedural.Marble, procedural.Wood} {
		m.Solid = new(procedural.NewSolid(pattern))
		m.Solid.Seed = 0xfedcba98
		p := g.shoot()
		p.wantAll(1, func(x, y int) (math32.Color, bool) { return m.Solid.At(onPlane(p.ray(x, y)), 2./64), true })
		if plain := p.share(func(c math32.Color) bool { return steps(c, p.pixel(0, 0)) < 2 }); plain > 0.9 {
			t.Errorf("%v is plain", pattern)
		}
	}
}

func TestShaderAndCPUAgreeOnBombing(t *testing.T) {
	g := newRig(t)
	m := &model.Map{Texture: withMips(t, confetti(texture.RGBA8SRGB, 4)), Sampler: texture.Sampler{Anisotropy: 1}}
	g.world.AddMesh(card(2), mapped(m))
	for _, mode := range []procedural.BombingMode{procedural.Stamps, procedural.Patches} {
		m.Bombing = new(procedural.NewBombing(mode))
		m.Bombing.Seed = 0x89abcdef
		wantSampled(g.shoot(), m, 4, func(uv, dx, dy math32.Vector2) math32.Color4 {
			return m.Bombing.Sample(m.Texture, m.Sampler, uv, dx, dy)
		})
	}
}
