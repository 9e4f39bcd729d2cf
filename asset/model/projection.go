package model

import (
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// ProjectionKind is a shape that a texture is projected from.
type ProjectionKind uint8

// The projections. At Size 1 the texture is one unit wide and high, and centred
// on the projector's origin.
const (
	ProjectPlane      ProjectionKind = iota // Along Z, upright as seen from +Z.
	ProjectCylinder                         // Once around Y, with its middle facing +Z.
	ProjectSphere                           // Likewise, and from pole to pole.
	ProjectTriplanar                        // Along all three axes, blended by the normal.
	ProjectReflection                       // As a sphere map: a picture of a mirror ball, seen from the camera.
)

// Projection lays a map on a mesh with no uvs, by each point's place in the
// mesh's own space. It is done for each pixel, so it needs no seams in the mesh.
type Projection struct {
	Kind ProjectionKind
	// Center and Rotation place the projector.
	Center   math32.Vector3
	Rotation math32.Quaternion
	// Size scales the projector. 0 means 1.
	Size float32
}

// Volume is a 3D texture that a mesh is carved from.
type Volume struct {
	Texture *texture.Texture
	Sampler texture.Sampler
	// Box is the part of the mesh's space that the texture fills. The zero
	// value is the unit cube about the origin.
	Box math32.Box3
}
