package passes_test

import (
	"errors"
	"image"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/passes"
	"github.com/relief/relief/scene"
)

func TestTheExamplePassHalvesThePicture(t *testing.T) {
	shader, err := passes.NewShader(passes.ShaderOptions{Fragment: gputest.Compile(t, "frag", `
		layout(location = 0) in vec2 uv;
		layout(binding = 0) uniform sampler2D source;
		layout(location = 0) out vec4 color;
		void main() { color = texture(source, uv); }`)})
	if err != nil {
		t.Fatal(err)
	}
	r, err := engine.New(engine.Options{Width: 2, Height: 2, Validate: true, CacheDir: "off"})
	gputest.Opened(t, err)
	r.Settings = engine.Settings{ToneMap: engine.ToneNone, NoAmbientOcclusion: true}
	r.AddPass(passes.AfterToneMap, &halve{filter{shader: shader}, filter{shader: shader}})

	// One pixel of the four is white.
	world, white := scene.New(), model.NewMaterial()
	world.Sun, world.Background, white.Unlit = scene.Sun{}, &math32.Color4{A: 1}, true
	world.AddMesh(mesh.Cube{}.Mesh(), white).SetPosition(math32.Vec3(0.5, 0.5, 0))
	var picture *image.NRGBA
	if err = r.Draw(world, scene.Camera{Eye: math32.Vec3(0, 0, 5), Height: 2}); err == nil {
		picture, err = r.Image()
	}
	if err := errors.Join(err, r.Close()); err != nil {
		t.Fatal(err)
	}
	for i := range 4 {
		if got := math32.SRGBToLinear(float32(picture.Pix[4*i]) / 255); math32.Abs(got-0.25) > 0.01 {
			t.Errorf("pixel %d is %g, want a quarter", i, got)
		}
	}
}
