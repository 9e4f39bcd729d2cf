// Normals from a normal map, and from the slope of a height map.

// The directions of a map's right and up on the surface.
mat2x3 frameOf(const uint map, Coord c) {
    mat2x3 frame;
    if (HAS_TANGENTS && !FLAT && MAP_PROJECTION(map) == 0u) {
        // As MikkTSpace asks, the interpolated vectors are used as they are.
        frame = mat2x3(varyings.tangent.xyz, cross(varyings.normal, varyings.tangent.xyz) * varyings.tangent.w) * fragment.side;
        if (MAP_TRANSFORMED(map)) {
            // The map turns and mirrors with its uvs.
            vec2 u = extra(MAP_EXTRA(map)).xy, v = extra(MAP_EXTRA(map) + 1u).xy;
            frame = mat2x3(frame * direction(vec3(u.x, -u.y, 0.0)).xy, frame * direction(vec3(-v.x, v.y, 0.0)).xy);
        }
        return frame;
    }
    frame = gradientsOf(c);
    return mat2x3(direction(frame[0]), -direction(frame[1])) * fragment.side;
}

vec3 mappedNormal(sampler2D image, const uint map, float scale) {
    vec3 weights = weightsOf(map), sum = vec3(0.0);
    for (int plane = 0; plane < (TRIPLANAR(map) ? 3 : 1); plane++) {
        Coord c = coordOf(map, plane);
        vec3 n = fetch(image, map, c).xyz * 2.0 - 1.0;
        if (MAP_TWO_CHANNELS(map)) n.z = sqrt(saturate(1.0 - dot(n.xy, n.xy)));
        sum += weights[plane] * (frameOf(map, c) * (n.xy * scale) + fragment.normal * n.z);
    }
    return direction(sum);
}

// The uv steps over which to measure a slope: a texel, or half a pixel if that is more.
vec2 slopeStep(sampler2D image, Coord c) { return max(1.0 / vec2(textureSize(image, 0)), 0.25 * (abs(c.dx) + abs(c.dy))); }

// Central differences along u and v.
mat2x3 slopesOf(sampler2D image, const uint map, Coord c) {
    vec2 reach = slopeStep(image, c);
    mat2x3 slopes;
    for (int axis = 0; axis < 2; axis++) {
        vec2 offset = axis == 0 ? vec2(reach.x, 0.0) : vec2(0.0, reach.y);
        slopes[axis] = (fetch(image, map, Coord(c.uv + offset, c.dx, c.dy)) - fetch(image, map, Coord(c.uv - offset, c.dx, c.dy))).xyz / (2.0 * reach[axis]);
    }
    return slopes;
}

// The normal of a surface that is raised by depth times the map's red.
vec3 bumpNormal(sampler2D image, const uint map, float depth) {
    vec3 weights = weightsOf(map), slope = vec3(0.0);
    for (int plane = 0; plane < (TRIPLANAR(map) ? 3 : 1); plane++) {
        Coord c = coordOf(map, plane);
        mat2x3 slopes = slopesOf(image, map, c);
        slope += weights[plane] * (gradientsOf(c) * vec2(slopes[0].r, slopes[1].r));
    }
    return direction(fragment.normal - depth * fragment.side * slope);
}

// The normal of a surface that is moved by depth times the map's vectors.
vec3 vectorNormal(sampler2D image, const uint map, float depth) {
    Coord c = coordOf(map, 0);
    mat2x3 frame = frameOf(map, c), slopes = slopesOf(image, map, c), gradients = gradientsOf(c);
    mat3 toWorld = mat3(frame[0], frame[1], fragment.normal) * fragment.side * 2.0 * depth;
    // Two steps along the flat surface, and what the displacement makes of them.
    vec3 x = direction(frame[0]), y = cross(fragment.normal, x);
    return direction(cross(x + toWorld * (slopes * (x * gradients)), y + toWorld * (slopes * (y * gradients))));
}
