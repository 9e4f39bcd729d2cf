#version 450
// Cuts a shadow out where its caster is cut out. Solid casters have no fragment shader.

#include "surface.glsl"

void main() {
    if (readSurface().color.a < (MASK ? material.alphaCutoff : 0.5)) discard;
}
