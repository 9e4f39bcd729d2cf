// Package rig frames things with a camera, and moves it as a hand on a mouse expects.
package rig

import (
	"cmp"
	"image"

	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// Home gives the camera that a rig starts from, for a picture of some size.
type Home func(size image.Point) scene.Camera

// Rig is a camera that stays at its home, whatever the picture's size, until it is moved.
type Rig struct {
	// Up is the axis that it orbits about. Zero means +Y.
	Up math32.Vector3
	// Flat marks a rig that faces a picture: it slides, and never turns.
	Flat bool

	camera       scene.Camera
	home         Home
	size         image.Point
	moved, stale bool
}

// SetHome puts the rig at a new home.
func (r *Rig) SetHome(home Home) { r.home, r.moved, r.stale = home, false, true }

// GoHome undoes all moves.
func (r *Rig) GoHome() { r.SetHome(r.home) }

// Refresh asks the home again, unless the rig has left it.
func (r *Rig) Refresh() { r.stale = true }

// Resize sets the size of the picture.
func (r *Rig) Resize(size image.Point) {
	if size != r.size && size.X > 0 && size.Y > 0 {
		r.size, r.stale = size, true
	}
}

// Camera returns the view, for the size that Resize was last given.
func (r *Rig) Camera() scene.Camera {
	if r.stale && !r.moved {
		r.camera, r.stale = r.home(r.size), false
	}
	return r.camera
}

// Set moves the rig to a view, unless its numbers have become too large or too close to draw with.
func (r *Rig) Set(c scene.Camera) {
	distance := c.Eye.Distance(c.Target)
	if c.Validate() == nil && distance > 1e-6*c.Target.Length() && distance > 1e-12 && distance < 1e15 {
		r.camera, r.moved = c, true
	}
}

// Orbit swings the eye about the target, as if the scene were dragged by these angles: right and down.
func (r *Rig) Orbit(by math32.Vector2) {
	c, arm := r.turned(by)
	c.Eye = c.Target.Add(arm)
	r.Set(c)
}

// Look turns the camera where it stands, by angles to the right and down.
func (r *Rig) Look(by math32.Vector2) {
	c, arm := r.turned(by)
	c.Target = c.Eye.Sub(arm)
	r.Set(c)
}

// turned returns the camera upright, and the turned line from its target to its eye.
func (r *Rig) turned(by math32.Vector2) (c scene.Camera, arm math32.Vector3) {
	c = r.Camera()
	c.Up = cmp.Or(r.Up, yAxis).Normalize()
	return c, Swing(c.Eye.Sub(c.Target), c.Up, math32.Vec2(-by.X, by.Y))
}

// Swing turns v about an axis by one angle, and raises it toward that axis by the other. It stops short of the poles.
func Swing(v, axis math32.Vector3, by math32.Vector2) math32.Vector3 {
	const gap = 0.01
	fromPole := math32.Acos(v.Normalize().Dot(axis))
	hinge := math32.LookRotation(v.Negate(), axis).Rotate(xAxis)
	lowered := math32.AxisAngle(hinge, math32.Clamp(fromPole-by.Y, gap, math32.Pi-gap)-fromPole).Rotate(v)
	return math32.AxisAngle(axis, by.X).Rotate(lowered)
}

// Pan slides the camera so that what lies at the target's depth follows the pointer.
func (r *Rig) Pan(pixels math32.Vector2) {
	c := r.Camera()
	r.move(c, r.span(c, pixels).Negate())
}

// span returns what a step on the screen covers at the target's depth.
func (r *Rig) span(c scene.Camera, pixels math32.Vector2) math32.Vector3 {
	step := pixels.Scale(cmp.Or(c.Height, SeenHeight(c)) / float32(r.size.Y))
	return c.Rotation().Rotate(math32.Vec3(step.X, -step.Y, 0))
}

// Fly moves the camera to its right, up and back, in units of the distance to its target.
func (r *Rig) Fly(by math32.Vector3) {
	c := r.Camera()
	r.move(c, c.Rotation().Rotate(by).Scale(c.Eye.Distance(c.Target)))
}

func (r *Rig) move(c scene.Camera, by math32.Vector3) {
	c.Eye, c.Target = c.Eye.Add(by), c.Target.Add(by)
	r.Set(c)
}

// Zoom makes things larger by a factor. A flat rig keeps what is under the pointer in place, and any other its target.
func (r *Rig) Zoom(factor float32, pointer math32.Vector2) {
	c := r.Camera()
	if c.Height > 0 {
		var toward math32.Vector3
		if r.Flat {
			toward = r.span(c, pointer.Sub(math32.Vec2(float32(r.size.X), float32(r.size.Y)).Scale(0.5)))
		}
		if c.Height /= factor; c.Height > 1e-6*c.Eye.Distance(c.Target) && c.Height < 1e15 {
			r.move(c, toward.Scale(1-1/factor))
		}
		return
	}
	c.Eye = c.Target.Lerp(c.Eye, 1/factor)
	r.Set(c)
}

// SeenHeight returns how much a camera with perspective sees from bottom to top, at its target.
func SeenHeight(c scene.Camera) float32 {
	return 2 * c.Eye.Distance(c.Target) * halfTangent(c)
}

func halfTangent(c scene.Camera) float32 { return math32.Tan(cmp.Or(c.FOV, math32.Pi/4) / 2) }

var xAxis, yAxis, zAxis = math32.Vec3(1, 0, 0), math32.Vec3(0, 1, 0), math32.Vec3(0, 0, 1)
