// Package mesh holds indexed geometry and the algorithms on it.
//
// # Shapes
//
// [Plane], [Cube], [Cylinder], [Sphere], [CubeSphere] and [Torus] each make a
// [Mesh] with normals, tangents and one uv set, as [Terrain] does from a height
// map. A shape's zero field takes its default. So does an impossible one, such
// as a negative length or over 4,096 segments, which its Validate method names.
//
// # Edits
//
// [Weld], [WithNormals], [WithUVs], [WithTangents] and [Reorder] make a mesh
// ready to draw, in that order. [Transform], [Deform], [Subdivide] and
// [Displace] change its shape. Package uv finds uvs for it.
//
// No edit changes the mesh that it is given, and the mesh that it returns shares
// no memory with it. One that splits, merges or reorders vertices also returns a
// vertex map: for each new vertex, the old one that it came from. Every
// attribute, influence and morph target is carried along.
package mesh
