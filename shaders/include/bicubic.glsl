// Catmull-Rom magnification from nine bilinear samples. Of the four weights on
// an axis the inner two are positive, so one sample between them serves both.

vec4 sampleBicubic(sampler2D map, vec2 uv, vec2 dx, vec2 dy) {
    vec2 size = vec2(textureSize(map, 0));
    vec2 at = uv * size - 0.5;
    vec2 base = floor(at), t = at - base;
    vec2 before = t * (t * (1.0 - 0.5 * t) - 0.5), after = t * t * (0.5 * t - 0.5);
    vec2 inner = 1.0 - before - after;
    vec2 weights[3] = vec2[](before, inner, after);
    vec2 places[3] = vec2[](base - 0.5, base + 0.5 + t * (0.5 + t * (2.0 - 1.5 * t)) / inner, base + 2.5);
    vec4 sum = vec4(0.0);
    for (int y = 0; y < 3; y++) {
        for (int x = 0; x < 3; x++) {
            sum += weights[x].x * weights[y].y * textureLod(map, vec2(places[x].x, places[y].y) / size, 0.0);
        }
    }
    // Where texels are smaller than pixels, the mips take over.
    float texels = max(length(dx * size), length(dy * size));
    return mix(max(sum, 0.0), textureGrad(map, uv, dx, dy), saturate(texels - 1.0));
}
