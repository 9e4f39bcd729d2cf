#version 450
// Copies a picture to the viewport.

#include "common.glsl"

layout(constant_id = 0) const uint OPTIONS = 0;
const bool ENCODE = (OPTIONS & 1u) != 0u;      // The target is shown as sRGB, but does not encode it.
const bool MIRROR = (OPTIONS & 2u) != 0u;      // A cube's faces are stored as seen from outside.
const bool STRAIGHTEN = (OPTIONS & 4u) != 0u;  // Textures have straight alpha.

layout(set = 0, binding = 0) uniform sampler2D source;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 outColor;

void main() {
    outColor = texelFetch(source, ivec2(vec2(MIRROR ? 1.0 - uv.x : uv.x, uv.y) * vec2(textureSize(source, 0))), 0);
    if (STRAIGHTEN) outColor.rgb /= max(outColor.a, 1e-4);
    if (ENCODE) outColor.rgb = linearToSRGB(outColor.rgb);
}
