package texture_test

import (
	"context"
	"fmt"
	"log"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func ExampleTexture_WithMips() {
	stripes := texture.New(texture.RGBA8SRGB, 2, 1)
	stripes.Set(0, 0, 0, 0, math32.RGBA(0, 0, 0, 1))
	stripes.Set(0, 0, 1, 0, math32.RGBA(1, 1, 1, 1))
	stripes, err := stripes.WithMips(context.Background(), texture.MipOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("stored: %d\n", stripes.Levels[1])
	fmt.Printf("light: %.1f\n", texture.Sampler{}.Sample(stripes, math32.Vec2(0.3, 0.5), 1))
	// Output:
	// stored: [188 188 188 255]
	// light: {0.5 0.5 0.5 1.0}
}
