// Reading a material's maps. The argument `map` is always a constant, and is passed as `const` so that
// internal/spv.Prune can follow it. Each call keeps only its own path.

#include "projection.glsl"
#include "bicubic.glsl"
#include "bombing.glsl"

uint projectorOf(const uint map) { return MAP_EXTRA(map) + (MAP_TRANSFORMED(map) ? 2u : 0u); }
#define TRIPLANAR(map) (MAP_PROJECTION(map) == PROJECT_TRIPLANAR)
vec3 weightsOf(const uint map) { return TRIPLANAR(map) ? planeWeights(projectorOf(map)) : vec3(1.0, 0.0, 0.0); }

// The plane that counts most, for work that is too dear to do three times.
int mainPlaneOf(const uint map) {
    vec3 w = weightsOf(map);
    return w.x >= max(w.y, w.z) ? 0 : w.y >= w.z ? 1 : 2;
}

Coord coordOf(const uint map, int plane) {
    vec2 uv = uvSet(MAP_UV_SET(map));
    Coord c = MAP_PROJECTION(map) == 0u ? Coord(uv, dFdx(uv), dFdy(uv)) : projectedCoord(MAP_PROJECTION(map), projectorOf(map), plane);
    if (PARALLAX) c.uv += fragment.shift.x * c.dx + fragment.shift.y * c.dy;
    if (MAP_TRANSFORMED(map)) {
        vec4 u = extra(MAP_EXTRA(map)), v = extra(MAP_EXTRA(map) + 1u);
        mat2 linear = mat2(u.xy, v.xy);
        c = Coord(c.uv * linear + vec2(u.z, v.z), c.dx * linear, c.dy * linear);
    }
    return c;
}

// The gradients of u and of v along the surface.
mat2x3 gradientsOf(Coord c) {
    return mat2x3(fragment.gradientX * c.dx.x + fragment.gradientY * c.dy.x, fragment.gradientX * c.dx.y + fragment.gradientY * c.dy.y);
}

vec4 fetch(sampler2D image, const uint map, Coord c) {
    if (MAP_BOMBED(map)) {
        uint at = projectorOf(map) + (MAP_PROJECTION(map) != 0u ? 3u : 0u);
        return textureBombed(Bombing(uvec4(extra(at).x, seedOf(extra(at).yz), extra(at).w, 0u), extra(at + 1u)), image, c.uv, c.dx, c.dy);
    }
    if (MAP_BICUBIC(map)) return sampleBicubic(image, c.uv, c.dx, c.dy);
    if (PARALLAX || MAP_PROJECTION(map) != 0u) return textureGrad(image, c.uv, c.dx, c.dy);
    return texture(image, c.uv);
}

vec4 readMap(sampler2D image, const uint map) {
    if (!TRIPLANAR(map)) return fetch(image, map, coordOf(map, 0));
    vec3 weights = weightsOf(map);
    vec4 sum = vec4(0.0);
    for (int plane = 0; plane < 3; plane++) sum += weights[plane] * fetch(image, map, coordOf(map, plane));
    return sum;
}

// A map's value, or white if the material has no such map.
#define READ(map) ((map) != 0u ? readMap(MAP(map)) : vec4(1.0))

// The mip level that a coordinate calls for.
float levelOf(sampler2D image, Coord c) {
    vec2 size = vec2(textureSize(image, 0));
    vec2 dx = c.dx * size, dy = c.dy * size;
    return 0.5 * log2(max(max(dot(dx, dx), dot(dy, dy)), 1e-12));
}
