package draw

import (
	"cmp"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
)

// Material is a material on the GPU, as it is for this frame.
type Material struct {
	Look *Look
	Set  gpu.Set
}

// Call is all of a draw but its instances.
type Call struct {
	Mesh     *Mesh
	Material *Material
	Geometry Geometry
	Object   Object
	// Reflections is a probe's cube, or nil for the environment's.
	Reflections *gpu.Image
}

// Sides returns the calls that draw only the backs, and only the fronts.
func (c *Call) Sides() [2]Call {
	sides := [2]Call{*c, *c}
	sides[0].Geometry |= Backs
	sides[1].Geometry |= Fronts
	return sides
}

// Draw is a run of instances.
type Draw struct {
	*Call
	First, Count int
	// Order is what lists are sorted by.
	Order uint64
}

// Inputs is what a pass's shaders can read.
type Inputs struct {
	Kit      *Kit
	View     View
	Lighting Lighting
	// Instances holds transforms, and Data poses and lamps. Either may be unset.
	Instances, Data gpu.Range
	Environment     *gpu.Image

	// Each of these may be unset. For surfaces, Occluders holds the finished occlusion.
	Cascades, LampMaps, Occlusion, Occluders, Behind graph.Image
}

// Declare tells the graph which images a pass samples.
func (in *Inputs) Declare(pass graph.Pass) {
	for _, image := range [...]graph.Image{in.Cascades, in.LampMaps, in.Occlusion, in.Occluders, in.Behind} {
		if image != (graph.Image{}) {
			pass.Sample(image)
		}
	}
}

// ViewSet returns set 0.
func (in *Inputs) ViewSet(c *graph.Context) (gpu.Set, error) {
	block, memory, err := c.Frame.Alloc(len(Bytes(&in.View)))
	if err != nil {
		return gpu.Set{}, err
	}
	copy(memory, Bytes(&in.View))
	k := in.Kit
	or := func(image graph.Image, standIn *gpu.Image) *gpu.Image {
		if image == (graph.Image{}) {
			return standIn
		}
		return c.Image(image)
	}
	cascades := or(in.Cascades, k.noShadows)
	return c.Frame.Set(k.ViewLayout,
		gpu.Resource{Range: block},
		gpu.Resource{Range: cmp.Or(in.Data, k.noData)},
		gpu.Resource{Image: k.albedo, Sampler: k.Bilinear},
		gpu.Resource{Image: cascades, Sampler: k.compare},
		gpu.Resource{Image: cascades, Sampler: k.Nearest},
		gpu.Resource{Image: or(in.LampMaps, k.noShadows), Sampler: k.compare},
		gpu.Resource{Image: or(in.Occlusion, k.White), Sampler: k.Nearest},
		gpu.Resource{Image: or(in.Occluders, k.noOccluders), Sampler: k.Nearest},
		gpu.Resource{Image: or(in.Behind, k.White), Sampler: k.Linear},
	)
}

// ObjectSet returns set 2. Unset arguments mean no mesh data, and the environment's cube.
func (in *Inputs) ObjectSet(c *graph.Context, data gpu.Range, reflections *gpu.Image) (gpu.Set, error) {
	k := in.Kit
	return c.Frame.Set(k.ObjectLayout,
		gpu.Resource{Range: cmp.Or(data, k.noData)},
		gpu.Resource{Image: cmp.Or(reflections, in.Environment), Sampler: k.Linear},
	)
}

// List is a pass's draws. It records them, and binds only what changes between them.
type List struct {
	Inputs
	Purpose Purpose
	Draws   []Draw

	viewSet gpu.Set
	bound   bound
	streams []gpu.Range
}

type bound struct {
	call        *Call
	key         pipelineKey
	material    *Material
	mesh        *Mesh
	data        gpu.Range
	reflections *gpu.Image
	objectSet   gpu.Set
}

// Record implements graph.Recorder.
func (l *List) Record(c *graph.Context) (err error) {
	if len(l.Draws) == 0 {
		return nil
	}
	if l.viewSet, err = l.ViewSet(c); err != nil {
		return err
	}
	commands := c.Frame.Commands()
	commands.BindVertices(0, l.Instances)
	l.bound = bound{}
	for i := range l.Draws {
		d := &l.Draws[i]
		if d.Call != l.bound.call {
			if err := l.bind(c, d.Call); err != nil {
				return err
			}
		}
		if d.Mesh.Tessellated {
			l.drawPatches(commands, d)
		} else {
			commands.DrawIndexed(d.Mesh.Count, d.Count, 0, d.First)
		}
	}
	l.bound = bound{}
	return nil
}

func (l *List) drawPatches(commands *gpu.Commands, d *Draw) {
	step := d.Mesh.Count
	if l.Kit.Lavapipe {
		// lavapipe numbers the points that it makes from one draw's patches with 16 bits, and garbles the rest.
		step = 3 * 64
	}
	for first := 0; first < d.Mesh.Count; first += step {
		commands.Draw(min(step, d.Mesh.Count-first), d.Count, first, d.First)
	}
}

func (l *List) bind(c *graph.Context, call *Call) (err error) {
	commands, b := c.Frame.Commands(), &l.bound
	key := keyFor(Mode{l.Purpose, l.Lighting, c.Target}, call)
	fresh := b.call == nil || key != b.key
	if fresh {
		pipeline, err := l.Kit.pipeline(key)
		if err != nil {
			return err
		}
		commands.BindPipeline(pipeline)
		if b.call == nil {
			commands.BindSet(0, l.viewSet)
		}
	}
	if key.look != nil && (fresh || call.Material != b.material) {
		commands.BindSet(1, call.Material.Set)
	}
	changed := b.call == nil || call.Mesh.Data != b.data || call.Reflections != b.reflections
	if changed {
		if b.objectSet, err = l.ObjectSet(c, call.Mesh.Data, call.Reflections); err != nil {
			return err
		}
	}
	if fresh || changed { // A new material layout unbinds the sets after it.
		commands.BindSet(2, b.objectSet)
	}
	if fresh || call.Mesh != b.mesh {
		l.bindMesh(commands, call.Mesh, key.geometry)
	}
	if b.call == nil || call.Object != b.call.Object {
		commands.Push(Bytes(&call.Object))
	}
	*b = bound{call, key, call.Material, call.Mesh, call.Mesh.Data, call.Reflections, b.objectSet}
	return nil
}

func (l *List) bindMesh(commands *gpu.Commands, mesh *Mesh, geometry Geometry) {
	l.streams = l.streams[:0]
	for s := range Streams {
		if geometry.has(s) {
			l.streams = append(l.streams, mesh.Streams[s])
		}
	}
	commands.BindVertices(1, l.streams...)
	if !mesh.Tessellated {
		commands.BindIndices(mesh.Indices, mesh.IndexType)
	}
}
