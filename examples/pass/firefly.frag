#version 450
// A round glow. With an alpha of 0, it is added to the picture.

layout(location = 0) in vec2 corner;
layout(location = 1) in vec3 light;
layout(location = 0) out vec4 color;

void main() {
    float glow = max(1.0 - length(corner), 0.0);
    color = vec4(light * glow * glow * glow, 0.0);
}
