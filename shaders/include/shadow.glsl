// Shadows of suns, from cascaded maps. Depth grows toward the light.

layout(set = 0, binding = 3) uniform sampler2DArrayShadow cascadeMaps;
layout(set = 0, binding = 4) uniform sampler2DArray cascadeDepths;

// The receiver in one map.
struct Receiver {
    vec2 uv;
    float layer, depth;
    vec2 slope;     // Its depth's change with uv, so that each tap is held against its own plane.
    vec2 perMetre;  // From metres to uv.
};

float shadowTap(Receiver r, vec2 offset) {
    return textureGrad(cascadeMaps, vec4(r.uv + offset, r.layer, max(r.depth + dot(offset, r.slope), 0.0)), vec2(0.0), vec2(0.0));
}

// Four bilinear comparisons. Where a pixel covers several texels they lie on a
// rotated grid inside it, which anti-aliases the shadow's edge. Elsewhere they
// lie a texel apart, and make a smooth 3x3 filter.
float hardShadow(Receiver r, vec2 texel, mat2 pixel) {
    float texels = length((abs(pixel[0]) + abs(pixel[1])) / texel);
    float wide = saturate(0.5 * texels - 1.0);
    vec2 a = mix(0.5 * texel, pixel * vec2(0.125, 0.375), wide), b = mix(vec2(0.5, -0.5) * texel, pixel * vec2(0.375, -0.125), wide);
    return 0.25 * (shadowTap(r, a) + shadowTap(r, -a) + shadowTap(r, b) + shadowTap(r, -b));
}

const mat2 GOLDEN_TURN = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689);

// The mean distance, in map depth, to what is nearer the light within reach, and the share of taps that found some.
vec2 findBlockers(Receiver r, vec2 reach) {
    const int TAPS = 8;
    vec2 arm = vec2(1.0, 0.0), sum = vec2(0.0);
    for (int i = 0; i < TAPS; i++) {
        float outward = float(i) / float(TAPS - 1);
        vec2 offset = arm * reach * outward;
        float gap = textureLod(cascadeDepths, vec3(r.uv + offset, r.layer), 0.0).r - r.depth - dot(offset, r.slope);
        if (gap > 0.0) sum += vec2(gap, 1.0);
        arm = GOLDEN_TURN * arm;
    }
    return vec2(sum.x / max(sum.y, 1.0), sum.y / float(TAPS));
}

// Comparisons on a spiral that fills a disc evenly. It is the same for every
// pixel, so that no noise crawls when the camera moves.
float softShadow(Receiver r, vec2 reach, float taps) {
    vec2 arm = vec2(1.0, 0.0);
    float lit = 0.0, i = 0.0;
    do {
        lit += shadowTap(r, arm * reach * sqrt((i + 0.5) / taps));
        arm = GOLDEN_TURN * arm;
    } while (++i < taps);
    return lit / taps;
}

vec2 cascadeTexel() { return 1.0 / vec2(textureSize(cascadeMaps, 0).xy); }

Receiver findReceiver(const int index, float cascade, vec3 position, vec3 normal) {
    vec4 map = cascade < 1.0 ? view.suns[index].cascades[0] : cascade < 2.0 ? view.suns[index].cascades[1]
             : cascade < 3.0 ? view.suns[index].cascades[2] : view.suns[index].cascades[3];
    mat3 axes = mat3(view.suns[index].right, view.suns[index].up, view.suns[index].direction);
    // Lifting the point by a texel clears its own triangle, and is too little to detach a shadow.
    vec2 metres = cascadeTexel() / map.xy;
    vec3 p = (position + normal * max(metres.x, metres.y)) * axes, n = fragment.face * axes;
    return Receiver(p.xy * map.xy + map.zw, view.suns[index].firstLayer + cascade, p.z * view.suns[index].depthScale + view.suns[index].depthOffset,
                    -n.xy / max(n.z, 0.2) * view.suns[index].depthScale / map.xy, map.xy);
}

// The filter is as wide as a texel, a pixel or the penumbra, whichever is widest.
float filterShadow(const int index, Receiver r, float span) {
    // The pixel's sides in the map. At a grazing angle they would reach across other surfaces.
    mat2x3 axes = mat2x3(view.suns[index].right, view.suns[index].up);
    mat2 pixel = mat2(clamp(fragment.dx * axes, -3.0 * span, 3.0 * span) * r.perMetre, clamp(fragment.dy * axes, -3.0 * span, 3.0 * span) * r.perMetre);
    vec2 texel = cascadeTexel();
    if ((SOFT_SUNS >> index & 1u) == 0u) return hardShadow(r, texel, pixel);

    vec2 least = max(texel, 0.5 * (abs(pixel[0]) + abs(pixel[1])));
    vec2 perDepth = view.suns[index].radius / view.suns[index].depthScale * r.perMetre;
    vec2 widest = max(min((1.0 - r.depth) * perDepth, 64.0 * texel), least);
    vec2 blockers = findBlockers(r, widest), reach = clamp(blockers.x * perDepth, least, widest);
    // Most pixels are in no penumbra, and one comparison settles them.
    bool penumbra = fract(blockers.y) > 0.0;
    return softShadow(r, penumbra ? reach : vec2(0.0), !penumbra ? 1.0 : reach.x > 2.5 * texel.x ? 16.0 : 6.0);
}

// Which cascade serves a depth. The fraction is how far the next has faded in.
float cascadeAt(const int index, float depth) {
    return dot(clamp((depth / view.suns[index].splits - 0.85) / 0.15, 0.0, 1.0), vec4(1.0));
}

// How much of a sun reaches a point with the given geometric normal.
float sunShadow(const int index, vec3 position, vec3 normal) {
    float depth = max(viewDepth(position), 0.0);
    float at = cascadeAt(index, depth), lit = max(at - 3.0, 0.0);  // Past the last cascade all is lit.
    // Testing at the end matters to software rasterisers, which run a body once more before they leave it.
    float cascade = min(floor(at), 3.0), last = min(ceil(at), 3.0);
    do {
        lit += (1.0 - abs(at - cascade)) * filterShadow(index, findReceiver(index, cascade, position, normal), pixelSpan(depth));
    } while (++cascade <= last);
    return lit;
}
