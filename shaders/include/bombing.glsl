// Texture bombing: copies of a texture scattered over uv space. It is the twin
// of procedural.Bombing.Sample: change both or neither. Pack a Bombing that has
// passed Validate as
//
//     ids   = (Mode, Seed, Normals ? 1 : 0, unused)
//     shape = (Size, Density, Shrink, Rotation)
#ifndef BOMBING_GLSL
#define BOMBING_GLSL

#include "noise.glsl"

struct Bombing {
    uvec4 ids;
    vec4 shape;
};

const uint BOMBING_STAMPS = 0u, BOMBING_PATCHES = 1u;

// Returns the hash of one of the nine cells about a place, and sets the way
// from that cell's corner to the place, in cells.
uint bombingNeighbour(Bombing b, vec2 place, int i, out vec2 offset) {
    vec2 cell = floor(place) + vec2(i % 3 - 1, i / 3 - 1);
    offset = place - cell;
    uvec2 keys = uvec2(ivec2(cell)) * LATTICE_STRIDES.xy;
    return hashBits(nextSeed(b.ids.y) + keys.x + keys.y);
}

// How one copy is turned and shrunk: a cosine, a sine and a zoom.
vec3 bombingPose(Bombing b, uint h) {
    float angle = b.shape.w * hashSigned(h).x;
    return vec3(cos(angle), sin(angle), 1.0 / (1.0 - b.shape.z * hashUnit(h).y));
}

vec2 bombingTurn(vec3 pose, vec2 v) { return vec2(pose.x * v.x + pose.y * v.y, pose.x * v.y - pose.y * v.x); }

// A copy's premultiplied colour. Scale takes turned steps to its uvs.
vec4 bombingRead(Bombing b, sampler2D source, vec3 pose, vec2 uv, vec2 scale, vec2 dx, vec2 dy) {
    vec4 c = textureGrad(source, uv, bombingTurn(pose, dx) * scale, bombingTurn(pose, dy) * scale);
    if (b.ids.z != 0u) {
        c.rg = 0.5 + bombingTurn(pose, c.rg - 0.5);
    }
    return vec4(c.rgb * c.a, c.a);
}

// Returns a patch's hash, and sets the way from its centre to a place, in cells.
uint bombingPatch(Bombing b, vec2 place, int i, out vec2 offset) {
    uint h = bombingNeighbour(b, place, i, offset);
    offset -= 0.5 + 0.2 * hashSigned(h).xy;
    return nextSeed(h);
}

// Blends the patches whose centres are almost the nearest.
vec4 bombPatches(Bombing b, sampler2D source, vec2 uv, vec2 dx, vec2 dy) {
    vec2 size = vec2(textureSize(source, 0)), aspect = size / size.x;
    vec2 place = uv * aspect / b.shape.x, offset;
    float nearest = 2.0;
    for (int i = 0; i < 9; i++) {
        bombingPatch(b, place, i, offset);
        nearest = min(nearest, length(offset));
    }
    vec4 sum = vec4(0);
    float total = 0.0;
    for (int i = 0; i < 9; i++) {
        uint h = bombingPatch(b, place, i, offset);
        float weight = 1.0 - (length(offset) - nearest) / 0.3;
        if (weight > 0.0) {
            vec3 pose = bombingPose(b, h);
            vec2 scale = pose.z / aspect;
            vec2 at = bombingTurn(pose, offset * b.shape.x) * scale + hashUnit(nextSeed(h)).xy;
            sum += weight * weight * bombingRead(b, source, pose, at, scale, dx * aspect, dy * aspect);
            total += weight * weight;
        }
    }
    return sum / total;
}

// Finds, of the stamps that reach a place, the one with the greatest hash below
// a ceiling. Returns that hash, or 0, and sets the way from its centre in cells.
uint bombingNextStamp(Bombing b, vec2 place, float mean, uint ceiling, out vec2 found) {
    uint top = 0u;
    found = vec2(0);
    for (int i = 0; i < 9; i++) {
        vec2 corner;
        uint h = bombingNeighbour(b, place, i, corner);
        int count = min(int(mean + hashUnit(h).x), 4);
        h = nextSeed(h);
        for (int j = 0; j < count; j++) {
            vec2 offset = corner - hashUnit(h).xy;
            h = nextSeed(h);
            if (h > top && h < ceiling && dot(offset, offset) < 1.0) {
                top = h;
                found = offset;
            }
        }
    }
    return top;
}

// Lays the stamps over each other, from the top down. Searching again for each
// needs no array, and most pixels are covered after one or two.
vec4 bombStamps(Bombing b, sampler2D source, vec2 uv, vec2 dx, vec2 dy) {
    float cell = b.shape.x * 0.70710678, pixel = max(length(dx), length(dy));
    vec2 size = vec2(textureSize(source, 0)), fit = max(size.x, size.y) / (size * b.shape.x);
    vec4 sum = vec4(0);
    for (uint h = 0xffffffffu; sum.a < 1.0;) {
        vec2 offset;
        h = bombingNextStamp(b, uv / cell, b.shape.y * cell * cell, h, offset);
        if (h == 0u) {
            break;
        }
        vec3 pose = bombingPose(b, h);
        vec2 scale = fit * pose.z, local = bombingTurn(pose, offset * cell) * scale;
        float rim = clamp(pixel * max(scale.x, scale.y), 1e-4, 0.1);
        float cover = min((0.5 - max(abs(local.x), abs(local.y))) / rim, 1.0);
        if (cover > 0.0) {
            sum += cover * (1.0 - sum.a) * bombingRead(b, source, pose, local + 0.5, scale, dx, dy);
        }
    }
    return b.ids.z != 0u ? sum + (1.0 - sum.a) * vec4(0.5, 0.5, 1, 1) : sum;
}

// Takes the place of textureGrad(source, uv, dx, dy). Alpha is straight.
vec4 textureBombed(Bombing b, sampler2D source, vec2 uv, vec2 dx, vec2 dy) {
    vec4 c = b.ids.x == BOMBING_PATCHES ? bombPatches(b, source, uv, dx, dy) : bombStamps(b, source, uv, dx, dy);
    return c.a < 1e-9 ? vec4(0) : vec4(c.rgb / c.a, c.a);
}

#endif
