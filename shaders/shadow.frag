#version 450
// Cuts a shadow out where its caster is cut out. Solid casters have no fragment shader.

#include "surface.glsl"

void main() {
    float alpha = readSurface().color.a;  // A game's own shader may discard in there.
    if (MASK ? alpha < material.alphaCutoff : BLEND && alpha < 0.5) discard;
}
