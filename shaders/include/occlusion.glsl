// Reading the ambient occlusion pass's result, which has fewer pixels than the picture.

#include "occluder.glsl"

layout(set = 0, binding = 7) uniform usampler2D finishedOcclusion;

// rgb is the light that nearby surfaces bounce onto a white matte one, and a how much of the sky they leave open.
// It blends the four nearest texels, but only those that lie on this fragment's surface.
vec4 readOcclusion() {
    ivec2 size = textureSize(finishedOcclusion, 0);
    vec2 at = gl_FragCoord.xy / view.size * vec2(size) - 0.5, t = fract(at);
    float depth = viewDepth(fragment.position);
    float strictness = 0.5 / (pixelSpan(depth) + abs(viewDepth(fragment.dx)) + abs(viewDepth(fragment.dy)));
    vec4 sum = vec4(0.0, 0.0, 0.0, 1e-5 * OCCLUSION_STEPS.a);
    float total = 1e-5;
    for (int i = 0; i < 4; i++) {
        ivec2 corner = ivec2(i & 1, i >> 1);
        uvec2 texel = texelFetch(finishedOcclusion, clamp(ivec2(floor(at)) + corner, ivec2(0), size - 1), 0).xy;
        vec2 near = mix(1.0 - t, t, vec2(corner));
        float apart = (occluderDepth(texel) - depth) * strictness;
        float weight = near.x * near.y / (1.0 + square(apart * apart));
        sum += weight * occlusionSteps(texel);
        total += weight;
    }
    sum /= total * OCCLUSION_STEPS;
    return vec4(sum.rgb * sum.rgb * (BRIGHTEST_BOUNCE / view.exposure), sum.a);
}

// The occluders were lit as if in the open. They are taken to lose as much sky as this
// surface does and to gain as much bounce, with a middling albedo.
vec4 withSecondBounce(vec4 nearby, vec3 sky) {
    float closed = 1.0 - nearby.a;
    return vec4(max(nearby.rgb + 0.4 * closed * (nearby.rgb - closed * sky), nearby.rgb * nearby.a), nearby.a);
}

// How much of a specular lobe is open, given how much of the sky is (Lagarde and de Rousiers 2014).
float specularOpenness(Lobe lobe, float open) {
    return saturate(pow(lobe.cosView + open, exp2(-16.0 * square(lobe.roughness) - 1.0)) - 1.0 + open);
}
