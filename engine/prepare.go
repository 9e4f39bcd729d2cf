package engine

import (
	"cmp"
	"context"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine/internal/resident"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/draw"
)

// recent is how the last view was drawn.
type recent struct {
	options  resident.Options
	lighting draw.Lighting
	// target is zero before the first frame.
	target gpu.Target
}

func (r *Renderer) remember(target gpu.Target) {
	r.recentMu.Lock()
	defer r.recentMu.Unlock()
	r.recent = recent{r.residentOptions(&r.work.shot.settings), r.work.inputs.Lighting, target}
}

// modes lists the passes that a material will be drawn in, if the next view is like the last.
func (last recent) modes(look *draw.Look) []draw.Mode {
	if last.target == (gpu.Target{}) {
		return nil
	}
	shading := draw.Mode{Purpose: draw.ForGeometry, Lighting: last.lighting, Target: last.target}
	if look.Translucent() {
		shading.Lighting, shading.Target.Colors[0] = last.lighting.KeepingRadiance(), draw.RadianceFormat
	}
	depth := gpu.Target{Depth: last.target.Depth, Samples: 1}
	modes := []draw.Mode{shading, {Purpose: draw.ForShadow, Target: depth}}
	if last.lighting&draw.Occlusion != 0 && !look.Translucent() {
		depth.Colors[0] = draw.OccluderFormat
		modes = append(modes, draw.Mode{Purpose: draw.ForOccluders, Lighting: last.lighting, Target: depth})
	}
	return modes
}

// Prepare uploads a model and compiles its pipelines, so that the frame that
// first shows it does not stall. Call it from the goroutine that loaded the
// model, while frames go on, and add the model to a scene when it returns.
// Nothing may edit the model meanwhile. What it uploads is freed if 3,600 frames
// pass before it is drawn. Before the first frame, it compiles no pipelines.
func (r *Renderer) Prepare(ctx context.Context, m *model.Model) error {
	return r.ahead(func(cache *resident.Cache) error {
		if err := r.prepareModel(ctx, cache, m); err != nil {
			return resident.In("model", m.Name, err)
		}
		return nil
	})
}

// PrepareEnvironment is Prepare for an environment.
func (r *Renderer) PrepareEnvironment(e *env.Environment) error {
	return r.ahead(func(cache *resident.Cache) error {
		_, err := residentSky(cache, e)
		return err
	})
}

// ahead lets any goroutine fill a cache of its own, which the next frame takes over.
func (r *Renderer) ahead(fill func(*resident.Cache) error) error {
	r.open.RLock()
	defer r.open.RUnlock()
	if r.resident == nil {
		return ErrClosed
	}
	cache := resident.New(r.kit)
	defer r.resident.Adopt(cache)
	return fill(cache)
}

func (r *Renderer) prepareModel(ctx context.Context, cache *resident.Cache, m *model.Model) error {
	if err := m.Validate(); err != nil {
		return err
	}
	r.recentMu.Lock()
	last := r.recent
	r.recentMu.Unlock()

	fallback := model.NewMaterial()
	for i := range m.Nodes {
		node := &m.Nodes[i]
		for _, part := range node.Parts {
			part.Material = cmp.Or(part.Material, fallback)
			if err := cmp.Or(ctx.Err(), r.preparePart(cache, part, node.Skin != nil, last)); err != nil {
				return resident.In("node", node.Name, err)
			}
		}
	}
	return nil
}

func (r *Renderer) preparePart(cache *resident.Cache, part model.Part, skinned bool, last recent) error {
	if part.Mesh == nil || len(part.Mesh.Indices) == 0 {
		return nil
	}
	if err := part.Mesh.Validate(); err != nil {
		return err
	}
	material, err := cache.Material(part.Material, last.options)
	if err != nil {
		return err
	}
	mesh, err := cache.Mesh(part.Mesh, material)
	if err != nil {
		return err
	}
	call := callOf(mesh, material)
	if skinned {
		call.Geometry |= mesh.Geometry
	}
	if len(part.Mesh.Targets) > 0 {
		call.Geometry |= draw.Morph
	}
	for _, mode := range last.modes(material.Look) {
		calls := []draw.Call{call}
		if mode.Purpose == draw.ForGeometry && material.Look.SeenThroughItself() {
			sides := call.Sides()
			calls = append(calls, sides[:]...)
		}
		for i := range calls {
			if err := r.kit.Compile(mode, &calls[i]); err != nil {
				return err
			}
		}
	}
	return nil
}
