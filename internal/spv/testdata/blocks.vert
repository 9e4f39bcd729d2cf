#version 450
// Blocks whose offsets module_test.go gives by the rules of std140 and std430.

layout(constant_id = 4) const bool skinned = true;
layout(constant_id = 1) const int count = 2;
layout(constant_id = 2) const float scale = 0.5;

layout(location = 3) in uvec4 joints;
layout(location = 0) in vec3 position;
layout(location = 1) out mat3x2 basis;

layout(set = 1, binding = 2) uniform Frame {
	mat4 viewProjection;
	vec3 eye;
	float time;
	mat3 rotation;
	float splits[2];
	ivec2 size;
} frame;

struct Instance { mat4x3 transform; uint color; };
layout(set = 0, binding = 1) readonly buffer Instances { layout(row_major) Instance instances[]; };
layout(set = 0, binding = 0) readonly buffer Lights { uint lightCount; vec4 lights[]; };
layout(set = 2, binding = 0) uniform sampler2DArrayShadow shadows[3];
layout(set = 2, binding = 1, r32ui) readonly uniform uimage3D volume;
layout(push_constant) uniform Draw { uint first; vec2 jitter; } draw;

void main() {
	Instance instance = instances[draw.first + joints.x];
	vec3 world = instance.transform * vec4(position, instance.color) + lights[lightCount].xyz;
	world.x += textureGrad(shadows[1], vec4(world, 1), vec2(0), vec2(0)) + imageLoad(volume, ivec3(0)).x;
	basis = mat3x2(frame.rotation);
	gl_Position = frame.viewProjection * vec4(world, skinned ? scale : count);
}
