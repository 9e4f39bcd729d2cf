// Views for artists, in the order of engine.DebugView.

const uint SHOW_WIREFRAME = 1u, SHOW_CHECKER = 2u, SHOW_NORMALS = 3u, SHOW_BASE_COLOR = 4u, SHOW_METALLIC = 5u,
           SHOW_ROUGHNESS = 6u, SHOW_OCCLUSION = 7u, SHOW_EMISSIVE = 8u, SHOW_ALPHA = 9u, SHOW_HEIGHT = 10u,
           SHOW_MIP_LEVEL = 11u, SHOW_CASCADES = 12u;

// Red at 0, and then through yellow, green, cyan, blue and magenta.
vec3 rainbow(float step) { return clamp(abs(mod(step + vec3(0.0, 4.0, 2.0), 6.0) - 3.0) - 1.0, 0.0, 1.0); }

// Sixteen squares a side, which get redder along u and greener along v.
vec3 checker() {
    Coord c = coordOf(0u, 0);
    vec2 at = 8.0 * c.uv, width = max(8.0 * (abs(c.dx) + abs(c.dy)), 1e-5);
    vec2 wave = (abs(fract(at - 0.5 * width) - 0.5) - abs(fract(at + 0.5 * width) - 0.5)) / width;  // Box-filtered.
    return mix(vec3(0.05 + 0.85 * fract(c.uv), 0.45) * 0.5, vec3(0.9), 0.5 + 0.5 * wave.x * wave.y);
}

vec3 mipColor() {
    const uint SHOWN = BASE_COLOR_MAP != 0u ? BASE_COLOR_MAP : NORMAL_MAP;
    if (SHOWN == 0u) return vec3(0.3);
    return rainbow(clamp(levelOf(maps[MAP_SLOT(SHOWN)], coordOf(SHOWN, mainPlaneOf(SHOWN))), 0.0, 5.0));
}

// Numbers are decoded as if they were sRGB, so that the picture stores them as they are.
vec3 debugColor(Surface s, vec3 lit) {
    float headlight = 0.35 + 0.65 * abs(dot(fragment.normal, fragment.toEye));
    if (DEBUG_VIEW == SHOW_WIREFRAME) return WIRE ? vec3(0.01) : vec3(0.6 * headlight);
    if (DEBUG_VIEW == SHOW_CHECKER) return checker() * headlight;
    if (DEBUG_VIEW == SHOW_NORMALS) return srgbToLinear(0.5 + 0.5 * s.normal);
    if (DEBUG_VIEW == SHOW_BASE_COLOR) return s.color.rgb;
    if (DEBUG_VIEW == SHOW_METALLIC) return srgbToLinear(vec3(s.metallic));
    if (DEBUG_VIEW == SHOW_ROUGHNESS) return srgbToLinear(vec3(s.roughness));
    if (DEBUG_VIEW == SHOW_OCCLUSION) return srgbToLinear(vec3(min(s.occlusion, OCCLUSION ? readOcclusion().a : 1.0)));
    if (DEBUG_VIEW == SHOW_EMISSIVE) return s.emissive;
    if (DEBUG_VIEW == SHOW_ALPHA) return srgbToLinear(vec3(s.color.a));
    if (DEBUG_VIEW == SHOW_HEIGHT) return srgbToLinear(READ(HEIGHT_MAP).rrr);
    if (DEBUG_VIEW == SHOW_MIP_LEVEL) return mipColor() * headlight;
    float cascade = (SHADOWED_SUNS & 1u) != 0u ? cascadeAt(0, viewDepth(fragment.position)) : 4.0;
    return mix(rainbow(1.5 * cascade), vec3(1.0), cascade < 4.0 ? 0.15 : 1.0) * (0.1 + min(brightest(lit), 0.9));
}
