// Package stage holds what a scene shows, arranged for drawing: the copies of
// each mesh and material lie together, in chunks that know their bounds and
// when they last changed. Package scene writes it, and package engine reads it.
package stage

import (
	"slices"
	"sync/atomic"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// clock gives out revisions that are unique in the process, so that equal
// revisions mean equal contents whichever scene they came from.
var clock atomic.Uint64

// Stage is the drawable state of one scene. The zero value is empty.
type Stage struct {
	Batches []*Batch
	Lights  []*Light
	// Bounds holds all that is not hidden.
	Bounds math32.Box3
	// Capacity is how many instances a buffer needs to hold each batch at its Offset.
	Capacity int
	// Revision is that of the last Update.
	Revision uint64
	// Time is the seconds that the scene has been advanced by.
	Time float64
	// Err is a mistake in the scene that has not been reported yet.
	Err error

	byKey  map[Key]*Batch
	shapes map[*mesh.Mesh]*Shape
}

// Light is a light at its place in the world.
type Light struct {
	*model.Light
	// Direction is where a spot or directional light shines.
	Position, Direction math32.Vector3
	Hidden              bool
}

// Probe is a cube map of the scene, as seen from the things that share it.
type Probe struct {
	Size int
	// Live probes are drawn each frame, and the others when Revision changes.
	Live     bool
	Revision uint64
}

// Link lets engine reach the stage of a scene that embeds it, with nothing exported.
type Link struct{ updated func() *Stage }

// NewLink returns a link that calls updated to bring the stage up to date.
func NewLink(updated func() *Stage) Link { return Link{updated} }

func (l Link) stage() *Stage {
	if l.updated == nil {
		return nil
	}
	return l.updated()
}

// Of returns a scene's stage, up to date, or nil if the scene has no link.
func Of(scene interface{ stage() *Stage }) *Stage { return scene.stage() }

// Insert adds an item to the batch for key. It must then be placed.
func (s *Stage) Insert(item *Item, key Key) {
	b := s.byKey[key]
	if b == nil {
		if s.byKey == nil {
			s.byKey, s.shapes = map[Key]*Batch{}, map[*mesh.Mesh]*Shape{}
		}
		if s.shapes[key.Mesh] == nil {
			s.shapes[key.Mesh] = &Shape{}
		}
		b = &Batch{Key: key, Shape: s.shapes[key.Mesh]}
		b.Shape.users++
		s.byKey[key], s.Batches = b, append(s.Batches, b)
	}
	b.insert(item)
}

// Update drops empty batches, and refreshes the bounds and revisions of what changed.
func (s *Stage) Update() {
	s.Revision = clock.Add(1)
	s.Batches = slices.DeleteFunc(s.Batches, s.dropIfEmpty)
	s.layOut()
	s.Bounds = math32.EmptyBox3()
	for _, b := range s.Batches {
		b.update(s.Revision)
		if b.Shown() {
			s.Bounds = s.Bounds.Union(b.Bounds)
		}
	}
}

func (s *Stage) dropIfEmpty(b *Batch) bool {
	if len(b.Items) > 0 {
		return false
	}
	delete(s.byKey, b.Key)
	if b.Shape.users--; b.Shape.users == 0 {
		delete(s.shapes, b.Mesh)
	}
	return true
}

// layOut moves batches that outgrew their room to the end, and starts afresh
// when most of the buffer would be holes.
func (s *Stage) layOut() {
	used := 0
	for _, b := range s.Batches {
		used += len(b.Items)
	}
	afresh := s.Capacity > 4*used+1024
	if afresh {
		s.Capacity = 0
	}
	for _, b := range s.Batches {
		if n := len(b.Items); afresh || n > b.room {
			b.Offset, b.room = s.Capacity, n+n/2
			s.Capacity += b.room
			b.touchAll()
		}
	}
}
