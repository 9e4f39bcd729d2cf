// The specialization constants of the surface shaders: internal/draw.Variant.
// Whatever they switch off, the driver compiles away.

layout(constant_id = 0) const uint GEOMETRY = 0;
const bool HAS_NORMALS = (GEOMETRY & 1u) != 0u;
const bool HAS_TANGENTS = (GEOMETRY & 2u) != 0u;
const bool HAS_COLORS = (GEOMETRY & 4u) != 0u;
const bool SKIN = (GEOMETRY & 8u) != 0u;
const bool SKIN_8 = (GEOMETRY & 16u) != 0u;  // A second set of four joints.
const bool RIGID = (GEOMETRY & 32u) != 0u;   // One joint moves the whole mesh.
const bool MORPH = (GEOMETRY & 64u) != 0u;
const bool DEFORM = (GEOMETRY & 128u) != 0u;
const bool WIRE = (GEOMETRY & 256u) != 0u;   // The edges of a wireframe view.
const bool MIRRORED = (GEOMETRY & 512u) != 0u;
const uint UV_SETS = (GEOMETRY >> 12) & 15u;

layout(constant_id = 1) const uint MATERIAL = 0;
const bool MASK = (MATERIAL & 1u) != 0u;
const bool BLEND = (MATERIAL & 2u) != 0u;
const bool DOUBLE_SIDED = (MATERIAL & 4u) != 0u;
const bool UNLIT = (MATERIAL & 8u) != 0u;
const bool FLAT = (MATERIAL & 16u) != 0u;
const bool HEIGHT_NORMALS = (MATERIAL & 32u) != 0u;
const bool PARALLAX = (MATERIAL & 64u) != 0u;
const bool DISPLACED = (MATERIAL & 128u) != 0u;
const bool OBJECT_SPACE = (MATERIAL & 256u) != 0u;  // Something is looked up by position.
const bool CUSTOM = (MATERIAL & 512u) != 0u;
const bool SHADOW_CATCHER = (MATERIAL & 1024u) != 0u;

layout(constant_id = 2) const uint LIGHTING = 0;
const uint SUNS = LIGHTING & 7u;
const uint SHADOWED_SUNS = (LIGHTING >> 3) & 15u;  // A bit for each.
const uint SOFT_SUNS = (LIGHTING >> 7) & 15u;
const bool LAMPS = (LIGHTING & 2048u) != 0u;
const bool LAMP_SHADOWS = (LIGHTING & 4096u) != 0u;
const bool OCCLUSION = (LIGHTING & 8192u) != 0u;
const bool UNIFORM_ENVIRONMENT = (LIGHTING & 16384u) != 0u;
const bool COVERAGE = (LIGHTING & 32768u) != 0u;  // Cut-outs use alpha to coverage.
const uint TONE_MAP = (LIGHTING >> 16) & 3u;
const uint DEBUG_VIEW = (LIGHTING >> 20) & 31u;

layout(constant_id = 3) const uint MAP_COUNT = 1;
layout(constant_id = 4) const uint EXTRA_COUNT = 1;

// A feature's constant is where its numbers start in material.extra, or 0 if it is off.
layout(constant_id = 5) const uint SPECULAR = 0;
layout(constant_id = 6) const uint GLOSSINESS = 0;
layout(constant_id = 7) const uint CLEARCOAT = 0;
layout(constant_id = 8) const uint TRANSMISSION = 0;
layout(constant_id = 9) const uint SOLID = 0;
layout(constant_id = 10) const uint VOLUME = 0;

// A map's constant is 0 if there is none. See material.glsl for its bits.
layout(constant_id = 11) const uint BASE_COLOR_MAP = 0;
layout(constant_id = 12) const uint METALLIC_ROUGHNESS_MAP = 0;
layout(constant_id = 13) const uint NORMAL_MAP = 0;
layout(constant_id = 14) const uint OCCLUSION_MAP = 0;
layout(constant_id = 15) const uint EMISSIVE_MAP = 0;
layout(constant_id = 16) const uint HEIGHT_MAP = 0;
layout(constant_id = 17) const uint VECTOR_MAP = 0;
layout(constant_id = 18) const uint SPECULAR_MAP = 0;
layout(constant_id = 19) const uint SPECULAR_COLOR_MAP = 0;
layout(constant_id = 20) const uint GLOSSINESS_MAP = 0;
layout(constant_id = 21) const uint CLEARCOAT_MAP = 0;
layout(constant_id = 22) const uint CLEARCOAT_ROUGHNESS_MAP = 0;
layout(constant_id = 23) const uint CLEARCOAT_NORMAL_MAP = 0;
layout(constant_id = 24) const uint TRANSMISSION_MAP = 0;
layout(constant_id = 25) const uint THICKNESS_MAP = 0;
layout(constant_id = 26) const uint LAYER_0 = 0;
layout(constant_id = 27) const uint LAYER_1 = 0;
layout(constant_id = 28) const uint LAYER_2 = 0;
layout(constant_id = 29) const uint LAYER_3 = 0;
layout(constant_id = 30) const uint LAYER_4 = 0;
layout(constant_id = 31) const uint LAYER_5 = 0;
layout(constant_id = 32) const uint LAYER_6 = 0;
layout(constant_id = 33) const uint LAYER_7 = 0;

// Whether the mesh's scale in the world is needed.
const bool SCALED = HEIGHT_NORMALS || PARALLAX || TRANSMISSION != 0u;
