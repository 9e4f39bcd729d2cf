// From a material and its maps to what the surface is like at one fragment.

#include "common.glsl"
#include "variant.glsl"
#include "view.glsl"
#include "material.glsl"
#include "varyings.glsl"
#include "fragment.glsl"
#include "maps.glsl"
#include "normals.glsl"
#include "parallax.glsl"
#include "layers.glsl"
#include "solid.glsl"

layout(set = 1, binding = 2) uniform sampler3D volume;

struct Surface {
    vec4 color;
    vec3 normal;
    float metallic, roughness, occlusion;
    vec3 emissive;
};

#include "custom.glsl"

vec3 solid() {
    vec4 ids = extra(SOLID);
    vec3 p = varyings.objectPosition;
    Solid pattern = Solid(uvec4(ids.x, seedOf(ids.yz), ids.w, 0u), extra(SOLID + 1u), extra(SOLID + 2u), extra(SOLID + 3u));
    return solidColor(pattern, objectPosition(), max(length(dFdx(p)), length(dFdy(p))));
}

vec4 baseColor() {
    vec4 color = material.baseColor * READ(BASE_COLOR_MAP);
    if (HAS_COLORS) color *= max(varyings.color, 0.0);
    if (SOLID != 0u) color.rgb *= solid();
    if (VOLUME != 0u) color *= texture(volume, objectPosition() * extra(VOLUME).xyz + extra(VOLUME + 1u).xyz);
    return vec4(applyLayers(color.rgb), color.a);
}

vec3 shadingNormal() {
    if (NORMAL_MAP != 0u) return mappedNormal(MAP(NORMAL_MAP), material.normalScale);
    if (HEIGHT_NORMALS && VECTOR_MAP != 0u) return vectorNormal(MAP(VECTOR_MAP), material.depth * varyings.scale);
    if (HEIGHT_NORMALS) return bumpNormal(MAP(HEIGHT_MAP), material.depth * varyings.scale);
    return fragment.normal;
}

Surface readSurface() {
    findFragment();
    if (PARALLAX) marchView();
    vec4 packed = READ(METALLIC_ROUGHNESS_MAP);
    // Occlusion often shares the texture, and then the sample too.
    float occlusion = OCCLUSION_MAP == METALLIC_ROUGHNESS_MAP ? packed.r : READ(OCCLUSION_MAP).r;
    Surface s = Surface(baseColor(), shadingNormal(), material.metallic * packed.b, material.roughness * packed.g,
                        mix(1.0, occlusion, material.occlusionStrength), material.emissive * READ(EMISSIVE_MAP).rgb);
    if (CUSTOM) customize(s);
    s.metallic = saturate(s.metallic);
    s.roughness = saturate(s.roughness);
    return s;
}
