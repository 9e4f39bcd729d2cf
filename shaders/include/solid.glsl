// Solid textures: noise, turbulence, marble and wood, by position. It is the
// twin of procedural.Solid.At: change both or neither. Pack a Solid that has
// passed Validate as
//
//     ids   = (Pattern, Seed, Octaves, unused)
//     shape = (Scale, Gain, Distortion, unused)
//     low   = (Low.R, Low.G, Low.B, unused), and high likewise
#ifndef SOLID_GLSL
#define SOLID_GLSL

#include "noise.glsl"

struct Solid {
    uvec4 ids;
    vec4 shape, low, high;
};

const uint SOLID_FRACTAL = 0u, SOLID_TURBULENCE = 1u, SOLID_MARBLE = 2u, SOLID_WOOD = 3u;

// One of several unrelated fractal sums, on a lattice that is finer by some factors.
float solidNoise(Solid s, uint which, uint octaves, vec3 p, float width, vec3 factors) {
    width *= max(factors.x, max(factors.y, factors.z));
    return noiseOctaves(s.ids.y + which * LATTICE_STRIDES.z, octaves, s.shape.y, p * factors, width).x;
}

// How much a vein covers a pixel. Veins lie where phase is a whole number. In a
// wide pixel they grow wider and fainter.
float marbleVein(float phase, float thickness, float width) {
    float blurred = thickness + width;
    float away = (fract(phase + 0.5) - 0.5) / blurred;
    float falloff = 1.0 / (1.0 + away * away);
    return mix(1.5 * thickness, thickness / blurred * falloff * falloff, noiseDetail(2.0 * width));
}

float solidMarble(Solid s, vec3 p, float width) {
    float distortion = s.shape.z;
    float bend = solidNoise(s, 0u, s.ids.z, p, width, vec3(1));
    float cloud = solidNoise(s, 1u, s.ids.z, p, width, vec3(2));
    float swell = solidNoise(s, 2u, 2u, p, width, vec3(1));

    float phase = p.x + p.y + p.z + distortion * (0.7 * bend + 0.07 * cloud);
    float strength = smoothstep(-0.5, 0.4, swell);
    float bold = marbleVein(phase, 0.012 + 0.06 * strength * strength, 1.5 * width) * (0.6 + 0.35 * strength);
    float stain = marbleVein(phase + 0.15 * cloud, 0.2, 1.5 * width) * clamp(0.25 + 0.4 * strength + 0.7 * cloud, 0.0, 1.0);
    float faint = marbleVein(3.0 * phase + distortion * (0.5 * cloud + swell), 0.07, 4.5 * width) * clamp(0.3 + 0.8 * bend, 0.0, 1.0);
    float hair = marbleVein(2.0 * p.x - p.y + p.z + distortion * (0.4 * cloud - 0.8 * bend), 0.016, 3.0 * width) * (0.75 - 0.55 * strength);
    return (1.0 - bold) * (1.0 - stain) * (1.0 - faint) * (1.0 - hair) * (0.98 + 0.02 * cloud);
}

float solidWood(Solid s, vec3 p, float width) {
    const float ringsPerUnit = 22.0;
    float fibres = solidNoise(s, 1u, 3u, p, width, vec3(70, 3, 70));
    float pores = solidNoise(s, 2u, 1u, p, width, vec3(260, 22, 260));
    float sway = solidNoise(s, 0u, s.ids.z, p, width, vec3(3, 1, 3));
    float radius = length(vec2(p.x, p.z + 0.22)) + 0.06 * p.y + s.shape.z * (0.075 * sway + 0.004 * fibres);

    float years = solidNoise(s, 3u, 2u, vec3(radius, 0, 0), width, vec3(7, 1, 1));
    float year = fract(ringsPerUnit * radius + 0.7 * years);

    float blur = min(ringsPerUnit * width, 0.3);
    float late = year * year * year * smoothstep(0.0, 0.1 + blur, 1.0 - year);
    late = mix(0.17, late, noiseDetail(2.0 * ringsPerUnit * width));
    float pitted = mix(0.18, smoothstep(0.15, 0.6, pores + 0.3 * late), noiseDetail(260.0 * width));
    float tone = 0.8 + 0.22 * years + 0.12 * sway + 0.26 * fibres - 0.72 * late;
    return clamp(tone * (1.0 - 0.55 * pitted), 0.0, 1.0);
}

// The value at a point, from 0 to 1. Width is the size of a pixel there, in the
// point's units: max(length(dFdx(point)), length(dFdy(point))).
float solidValue(Solid s, vec3 point, float width) {
    point *= s.shape.x;
    width *= s.shape.x;
    if (s.ids.x == SOLID_MARBLE) {
        return solidMarble(s, point, width);
    }
    if (s.ids.x == SOLID_WOOD) {
        return solidWood(s, point, width);
    }
    vec2 sums = noiseOctaves(s.ids.y, s.ids.z, s.shape.y, point, width);
    return s.ids.x == SOLID_TURBULENCE ? sums.y : 0.5 + 0.5 * sums.x;
}

// The linear colour at a point.
vec3 solidColor(Solid s, vec3 point, float width) { return mix(s.low.rgb, s.high.rgb, solidValue(s, point, width)); }

#endif
