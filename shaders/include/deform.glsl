// Taper, twist and bend: the twin of asset/mesh.Deformer. It needs no other include and no binding.
//
// The engine packs one deformer into three vectors:
//
//   start   xyz: Origin + From * axis, where the stretch begins   w: Kind (0 taper, 1 twist, 2 bend)
//   axis    xyz: the unit axis                                    w: To - From
//   toward  xyz: a unit vector square to the axis, the bend's     w: Amount / (To - From), or 0

// v at length 1, or `otherwise` if v is too short to have a direction.
vec3 deformUnit(vec3 v, vec3 otherwise) {
    float squared = dot(v, v);
    return squared < 1e-12 ? otherwise : v * inversesqrt(squared);
}

// Turns a vector's first component toward minus its second.
mat2 deformTurn(float angle) {
    float s = sin(angle), c = cos(angle);
    return mat2(c, -s, s, c);
}

// sin(x) / x. A GPU's sine may be off by 2^-11 however small x is, so small angles use the series.
float deformSinc(float x) {
    float x2 = x * x;
    return x2 < 0.25 ? 1.0 - x2 / 6.0 * (1.0 - x2 / 20.0 * (1.0 - x2 / 42.0)) : sin(x) / x;
}

// Moves a vertex. The tangent follows the Jacobian, and the normal its cofactors. Both come out
// at length 1, unless they are zero or the amount is.
void deform(vec4 start, vec4 axis, vec4 toward, inout vec3 position, inout vec3 normal, inout vec3 tangent) {
    if (toward.w == 0.0) return;
    // In the deformer's own space the stretch runs up Y from 0, and bends toward X.
    mat3 axes = mat3(toward.xyz, axis.xyz, cross(toward.xyz, axis.xyz));
    vec3 p = (position - start.xyz) * axes, n = normal * axes, t = tangent * axes;
    float along = clamp(p.y, 0.0, axis.w), amount = toward.w * along;
    // A vertex at either end shades as the inside does, whichever way it was rounded.
    float rate = abs(p.y - 0.5 * axis.w) > 0.5001 * axis.w ? 0.0 : toward.w;

    if (start.w < 0.5) {
        float scale = 1.0 + amount;
        n = deformUnit(vec3(n.x, scale * n.y - rate * dot(p.xz, n.xz), n.z), n);
        t = deformUnit(t * vec3(scale, 1.0, scale) + rate * t.y * vec3(p.x, 0.0, p.z), t);
        p.xz *= scale;
    } else if (start.w < 1.5) {
        vec3 swirl = rate * vec3(p.z, 0.0, -p.x);
        n = deformUnit(vec3(n.x, n.y - dot(n, swirl), n.z), n);
        t = deformUnit(t + t.y * swirl, t);
        mat2 turn = deformTurn(amount);
        p.xz = turn * p.xz;
        n.xz = turn * n.xz;
        t.xz = turn * t.xz;
    } else {
        float stretched = 1.0 - rate * p.x;
        n = deformUnit(n * vec3(stretched, 1.0, stretched), n);
        t = deformUnit(t * vec3(1.0, stretched, 1.0), t);
        // The arc's end is found by its chord, not its radius, which is infinite when it is straight.
        mat2 halfTurn = deformTurn(0.5 * amount), turn = halfTurn * halfTurn;
        p.xy = halfTurn[1] * (along * deformSinc(0.5 * amount)) + turn * vec2(p.x, p.y - along);
        n.xy = turn * n.xy;
        t.xy = turn * t.xy;
    }
    position = start.xyz + axes * p;
    normal = axes * n;
    tangent = axes * t;
}
