// What a fragment knows of its surface's shape, and how that changes from pixel to pixel.

layout(location = 0) in Varyings { VARYINGS } varyings;

struct Fragment {
    vec3 position, dx, dy;
    vec3 toEye;
    vec3 normal;  // Interpolated, on the side that is seen.
    vec3 face;    // Of the triangle itself, likewise.
    // The gradients, along the surface, of the screen's x and y. They turn a
    // step on the surface into pixels, and screen derivatives into gradients.
    vec3 gradientX, gradientY;
    float side;  // -1 on the back of a double-sided surface.
    // Parallax moves the point that is shaded by this many pixels.
    vec2 shift;
} fragment;

void findFragment() {
    fragment.position = varyings.position;
    fragment.dx = dFdx(varyings.position);
    fragment.dy = dFdy(varyings.position);
    fragment.toEye = towardEye(varyings.position);
    fragment.side = DOUBLE_SIDED && !gl_FrontFacing ? -1.0 : 1.0;
    fragment.face = direction(cross(direction(fragment.dy), direction(fragment.dx)));
    fragment.normal = HAS_NORMALS && !FLAT ? direction(varyings.normal) * fragment.side : fragment.face;
    fragment.shift = vec2(0.0);

    // The dual basis is taken in the triangle's plane, where it always exists,
    // and then leant into the smooth normal's.
    vec3 x = cross(fragment.dy, fragment.face), y = cross(fragment.face, fragment.dx);
    float area = dot(fragment.dx, x);
    float inverse = abs(area) > 1e-30 ? 1.0 / area : 0.0;
    fragment.gradientX = (x - fragment.normal * dot(x, fragment.normal)) * inverse;
    fragment.gradientY = (y - fragment.normal * dot(y, fragment.normal)) * inverse;
}

// Returns how many pixels a step along the surface spans.
vec2 inPixels(vec3 step) { return vec2(dot(step, fragment.gradientX), dot(step, fragment.gradientY)); }

vec2 uvSet(const uint set) {
    if (set >= UV_SETS) return vec2(0.0);
    vec4 pair = set < 2u ? varyings.uv01 : set < 4u ? varyings.uv23 : set < 6u ? varyings.uv45 : varyings.uv67;
    return (set & 1u) == 0u ? pair.xy : pair.zw;
}

// The point that is shaded, in the mesh's own space.
vec3 objectPosition() {
    vec3 p = varyings.objectPosition;
    return PARALLAX ? p + fragment.shift.x * dFdx(p) + fragment.shift.y * dFdy(p) : p;
}
