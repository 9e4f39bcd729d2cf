// The hook for a game's own material shader. internal/draw links that shader in
// as the body of customSurface, with these variables as its inputs and outputs.

vec3 customPosition, customObjectPosition, customToEye;
vec2 customUV, customUV1;
float customTime;
vec4 customBaseColorIn, customBaseColor;
vec3 customNormalIn, customNormal, customEmissive;
float customMetallic, customRoughness, customOcclusion;

void customSurface() {}

void customize(inout Surface s) {
    customPosition = fragment.position + view.origin;
    customObjectPosition = objectPosition();
    customToEye = fragment.toEye;
    customUV = coordOf(0u, 0).uv;
    customUV1 = coordOf(1u << 5, 0).uv;
    customTime = view.time;
    customBaseColorIn = customBaseColor = s.color;
    customNormalIn = customNormal = s.normal;
    customEmissive = s.emissive;
    customMetallic = s.metallic;
    customRoughness = s.roughness;
    customOcclusion = s.occlusion;

    customSurface();

    s.color = customBaseColor;
    s.normal = direction(customNormal);
    s.emissive = customEmissive;
    s.metallic = customMetallic;
    s.roughness = customRoughness;
    s.occlusion = customOcclusion;
}
