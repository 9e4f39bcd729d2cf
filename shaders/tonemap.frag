#version 450
// Tone-maps a picture of exposed, premultiplied radiance.

#include "common.glsl"
#include "tonemap.glsl"

layout(constant_id = 0) const uint CURVE = 1;

layout(set = 0, binding = 0) uniform sampler2D source;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 outColor;

void main() {
    vec4 color = texelFetch(source, ivec2(uv * vec2(textureSize(source, 0))), 0);
    float alpha = saturate(color.a);
    outColor = vec4(toneMap(CURVE, color.rgb / max(alpha, 1e-4)) * alpha, alpha);
}
