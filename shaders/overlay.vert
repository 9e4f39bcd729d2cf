#version 450
// One rectangle of the overlay for each instance. internal/draw.Quad is the Go twin.

layout(location = 0) in vec4 inArea;  // Two corners, in pixels.
layout(location = 1) in vec4 inUV;
layout(location = 2) in vec4 inColor;

layout(push_constant) uniform Overlay { vec2 size; } overlay;

layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 color;

void main() {
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    uv = mix(inUV.xy, inUV.zw, corner);
    color = inColor;
    gl_Position = vec4(2.0 * mix(inArea.xy, inArea.zw, corner) / overlay.size - 1.0, 0.0, 1.0);
}
