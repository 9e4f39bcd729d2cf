package model

import "github.com/relief/relief/math32"

// Shader is a game's own fragment shader, which runs after a material's maps
// are read and may change what they gave. Relief then lights and shadows the
// result. docs/embedding.md lists its inputs and outputs.
type Shader struct {
	// SPIRV is the compiled shader. To change it, assign another slice.
	SPIRV []byte
	// Params fills its uniform block at binding 0, which may hold up to 64 vec4s.
	Params []math32.Vector4
	// Maps are its 2D samplers at bindings 1 to 4. Only their textures and samplers count.
	Maps []*Map
}
