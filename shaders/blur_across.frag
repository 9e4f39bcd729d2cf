#version 450
// The first half of ambient occlusion's blur.

#include "blur.glsl"

layout(location = 0) out vec4 outOcclusion;

void main() { outOcclusion = blur(ivec2(1, 0)); }
