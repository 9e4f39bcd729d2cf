// Package uv gives meshes their uvs.
//
// [Project] takes them from a simple shape around the mesh, which suits a label
// or an image that repeats.
//
// [Unwrap] gives every triangle texels of its own, to paint on or to bake light
// into. [UnwrapTogether] shares one [Atlas] among several meshes, and
// [UnwrapModel] among all of a model's, whose textures it can redraw to fit.
// An Atlas measures its quality and draws its layout.
//
// As in package mesh, a mesh that is given is not changed, and a new one comes
// with a vertex map: for each of its vertices, the old one that it copies.
package uv
