#version 450
// A guest that uses all that a guest may.

layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 2) in float weights[2];
layout(location = 9) in vec4 neverRead;
layout(location = 0) out vec4 color;
layout(location = 1) out float roughness;

struct Wave { vec2 direction; float speeds[2]; };
layout(set = 0, binding = 0) uniform Parameters { mat3 tint; Wave waves[2]; int style; } parameters;
layout(set = 0, binding = 1) uniform sampler2D pattern;
layout(set = 0, binding = 2) uniform samplerCube sky;
layout(set = 3, binding = 7) uniform sampler2D neverSampled;

layout(constant_id = 0) const int octaves = 3;
const int rounds = octaves + 1;

float total = 0.125;

float ripple(Wave wave, vec2 at) { return sin(dot(wave.direction, at) * wave.speeds[1]); }

void accumulate(inout float sum, sampler2D map, float scale) {
	sum += textureGrad(map, uv * scale, dFdx(uv), dFdyFine(uv)).r + textureLodOffset(map, uv, 1.0, ivec2(1, -1)).g;
}

void main() {
	if (uv.x < 0.0 || !gl_FrontFacing) discard;
	for (int i = 0; i < rounds; i++) accumulate(total, pattern, weights[i & 1]);
	switch (parameters.style) {
	case 1: total += ripple(parameters.waves[0], uv); break;
	case 70000: total *= fwidth(gl_FragCoord.x) / float(textureSize(pattern, 0).x); break;
	default: if (uv.y > 2.0) return;
	}
	color.rgb = parameters.tint * texture(sky, normalize(normal)).rgb;
	color.a = modf(total, roughness);
}
