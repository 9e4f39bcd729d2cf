package engine

import (
	"cmp"
	"errors"
	"image"

	"github.com/relief/relief/engine/internal/cull"
	"github.com/relief/relief/engine/internal/lamps"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/passes"
	"github.com/relief/relief/scene"
)

// work is the view that is being declared. Its slices keep their memory from frame to frame.
type work struct {
	// These describe the scene, and serve its probes' views too.
	scene     *scene.Scene
	stage     *stage.Stage
	items     []item
	casters   math32.Box3
	instances gpu.Range
	// translucent says that the scene has blended surfaces or glass.
	translucent bool
	// data holds poses, which take up the first poseData of it, and then lamps.
	data     []math32.Vector4
	poseData int

	// These describe one shot of it.
	shot   shot
	inputs draw.Inputs
	volume cull.Volume
	// near and far are the depths between which something is seen.
	near, far float32
	// discs has a bit for each sun that shows in the sky.
	discs   uint32
	picture passes.Picture
	draws   []draw.Draw
	runs    []cull.Run
	lamps   []lamps.Lamp
	lines   []draw.LineEnd
	// imported holds the textures that a game's passes asked for.
	imported map[*gpu.Image]graph.Image
}

// shot is one picture to take: a view's, or one face of a probe's.
type shot struct {
	camera   scene.Camera
	size     image.Point
	settings Settings
	// index is the view's, and names the shadow maps that are kept for this shot.
	index int
	// probe is set for a probe's face. Its owners are not in the picture.
	probe *stage.Probe
}

// declareView starts a graph with one view's passes, and returns the finished
// picture. That is in output, unless output is nil.
func (r *Renderer) declareView(view *View, index int, size image.Point, output *gpu.Image) (graph.Image, bool) {
	w := &r.work
	settings := *cmp.Or(view.Settings, &r.Settings)
	if r.report(cmp.Or(settings.validate(), view.Camera.Validate())) || !r.gather(view.Scene, &settings) {
		return graph.Image{}, false
	}
	r.drawProbes(&settings)

	curve := [...]draw.Curve{ToneNeutral: draw.Neutral, ToneACES: draw.ACES, ToneNone: draw.Clip}[settings.ToneMap]
	if settings.Debug != ShowShaded {
		curve, settings.Exposure = draw.Clip, 0
	}
	// Unless something needs radiance, surfaces are tone-mapped as they are
	// shaded. That saves a pass and half the memory traffic.
	early := curve
	if w.translucent || len(r.custom) > 0 {
		early = draw.KeepRadiance
	}
	if !r.beginShot(shot{camera: view.Camera, size: size, settings: settings, index: index}, early) {
		return graph.Image{}, false
	}
	g, p := r.graph, &w.picture
	desc := gpu.ImageDesc{Name: "picture", Format: draw.ColorFormat, Width: size.X, Height: size.Y}
	var finished graph.Image
	if output != nil {
		finished = g.Import(output)
	} else {
		finished = g.Create(desc)
	}
	samples := r.device.Info().Samples(cmp.Or(settings.Samples, 4))
	if early != draw.KeepRadiance {
		if samples == 1 {
			r.declareSurfaces(finished)
			return p.Color, true
		}
		desc.Name, desc.Samples = "colour", samples
		r.declareSurfaces(g.Create(desc))
		return r.passes.Resolve(p, finished), true
	}

	radiance := gpu.ImageDesc{Name: "radiance", Format: draw.RadianceFormat, Width: size.X, Height: size.Y, Samples: samples}
	r.declareSurfaces(g.Create(radiance))
	r.addCustom(passes.InScene)
	if samples > 1 {
		radiance.Name, radiance.Samples = "resolved radiance", 1
		p.Color = r.passes.Resolve(p, g.Create(radiance))
	}
	if len(r.custom) > 0 {
		r.passes.Distance(p)
	}
	r.addCustom(passes.BeforeToneMap)
	if !r.hasCustom(passes.AfterToneMap) {
		return r.passes.ToneMap(p.Color, finished, curve), true
	}
	desc.Name = "tone-mapped"
	p.Color = r.passes.ToneMap(p.Color, g.Create(desc), curve)
	r.addCustom(passes.AfterToneMap)
	return r.passes.Copy(p.Color, finished, image.Rectangle{}), true
}

