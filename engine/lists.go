package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/relief/relief/engine/internal/cull"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/vk"
)

// drawCost is about how many indices a GPU works through in the time that one more draw takes.
const drawCost = 1500

func byOrder(a, b draw.Draw) int { return cmp.Compare(a.Order, b.Order) }

// sortable returns a number that sorts as depth does.
func sortable(depth float32) uint64 {
	bits := math.Float32bits(depth)
	if bits>>31 != 0 {
		return uint64(^bits)
	}
	return uint64(bits | 1<<31)
}

// listSurfaces returns what the camera sees, in the order to draw it, and whether glass is among it.
func (r *Renderer) listSurfaces() (opaque, translucent []draw.Draw, glass bool) {
	w := &r.work
	start := len(w.draws)
	for i := range w.items {
		if it := &w.items[i]; r.dress(it) && !it.material.Look.Translucent() {
			w.listOpaque(it, &it.call)
		}
	}
	slices.SortStableFunc(w.draws[start:], byOrder)
	for i := range w.items {
		if it := &w.items[i]; it.edges.Mesh != nil {
			w.listOpaque(it, &it.edges)
		}
	}
	opaque, start = w.draws[start:], len(w.draws)

	for i := range w.items {
		if it := &w.items[i]; it.material.Look.Translucent() && r.dress(it) {
			before := len(w.draws)
			w.listTranslucent(it)
			glass = glass || len(w.draws) > before && it.material.Look.Features[draw.Transmission] != 0
		}
	}
	slices.SortStableFunc(w.draws[start:], byOrder)
	w.draws = w.draws[:start+len(joinNeighbours(w.draws[start:]))]
	translucent = w.draws[start:]
	r.count(opaque)
	r.count(translucent)
	return opaque, translucent, glass
}

// dress gives an item its reflections, and reports whether it is in this shot.
func (r *Renderer) dress(it *item) bool {
	w, probe := &r.work, it.batch.Probe
	cube := w.inputs.Environment
	it.call.Reflections, it.call.Object.Probe = nil, 0
	if probe != nil {
		if state := r.probes[probe]; state != nil && state.drawn {
			cube, it.call.Reflections, it.call.Object.Probe = state.cube, state.cube, 1
		}
	}
	it.call.Object.ReflectionLevels = float32(cube.Desc().Levels - 1)
	return probe == nil || probe != w.shot.probe
}

// listOpaque sorts roughly from near to far, so that hidden surfaces fail the depth test
// early, and by material within that. Going by a thing's far side puts floors and walls last.
func (w *work) listOpaque(it *item, call *draw.Call) {
	limits := cull.Limits{Gap: drawCost / call.Mesh.Count, Length: max(128, len(it.batch.Items)/4)}
	w.runs = w.volume.Runs(w.runs[:0], it.batch, limits)
	for _, run := range w.runs {
		order := sortable(run.Depth)>>22<<32 | it.material.Serial&0xffff<<16 | it.mesh.Serial&0xffff
		if it.material.Look.Traits&draw.Mask != 0 {
			order |= 1 << 63
		}
		w.draws = append(w.draws, draw.Draw{Call: call, First: it.batch.Offset + run.First, Count: run.Count, Order: order})
	}
}

// listTranslucent sorts single instances from far to near.
func (w *work) listTranslucent(it *item) {
	inTwo := it.material.Look.SeenThroughItself() && !it.batch.Flat()
	if inTwo {
		it.sides = it.call.Sides()
	}
	w.runs = w.volume.Runs(w.runs[:0], it.batch, cull.Limits{Length: math.MaxInt})
	for _, run := range w.runs {
		for i := run.First; i < run.First+run.Count; i++ {
			depth, _ := w.volume.Depth(&it.batch.Boxes[i])
			order := ^sortable(depth)
			if it.material.Look.Traits&draw.ShadowCatcher != 0 { // It is a floor, under all the rest.
				order = 0
			}
			d := draw.Draw{Call: &it.call, First: it.batch.Offset + i, Count: 1, Order: order}
			if inTwo {
				d.Call = &it.sides[0]
				w.draws = append(w.draws, d)
				d.Call = &it.sides[1]
			}
			w.draws = append(w.draws, d)
		}
	}
}

// joinNeighbours makes one draw of those that follow each other in their batch too.
func joinNeighbours(draws []draw.Draw) []draw.Draw {
	joined := draws[:0]
	for _, d := range draws {
		if n := len(joined) - 1; n >= 0 && joined[n].Call == d.Call && joined[n].First+joined[n].Count == d.First {
			joined[n].Count += d.Count
		} else {
			joined = append(joined, d)
		}
	}
	return joined
}

// listOccluders returns the triangles among the opaque draws, and the floors that only catch shadows.
func (r *Renderer) listOccluders(opaque []draw.Draw) []draw.Draw {
	w := &r.work
	start := len(w.draws)
	for _, d := range opaque {
		if d.Mesh.Topology == vk.PrimitiveTopologyTriangleList {
			w.draws = append(w.draws, d)
		}
	}
	for i := range w.items {
		if it := &w.items[i]; it.material.Look.Traits&draw.ShadowCatcher != 0 {
			w.listOpaque(it, &it.call)
		}
	}
	return w.draws[start:]
}

// listCasters returns what casts shadows in a light's volume.
func (w *work) listCasters(volume *cull.Volume) []draw.Draw {
	start := len(w.draws)
	for i := range w.items {
		it := &w.items[i]
		if !it.casts {
			continue
		}
		w.runs = volume.Runs(w.runs[:0], it.batch, cull.Limits{Gap: drawCost / it.mesh.Count, Length: math.MaxInt})
		for _, run := range w.runs {
			w.draws = append(w.draws, draw.Draw{Call: &it.call, First: it.batch.Offset + run.First, Count: run.Count})
		}
	}
	return w.draws[start:]
}

// casterRevision returns a number that changes when the shadows in a light's volume may have.
func (w *work) casterRevision(volume *cull.Volume) uint64 {
	revision := uint64(1)
	for i := range w.items {
		it := &w.items[i]
		if !it.casts {
			continue
		}
		instances := volume.Revision(it.batch)
		if instances == 0 {
			continue
		}
		revision = cull.Mix(cull.Mix(revision, instances), it.mesh.Serial)
		look := it.material.Look
		if look.CutsShadow() || look.Traits&draw.Displaced != 0 {
			revision = cull.Mix(revision, it.material.Serial)
		}
		if look.CutsShadow() && look.Program != nil {
			revision = cull.Mix(revision, math.Float64bits(w.stage.Time))
		}
	}
	return revision
}
