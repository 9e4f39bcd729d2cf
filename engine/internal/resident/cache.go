// Package resident keeps meshes, textures and materials on the GPU for as long
// as frames ask for them, and follows edits to them.
package resident

import (
	"fmt"
	"maps"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/draw"
)

const (
	// Grace is how many frames something stays after the last that asked for it.
	Grace = 120
	// preparedGrace is how long something that was prepared waits for its first frame.
	preparedGrace = 3600
)

// Options are the settings that change what a material becomes.
type Options struct {
	// Relief replaces each material's mode, if Override is set.
	Relief     model.ReliefMode
	Override   bool
	Anisotropy int
}

// Cache holds what is resident. Only Adopt may be called from another goroutine.
type Cache struct {
	kit   *draw.Kit
	frame uint64
	slot  int

	meshes    map[meshKey]*Mesh
	textures  map[*texture.Texture]*Texture
	materials map[materialKey]*Material
	// targets were drawn into, so they cannot be uploaded again. They stay until Go frees their textures.
	targets map[weak.Pointer[texture.Texture]]*Texture
	packer  packer

	mu       sync.Mutex
	prepared []*Cache
}

// lease says until when an entry stays.
type lease struct{ until uint64 }

func (l *lease) expired(frame uint64) bool { return l.until < frame }

// serial numbers each version of each entry, in all caches.
var serial atomic.Uint64

// New returns an empty cache.
func New(kit *draw.Kit) *Cache {
	return &Cache{
		kit: kit, frame: 1, meshes: map[meshKey]*Mesh{}, textures: map[*texture.Texture]*Texture{},
		materials: map[materialKey]*Material{}, targets: map[weak.Pointer[texture.Texture]]*Texture{},
	}
}

// Begin starts a frame that has the given slot.
func (c *Cache) Begin(slot int) {
	c.frame, c.slot = c.frame+1, slot
	c.mu.Lock()
	prepared := c.prepared
	c.prepared = nil
	c.mu.Unlock()
	for _, other := range prepared {
		merge(c, c.meshes, other.meshes)
		merge(c, c.textures, other.textures)
		merge(c, c.materials, other.materials)
	}
	if c.frame%16 != 0 {
		return
	}
	sweep(c.materials, c.frame)
	sweep(c.meshes, c.frame)
	sweep(c.textures, c.frame)
	for key, target := range c.targets {
		if key.Value() == nil {
			target.release()
			delete(c.targets, key)
		}
	}
}

// Adopt takes over, at the next frame, what another goroutine put into a cache of its own.
func (c *Cache) Adopt(other *Cache) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.prepared = append(c.prepared, other)
}

type entry interface {
	expired(frame uint64) bool
	renew(until uint64)
	release()
}

func (l *lease) renew(until uint64) { l.until = until }

func sweep[K comparable, E entry](entries map[K]E, frame uint64) {
	maps.DeleteFunc(entries, func(_ K, e E) bool {
		if e.expired(frame) {
			e.release()
		}
		return e.expired(frame)
	})
}

func merge[K comparable, E entry](c *Cache, into, from map[K]E) {
	for key, e := range from {
		if _, known := into[key]; known {
			e.release()
			continue
		}
		e.renew(c.frame + preparedGrace)
		into[key] = e
	}
}

// find returns a key's entry, which is new if there was none, and renews its lease.
func find[K comparable, E any, P interface {
	*E
	entry
}](c *Cache, entries map[K]P, key K) P {
	e, known := entries[key]
	if !known {
		e = new(E)
		entries[key] = e
	}
	e.renew(c.frame + Grace)
	return e
}

// In says what an error lies in. Things that are made in code often have no name.
func In(kind, name string, err error) error {
	if name == "" {
		return fmt.Errorf("a %s: %w", kind, err)
	}
	return fmt.Errorf("%s %q: %w", kind, name, err)
}
