// The occluder image: a small picture of the scene, for ambient occlusion to search.
// x is the view depth, or 0 where nothing is. y is the normal and the radiance, 16 bits each.

// The side of the squares of pixels that share the search. It is odd, and no multiple of 3.
const int TILE = 7;

vec2 signs(vec2 v) { return vec2(v.x < 0.0 ? -1.0 : 1.0, v.y < 0.0 ? -1.0 : 1.0); }

uvec2 packOccluder(float depth, vec3 normal, vec3 radiance) {
    vec3 n = normal / max(abs(normal.x) + abs(normal.y) + abs(normal.z), 1e-9);
    uvec2 octahedral = uvec2((n.z < 0.0 ? (1.0 - abs(n.yx)) * signs(n.xy) : n.xy) * 127.0 + 127.5);
    uvec3 color = uvec3(sqrt(radiance / (1.0 + radiance)) * vec3(32.0, 64.0, 32.0) + 0.5);
    color = min(color, uvec3(31u, 62u, 31u));
    return uvec2(floatBitsToUint(max(depth, 1e-20)), octahedral.x | octahedral.y << 8 | color.r << 16 | color.g << 21 | color.b << 27);
}

float occluderDepth(uvec2 texel) { return uintBitsToFloat(texel.x); }

vec3 occluderNormal(uvec2 texel) {
    vec2 o = vec2(texel.y & 255u, texel.y >> 8 & 255u) / 127.0 - 1.0;
    float z = 1.0 - abs(o.x) - abs(o.y);
    return normalize(vec3(z < 0.0 ? (1.0 - abs(o.yx)) * signs(o) : o, z));
}

vec3 occluderRadiance(uvec2 texel) {
    vec3 c = vec3(texel.y >> 16 & 31u, texel.y >> 21 & 63u, texel.y >> 27) / vec3(32.0, 64.0, 32.0);
    c *= c;
    return c / (1.0 - c);
}

// The finished occlusion keeps the depth too, so that surfaces need one fetch for each texel.
// Its openness takes the depth's lowest byte, and y is the root of the bounced light.
const vec4 OCCLUSION_STEPS = vec4(2047.0, 2047.0, 1023.0, 255.0);
const float BRIGHTEST_BOUNCE = 8.0;

uvec2 packOcclusion(float depth, vec4 occlusion) {
    uvec4 steps = uvec4(sqrt(clamp(occlusion.rgb / BRIGHTEST_BOUNCE, 0.0, 1.0)) * OCCLUSION_STEPS.rgb + 0.5, saturate(occlusion.a) * OCCLUSION_STEPS.a + 0.5);
    return uvec2(floatBitsToUint(depth) & ~255u | steps.a, steps.r | steps.g << 11 | steps.b << 22);
}

vec4 occlusionSteps(uvec2 texel) { return vec4(ivec4(texel.y & 2047u, texel.y >> 11 & 2047u, texel.y >> 22, texel.x & 255u)); }

// The point at a depth behind a place on the screen, which runs from 0 to 1.
vec3 unproject(vec2 screen, float depth) {
    vec3 ray = view.rayZ.xyz + view.rayX.xyz * (2.0 * screen.x - 1.0) + view.rayY.xyz * (2.0 * screen.y - 1.0);
    return view.perspective > 0.0 ? ray * depth : ray + view.toEye * (depth / dot(view.toEye, view.forward));
}
