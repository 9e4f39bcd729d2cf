// Package env turns panoramas and cube maps into light for a scene.
package env

import (
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Environment is the light that arrives from infinitely far away: Cube and
// Lights together. It must not be edited once it has been drawn.
type Environment struct {
	// Cube holds radiance as RGBA16F, without Lights. A world direction looks
	// it up as it is, by Vulkan's rules for cube faces. Level 0 is sharp, and
	// level l of n is blurred by GGX for the roughness r with l = (n-1)·r·(2-r).
	// At roughness 1 that is a cosine, so the last level is also what Harmonics
	// approximates.
	Cube *texture.Texture
	// Harmonics gives the radiance of a white matte surface lit by Cube. For a
	// normal (x, y, z) it is the sum of these times 1, y, z, x, xy, yz,
	// 3z² - 1, xz and x² - y².
	Harmonics [9]math32.Color
	// Lights are the small, bright sources that were taken out of Cube, the
	// strongest first.
	Lights []Light
}

// Light is a bright disc in the sky.
type Light struct {
	// Direction points toward the light, and has length 1.
	Direction math32.Vector3
	// Irradiance is what a surface that faces the light receives.
	Irradiance math32.Color
	// Radius is the angle from the disc's centre to its edge.
	Radius float32
}
