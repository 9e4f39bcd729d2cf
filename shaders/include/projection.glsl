// Uvs for meshes that have none: asset/model.Projection.

const uint PROJECT_PLANE = 1u, PROJECT_CYLINDER = 2u, PROJECT_SPHERE = 3u, PROJECT_TRIPLANAR = 4u, PROJECT_REFLECTION = 5u;

// A place in a texture, and how it changes from one pixel to the next.
struct Coord {
    vec2 uv, dx, dy;
};

// p is in the projector's space. A triplanar projection has one plane for each axis.
vec2 project(const uint kind, vec3 p, int plane) {
    if (kind == PROJECT_PLANE || kind == PROJECT_TRIPLANAR) {
        vec2 flat2 = kind == PROJECT_PLANE || plane == 2 ? p.xy : plane == 0 ? vec2(-p.z, p.y) : vec2(p.x, -p.z);
        return vec2(0.5 + flat2.x, 0.5 - flat2.y);
    }
    float u = 0.5 + atan(p.x, p.z + 1e-20) / (2.0 * PI);
    return vec2(u, kind == PROJECT_CYLINDER ? 0.5 - p.y : acos(clamp(direction(p).y, -1.0, 1.0)) / PI);
}

// The place on a photograph of a mirror ball that shows what the surface reflects.
Coord reflectionCoord() {
    vec3 up = direction(-view.rayY.xyz);
    vec3 right = direction(cross(up, fragment.toEye));
    vec2 uv = 0.5 + 0.5 * vec2(dot(fragment.normal, right), -dot(fragment.normal, cross(fragment.toEye, right)));
    return Coord(uv, dFdx(uv), dFdy(uv));
}

Coord projectedCoord(const uint kind, uint projector, int plane) {
    if (kind == PROJECT_REFLECTION) return reflectionCoord();
    vec3 p = applyRows(extra(projector), extra(projector + 1u), extra(projector + 2u), vec4(varyings.objectPosition, 1.0));
    vec2 uv = project(kind, p, plane);
    Coord c = Coord(uv, project(kind, p + dFdx(p), plane) - uv, project(kind, p + dFdy(p), plane) - uv);
    if (kind == PROJECT_CYLINDER || kind == PROJECT_SPHERE) {
        // A step across the seam is a small one, and must not choose the smallest mip.
        c.dx.x -= round(c.dx.x);
        c.dy.x -= round(c.dy.x);
    }
    return c;
}

// How much each plane of a triplanar projection counts.
vec3 planeWeights(uint projector) {
    vec3 p = varyings.objectPosition;
    vec3 n = HAS_NORMALS && !FLAT ? varyings.objectNormal : cross(direction(dFdy(p)), direction(dFdx(p)));
    n = direction(applyRows(extra(projector), extra(projector + 1u), extra(projector + 2u), vec4(n, 0.0)));
    n *= n;
    n *= n;
    return n / max(n.x + n.y + n.z, 1e-9);
}
