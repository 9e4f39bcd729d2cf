package model

import "github.com/relief/relief/math32"

// Shader is a game's own fragment shader, which runs after a material's maps
// are read and may change what they gave. Relief then lights and shadows the
// result. It may declare any of these locations; the outputs start with the
// material's values. docs/embedding.md says more.
//
//	   in                       out
//	0  vec3 position            vec4 base colour
//	1  vec3 normal              vec3 normal
//	2  vec2 uv                  float metallic
//	3  vec4 base colour         float roughness
//	4  vec3 toward the eye      vec3 emitted light
//	5  vec3 position in mesh    float occlusion
//	6  float time
//	7  vec2 uv of set 1
type Shader struct {
	// SPIRV is the compiled shader. To change it, assign another slice.
	SPIRV []byte
	// Params fills its uniform block at binding 0, which may hold up to 64 vec4s.
	Params []math32.Vector4
	// Maps are its 2D samplers at bindings 1 to 4. Only their textures and samplers count.
	Maps []*Map
}
