// From exposed radiance to what a display can show. passes/tonemap.go has the Go twins.

const uint KEEP_RADIANCE = 0u, TONE_NEUTRAL = 1u, TONE_ACES = 2u;

// Khronos PBR Neutral: colours keep their values up to 0.76, less the 4% that
// a non-metal reflects, and only highlights are compressed and whitened.
vec3 neutral(vec3 color) {
    const float F90 = 0.04, KNEE = 0.8 - F90, WHITENING = 0.15;
    float least = min(color.r, min(color.g, color.b));
    color -= least < 2.0 * F90 ? least - least * least / (4.0 * F90) : F90;
    float peak = max(brightest(color), KNEE);
    float compressed = 1.0 - square(1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
    return mix(vec3(compressed), color * (compressed / peak), 1.0 / (WHITENING * (peak - compressed) + 1.0));
}

// Stephen Hill's fit of the ACES reference and output transforms, with the
// gain of 1/0.6 that other glTF viewers give it.
vec3 aces(vec3 color) {
    vec3 v = color / 0.6 * mat3(0.59719, 0.35458, 0.04823, 0.07600, 0.90834, 0.01566, 0.02840, 0.13383, 0.83777);
    v = (v * (v + 0.0245786) - 0.000090537) / (v * (0.983729 * v + 0.4329510) + 0.238081);
    return v * mat3(1.60475, -0.53108, -0.07367, -0.10208, 1.10813, -0.00605, -0.00327, -0.07276, 1.07602);
}

vec3 toneMap(const uint curve, vec3 color) {
    color = clamp(color, 0.0, 60000.0);  // Within half floats.
    if (curve == KEEP_RADIANCE) return color;
    return clamp(curve == TONE_NEUTRAL ? neutral(color) : curve == TONE_ACES ? aces(color) : color, 0.0, 1.0);
}
