#version 450
// Places the corners of triangles that tessellation will displace.

#include "vertex.glsl"
#include "material.glsl"

layout(location = 11) out Corner { CORNER } corner;

void main() {
    placeVertex();
    // internal/draw.Corner is the Go twin.
    uint at = object.corners + 4u * uint(gl_VertexIndex);
    vec4 tangent = meshData[at + 1u], uvs = meshData[at + 2u];
    Vertex v = Vertex(inPosition, meshData[at].xyz, tangent.xyz);
    float depth = material.depth * pose(v);
    vec3 n = direction(v.normal), u = direction(v.tangent);
    corner.push = depth * toWorld(n);
    corner.pushU = depth * toWorld(u);
    corner.pushV = depth * toWorld(cross(n, u) * tangent.w);
    corner.cornerUV = uvs.xy;
    corner.ownUV = uvs.zw;
    corner.edgeUV = meshData[at + 3u];
}
