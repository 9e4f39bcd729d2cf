#version 450
// Writes a surface's depth, normal and rough radiance, for ambient occlusion to search.

#include "surface.glsl"
#include "lighting.glsl"

layout(location = 0) out uvec2 outOccluder;

vec3 roughSun(const int index) {
    vec3 light = view.suns[index].irradiance * saturate(dot(casterNormal(), view.suns[index].direction)) / PI;
    if ((SHADOWED_SUNS >> index & 1u) == 0u) return light;
    float cascade = floor(cascadeAt(index, viewDepth(fragment.position)));
    return cascade < 4.0 ? light * shadowTap(findReceiver(index, cascade, fragment.position, casterNormal()), vec2(0.0)) : light;
}

void main() {
    Surface s = readSurface();
    vec3 light = ambientDiffuse(casterNormal()) * s.occlusion;
    if (SUNS > 0u) light += roughSun(0);
    if (SUNS > 1u) light += roughSun(1);
    if (SUNS > 2u) light += roughSun(2);
    if (SUNS > 3u) light += roughSun(3);
    // Emitted light is left out: too few samples find a small, bright thing, and it would light its surroundings in blotches.
    vec3 radiance = min(s.color.rgb, 1.0) * light;
    outOccluder = packOccluder(viewDepth(fragment.position), casterNormal(), radiance * view.exposure);
    if (MASK && s.color.a < material.alphaCutoff) discard;
}
