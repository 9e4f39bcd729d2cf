#version 450
// Puts a square that faces the camera around each firefly.

layout(push_constant) uniform Params {
    vec4 radiance;
};
layout(binding = 0) readonly buffer Data {
    mat4 view, projection;
    vec4 fireflies[];  // A place and a radius.
};
layout(location = 0) out vec2 corner;
layout(location = 1) out vec3 light;

const vec2 CORNERS[6] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};

void main() {
    vec4 firefly = fireflies[gl_InstanceIndex];
    corner = CORNERS[gl_VertexIndex];
    light = radiance.rgb;
    gl_Position = projection * (view * vec4(firefly.xyz, 1.0) + vec4(corner * firefly.w, 0.0, 0.0));
}
