// Morph targets, skins and deformers: from a mesh at rest to its instance's space.

#include "deform.glsl"

layout(location = 8) in uvec4 inJoints;
layout(location = 9) in vec4 inWeights;
layout(location = 10) in uvec4 inJoints2;
layout(location = 11) in vec4 inWeights2;

struct Vertex {
    vec3 position, normal, tangent;
};

// Returns the normal after the matrix with these rows. Its length is the
// factor by which the surface's area grows.
vec3 transformNormal(vec3 x, vec3 y, vec3 z, vec3 normal) {
    vec3 across = cross(y, z);
    vec3 turned = vec3(dot(across, normal), dot(cross(z, x), normal), dot(cross(x, y), normal));
    return dot(x, across) < 0.0 ? -turned : turned;
}

void morph(inout Vertex v) {
    for (uint i = 0u; i < object.morphCount; i++) {
        vec4 target = frameData[object.morphs + i];  // Its weight, and where its offsets start.
        uint at = floatBitsToUint(target.y) + 3u * uint(gl_VertexIndex);
        v.position += target.x * meshData[at].xyz;
        if (HAS_NORMALS) v.normal += target.x * meshData[at + 1u].xyz;
        if (HAS_TANGENTS) v.tangent += target.x * meshData[at + 2u].xyz;
    }
}

mat3x4 joint(uint index) {
    uint at = object.joints + 3u * index;
    return mat3x4(frameData[at], frameData[at + 1u], frameData[at + 2u]);
}

mat3x4 blendJoints(uvec4 joints, vec4 weights) {
    return weights.x * joint(joints.x) + weights.y * joint(joints.y) + weights.z * joint(joints.z) + weights.w * joint(joints.w);
}

// Returns how much the joints stretch the mesh along its normal.
float pose(inout Vertex v) {
    float stretch = 1.0;
    if (SKIN || RIGID) {
        mat3x4 rows = SKIN ? blendJoints(inJoints, inWeights) : joint(0u);
        if (SKIN_8) rows += blendJoints(inJoints2, inWeights2);
        stretch = length(vec4(direction(v.normal), 0.0) * rows);
        v.position = vec4(v.position, 1.0) * rows;
        v.normal = direction(transformNormal(rows[0].xyz, rows[1].xyz, rows[2].xyz, v.normal));
        v.tangent = vec4(v.tangent, 0.0) * rows;
    }
    if (DEFORM) {
        for (uint i = 0u; i < object.deformerCount; i++) {
            uint at = object.deformers + 3u * i;
            deform(frameData[at], frameData[at + 1u], frameData[at + 2u], v.position, v.normal, v.tangent);
        }
    }
    return stretch;
}
