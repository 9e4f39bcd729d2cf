package cascade

import (
	"math/rand/v2"
	"testing"

	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/math32"
)

// The camera stands inside a landscape, with 50 degrees from top to bottom in 720 rows.
func TestEveryDepthIsInAMapWithFineTexels(t *testing.T) {
	const size, half = 2048, 0.466
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		reach := math32.Pow(10, 6*random.Float32()-2)
		land := math32.Box3{Min: math32.Vec3(-reach, -reach/10, -reach), Max: math32.Vec3(reach, reach/10, reach)}
		view := &draw.View{
			Perspective: 1, Forward: math32.Vec3(0, 0, -1), Pixel: math32.Vec2(0, 2*half/720),
			RayX: math32.Vec4(half*16/9, 0, 0, 0), RayY: math32.Vec4(0, -half, 0, 0), RayZ: math32.Vec4(0, 0, -1, 0),
		}
		in := Input{ToLight: math32.Vec3(random.Float32(), 1, random.Float32()).Normalize(), Casters: land, All: land, View: view, Far: reach, Size: size}
		far := reach
		if random.IntN(2) == 0 {
			far *= 0.05 + 0.9*random.Float32()
			in.Distance = far
		}
		var set Set
		var sun draw.Sun
		set.Fit(&in)
		set.Describe(&sun, math32.Vector3{})
		for depth := far / 25; depth < far; depth *= 1.1 {
			i := 0
			for sun.Splits[i] < depth {
				i++
			}
			c, point := sun.Cascades[i], math32.Vec3(0.99*half*16/9*depth, -0.05*depth, -depth)
			if u, v := point.Dot(sun.Right)*c.X+c.Z, point.Dot(sun.Up)*c.Y+c.W; min(u, v) < 0 || max(u, v) > 1 {
				t.Fatalf("%+v: depth %g lies outside map %d, at %g, %g", in, depth, i, u, v)
			}
			// At its near end a map's texel spans 3.5 pixels, and the whole map may stand in for one 0.6 of its size.
			if pixels := 1 / (min(c.X, c.Y) * size) / (view.Pixel.Y * depth); pixels > 3.5/0.6 {
				t.Fatalf("%+v: at depth %g, a texel of map %d spans %g pixels", in, depth, i, pixels)
			}
		}
	}
}
