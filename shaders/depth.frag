#version 450
// Turns the depth buffer into distances along the line of sight, for a game's own passes.

#include "common.glsl"

layout(set = 0, binding = 0) uniform sampler2D depth;

#include "distance.glsl"
