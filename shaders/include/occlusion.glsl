// Reading the ambient occlusion pass's result, which has fewer pixels than the picture.

#include "occluder.glsl"

// rgb is the light that nearby surfaces bounce onto a white matte one, and a how much of the sky they leave open.
layout(set = 0, binding = 6) uniform sampler2D occlusionImage;
layout(set = 0, binding = 7) uniform usampler2D occluders;

// Blends the four nearest texels, but only those that lie on this fragment's surface.
vec4 readOcclusion() {
    ivec2 size = textureSize(occluders, 0);
    vec2 at = gl_FragCoord.xy / view.size * vec2(size) - 0.5, t = fract(at);
    float depth = viewDepth(fragment.position);
    float tolerance = 2.0 * (pixelSpan(depth) + abs(viewDepth(fragment.dx)) + abs(viewDepth(fragment.dy)));
    vec4 sum = vec4(0.0, 0.0, 0.0, 1e-5);
    float total = 1e-5;
    for (int i = 0; i < 4; i++) {
        ivec2 corner = ivec2(i & 1, i >> 1), texel = clamp(ivec2(floor(at)) + corner, ivec2(0), size - 1);
        vec2 near = mix(1.0 - t, t, vec2(corner));
        float apart = (occluderDepth(texelFetch(occluders, texel, 0).xy) - depth) / tolerance;
        float weight = near.x * near.y / (1.0 + square(apart * apart));
        sum += weight * texelFetch(occlusionImage, texel, 0);
        total += weight;
    }
    return vec4(sum.rgb / view.exposure, sum.a) / total;
}

// How much of a specular lobe is open, given how much of the sky is (Lagarde and de Rousiers 2014).
float specularOpenness(Lobe lobe, float open) {
    return saturate(pow(lobe.cosView + open, exp2(-16.0 * square(lobe.roughness) - 1.0)) - 1.0 + open);
}
