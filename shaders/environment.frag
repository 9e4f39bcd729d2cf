#version 450
// The sky: the environment's cube, with the discs of its suns.

#include "common.glsl"
#include "variant.glsl"
#include "view.glsl"
#include "tonemap.glsl"

layout(set = 2, binding = 1) uniform samplerCube sky;

layout(push_constant) uniform Discs { float shown; } discs;  // A bit for each sun.

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 outColor;

vec3 disc(int index, vec3 d) {
    // A disc is at least a pixel wide, with the same energy, so that it does not flicker.
    float pixel = max(view.pixel.y, 1e-4), radius = max(view.suns[index].radius, pixel);
    float inside = saturate(0.5 + (radius - distance(d, view.suns[index].direction)) / pixel);
    return view.suns[index].irradiance * (float(uint(discs.shown) >> index & 1u) * inside / (PI * radius * radius));
}

void main() {
    vec3 ray = view.rayZ.xyz + view.rayX.xyz * (2.0 * uv.x - 1.0) + view.rayY.xyz * (2.0 * uv.y - 1.0);
    vec3 d = view.perspective > 0.0 ? normalize(ray) : -view.toEye;
    vec3 radiance = UNIFORM_ENVIRONMENT ? view.harmonics[0].rgb : textureLod(sky, toEnvironment(d), 0.0).rgb * view.environmentIntensity;
    if (SUNS > 0u) radiance += disc(0, d);
    if (SUNS > 1u) radiance += disc(1, d);
    if (SUNS > 2u) radiance += disc(2, d);
    if (SUNS > 3u) radiance += disc(3, d);
    outColor = vec4(toneMap(TONE_MAP, radiance * view.exposure), 1.0);
}
