// Light through glass: KHR_materials_transmission and KHR_materials_volume.

// What was drawn before any glass, with mips.
layout(set = 0, binding = 8) uniform sampler2D behind;

// The light that arrives through the surface, with the share of it that the picture behind covers in alpha.
vec4 transmitted(Lobe lobe, float thickness) {
    vec3 ray = refract(-fragment.toEye, lobe.normal, 1.0 / material.ior);
    // The thickness is measured along the normal. A slanted ray runs further than that
    // through a slab, and less far through a ball, whose surface curves within it.
    float depth = thickness * varyings.scale, cosine = max(-dot(ray, lobe.normal), 0.2);
    float curvature = (length(dFdx(fragment.normal)) + length(dFdy(fragment.normal))) / max(length(fragment.dx) + length(fragment.dy), 1e-20);
    float path = depth * mix(1.0 / cosine, cosine, saturate(curvature * depth));
    vec4 clip = view.toClip * vec4(fragment.position + ray * path, 1.0);
    // An index near 1 bends nothing, so it blurs nothing either.
    float roughness = lobe.roughness * saturate(2.0 * material.ior - 2.0);
    float level = log2(1.0 + 0.25 * view.size.y * square(roughness));
    vec4 seen = textureLod(behind, 0.5 + 0.5 * clip.xy / max(clip.w, 1e-9), level);
    return vec4(seen.rgb * exp(-extra(TRANSMISSION + 1u).rgb * path), seen.a);
}
