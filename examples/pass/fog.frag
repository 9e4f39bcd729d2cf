#version 450
// Fades the picture toward a colour with distance.

layout(location = 0) in vec2 uv;
layout(binding = 0) uniform sampler2D picture;
layout(binding = 1) uniform sampler2D distances;
layout(push_constant) uniform Params {
    vec4 fog;  // Its radiance, and its density for each metre.
};
layout(location = 0) out vec4 color;

void main() {
    const float BANK = 22.0;  // Where the fog ends. The sky is 1e30 away.
    float clear = exp(-fog.a * min(texture(distances, uv).r, BANK));
    color = mix(vec4(fog.rgb, 1.0), texture(picture, uv), clear);
}
