package showcase

import (
	"testing"

	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

func TestTheCameraSeesTheMirrorAndTheLandscapeInAnyWindow(t *testing.T) {
	world := scene.New()
	Place(world.Root(), Model())
	for _, width := range []int{50, 100, 178, 300} {
		camera, seen := Camera(float32(width)/100), map[string]bool{}
		for i := range width * 25 {
			if hit, ok := world.Pick(camera.Ray(math32.Vec2(float32(i%width), float32(i/width*4)), width, 100)); ok {
				seen[hit.Node.Name()] = true
			}
		}
		for _, name := range []string{mirrorName, Landscape, "cobbles", "arch", "red ball", "blue ball"} {
			if !seen[name] {
				t.Errorf("%d×100 shows no %s", width, name)
			}
		}
	}
}

func TestStonesTile(t *testing.T) {
	field, rough := newCobbles(), grain()
	for i := range 200 {
		const start, end = 1e-5, 1 - 1e-5
		along := (float32(i) + 0.5) / 200
		for _, pair := range [][2]math32.Vector2{{{X: start, Y: along}, {X: end, Y: along}}, {{X: along, Y: start}, {X: along, Y: end}}} {
			_, a := field.at(pair[0], rough)
			_, b := field.at(pair[1], rough)
			if math32.Abs(a-b) > 0.01 {
				t.Errorf("the height steps from %g to %g across %v", a, b, pair)
			}
		}
	}
}

func BenchmarkModel(b *testing.B) {
	for b.Loop() {
		Model()
	}
}
