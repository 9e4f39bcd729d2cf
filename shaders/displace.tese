#version 450
// Moves each point that tessellation makes by the height or vector map.

#include "common.glsl"
#include "variant.glsl"
#include "view.glsl"
#include "material.glsl"
#include "varyings.glsl"

// Vulkan's tessellation domain has its origin at the top, so cw keeps the patch's winding.
layout(triangles, equal_spacing, cw) in;

layout(location = 0) in Varyings { VARYINGS } given[];
layout(location = 11) in Corner { CORNER } corners[];
layout(location = 0) out Varyings { VARYINGS } result;

#define BLEND_OF(from, name) (gl_TessCoord.x * from[0].name + gl_TessCoord.y * from[1].name + gl_TessCoord.z * from[2].name)

// On a corner or an edge, the uv that all triangles there agree on.
vec2 displacementUV() {
    vec3 w = gl_TessCoord;
    if (w.x == 1.0 || w.y == 1.0 || w.z == 1.0) return BLEND_OF(corners, cornerUV);
    if (w.z == 0.0) return w.x * corners[0].edgeUV.xy + w.y * corners[0].edgeUV.zw;
    if (w.x == 0.0) return w.y * corners[1].edgeUV.xy + w.z * corners[1].edgeUV.zw;
    if (w.y == 0.0) return w.z * corners[2].edgeUV.xy + w.x * corners[2].edgeUV.zw;
    return BLEND_OF(corners, ownUV);
}

void main() {
#define INTERPOLATE(name) result.name = BLEND_OF(given, name)
    FOR_VARYINGS(INTERPOLATE)

    precise vec2 uv = displacementUV();
    precise vec3 position = BLEND_OF(given, position);
    if (VECTOR_MAP != 0u) {
        vec3 v = 2.0 * textureLod(maps[MAP_SLOT(VECTOR_MAP)], uv, 0.0).xyz - 1.0;
        position += v.x * BLEND_OF(corners, pushU) + v.y * BLEND_OF(corners, pushV) + v.z * BLEND_OF(corners, push);
    } else {
        position += (textureLod(maps[MAP_SLOT(HEIGHT_MAP)], uv, 0.0).r - 1.0) * BLEND_OF(corners, push);
    }
    result.position = position;
    gl_Position = view.toClip * vec4(position, 1.0);
}
