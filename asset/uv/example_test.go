package uv_test

import (
	"context"
	"fmt"
	"log"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/uv"
	"github.com/relief/relief/math32"
)

// A light map goes in set 1, beside the uvs of the textures.
func ExampleUnwrap() {
	ring, _, err := uv.Unwrap(context.Background(), mesh.Torus{}.Mesh(), uv.UnwrapOptions{Set: 1, Size: 512, Padding: 4})
	if err != nil {
		log.Fatal(err)
	}
	quality, err := uv.Atlas{Meshes: []uv.Placed{{Mesh: ring}}, Set: 1, Size: 512}.Analyze(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d uv sets, stretch %.2f, %d overlaps\n", len(ring.UVs), quality.Stretch, quality.Overlaps)
	// Output: 2 uv sets, stretch 1.00, 0 overlaps
}

// A label goes a quarter of the way around a bottle.
func ExampleProject() {
	label := uv.Projection{Proxy: uv.Cylinder, Longitudes: [2]float32{0, math32.Pi / 2}}
	bottle, _, err := uv.Project(mesh.Cylinder{Open: true}.Mesh(), label, uv.ProjectOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for v, p := range bottle.Positions {
		if p == math32.Vec3(0.5, -0.5, 0) {
			fmt.Printf("%.1f\n", bottle.UVs[0][v])
		}
	}
	// Output: {1.0 1.0}
}
