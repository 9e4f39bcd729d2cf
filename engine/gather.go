package engine

import (
	"errors"
	"math"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/engine/internal/resident"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
	"github.com/relief/relief/vk"
)

// item is a batch that can be drawn.
type item struct {
	batch    *stage.Batch
	mesh     *resident.Mesh
	material *resident.Material
	call     draw.Call
	// edges is set in a wireframe view.
	edges draw.Call
	// sides is set for a body that is blended inside and out: its backs, and then its fronts.
	sides [2]draw.Call
	casts bool
}

// gather makes a scene's assets resident, and lists what can be drawn. It reports whether to go on.
func (r *Renderer) gather(world *scene.Scene, settings *Settings) bool {
	w := &r.work
	if w.scene, w.stage = world, nil; world != nil {
		w.stage = stage.Of(world)
	}
	if w.stage == nil {
		return !r.report(errors.New("the scene is nil, or was not made by scene.New"))
	}
	r.report(w.stage.Err)
	w.stage.Err = nil
	clear(w.items)
	w.items, w.data, w.casters, w.translucent = w.items[:0], w.data[:0], math32.EmptyBox3(), false
	options := r.residentOptions(settings)
	for _, b := range w.stage.Batches {
		if err := r.gatherBatch(b, options, settings.Debug); err != nil {
			r.report(resident.In("node", b.Items[0].Owner.Name(), err))
		}
		if r.broken != nil {
			return false
		}
	}
	w.poseData = len(w.data)
	return !r.report(r.syncInstances())
}

func (r *Renderer) gatherBatch(b *stage.Batch, options resident.Options, debug DebugView) (err error) {
	if b.Err != nil || len(b.Mesh.Indices) == 0 {
		return b.Err
	}
	w, it := &r.work, item{batch: b}
	if it.material, err = r.resident.Material(b.Material, options); err != nil {
		return err
	}
	if it.mesh, err = r.resident.Mesh(b.Mesh, it.material); err != nil || b.Hidden {
		return err
	}
	it.call = callOf(it.mesh, it.material)
	if b.Mirrored {
		it.call.Geometry |= draw.Mirrored
	}
	if b.Pose != nil {
		w.addPose(&it)
	}
	triangles, look := b.Mesh.Topology == mesh.Triangles, it.material.Look
	if debug == ShowWireframe && triangles && look.Traits&draw.ShadowCatcher == 0 {
		edges, err := r.resident.Edges(b.Mesh)
		if err != nil {
			return err
		}
		it.edges = it.call
		it.edges.Mesh, it.edges.Geometry = &edges.Mesh, it.call.Geometry|draw.Wire
	}
	seeThrough := b.Material.Transmission != nil && b.Material.Transmission.Strength > 0.5 && b.Material.Transmission.StrengthMap == nil
	if it.casts = triangles && !b.NoShadow && !seeThrough && look.Traits&draw.ShadowCatcher == 0; it.casts {
		w.casters = w.casters.Union(b.Bounds)
	}
	w.items, w.translucent = append(w.items, it), w.translucent || look.Translucent()
	return nil
}

// callOf returns the call that draws a mesh at rest.
func callOf(m *resident.Mesh, material *resident.Material) draw.Call {
	return draw.Call{
		Mesh: &m.Mesh, Material: &material.Material, Geometry: m.Geometry &^ (draw.Skin | draw.Skin8),
		Object: draw.Object{Corners: m.Corners, PointSize: 2},
	}
}

// addPose puts an item's pose into the frame's data, as shaders/include/pose.glsl reads it.
func (w *work) addPose(it *item) {
	pose, source, call := it.batch.Pose, it.batch.Mesh, &it.call
	object := &call.Object
	switch object.Joints = uint32(len(w.data)); {
	case pose.Skins(source):
		call.Geometry |= it.mesh.Geometry
	case len(pose.Joints) > 0:
		call.Geometry |= draw.Rigid
	}
	w.data = append(w.data, draw.Cast[math32.Vector4](pose.Joints)...)

	object.Morphs = uint32(len(w.data))
	for target, weight := range pose.Weights[:min(len(pose.Weights), len(source.Targets))] {
		if call.Geometry |= draw.Morph; weight != 0 {
			w.data = append(w.data, math32.Vec4(weight, math.Float32frombits(uint32(3*target*it.mesh.Vertices)), 0, 0))
			object.MorphCount++
		}
	}
	object.Deformers, object.DeformerCount = uint32(len(w.data)), uint32(len(pose.Deformers))
	for _, deformer := range pose.Deformers {
		call.Geometry |= draw.Deform
		// These are the three vectors that deform.glsl takes.
		start, axis, toward := deformer.Frame()
		length, rate := deformer.To-deformer.From, float32(0)
		if deformer.Amount != 0 {
			rate = deformer.Amount / length
		}
		w.data = append(w.data, start.Extend(float32(deformer.Kind)), axis.Extend(length), toward.Extend(rate))
	}
}

// sceneState holds a scene's transforms. Each frame in flight has a copy, into
// which only the chunks that changed since its last turn are written.
type sceneState struct {
	lease
	copies [gpu.FramesInFlight]struct {
		buffer   *gpu.Buffer
		revision uint64
	}
}

func (s *sceneState) release() {
	for _, c := range s.copies {
		c.buffer.Release()
	}
}

func (r *Renderer) syncInstances() (err error) {
	w := &r.work
	state := r.scenes[w.stage]
	if state == nil {
		state = &sceneState{}
		r.scenes[w.stage] = state
	}
	state.used = r.number
	current, size := &state.copies[r.frame.Slot()], max(w.stage.Capacity, 64)*draw.InstanceSize
	if current.buffer == nil || current.buffer.All().Size < size || current.buffer.All().Size > 8*size {
		current.buffer.Release()
		current.revision = 0
		desc := gpu.BufferDesc{Name: "instances", Size: size + size/4, Usage: vk.BufferUsageVertexBufferBit, Memory: gpu.SharedMemory}
		if current.buffer, err = r.device.NewBuffer(desc); err != nil {
			return err
		}
	}
	instances := draw.Cast[stage.Affine](current.buffer.Bytes())
	for _, b := range w.stage.Batches {
		if b.Revision <= current.revision {
			continue
		}
		// Neighbours go together, since a long copy need not read what it overwrites.
		start := 0
		for c := range b.Chunks {
			if from, to := b.Span(c); b.Chunks[c].Revision <= current.revision {
				copy(instances[b.Offset+start:], b.Instances[start:from])
				start = to
			}
		}
		copy(instances[b.Offset+start:], b.Instances[start:])
	}
	current.revision, w.instances = w.stage.Revision, current.buffer.All()
	return current.buffer.Flush()
}
