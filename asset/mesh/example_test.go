package mesh_test

import (
	"context"
	"fmt"
	"log"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// A pipe becomes an elbow. It needs rings enough to follow the curve.
func ExampleDeform() {
	pipe := mesh.Cylinder{Radius: 0.1, Height: 2, Rings: 32}.Mesh()
	elbow, err := mesh.Deform(pipe, mesh.Deformer{Kind: mesh.Bend, From: -0.5, To: 0.5, Amount: math32.Pi / 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", elbow.Bounds().Max)
	// Output: {1.14 0.24 0.10}
}

// Black lies Depth below the surface, so this ball gets grooves.
func ExampleDisplace() {
	grooved, _, err := mesh.Displace(context.Background(), mesh.CubeSphere{Radius: 1}.Mesh(), mesh.DisplaceOptions{
		HeightAt: func(p math32.Vector3) float32 { return math32.Abs(math32.Sin(10 * p.Y)) },
		Depth:    0.1, EdgeLength: 0.05,
	})
	if err != nil {
		log.Fatal(err)
	}
	deepest := float32(1)
	for _, p := range grooved.Positions {
		deepest = min(deepest, p.Length())
	}
	fmt.Printf("%.1f\n", deepest)
	// Output: 0.9
}
