package passes_test

import (
	"log"
	"os"

	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/passes"
)

// The shader is compiled by `glslc -O fog.frag -o fog.frag.spv`. examples/pass has it.
func ExampleEffect() {
	r, err := engine.New(engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	code, err := os.ReadFile("fog.frag.spv")
	if err != nil {
		log.Fatal(err)
	}
	fog, err := passes.NewEffect("fog", code)
	if err != nil {
		log.Fatal(err)
	}
	fog.Params[0] = math32.Vec4(0.5, 0.6, 0.7, 0.1)
	r.AddPass(passes.BeforeToneMap, fog)
}
