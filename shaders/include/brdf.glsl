// glTF's microfacet model: GGX, with Smith's height-correlated masking.

// Over (cosine of the view angle, roughness): the share of light that one
// bounce reflects is f0 * r + f90 * g.
layout(set = 0, binding = 2) uniform sampler2D albedoTable;

// A layer of specular reflection, as seen from the eye.
struct Lobe {
    vec3 normal;
    float cosView;
    float roughness, alpha2;
    float blur2;  // The squared radius over which normals spread within the pixel.
    vec3 f0;
    float f90;
    vec3 albedo;  // The share of even light that it reflects.
    vec3 gain;    // Makes up for light that bounces between microfacets more than once.
};

Lobe makeLobe(vec3 normal, float roughness, vec3 f0, float f90) {
    Lobe lobe;
    // A mapped normal can face away from the eye; it is leant back to the edge of sight.
    float facing = dot(normal, fragment.toEye);
    lobe.normal = direction(normal + fragment.toEye * max(0.01 - facing, 0.0));
    lobe.cosView = clamp(facing, 0.01, 1.0);
    lobe.roughness = roughness;
    lobe.alpha2 = max(square(square(roughness)), 1e-7);
    vec3 dx = dFdx(normal), dy = dFdy(normal);
    lobe.blur2 = min((dot(dx, dx) + dot(dy, dy)) / (2.0 * PI), 0.03);
    lobe.f0 = f0;
    lobe.f90 = f90;

    const float SIZE = 32.0;
    vec2 table = textureLod(albedoTable, (vec2(sqrt(lobe.cosView), roughness) * (SIZE - 1.0) + 0.5) / SIZE, 0.0).rg;
    // Each further bounce is tinted by the mean Fresnel reflectance (Fdez-Agüera 2019).
    vec3 mean = f0 + (f90 - f0) / 21.0;
    lobe.gain = 1.0 / (1.0 - mean * (1.0 - table.r - table.g));
    lobe.albedo = (f0 * table.r + f90 * table.g) * lobe.gain;
    return lobe;
}

// GGX averaged over a disc of slopes with squared radius blur2. The integral has a closed
// form, so a light's size and a pixel's spread of normals widen a highlight without
// changing its energy, and without the halo that raising the roughness would give.
float distribution(float alpha2, float blur2, float cos2, float sin2) {
    float a = (alpha2 - blur2) * cos2 + sin2;
    float spread = blur2 * cos2 * cos2;
    float q = sqrt(a * a + 4.0 * alpha2 * spread);
    // The two forms are equal; each is exact where the other would cancel.
    vec2 ratio = a > 0.0 ? vec2(2.0 * alpha2, q + a) : vec2(q - a, 2.0 * spread);
    return ratio.x / max(PI * q * ratio.y, 1e-30);
}

// The radiance toward the eye for a unit of irradiance from a disc of the given angular radius.
vec3 specular(Lobe lobe, vec3 toLight, float radius) {
    vec3 h = direction(toLight + fragment.toEye);
    float cosLight = saturate(dot(lobe.normal, toLight));
    vec3 across = cross(lobe.normal, h);
    float sin2 = dot(across, across);
    float d = distribution(lobe.alpha2, lobe.blur2 + 0.25 * radius * radius, 1.0 - sin2, sin2);
    float visible = 0.5 / (cosLight * sqrt(mix(square(lobe.cosView), 1.0, lobe.alpha2)) + lobe.cosView * sqrt(mix(square(cosLight), 1.0, lobe.alpha2)));
    return mix(lobe.f0, vec3(lobe.f90), pow5(1.0 - saturate(dot(h, toLight)))) * lobe.gain * (d * visible * cosLight);
}
