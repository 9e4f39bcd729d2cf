#version 450
// Sets glowing bands of metal into whatever the material has made of a surface.

layout(location = 5) in vec3 objectPosition;
layout(location = 6) in float time;

layout(binding = 0) uniform Params {
    vec4 metal;  // Its colour, and the bands to a metre.
    vec4 glow;   // Its radiance, and how fast it pulses.
};
layout(binding = 1) uniform sampler2D waves;

// Each of these starts with the material's own value.
layout(location = 0) out vec4 baseColor;
layout(location = 2) out float metallic;
layout(location = 3) out float roughness;
layout(location = 4) out vec3 emissive;

void main() {
    float along = metal.a * objectPosition.y + 2.0 * texture(waves, objectPosition.xz).r;
    float offCentre = abs(fract(along) - 0.5), pixel = fwidth(along);
    float band = 1.0 - smoothstep(0.2 - pixel, 0.2 + pixel, offCentre);
    float core = 1.0 - smoothstep(0.04 - pixel, 0.04 + pixel, offCentre);

    baseColor.rgb = mix(baseColor.rgb, metal.rgb, band);
    metallic = mix(metallic, 1.0, band);
    roughness = mix(roughness, 0.25, band);
    emissive += glow.rgb * core * (0.5 - 0.5 * cos(glow.a * time));
}
