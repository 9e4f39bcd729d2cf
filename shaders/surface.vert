#version 450
// Places a mesh's vertices, for the shadow, occluder and geometry passes.

#include "vertex.glsl"

void main() {
    gl_Position = view.toClip * vec4(placeVertex(), 1.0);
    gl_PointSize = object.pointSize;
    // Edges are drawn just in front of their own triangles.
    if (WIRE) gl_Position.z *= 1.002;
}
