#version 450
// Shades a surface. The result is premultiplied.

#include "surface.glsl"
#include "lighting.glsl"
#include "tonemap.glsl"
#include "debug.glsl"

layout(location = 0) out vec4 outColor;

void main() {
    Surface surface = readSurface();
    float alpha = BLEND ? saturate(surface.color.a) : 1.0;

    vec3 radiance = surface.color.rgb;
    if (SHADOW_CATCHER) {
        alpha *= caughtShadow();
        radiance = vec3(0.0);
    } else if (!UNLIT) {
        Shading s = makeShading(surface);
        radiance = directLight(s) + ambientLight(s, surface.occlusion) + surface.emissive * underCoat(s);
        if (TRANSMISSION != 0u) {
            vec4 through = transmitted(s.lobe, s.thickness);
            radiance += through.rgb * s.clear * underCoat(s) / view.exposure;
            // In front of a transparent background, glass is transparent too.
            float opacity = 1.0 - brightest(s.clear) * (1.0 - through.a);
            alpha *= opacity;
            radiance /= max(opacity, 1e-3);
        }
    }
    vec3 color = DEBUG_VIEW != 0u && !SHADOW_CATCHER ? debugColor(surface, radiance) : toneMap(TONE_MAP, radiance * view.exposure);
    outColor = vec4(color * alpha, alpha);

    // Discarding comes last, since derivatives need the whole quad.
    if (MASK && COVERAGE) outColor.a = saturate((surface.color.a - material.alphaCutoff) / max(fwidth(surface.color.a), 1e-4) + 0.5);
    if (MASK && !COVERAGE && surface.color.a < material.alphaCutoff) discard;
}
