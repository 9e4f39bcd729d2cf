// Small things that every shader may want.

const float PI = 3.14159265358979;
const vec3 LUMINANCE = vec3(0.2126, 0.7152, 0.0722);

float square(float x) { return x * x; }
float saturate(float x) { return clamp(x, 0.0, 1.0); }
float brightest(vec3 c) { return max(c.r, max(c.g, c.b)); }

float pow5(float x) {
    float x2 = x * x;
    return x2 * x2 * x;
}

// normalize that takes zero to zero, where the built-in gives NaN.
vec3 direction(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-36)); }

// Applies the top three rows of a transform.
vec3 applyRows(vec4 x, vec4 y, vec4 z, vec4 v) { return vec3(dot(x, v), dot(y, v), dot(z, v)); }

vec3 srgbToLinear(vec3 c) {
    return mix(c / 12.92, pow((c + 0.055) / 1.055, vec3(2.4)), greaterThan(c, vec3(0.04045)));
}

vec3 linearToSRGB(vec3 c) {
    return mix(c * 12.92, 1.055 * pow(c, vec3(1.0 / 2.4)) - 0.055, greaterThan(c, vec3(0.0031308)));
}
