// Package scene holds what a frame shows: placed models, lights, cameras and
// the state of animations. It needs no GPU, and any number of renderers may draw it.
//
// A scene and its nodes belong to one goroutine at a time, which is also the
// one that draws them. Models, meshes, materials and textures may be shared
// between scenes.
package scene

import (
	"fmt"
	"sync"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
)

// Scene is a tree of nodes under a sun and an environment. Make one with New.
type Scene struct {
	link

	// Environment lights the scene from all around. Nil is darkness.
	Environment *env.Environment
	// EnvironmentIntensity scales the environment's light.
	EnvironmentIntensity float32
	// EnvironmentRotation turns the environment about +Y.
	EnvironmentRotation float32
	// Sun adds to the environment's light.
	Sun Sun
	// Background, if set, is shown in place of the environment. It is radiance,
	// as all light is, and its alpha is the picture's.
	Background *math32.Color4
	// Lines are drawn unlit, for debugging, until they are taken out.
	Lines []Line

	root  Node
	stage stage.Stage
	dirty dirtyList
	// tick counts flushes.
	tick uint32
	// rootMoved says that the root has a transform for its children to follow.
	rootMoved bool
	posed     []*Node
	animators []*animator
	material  *model.Material
}

type link = stage.Link

// Sun is a light from far away. The zero value gives no light.
type Sun struct {
	// Direction points toward the sun, and may have any length.
	Direction math32.Vector3
	// Color times Intensity is the irradiance of a surface that faces the sun.
	// A zero Color is white.
	Color     math32.Color
	Intensity float32
	// Radius is the angle from the disc's centre to its edge. A sun that has
	// one shows in the sky, and its shadows soften with distance.
	Radius float32
	// NoShadows lets the light pass through everything.
	NoShadows bool
}

// Line is a segment in world space.
type Line struct {
	From, To math32.Vector3
	Color    math32.Color
	// OnTop shows the line through whatever is in front of it.
	OnTop bool
}

var defaultSky = sync.OnceValue(func() *env.Environment { return env.Sky(env.SkyOptions{NoSun: true}) })

// New returns an empty scene in daylight: a sun in a blue sky.
func New() *Scene {
	s := &Scene{
		Environment: defaultSky(), EnvironmentIntensity: 1,
		Sun:      Sun{Direction: math32.Vec3(-0.5, 0.75, 0.45), Color: math32.RGB(1, 0.96, 0.9), Intensity: 3, Radius: 0.01},
		material: model.NewMaterial(),
	}
	s.link = stage.NewLink(s.update)
	s.root.init("", model.Identity())
	s.root.scene = s
	return s
}

// Root returns the node that holds all others.
func (s *Scene) Root() *Node { return &s.root }

// Add places a copy of a model at the origin. See Node.Add.
func (s *Scene) Add(m *model.Model) *Node { return s.root.Add(m) }

// AddMesh places a mesh at the origin. A nil material is the default one.
func (s *Scene) AddMesh(m *mesh.Mesh, material *model.Material) *Node {
	return s.root.AddMesh(m, material)
}

// AddGroup places an empty node at the origin, to hold others.
func (s *Scene) AddGroup(name string) *Node { return s.root.AddGroup(name) }

// AddLight places a light at the origin, shining along -Z.
func (s *Scene) AddLight(light model.Light) *Node { return s.root.AddLight(light) }

// Bounds returns a box around all that is visible. It may be larger than need be.
func (s *Scene) Bounds() math32.Box3 { return s.update().Bounds }

// update brings the stage up to date with the nodes.
func (s *Scene) update() *stage.Stage {
	s.flush()
	s.stage.Update()
	return &s.stage
}

// flush brings world transforms and poses up to date.
func (s *Scene) flush() {
	for _, a := range s.animators {
		a.apply()
	}
	if len(s.dirty.nodes) == 0 {
		s.dirty.reset()
		return
	}
	s.tick++
	s.rootMoved = s.root.local != model.Identity()
	for i := range s.dirty.nodes {
		n := s.dirty.at(i)
		if n.scene != s || n.changes == 0 {
			continue // It has left, or was refreshed with an ancestor.
		}
		top := n
		for above := n.parent; above != nil; above = above.parent {
			if above.changes != 0 {
				top = above
			}
		}
		top.refresh(0)
	}
	s.dirty.reset()
	for _, n := range s.posed {
		n.refreshPose()
	}
}

// fail keeps a mistake for the next draw to report.
func (s *Scene) fail(n *Node, err error) {
	if s.stage.Err == nil {
		s.stage.Err = fmt.Errorf("node %q: %w", n.name, err)
	}
}
