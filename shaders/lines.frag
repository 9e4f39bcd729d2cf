#version 450
// Debug lines keep their colour, whatever the exposure.

#include "common.glsl"
#include "variant.glsl"
#include "tonemap.glsl"

layout(location = 0) in vec4 color;
layout(location = 0) out vec4 outColor;

void main() { outColor = vec4(toneMap(TONE_MAP, color.rgb), 1.0); }
