#version 450
// A host for the linker's tests. It has built-ins, bindings and constants of its own, for a guest's to clash with.

layout(location = 0) in vec2 varyingUV;
layout(location = 0) out vec4 fragment;
layout(set = 0, binding = 0) uniform Frame { vec4 light; } frame;
layout(constant_id = 0) const float exposure = 1.0;

vec2 uv;
vec3 normal;
float weights[2];
vec4 color;
float roughness;

void material() {}

void main() {
	uv = varyingUV + gl_FragCoord.xy * 1e-9;
	normal = vec3(0, 0, 1);
	weights = float[](0.25, 0.75);
	color = vec4(1);
	roughness = 0.5;
	material();
	fragment = max(color * roughness * frame.light * exposure, 0.0);
}
