// What the stages of the surface shaders hand on. A variant writes and reads only what it needs.

#define VARYINGS                                                                   \
    vec3 position; /* Relative to view.origin. */                                  \
    centroid vec3 normal; /* Beyond a thin triangle, it could point anywhere. */   \
    vec4 tangent;                                                                  \
    vec4 color;                                                                    \
    vec4 uv01, uv23, uv45, uv67;                                                   \
    vec3 objectPosition, objectNormal; /* At rest, in the mesh's own space. */     \
    float scale; /* What a unit of the mesh, along its normal, is in the world. */

// Runs EACH(name) for each varying that the variant uses, except the position.
#define FOR_VARYINGS(EACH)                         \
    if (HAS_NORMALS) { EACH(normal); }             \
    if (HAS_TANGENTS) { EACH(tangent); }           \
    if (HAS_COLORS) { EACH(color); }               \
    if (UV_SETS > 0u) { EACH(uv01); }              \
    if (UV_SETS > 2u) { EACH(uv23); }              \
    if (UV_SETS > 4u) { EACH(uv45); }              \
    if (UV_SETS > 6u) { EACH(uv67); }              \
    if (OBJECT_SPACE) { EACH(objectPosition); }    \
    if (OBJECT_SPACE) { EACH(objectNormal); }      \
    if (SCALED) { EACH(scale); }

// What tessellation needs besides. Each is the same for all corners at one
// place, or all sides of one edge, so the surface cannot crack.
#define CORNER                                                                   \
    vec3 push; /* The relief's full depth along the normal. */                   \
    vec3 pushU, pushV;                                                           \
    vec2 cornerUV, ownUV;                                                        \
    vec4 edgeUV; /* Both ends of the edge to the next corner. */
