// From a surface to the layers that scatter light: a diffuse base, a specular lobe and a clear coat.

struct Shading {
    vec3 normal;
    vec3 diffuse;  // What the specular lobe leaves for the base.
    Lobe lobe, coat;
    float coatStrength;
    vec3 clear;  // The tint and share of light that passes through.
    float thickness;
};

Shading makeShading(Surface s) {
    vec3 base = s.color.rgb, f0 = vec3(material.reflectance);
    float f90 = 1.0, roughness = s.roughness;
    if (SPECULAR != 0u) {
        f90 = extra(SPECULAR).a * READ(SPECULAR_MAP).a;
        f0 = min(f0 * extra(SPECULAR).rgb * READ(SPECULAR_COLOR_MAP).rgb, 1.0) * f90;
    }
    if (GLOSSINESS != 0u) {
        vec4 both = extra(GLOSSINESS) * READ(GLOSSINESS_MAP);
        f0 = both.rgb;
        roughness = saturate(1.0 - both.a);
    } else {
        f0 = mix(f0, base, s.metallic);
        f90 = mix(f90, 1.0, s.metallic);
        base *= 1.0 - s.metallic;
    }

    Shading shading;
    shading.normal = s.normal;
    shading.lobe = makeLobe(s.normal, roughness, min(f0, 1.0), f90);
    shading.diffuse = base * (1.0 - brightest(shading.lobe.albedo));
    if (TRANSMISSION != 0u) {
        shading.clear = shading.diffuse * saturate(extra(TRANSMISSION).x * READ(TRANSMISSION_MAP).r);
        shading.diffuse -= shading.clear;
        shading.thickness = extra(TRANSMISSION).y * READ(THICKNESS_MAP).g;
    }
    if (CLEARCOAT != 0u) {
        vec4 coat = extra(CLEARCOAT);
        vec3 normal = CLEARCOAT_NORMAL_MAP != 0u ? mappedNormal(MAP(CLEARCOAT_NORMAL_MAP), coat.z) : fragment.normal;
        shading.coatStrength = saturate(coat.x * READ(CLEARCOAT_MAP).r);
        shading.coat = makeLobe(normal, saturate(coat.y * READ(CLEARCOAT_ROUGHNESS_MAP).g), vec3(0.04), 1.0);
    }
    return shading;
}

// The share of light that gets past the clear coat.
float underCoat(Shading s) { return CLEARCOAT != 0u ? 1.0 - s.coatStrength * s.coat.albedo.g : 1.0; }

// The radiance toward the eye for a unit of irradiance from one light.
vec3 scatter(Shading s, vec3 toLight, float radius) {
    vec3 radiance = s.diffuse * (saturate(dot(s.normal, toLight)) / PI) + specular(s.lobe, toLight, radius);
    if (CLEARCOAT != 0u) radiance = radiance * underCoat(s) + s.coatStrength * specular(s.coat, toLight, radius);
    return radiance;
}
