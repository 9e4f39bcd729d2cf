#version 450
// Text and images over the picture. The result is premultiplied.

layout(set = 0, binding = 0) uniform sampler2D image;

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 color;
layout(location = 0) out vec4 outColor;

void main() {
    vec4 c = color * texture(image, uv);
    outColor = vec4(c.rgb * c.a, c.a);
}
