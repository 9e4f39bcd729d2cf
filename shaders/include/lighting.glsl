// Summing the light that a surface sends to the eye.

#include "object.glsl"
#include "brdf.glsl"
#include "shading.glsl"
#include "shadow.glsl"
#include "lamps.glsl"
#include "ambient.glsl"
#include "occlusion.glsl"
#include "transmission.glsl"

// The normal of what the shadow maps hold.
vec3 casterNormal() { return DISPLACED ? fragment.face : fragment.normal; }

// Where a shadow is looked up. With MSAA, a pixel's centre may lie beyond its triangle, and so inside the
// other side of a crease. And the camera and a light split a displaced surface differently.
vec3 casterPosition(vec3 toLight) {
    return fragment.position + (DISPLACED ? fragment.face + 3.0 * toLight : toLight) * pixelSpan(viewDepth(fragment.position));
}

float sunVisibility(const int index) {
    vec3 toLight = view.suns[index].direction;
    float lit = PARALLAX ? reliefShadow(toLight, view.suns[index].radius) : 1.0;
    if ((SHADOWED_SUNS >> index & 1u) != 0u) lit *= sunShadow(index, PARALLAX ? reliefExit(toLight) : casterPosition(toLight), casterNormal());
    return lit;
}

vec3 sunLight(Shading s, const int index) {
    return view.suns[index].irradiance * scatter(s, view.suns[index].direction, view.suns[index].radius) * sunVisibility(index);
}

vec3 lampLight(Shading s, Lamp lamp) {
    return lamp.irradiance * scatter(s, lamp.toLight, 0.0) * (lamp.lit * (PARALLAX ? reliefShadow(lamp.toLight, 0.0) : 1.0));
}

vec3 directLight(Shading s) {
    vec3 radiance = vec3(0.0);
    if (SUNS > 0u) radiance += sunLight(s, 0);
    if (SUNS > 1u) radiance += sunLight(s, 1);
    if (SUNS > 2u) radiance += sunLight(s, 2);
    if (SUNS > 3u) radiance += sunLight(s, 3);
    if (LAMPS) FOR_LAMPS(casterNormal(), radiance += lampLight(s, lamp))
    return radiance;
}

// baked is the material's own occlusion.
vec3 ambientLight(Shading s, float baked) {
    vec3 sky = ambientDiffuse(s.normal);
    vec4 nearby = OCCLUSION ? withSecondBounce(readOcclusion(), sky) : vec4(0.0, 0.0, 0.0, 1.0);
    if (PARALLAX) baked = min(baked, reliefOpenness(s.normal));
    // Both measure the same surroundings, so the darker one counts, not their product.
    float open = min(nearby.a, baked);
    vec3 radiance = s.diffuse * (sky * open + nearby.rgb);

    vec3 reflected = ambientSpecular(s.lobe);
    if (OCCLUSION || OCCLUSION_MAP != 0u || PARALLAX || CUSTOM) {
        reflected = mix(nearby.rgb / max(1.0 - open, 0.02), reflected, specularOpenness(s.lobe, open));
    }
    radiance += s.lobe.albedo * reflected;
    if (CLEARCOAT != 0u) radiance = radiance * underCoat(s) + s.coatStrength * s.coat.albedo * ambientSpecular(s.coat) * specularOpenness(s.coat, open);
    return radiance;
}

// How bright a light makes a white matte surface: with shadows, and without.
vec2 caught(vec3 irradiance, vec3 toLight, float lit) {
    return dot(irradiance, LUMINANCE) * saturate(dot(fragment.normal, toLight)) / PI * vec2(lit, 1.0);
}

// The share of light that other things keep from the surface.
float caughtShadow() {
    vec2 light = dot(ambientDiffuse(fragment.normal), LUMINANCE) * vec2(OCCLUSION ? readOcclusion().a : 1.0, 1.0);
    for (int i = 0; i < int(SUNS); i++) light += caught(view.suns[i].irradiance, view.suns[i].direction, sunVisibility(i));
    if (LAMPS) FOR_LAMPS(fragment.normal, light += caught(lamp.irradiance, lamp.toLight, lamp.lit))
    return saturate((light.y - light.x) / max(light.y, 1e-9));
}
