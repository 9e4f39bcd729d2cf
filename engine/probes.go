package engine

import (
	"image"
	"math/bits"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
	"github.com/relief/relief/vk"
)

// probeShadows names the shadow maps that all probes share. Views use their own index.
const probeShadows = -1

// probeState holds a probe's cubes: as drawn, and prefiltered.
type probeState struct {
	lease
	sharp, cube *gpu.Image
	drawn       bool
	revision    uint64
}

func (p *probeState) release() {
	p.sharp.Release()
	p.cube.Release()
}

// drawProbes draws the scene's probes that are due, once a frame.
func (r *Renderer) drawProbes(settings *Settings) {
	for i := range r.work.items {
		probe := r.work.items[i].batch.Probe
		if probe == nil {
			continue
		}
		state := r.probes[probe]
		if state == nil {
			state = &probeState{}
			if r.report(r.createProbe(state, probe.Size)) {
				state.release()
				return
			}
			r.probes[probe] = state
		}
		if state.used != r.number && (!state.drawn || probe.Live || state.revision != probe.Revision) {
			state.drawn, state.revision = r.drawProbe(probe, state, settings), probe.Revision
		}
		state.used = r.number
	}
}

func (r *Renderer) createProbe(state *probeState, size int) (err error) {
	desc := gpu.ImageDesc{
		Name: "probe faces", Format: draw.RadianceFormat, Shape: gpu.Cube, Width: size, Height: size, Levels: bits.Len(uint(size)),
		Usage: vk.ImageUsageColorAttachmentBit | vk.ImageUsageSampledBit | vk.ImageUsageTransferSrcBit | vk.ImageUsageTransferDstBit,
	}
	if state.sharp, err = r.device.NewImage(desc); err != nil {
		return err
	}
	desc.Name, desc.Levels = "probe", desc.Levels-3 // Down to 8×8, as an environment is.
	state.cube, err = r.device.NewImage(desc)
	return err
}

func (r *Renderer) drawProbe(probe *stage.Probe, state *probeState, settings *Settings) bool {
	w, owners := &r.work, math32.EmptyBox3()
	for i := range w.items {
		if b := w.items[i].batch; b.Probe == probe {
			owners = owners.Union(b.Bounds)
		}
	}
	s := shot{size: image.Pt(probe.Size, probe.Size), index: probeShadows, probe: probe}
	s.settings = Settings{NoAmbientOcclusion: true, NoEnvironmentShadows: settings.NoEnvironmentShadows, ShadowSize: settings.ShadowSize}
	eye, reach := owners.Center(), w.stage.Bounds.Size().Length()
	for face := range 6 {
		forward, top := texture.CubeDirection(face, math32.Vec2(0.5, 0.5)), texture.CubeDirection(face, math32.Vec2(0.5, 0))
		s.camera = scene.Camera{Eye: eye, Target: eye.Add(forward.Scale(max(reach, eye.Length(), 1e-6))), Up: top, FOV: math32.Pi / 2, Near: 1e-5 * reach}
		if !r.beginShot(s, draw.KeepRadiance) {
			return false
		}
		r.declareSurfaces(r.graph.Create(gpu.ImageDesc{Name: "radiance", Format: draw.RadianceFormat, Width: probe.Size, Height: probe.Size}))
		r.passes.ProbeFace(w.picture.Color, r.graph.Import(state.sharp), face)
		if !r.execute() {
			return false
		}
	}
	r.passes.Reset()
	r.graph.Export(r.passes.Prefilter(r.passes.Mips(r.graph.Import(state.sharp)), r.graph.Import(state.cube)))
	return r.execute()
}