// beginShot starts a graph, sets the camera up, and declares the shadow maps that need drawing.
func (r *Renderer) beginShot(s shot, curve draw.Curve) bool {
	w := &r.work
	r.passes.Reset()
	aspect := float32(s.size.X) / float32(s.size.Y)
	s.camera = s.camera.Resolve(w.stage.Bounds, aspect)
	w.shot, w.draws, w.data = s, w.draws[:0], w.data[:w.poseData]
	w.picture = passes.Picture{
		Graph: r.graph, Width: s.size.X, Height: s.size.Y, Index: s.index, View: s.camera.View(), Projection: s.camera.Projection(aspect),
		Exposure: math32.Pow(2, s.settings.Exposure), Texture: r.texture,
	}
	clear(w.imported)
	w.inputs = draw.Inputs{Kit: r.kit, View: lens(s.camera, w.picture.Projection, s.size), Instances: w.instances}

	view := &w.inputs.View
	view.Exposure, view.Time = w.picture.Exposure, float32(w.stage.Time)
	for _, x := range view.ToClip {
		if !math32.IsFinite(x) {
			return !r.report(errors.New("the camera's numbers are too large or too small to draw with"))
		}
	}
	w.volume = cull.NewVolume(view.ToClip, view.Origin, view.Forward)
	w.near, w.far, _ = w.volume.DepthRange(w.stage.Bounds)
	if !r.light() {
		return false
	}
	w.inputs.Lighting = w.inputs.Lighting.With(curve, int(s.settings.Debug))
	return true
}

// lens returns what shaders need to know of a resolved camera.
func lens(c scene.Camera, projection math32.Matrix4, size image.Point) draw.View {
	turn := c.Rotation()
	right, up, forward := turn.Rotate(math32.Vec3(1, 0, 0)), turn.Rotate(math32.Vec3(0, 1, 0)), turn.Rotate(math32.Vec3(0, 0, -1))
	half := math32.Vec2(1/projection[0], -1/projection[5])
	across := func(v math32.Vector2) math32.Vector3 { return right.Scale(v.X).Add(up.Scale(v.Y)) }
	view := draw.View{
		ToClip: projection.Mul(math32.Rotation(turn.Inverse())), Origin: c.Eye, Forward: forward,
		Size: math32.Vec2(float32(size.X), float32(size.Y)),
		RayX: right.Scale(half.X).Extend(0), RayY: up.Scale(-half.Y).Extend(0),
	}
	center, pixel := across(c.Shift.Mul(half)), 2*half.Y/float32(size.Y)
	if c.Height > 0 {
		view.ToEye, view.Pixel.X = across(c.Shear).Sub(forward).Normalize(), pixel
		view.RayZ = center.Add(across(c.Shear.Scale(c.Eye.Distance(c.Target)))).Extend(0)
	} else {
		view.Perspective, view.Pixel.Y, view.RayZ = 1, pixel, center.Add(forward).Extend(0)
	}
	return view
}

// declareSurfaces declares all that is in the scene, into a colour attachment.
func (r *Renderer) declareSurfaces(color graph.Image) {
	w := &r.work
	in, p, settings := &w.inputs, &w.picture, &w.shot.settings
	target := gpu.Target{Depth: r.kit.DepthFormat, Samples: max(r.graph.Desc(color).Samples, 1)}
	if target.Colors[0] = r.graph.Desc(color).Format; target.Samples > 1 {
		in.Lighting |= draw.Coverage
	}
	opaque, translucent, glass := r.listSurfaces()
	if !settings.NoAmbientOcclusion && (settings.Debug == ShowShaded || settings.Debug == ShowOcclusion) {
		r.passes.Occlusion(in, r.listOccluders(opaque))
		in.Lighting |= draw.Occlusion
	}
	background := w.scene.Background
	if w.shot.probe != nil {
		background = nil // A reflection shows what lights the scene.
	}
	var cleared math32.Color4
	if background != nil {
		cleared = background.RGB().Scale(in.View.Exposure).WithAlpha(background.A)
	}
	p.Color = color
	r.passes.Geometry(p, in, opaque, cleared)
	if background == nil {
		r.passes.Environment(p, in, w.discs)
	}
	if len(translucent) > 0 {
		r.passes.Translucent(p, in, translucent, glass)
	}
	if w.shot.probe == nil {
		r.declareLines()
		r.remember(target)
	}
}

func (r *Renderer) declareLines() {
	w := &r.work
	w.lines = w.lines[:0]
	for _, line := range w.scene.Lines {
		end := draw.LineEnd{Color: line.Color.WithAlpha(1)}
		if line.OnTop {
			end.OnTop = 1
		}
		if !line.From.IsFinite() || !line.To.IsFinite() || !finite(line.Color) {
			r.report(errors.New("a line holds a number that is not finite"))
			continue
		}
		for _, point := range [...]math32.Vector3{line.From, line.To} {
			end.Position = point.Sub(w.inputs.View.Origin)
			w.lines = append(w.lines, end)
		}
	}
	if len(w.lines) > 0 {
		r.passes.Lines(&w.picture, &w.inputs, w.lines)
	}
}

func finite(c math32.Color) bool { return math32.Vec3(c.R, c.G, c.B).IsFinite() }
