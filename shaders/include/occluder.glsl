// The occluder image: a small picture of the scene, for ambient occlusion to search.
// x is the view depth, or 0 where nothing is. y is the normal and the radiance, 16 bits each.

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

// The point at a depth behind a place on the screen, which runs from 0 to 1.
vec3 unproject(vec2 screen, float depth) {
    vec3 ray = view.rayZ.xyz + view.rayX.xyz * (2.0 * screen.x - 1.0) + view.rayY.xyz * (2.0 * screen.y - 1.0);
    return view.perspective > 0.0 ? ray * depth : ray + view.toEye * (depth / dot(view.toEye, view.forward));
}
