#version 450
// Blurs one face of a probe's cube by GGX, for one roughness. Each sample reads
// the mip that covers its share of the lobe (Křivánek and Colbert 2008).

#include "common.glsl"

layout(set = 0, binding = 0) uniform samplerCube source;

layout(push_constant) uniform Face {
    vec4 center, right, down;
    float roughness;
    float samples;
} face;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 outColor;

void main() {
    vec3 n = normalize(face.center.xyz + face.right.xyz * (2.0 * uv.x - 1.0) + face.down.xyz * (2.0 * uv.y - 1.0));
    vec3 x = normalize(cross(abs(n.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0), n)), y = cross(n, x);
    float alpha2 = max(square(square(face.roughness)), 1e-9), count = face.samples;
    float texel = 4.0 * PI / (6.0 * square(float(textureSize(source, 0).x)));
    vec4 sum = vec4(0.0);
    for (float i = 0.0; i < count; i++) {
        float u = i / count, cos2 = (1.0 - u) / (1.0 + (alpha2 - 1.0) * u), turn = 2.3999632 * i;
        vec3 d = reflect(-n, sqrt(cos2) * n + sqrt(max(1.0 - cos2, 0.0)) * (cos(turn) * x + sin(turn) * y));
        float share = 4.0 * PI * square(alpha2 * cos2 + (1.0 - cos2)) / (alpha2 * count);
        sum += vec4(textureLod(source, d, max(0.5 * log2(share / texel) + 0.5, 0.0)).rgb, 1.0) * max(dot(d, n), 0.0);
    }
    outColor = sum / sum.a;
}
