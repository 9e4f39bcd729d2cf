package engine_test

import (
	"strings"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/passes"
)

// sprites draws a textured square at each of some places, among the scene's surfaces.
type sprites struct {
	shader  *passes.Shader
	texture *texture.Texture
	call    passes.Call
	// undeclared leaves the texture out of the pass's declaration.
	undeclared bool
}

func (s *sprites) AddTo(p *passes.Picture) {
	pass, toClip := p.Graph.AddPass("sprites", s), p.Projection.Mul(p.View)
	for row := range 4 {
		s.call.Params[row] = toClip.Row(row)
	}
	s.call.Params[4].X = p.Exposure
	s.call.Images = append(s.call.Images[:0], p.Texture(s.texture), p.Texture(s.texture))
	if !s.undeclared {
		pass.Sample(s.call.Images[1])
	}
	p.DrawInto(pass)
}

func (s *sprites) Record(c *graph.Context) error { return s.shader.Draw(c, s.call) }

func newSprites(g *rig) *sprites {
	const params = `layout(push_constant) uniform Params { mat4 rows; float exposure; };`
	shader, err := passes.NewShader(passes.ShaderOptions{
		Name: "sprite", DepthTest: true,
		Vertex: gputest.Compile(g.T, "vert", params+`
			layout(binding = 3) readonly buffer Places { vec4 places[]; };
			layout(location = 0) out vec2 uv;
			void main() {
				uv = vec2(50 >> gl_VertexIndex & 1, 44 >> gl_VertexIndex & 1);
				gl_Position = (places[gl_InstanceIndex] + vec4(0.5 * uv - 0.25, 0, 0)) * rows;
			}`),
		Fragment: gputest.Compile(g.T, "frag", params+`
			layout(binding = 1) uniform sampler2D picture;
			layout(location = 0) in vec2 uv;
			layout(location = 0) out vec4 color;
			void main() { color = vec4(exposure * texture(picture, uv).rgb, 1); }`),
	})
	g.must(err)
	places := []math32.Vector4{v3(-0.5, 0, 1).Extend(1), v3(0.5, 0, -1).Extend(1)}
	return &sprites{shader: shader, texture: flat(green.WithAlpha(1)).Texture, call: passes.Call{Vertices: 6, Instances: 2, Data: places}}
}

func TestAShaderDrawsAmongTheSurfacesOnAnyRenderer(t *testing.T) {
	var pass *sprites
	for _, g := range []*rig{newRig(t), ownRig(t)} {
		if pass == nil {
			pass = newSprites(g)
		}
		remove := g.r.AddPass(passes.InScene, pass)
		g.put(card(2), unlit(red), math32.Vector3{})
		g.camera.Near, g.camera.Far, g.r.Settings.Exposure = 1, 20, -1
		for _, g.r.Settings.Samples = range []int{1, 4} {
			p := g.shoot()
			p.want(v3(-0.5, 0, 0), green.Scale(0.5), 1)
			p.want(v3(0.5, 0, 0), red.Scale(0.5), 1)
		}
		remove()
	}
}

func TestAMisusedShaderIsAnError(t *testing.T) {
	g := newRig(t)
	pass := newSprites(g)
	defer g.r.AddPass(passes.InScene, pass)()
	pass.undeclared = true
	g.fails("sprites", "did not declare")
	pass.undeclared, pass.texture = false, whiteSky.Cube
	g.fails("sprite", "binding 1", "needs a samplerCube")
	pass.texture = nil
	g.fails("nil texture")

	const out = `layout(location = 0) out vec4 c;`
	for want, source := range map[string]string{
		"does not write": out + `layout(location = 2) in vec4 v; void main() { c = v; }`,
		"in set 0":       out + `layout(set = 1, binding = 0) uniform sampler2D s; void main() { c = texture(s, vec2(0)); }`,
		"one block":      out + `layout(binding = 0) uniform A { vec4 a; }; layout(binding = 1) uniform B { vec4 b; }; void main() { c = a + b; }`,
		"push constants": out + `layout(push_constant) uniform A { vec4 a[9]; }; void main() { c = a[8]; }`,
	} {
		_, err := passes.NewShader(passes.ShaderOptions{Name: "bad", Fragment: gputest.Compile(t, "frag", source)})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), `"bad"`) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
}
