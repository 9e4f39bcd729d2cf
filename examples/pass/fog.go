package main

import (
	_ "embed"

	"github.com/relief/relief/math32"
	"github.com/relief/relief/passes"
)

//go:generate glslc -O fog.frag -o fog.frag.spv
//go:embed fog.frag.spv
var fogShader []byte

// newFog returns a filter over the whole picture, which needs only a fragment shader.
func newFog(color math32.Color, density float32) (*passes.Effect, error) {
	fog, err := passes.NewEffect("fog", fogShader)
	if err != nil {
		return nil, err
	}
	fog.Params[0] = math32.Vec4(color.R, color.G, color.B, density)
	return fog, nil
}
