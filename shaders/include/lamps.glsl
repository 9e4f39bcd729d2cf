// Point and spot lights. Each column of the screen, each row and each slice of
// depth has a bit mask of the lamps that reach it, and a fragment visits those
// that are in all three of its masks.

layout(set = 0, binding = 5) uniform sampler2DArrayShadow lampMaps;

const uint LAMP_BINS = 64u;

struct Lamp {
    vec3 toLight;
    vec3 irradiance;
    float lit;  // What shadows leave of it.
};

uint frameWord(uint index) { return floatBitsToUint(frameData[index >> 2][index & 3u]); }

// The first words of the fragment's three masks.
uvec3 lampMasks(float depth) {
    vec3 bins = vec3(gl_FragCoord.xy / view.size * float(LAMP_BINS), log2(max(depth, 1e-20)) * view.lampSlices.x + view.lampSlices.y);
    uvec3 bin = uvec3(clamp(bins, 0.0, float(LAMP_BINS) - 0.5)) + uvec3(0u, LAMP_BINS, 2u * LAMP_BINS);
    return 4u * view.lampMasks + bin * (view.lampWords + 1u);
}

// Depth in a lamp's map is its near distance over the distance along its axis.
float lampShadow(uint at, vec3 fromLamp, vec3 normal) {
    vec4 axis = frameData[at + 2u], right = frameData[at + 3u], map = frameData[at + 4u];  // map: layer, near, focal length, faces.
    // The taps lie a texel apart, or a third of a pixel if that is more.
    float pixel = min(pixelSpan(viewDepth(fragment.position)) / length(fromLamp), 0.05);
    float texel = max(1.0 / float(textureSize(lampMaps, 0).x), 0.17 * map.z * pixel);
    fromLamp *= 1.0 - pixel;  // As for a sun, in casterPosition.
    fromLamp += normal * (4.0 * texel / map.z * length(fromLamp));
    if (map.w > 1.0) {  // A point light has a map for each of +X, -X, +Y, -Y, +Z and -Z.
        vec3 size = abs(fromLamp);
        vec3 major = size.x >= max(size.y, size.z) ? vec3(1, 0, 0) : size.y >= size.z ? vec3(0, 1, 0) : vec3(0, 0, 1);
        bool negative = dot(major, fromLamp) < 0.0;
        map.x += dot(major, vec3(0, 2, 4)) + float(negative);
        axis.xyz = negative ? -major : major;
        right.xyz = major.zxy;
    }
    vec3 p = fromLamp * mat3(right.xyz, cross(axis.xyz, right.xyz), axis.xyz);
    vec4 coord = vec4(0.5 + 0.5 * map.z * p.xy / max(p.z, map.y), map.x, map.y / max(p.z, map.y));
    float lit = 0.0;
    for (int i = 0; i < 9; i++) {
        vec2 offset = vec2(i % 3, i / 3) - 1.0, weight = 0.5 - 0.25 * abs(offset);
        lit += weight.x * weight.y * textureGrad(lampMaps, coord + vec4(offset * texel, 0.0, 0.0), vec2(0.0), vec2(0.0));
    }
    return lit;
}

Lamp readLamp(uint index, vec3 position, vec3 normal) {
    // The lamps follow the masks. internal/draw.Lamp is the Go twin of one.
    uint at = view.lampMasks + 3u * LAMP_BINS / 4u * (view.lampWords + 1u) + 5u * index;
    vec4 place = frameData[at], color = frameData[at + 1u], axis = frameData[at + 2u];
    vec3 offset = place.xyz - position;
    float distance2 = max(dot(offset, offset), 1e-8);
    Lamp lamp;
    lamp.toLight = offset * inversesqrt(distance2);
    // The falloffs are those that KHR_lights_punctual recommends.
    float cone = square(saturate(-dot(axis.xyz, lamp.toLight) * axis.w + color.w));
    float strength = saturate(1.0 - square(distance2 * place.w)) * cone / distance2;
    lamp.lit = 1.0;
    if (LAMP_SHADOWS && strength > 0.0 && frameData[at + 4u].w > 0.0) lamp.lit = lampShadow(at, -offset, normal);
    lamp.irradiance = color.rgb * strength;
    return lamp;
}

// Runs a statement with `lamp` set to each lamp that may reach the fragment. Lamps are
// sorted by depth, and a slice's first word gives the range of words that it has bits in.
#define FOR_LAMPS(normal, statement) {                                                                          \
    uvec3 masks = lampMasks(viewDepth(fragment.position));                                                      \
    uint range = frameWord(masks.z);                                                                            \
    for (uint word = range & 0xffffu; word < range >> 16; word++) {                                             \
        uvec3 at = masks + 1u + word;                                                                           \
        for (uint bits = frameWord(at.x) & frameWord(at.y) & frameWord(at.z); bits != 0u; bits &= bits - 1u) {  \
            Lamp lamp = readLamp(32u * word + uint(findLSB(bits)), fragment.position, normal);                  \
            statement;                                                                                          \
        }                                                                                                       \
    }                                                                                                           \
}
