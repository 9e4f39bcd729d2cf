package engine

import (
	"cmp"

	"github.com/relief/relief/engine/internal/cascade"
	"github.com/relief/relief/engine/internal/cull"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/vk"
)

// maxLampMaps bounds the memory of lamps' shadows: eight point lights, or 48
// spot lights. Lamps in view beyond that, the farthest first, cast none.
const maxLampMaps = 48

// shadowState holds one view's shadow maps. A map is drawn again only when its
// place, or a caster in it, has changed.
type shadowState struct {
	lease
	cascades    [draw.MaxSuns]cascade.Set
	suns, lamps mapArray
	lampMaps    int
}

type mapArray struct {
	image *gpu.Image
	// drawn says what each layer holds.
	drawn []mapContents
}

type mapContents struct {
	toClip  math32.Matrix4
	origin  math32.Vector3
	casters uint64
}

func (s *shadowState) release() {
	s.suns.image.Release()
	s.lamps.image.Release()
}

func (s *shadowState) forget() {
	clear(s.suns.drawn)
	clear(s.lamps.drawn)
}

func (r *Renderer) shadowsFor(key int) *shadowState {
	state := r.shadows[key]
	if state == nil {
		state = &shadowState{}
		r.shadows[key] = state
	}
	state.used = r.number
	return state
}

func (r *Renderer) shadowSize() int {
	return min(cmp.Or(r.work.shot.settings.ShadowSize, 2048), int(r.device.Info().Limits.MaxImageDimension2D))
}

// importMaps makes sure that an array has enough layers of the right size.
func (r *Renderer) importMaps(a *mapArray, name string, size, layers int) (_ graph.Image, err error) {
	if a.image == nil || a.image.Desc().Width != size || len(a.drawn) < layers {
		a.image.Release()
		a.drawn = make([]mapContents, layers)
		a.image, err = r.device.NewImage(gpu.ImageDesc{
			Name: name, Format: r.kit.DepthFormat, Shape: gpu.Array, Width: size, Height: size, Layers: layers,
			Usage: vk.ImageUsageDepthStencilAttachmentBit | vk.ImageUsageSampledBit,
		})
		if err != nil {
			return graph.Image{}, err
		}
	}
	return r.graph.Import(a.image), nil
}

// declareMap has a layer drawn, unless it is still right. reach, if it is not 0, is how far the light goes.
func (r *Renderer) declareMap(a *mapArray, maps graph.Image, layer int, view draw.View, reach float32) graph.Image {
	w := &r.work
	volume := cull.NewVolume(view.ToClip, view.Origin, view.Forward)
	if reach > 0 {
		volume.EndAt(reach)
	}
	contents := mapContents{view.ToClip, view.Origin, w.casterRevision(&volume)}
	if a.drawn[layer] == contents {
		return maps
	}
	a.drawn[layer], view.Time = contents, w.inputs.View.Time
	r.stats.ShadowMaps++
	inputs := draw.Inputs{Kit: r.kit, View: view, Instances: w.instances, Data: w.inputs.Data, Environment: w.inputs.Environment}
	return r.passes.Shadow(inputs, w.listCasters(&volume), maps, layer)
}

func (r *Renderer) declareSunShadows(state *shadowState) (err error) {
	w, size, layers := &r.work, r.shadowSize(), 0
	in := &w.inputs
	shadowed := func(sun int) bool { return in.Lighting&(draw.ShadowedSun<<sun) != 0 }
	for i := range in.Lighting.Suns() {
		if sun, set := &in.View.Suns[i], &state.cascades[i]; shadowed(i) {
			set.Fit(&cascade.Input{
				ToLight: sun.Direction, Casters: w.casters, All: w.stage.Bounds, View: &in.View,
				Near: w.near, Far: w.far, Distance: w.shot.settings.ShadowDistance, Size: size,
			})
			set.Describe(sun, in.View.Origin)
			sun.FirstLayer, layers = float32(layers), layers+set.Count
		}
	}
	if layers == 0 {
		return nil
	}
	if in.Cascades, err = r.importMaps(&state.suns, "sun shadows", size, layers); err != nil {
		return err
	}
	for i := range in.Lighting.Suns() {
		for c := 0; shadowed(i) && c < state.cascades[i].Count; c++ {
			in.Cascades = r.declareMap(&state.suns, in.Cascades, int(in.View.Suns[i].FirstLayer)+c, state.cascades[i].Maps[c].View(size), 0)
		}
	}
	return nil
}

// assignLamps gives layers to the lamps that cast shadows, in the scene's order so that they keep them.
func (s *shadowState) assignLamps(w *work, size int) {
	for {
		needed, farthest := 0, -1
		for i := range w.lamps {
			if lamp := &w.lamps[i]; lamp.Shadows {
				needed += lamp.MapsNeeded()
				if farthest < 0 || lamp.Position.Length() > w.lamps[farthest].Position.Length() {
					farthest = i
				}
			}
		}
		if needed <= maxLampMaps {
			break
		}
		w.lamps[farthest].Shadows = false
	}
	s.lampMaps = 0
	for i := range w.lamps {
		if lamp := &w.lamps[i]; lamp.Shadows {
			lamp.UseMaps(s.lampMaps, size)
			s.lampMaps += lamp.MapsNeeded()
		}
	}
}

func (r *Renderer) declareLampShadows(state *shadowState) (err error) {
	if state.lampMaps == 0 {
		return nil
	}
	in, size := &r.work.inputs, r.shadowSize()/2
	if in.LampMaps, err = r.importMaps(&state.lamps, "lamp shadows", size, state.lampMaps); err != nil {
		return err
	}
	in.Lighting |= draw.LampShadows
	for i := range r.work.lamps {
		lamp := &r.work.lamps[i]
		for face := range int(lamp.Faces) {
			in.LampMaps = r.declareMap(&state.lamps, in.LampMaps, int(lamp.Layer)+face, lamp.MapView(face, size), lamp.Reach)
		}
	}
	return nil
}
