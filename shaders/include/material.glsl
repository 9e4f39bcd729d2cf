// Set 1: one material. internal/draw.MaterialBlock is the Go twin.

layout(set = 1, binding = 0) uniform Material {
    vec4 baseColor;
    vec3 emissive;
    float alphaCutoff;
    float metallic, roughness, normalScale, occlusionStrength;
    float reflectance;  // Of a non-metal, head on.
    float ior;
    float depth;  // Of the relief, in the mesh's units.
    // The numbers of the features and maps that this material has.
    vec4 extra[EXTRA_COUNT];
} material;

layout(set = 1, binding = 1) uniform sampler2D maps[MAP_COUNT];

// The bits of a map's constant.
#define MAP_SLOT(map) ((map) & 31u)
#define MAP_UV_SET(map) (((map) >> 5) & 7u)
#define MAP_PROJECTION(map) (((map) >> 8) & 7u)
#define MAP_TRANSFORMED(map) (((map) & 2048u) != 0u)
#define MAP_BICUBIC(map) (((map) & 4096u) != 0u)
#define MAP_BOMBED(map) (((map) & 8192u) != 0u)
#define MAP_TWO_CHANNELS(map) (((map) & 16384u) != 0u)
#define MAP_LAYER_MODE(map) (((map) >> 16) & 3u)
// Its numbers are, of those it has: the uv transform (2), the projector (3), the bombing (2).
#define MAP_EXTRA(map) (((map) >> 20) & 1023u)

// A map as arguments to a function. The index stays a constant, so no device
// needs to index samplers dynamically.
#define MAP(map) maps[MAP_SLOT(map)], map

// A seed travels as two halves, since a float cannot carry every pattern of 32 bits unharmed.
uint seedOf(vec2 halves) { return uint(halves.x) | uint(halves.y) << 16; }

// A feature that is off would index past the end, though only in code that never runs.
vec4 extra(uint index) { return material.extra[min(index, EXTRA_COUNT - 1u)]; }
