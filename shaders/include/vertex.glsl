// The vertex stage of every pass that draws meshes, so that all of them agree on where a vertex is.

#include "common.glsl"
#include "variant.glsl"
#include "view.glsl"
#include "object.glsl"
#include "varyings.glsl"
#include "pose.glsl"

layout(location = 0) in vec3 inPosition;
layout(location = 1) in vec3 inNormal;
layout(location = 2) in vec4 inTangent;
layout(location = 3) in vec4 inColor;
layout(location = 4) in vec4 inUV01;
layout(location = 5) in vec4 inUV23;
layout(location = 6) in vec4 inUV45;
layout(location = 7) in vec4 inUV67;
layout(location = 12) in vec4 inRowX;  // The instance's transform.
layout(location = 13) in vec4 inRowY;
layout(location = 14) in vec4 inRowZ;

layout(location = 0) out Varyings { VARYINGS } result;

vec3 toWorld(vec3 d) { return applyRows(inRowX, inRowY, inRowZ, vec4(d, 0.0)); }

// Writes the varyings, and returns the position.
vec3 placeVertex() {
    Vertex v = Vertex(inPosition, HAS_NORMALS ? inNormal : vec3(0.0, 0.0, 1.0), inTangent.xyz);
    if (MORPH) morph(v);
    float stretch = pose(v);
    // The two large numbers meet first, and cancel exactly.
    vec3 position = toWorld(v.position) + (vec3(inRowX.w, inRowY.w, inRowZ.w) - view.origin);
    result.position = position;

    vec3 normal = direction(transformNormal(inRowX.xyz, inRowY.xyz, inRowZ.xyz, v.normal));
    if (HAS_NORMALS) result.normal = normal;
    if (HAS_TANGENTS) result.tangent = vec4(direction(toWorld(v.tangent)), MIRRORED ? -inTangent.w : inTangent.w);
    if (HAS_COLORS) result.color = inColor;
    if (UV_SETS > 0u) result.uv01 = inUV01;
    if (UV_SETS > 2u) result.uv23 = inUV23;
    if (UV_SETS > 4u) result.uv45 = inUV45;
    if (UV_SETS > 6u) result.uv67 = inUV67;
    if (OBJECT_SPACE) {
        result.objectPosition = inPosition;
        result.objectNormal = HAS_NORMALS ? inNormal : vec3(0.0);
    }
    if (SCALED) result.scale = stretch * abs(dot(toWorld(direction(v.normal)), normal));
    return position;
}
