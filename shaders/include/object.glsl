// Set 2 and the push constants: what belongs to one draw. internal/draw.Object is the Go twin.

// Morph targets and, after them, the corners of a displaced mesh.
layout(set = 2, binding = 0) readonly buffer MeshData { vec4 meshData[]; };

layout(push_constant) uniform Object {
    uint joints;  // Offsets into frameData, with their counts.
    uint morphs, morphCount;
    uint deformers, deformerCount;
    uint corners;  // Offset into meshData.
    float reflectionLevels;  // The last level of the reflection cube.
    float probe;  // 1 if that cube is a probe's, which is in world space and already scaled.
    float pointSize;
} object;
