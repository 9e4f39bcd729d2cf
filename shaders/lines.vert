#version 450
// Debug lines, whose ends are already relative to the view's origin.

#include "common.glsl"
#include "view.glsl"

layout(location = 0) in vec4 inPosition;  // w is 1 for a line that shows through everything.
layout(location = 1) in vec4 inColor;

layout(location = 0) out vec4 color;

void main() {
    color = inColor;
    gl_Position = view.toClip * vec4(inPosition.xyz, 1.0);
    gl_Position.z = mix(gl_Position.z * 1.002, gl_Position.w * 0.9999, inPosition.w);
}
