// Seeded gradient noise, from one integer hash and no tables. It is the twin of
// hash.go and noise.go in asset/procedural: change both or neither.
#ifndef NOISE_GLSL
#define NOISE_GLSL

// Odd multipliers, one for each axis, that spread a lattice over all 32 bits.
const uvec3 LATTICE_STRIDES = uvec3(0x9e3779b1u, 0x85ebca77u, 0xc2b2ae3du);

uint hashBits(uint x) {
    x = (x ^ (x >> 16)) * 0x7feb352du;
    x = (x ^ (x >> 15)) * 0x846ca68bu;
    return x ^ (x >> 16);
}

uint nextSeed(uint seed) { return hashBits(seed + 0x3c6ef372u); }

// Three independent numbers from 0 to 1.
vec3 hashUnit(uint h) { return (vec3((uvec3(h) >> uvec3(0, 10, 20)) & 1023u) + 0.5) / 1024.0; }

// The same from -1 to 1.
vec3 hashSigned(uint h) { return (vec3((uvec3(h) >> uvec3(0, 10, 20)) & 1023u) - 511.5) / 512.0; }

// Blends the ramps of the four lattice points in one plane.
float perlinPlane(uint key, vec3 offset, vec2 blend) {
    const uint x = LATTICE_STRIDES.x, y = LATTICE_STRIDES.y;
    return mix(
        mix(dot(hashSigned(hashBits(key)), offset),
            dot(hashSigned(hashBits(key + x)), offset - vec3(1, 0, 0)), blend.x),
        mix(dot(hashSigned(hashBits(key + y)), offset - vec3(0, 1, 0)),
            dot(hashSigned(hashBits(key + x + y)), offset - vec3(1, 1, 0)), blend.x),
        blend.y);
}

// One octave. The seed must be a hash itself.
float perlin(uint seed, vec3 point) {
    point += hashUnit(seed);
    vec3 cell = floor(point), t = point - cell;
    vec3 blend = t * t * t * (t * (6.0 * t - 15.0) + 10.0);
    uvec3 keys = uvec3(ivec3(cell)) * LATTICE_STRIDES;
    uint key = seed + keys.x + keys.y + keys.z;
    float below = perlinPlane(key, t, blend.xy), above = perlinPlane(key + LATTICE_STRIDES.z, t - vec3(0, 0, 1), blend.xy);
    return 1.42 * mix(below, above, blend.z);
}

// How much of a pattern of one cycle a unit shows in a pixel so wide.
float noiseDetail(float width) { return clamp(2.0 - 2.5 * width, 0.0, 1.0); }

// Returns the fractal sum, from -1 to 1, in x and the turbulence, from 0 to 1,
// in y: Noise.At3 and Noise.Turbulence3 with no period, if width is 0. Octaves
// too fine for a pixel of that width fade to their mean.
vec2 noiseOctaves(uint seed, uint octaves, float gain, vec3 point, float width) {
    const float meanMagnitude = 0.22;
    float sum = 0.0, magnitudes = 0.0, amplitudes = 0.0, squares = 0.0, amplitude = 1.0;
    for (uint i = 0u; i < octaves; i++) {
        seed = nextSeed(seed);
        float shown = noiseDetail(width);
        float value = shown > 0.0 ? perlin(seed, point) : 0.0;
        sum += amplitude * shown * value;
        magnitudes += amplitude * mix(meanMagnitude, abs(value), shown);
        amplitudes += amplitude;
        squares += amplitude * amplitude;
        point *= 2.0;
        width *= 2.0;
        amplitude *= gain;
    }
    sum /= sqrt(squares);
    return vec2(sum / sqrt(sqrt(1.0 + sum * sum * sum * sum)), min(1.6 * magnitudes / amplitudes, 1.0));
}

#endif
