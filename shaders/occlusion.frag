#version 450
// Ambient occlusion and one bounce of light, from the occluder image.
//
// Each pixel searches one slice through the hemisphere, and the blur gathers
// a tile of them. The slice is cut into 32 sectors that each let in the same
// light, and a sample closes those between its front and its assumed back, so
// that light passes behind thin things (after Therrien, Levesque and Gilet 2023).

#include "common.glsl"
#include "view.glsl"
#include "occluder.glsl"

layout(set = 0, binding = 7) uniform usampler2D occluders;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 outOcclusion;

const int STEPS = 6;

// A slice has the direction toward the eye as its pole. Light from the angle t
// counts cos(t - n) |sin t|, where n is the normal's angle; this integrates that from 0.
float gathered(vec2 normal, vec2 at) {  // Each is (cosine, sine) of its angle.
    float angle = sqrt(1.0 - abs(at.x)) * (1.5707963 - 0.156583 * abs(at.x));
    angle = sign(at.y) * (at.x < 0.0 ? PI - angle : angle);
    return 0.5 * sign(at.y) * (normal.x * at.y * at.y + normal.y * (angle - at.x * at.y));
}

// How many pixels away a sample is.
float reachOf(int step, float offset) {
    float t = (float(step) + offset) / float(STEPS);
    return 1.0 + float(step) + view.occlusionRadius * t * t * t;
}

// The luminance that the sky gives a normal n is about w + dot(xyz, n). Its own is w + 1.5 dot(xyz, n).
vec4 skyTrend() {
    vec4 trend = LUMINANCE * mat4x3(view.harmonics[3].rgb, view.harmonics[1].rgb, view.harmonics[2].rgb, view.harmonics[0].rgb);
    return vec4(toEnvironment(vec3(trend.x, trend.y, -trend.z)) * vec3(1.0, 1.0, -1.0), max(trend.w, 1e-20));  // Turned back.
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), size = textureSize(occluders, 0);
    uvec2 here = texelFetch(occluders, pixel, 0).xy;
    float depth = occluderDepth(here);
    vec3 normal = occluderNormal(here), position = unproject(uv, depth), toEye = towardEye(position);
    float span = pixelSpan(depth) * view.size.y / float(size.y);  // Of one of these pixels.
    position += normal * (0.5 * span);

    // Any tile has each direction once, with offsets that are spread evenly among them.
    uvec2 cell = uvec2(pixel.x * 2 + pixel.y * 3, pixel.y * 3) % uint(TILE);
    float index = float(cell.x * uint(TILE) + cell.y) + 0.5;
    float turn = index * (PI / float(TILE * TILE)), jitter = fract(index * 0.618034), dither = fract(index * 0.414214);
    vec2 heading = vec2(cos(turn), sin(turn));
    vec3 along = unproject(uv + heading / vec2(size), depth) - unproject(uv, depth);
    along = direction(along - toEye * dot(along, toEye));

    vec2 n = vec2(max(dot(normal, toEye), 0.01), dot(normal, along));
    float weight = length(n);
    n /= weight;
    float low = gathered(n, vec2(n.y, -n.x)), perLight = 32.0 / (gathered(n, vec2(-n.y, n.x)) - low);

    vec4 sky = skyTrend();
    uint closed = 0u;
    vec3 bounce = vec3(0.0);
    float lost = 0.0;
    for (int way = 0; way < 2; way++) {
        float side = way == 0 ? 1.0 : -1.0, offset = way == 0 ? jitter : 1.0 - jitter, horizon = 16.0 + 16.0 * side;
        vec3 before = vec3(0.0);
        for (int i = 0; i < STEPS; i++) {
            float reach = reachOf(i, offset);
            ivec2 at = ivec2(floor(gl_FragCoord.xy + side * reach * heading));
            ivec2 inside = clamp(at, ivec2(0), size - 1);
            uvec2 texel = texelFetch(occluders, inside, 0).xy;
            vec3 front = unproject((vec2(inside) + 0.5) / vec2(size), occluderDepth(texel)) - position;
            // Nothing tells how thick a thing is. It is taken to be somewhat less deep than it is far off.
            vec3 back = front - toEye * (0.035 * view.occlusionRadius + 0.65 * reach) * span;

            // But two samples in a plane that faces the pixel are a floor or a wall: it
            // hides all behind it, and goes on beyond the last that can be seen of it.
            vec3 facing = occluderNormal(texel), step = front - before;
            bool wall = i > 0 && dot(facing, front) < 0.0 && square(dot(step, facing)) < 0.0025 * dot(step, step);
            vec2 next = gl_FragCoord.xy + side * reachOf(i + 1, offset) * heading;
            before = front;
            if (wall && (i == STEPS - 1 || next != clamp(next, vec2(0.0), vec2(size)))) front += 3.0 * step;

            vec2 ends;
            vec3 middle = vec3(0.0);
            for (int end = 0; end < 2; end++) {
                vec3 d = direction(end == 0 ? front : back);
                float cosine = dot(d, toEye);
                vec2 seen = vec2(cosine, side * sqrt(max(1.0 - cosine * cosine, 1e-8)));
                bool under = dot(seen, n) < 0.0 || dot(d, normal) < 0.02 || end == 1 && wall;
                ends[end] = under ? horizon : (gathered(n, seen) - low) * perLight;
                middle += 0.5 * d;
            }
            uvec2 bits = uvec2(clamp(vec2(min(ends.x, ends.y), max(ends.x, ends.y)) + dither, 0.0, 32.5));
            uint count = bits.y - bits.x;
            uint sectors = count == 0u || texel.x == 0u || at != inside ? 0u : 0xffffffffu >> (32u - count) << bits.x;
            float fresh = float(bitCount(sectors & ~closed));
            bounce += occluderRadiance(texel) * fresh;
            lost += max(sky.w + 1.5 * dot(sky.xyz, middle), 0.0) * fresh;
            closed |= sectors;
        }
    }
    // A sector counts by the light that it would have let in: a floor hides little of a sky that is bright above.
    float share = weight / perLight;
    outOcclusion = vec4(bounce * share, 1.0 - lost * share / max(sky.w + dot(sky.xyz, normal), 0.1 * sky.w));
}
