package gpu

import (
	"maps"
	"slices"
	"sync"
)

// object is a resource that the device destroys.
type object interface{ destroy() }

// registry knows every live object, and holds released ones back until the
// frames that may use them have finished.
type registry struct {
	mu        sync.Mutex
	live      map[object]uint64 // The order of creation.
	created   uint64
	submitted uint64 // Frames so far; the one being recorded is submitted+1.
	released  []releasedObject
}

type releasedObject struct {
	object object
	frame  uint64
}

func (r *registry) add(o object) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.live == nil {
		r.live = map[object]uint64{}
	}
	r.created++
	r.live[o] = r.created
}

// release destroys o after the next frame to be submitted. Doing so twice is harmless.
func (r *registry) release(o object) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.released = append(r.released, releasedObject{o, r.submitted + 1})
}

// destroyNow is for objects that the device is known not to be using.
func (r *registry) destroyNow(o object) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.destroyLocked(o)
}

func (r *registry) destroyLocked(o object) {
	if _, ok := r.live[o]; ok {
		delete(r.live, o)
		o.destroy()
	}
}

func (r *registry) submittedFrames() uint64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.submitted
}

// nextFrame counts a submission, and returns its number.
func (r *registry) nextFrame() uint64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.submitted++
	return r.submitted
}

// collect destroys what was waiting for frames up to finished.
func (r *registry) collect(finished uint64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	done := 0
	for ; done < len(r.released) && r.released[done].frame <= finished; done++ {
		r.destroyLocked(r.released[done].object)
	}
	r.released = slices.Delete(r.released, 0, done)
}

func (r *registry) count() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return len(r.live)
}

// destroyAll destroys the newest first, since an object can only rest on older ones.
func (r *registry) destroyAll() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, o := range slices.SortedFunc(maps.Keys(r.live), func(a, b object) int { return int(r.live[b]) - int(r.live[a]) }) {
		r.destroyLocked(o)
	}
	r.released = nil
}
