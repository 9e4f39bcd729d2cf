// Parallax occlusion mapping. Rays are turned into steps on the screen and from
// there into uv, so that the depth is true however uvs and mesh are scaled or mirrored.

// Where the view ray met the heights.
struct Relief {
    Coord coord;
    float level;   // The mip that is marched.
    float depth;   // From white to black, in the world, after fading.
    float sunken;  // How far down the point lies, from 0 to 1.
    vec3 position;
} relief;

float heightAt(vec2 uv) { return textureLod(maps[MAP_SLOT(HEIGHT_MAP)], uv, relief.level).r; }

// Returns, in pixels, how far a ray runs along the surface while it climbs the full depth.
vec2 runOf(vec3 ray) {
    // A ray that skims the surface would run without end.
    float climb = dot(ray, fragment.normal);
    return inPixels(ray * (relief.depth * inversesqrt(climb * climb + 0.004 * square(1.0 - climb))));
}

vec2 inUV(vec2 pixels) { return pixels.x * relief.coord.dx + pixels.y * relief.coord.dy; }

// A step for every two texels that a run crosses, within limits.
float stepsFor(vec2 run, float most) {
    vec2 texels = run * vec2(textureSize(maps[MAP_SLOT(HEIGHT_MAP)], 0)) * exp2(-relief.level);
    return clamp(0.5 * length(texels), 4.0, most);
}

void marchView() {
    relief.coord = coordOf(HEIGHT_MAP, mainPlaneOf(HEIGHT_MAP));
    relief.level = max(levelOf(maps[MAP_SLOT(HEIGHT_MAP)], relief.coord) - 1.0, 0.0);
    relief.depth = material.depth * varyings.scale;
    // Relief that is shallower than a pixel cannot be seen, and fades to plain normal mapping.
    relief.depth *= saturate(2.0 * relief.depth / pixelSpan(viewDepth(fragment.position)) - 0.5);

    vec2 pixels = -runOf(fragment.toEye), run = inUV(pixels);
    float stride = 1.0 / stepsFor(run, 48.0);
    // gap is how far the ray is above the heights.
    float above = 0.0, aboveGap = 0.0, below = 0.0, belowGap = 1.0 - heightAt(relief.coord.uv);
    while (belowGap > 0.0 && below < 1.0 && relief.depth > 0.0) {
        above = below;
        aboveGap = belowGap;
        below = min(below + stride, 1.0);
        belowGap = 1.0 - below - heightAt(relief.coord.uv + below * run);
    }
    // Halving finds cliffs, and the last interpolation slopes.
    for (int i = 0; i < 3; i++) {
        float middle = 0.5 * (above + below), gap = 1.0 - middle - heightAt(relief.coord.uv + middle * run);
        if (gap > 0.0) {
            above = middle;
            aboveGap = gap;
        } else {
            below = middle;
            belowGap = gap;
        }
    }
    relief.sunken = mix(above, below, saturate(aboveGap / max(aboveGap - belowGap, 1e-6)));
    relief.coord.uv += relief.sunken * run;
    fragment.shift = relief.sunken * pixels;
    relief.position = fragment.position + fragment.shift.x * fragment.dx + fragment.shift.y * fragment.dy - relief.sunken * relief.depth * fragment.normal;
}

// Where a ray from the point toward a light leaves the mesh's surface, which is what shadow maps know.
vec3 reliefExit(vec3 toLight) {
    return relief.position + toLight * (relief.sunken * relief.depth / max(dot(toLight, fragment.normal), 0.1));
}

// How much of a light the heights let through to the point.
float reliefShadow(vec3 toLight, float radius) {
    float climb = dot(toLight, fragment.normal);
    vec2 pixels = runOf(toLight), run = inUV(pixels);
    float stride = max(relief.sunken, 1e-3) / stepsFor(run * relief.sunken, 24.0);
    // The edge is as soft as a pixel is wide, or as the light's size makes it.
    float blur = 1.0 / max(length(pixels), 1.0), spread = radius / max(climb, 0.05);
    float start = max(1.0 - relief.sunken, heightAt(relief.coord.uv)), lit = 1.0;
    for (float risen = stride; start + risen < 1.0 + stride && lit > 0.0; risen += stride) {
        float gap = start + risen - heightAt(relief.coord.uv + risen * run);
        lit = min(lit, 0.5 + gap / (min(blur, 0.5 * risen) + 2.0 * spread * risen));
    }
    return saturate(lit) * saturate(20.0 * climb + 1.0);
}

// How much of the sky the heights leave open, from the horizon in four directions.
float reliefOpenness(vec3 normal) {
    vec3 x = direction(gradientsOf(relief.coord)[0]), y = cross(fragment.normal, x);
    float here = heightAt(relief.coord.uv), open = 0.0;
    for (int i = 0; i < 4; i++) {
        vec3 outward = (i < 2 ? x : y) * ((i & 1) == 0 ? 1.0 : -1.0);
        vec2 reach = inUV(inPixels(outward * relief.depth));
        float rise = max((heightAt(relief.coord.uv + 0.4 * reach) - here) / 0.4, (heightAt(relief.coord.uv + 1.2 * reach) - here) / 1.2);
        // The surface's own slope hides only what its normal already leaves out.
        float sine = dot(direction(outward + fragment.normal * max(rise, 0.0)), normal);
        open += 0.25 * (1.0 - square(max(sine, 0.0)));
    }
    return relief.depth > 0.0 ? open : 1.0;
}
