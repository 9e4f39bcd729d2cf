// Light from the environment, or from a probe.

layout(set = 2, binding = 1) uniform samplerCube reflections;

// The radiance of a white matte surface.
vec3 ambientDiffuse(vec3 normal) {
    if (UNIFORM_ENVIRONMENT) return view.harmonics[0].rgb;
    vec3 n = toEnvironment(normal);
    vec4 sum = view.harmonics[0] + view.harmonics[1] * n.y + view.harmonics[2] * n.z + view.harmonics[3] * n.x
             + view.harmonics[4] * (n.x * n.y) + view.harmonics[5] * (n.y * n.z) + view.harmonics[6] * (3.0 * n.z * n.z - 1.0)
             + view.harmonics[7] * (n.x * n.z) + view.harmonics[8] * (n.x * n.x - n.y * n.y);
    return max(sum.rgb, 0.0);
}

// The radiance from a direction, blurred for a roughness.
vec3 ambientAlong(vec3 d, float roughness) {
    if (UNIFORM_ENVIRONMENT) return view.harmonics[0].rgb;
    bool probe = object.probe > 0.0;
    vec3 radiance = textureLod(reflections, probe ? d : toEnvironment(d), object.reflectionLevels * roughness * (2.0 - roughness)).rgb;
    return radiance * (probe ? 1.0 : view.environmentIntensity);
}

// The centre of a lobe, which leans from the mirror direction toward the normal as it gets rough.
vec3 lobeDirection(Lobe lobe) {
    float alpha = square(lobe.roughness);
    return direction(mix(lobe.normal, reflect(-fragment.toEye, lobe.normal), (1.0 - alpha) * (sqrt(1.0 - alpha) + alpha)));
}

vec3 ambientSpecular(Lobe lobe) {
    return ambientAlong(lobeDirection(lobe), sqrt(sqrt(min(lobe.alpha2 + 0.25 * lobe.blur2, 1.0))));
}
