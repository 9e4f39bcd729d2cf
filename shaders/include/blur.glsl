// Gathers a tile of ambient occlusion along one axis, from the pixels that lie on the same surface.

#include "common.glsl"
#include "view.glsl"
#include "occluder.glsl"

layout(set = 0, binding = 6) uniform sampler2D occlusionImage;
layout(set = 0, binding = 7) uniform usampler2D occluders;

layout(location = 0) in vec2 uv;

vec4 blur(ivec2 axis) {
    ivec2 pixel = ivec2(gl_FragCoord.xy), size = textureSize(occluders, 0);
    uvec2 here = texelFetch(occluders, pixel, 0).xy;
    vec3 position = unproject(uv, occluderDepth(here)), normal = occluderNormal(here);
    float tolerance = 1.5 * pixelSpan(occluderDepth(here)) * view.size.y / float(size.y);

    vec4 sum = texelFetch(occlusionImage, pixel, 0);
    float total = 1.0;
    for (int i = 0; i < TILE - 1; i++) {
        int offset = i - TILE / 2 + int(i >= TILE / 2);
        ivec2 at = clamp(pixel + offset * axis, ivec2(0), size - 1);
        uvec2 there = texelFetch(occluders, at, 0).xy;
        float apart = dot(unproject((vec2(at) + 0.5) / vec2(size), occluderDepth(there)) - position, normal) / max(tolerance, 1e-20);
        float weight = saturate(2.0 - abs(apart)) * clamp(2.5 * dot(normal, occluderNormal(there)) - 1.0, 0.3, 1.0);
        sum += weight * texelFetch(occlusionImage, at, 0);
        total += weight;
    }
    return sum / total;
}
