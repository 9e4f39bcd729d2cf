#version 450
// Chooses how finely to split each triangle of a displaced mesh.

#include "common.glsl"
#include "variant.glsl"
#include "view.glsl"
#include "material.glsl"
#include "varyings.glsl"

layout(vertices = 3) out;

layout(location = 0) in Varyings { VARYINGS } given[];
layout(location = 11) in Corner { CORNER } corners[];
layout(location = 0) out Varyings { VARYINGS } result[];
layout(location = 11) out Corner { CORNER } resultCorners[];

const uint DISPLACEMENT = VECTOR_MAP != 0u ? VECTOR_MAP : HEIGHT_MAP;

// Splits an edge until its parts are no longer than three pixels, or a texel. Both of its
// triangles get the same answer. Powers of two keep vertices in place as the level changes.
float edgeLevel(int from, int to) {
    vec3 a = given[from].position, b = given[to].position;
    float pixels = distance(a, b) / pixelSpan(max(0.5 * length(a + b), 1e-9));
    vec4 uv = corners[from].edgeUV;
    float texels = length((uv.xy - uv.zw) * vec2(textureSize(maps[MAP_SLOT(DISPLACEMENT)], 0)));
    return exp2(ceil(log2(clamp(min(pixels / 3.0, texels), 1.0, 32.0)) - 0.01));
}

// Whether the triangle stays beyond one side of the view, wherever its points are pushed.
bool unseen() {
    mat4 rows = transpose(view.toClip);
    vec4 lengths = vec4(length(rows[3].xyz + rows[0].xyz), length(rows[3].xyz - rows[0].xyz), length(rows[3].xyz + rows[1].xyz), length(rows[3].xyz - rows[1].xyz));
    vec4 inside = vec4(-1.0);
    for (int i = 0; i < 3; i++) {
        vec4 clip = view.toClip * vec4(given[i].position, 1.0);
        inside = max(inside, clip.w + vec4(clip.x, -clip.x, clip.y, -clip.y) + 2.0 * length(corners[i].push) * lengths);
    }
    return any(lessThan(inside, vec4(0.0)));
}

void main() {
#define COPY(name) result[gl_InvocationID].name = given[gl_InvocationID].name
#define COPY_CORNER(name) resultCorners[gl_InvocationID].name = corners[gl_InvocationID].name
    COPY(position);
    FOR_VARYINGS(COPY)
    COPY_CORNER(push);
    COPY_CORNER(pushU);
    COPY_CORNER(pushV);
    COPY_CORNER(cornerUV);
    COPY_CORNER(ownUV);
    COPY_CORNER(edgeUV);

    vec3 levels = unseen() ? vec3(0.0) : vec3(edgeLevel(1, 2), edgeLevel(2, 0), edgeLevel(0, 1));
    gl_TessLevelOuter[0] = levels.x;
    gl_TessLevelOuter[1] = levels.y;
    gl_TessLevelOuter[2] = levels.z;
    gl_TessLevelInner[0] = brightest(levels);
}
