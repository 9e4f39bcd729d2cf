#version 450
// The second half of ambient occlusion's blur, packed for surfaces to read.

#include "blur.glsl"

layout(location = 0) out uvec2 outOcclusion;

void main() { outOcclusion = packOcclusion(occluderDepth(texelFetch(occluders, ivec2(gl_FragCoord.xy), 0).xy), blur(ivec2(0, 1))); }
