package engine

import (
	"cmp"
	"errors"
	"image"
	"maps"
	"time"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine/internal/resident"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/scene"
	"github.com/relief/relief/vk"
)

// View is one camera's picture of one scene.
type View struct {
	Scene  *scene.Scene
	Camera scene.Camera
	// Viewport is the part of the frame that the picture is laid over, in pixels
	// from the top left. The zero value is all of it.
	Viewport image.Rectangle
	// Target, if set, receives the whole picture in place of the frame, for
	// materials and the overlay to show. It must be 2D, and RGBA8SRGB, RGBA8 or
	// RGBA16F. Only its copy on the GPU changes: see Renderer.ReadTarget.
	Target *texture.Texture
	// Settings, if set, takes the place of the renderer's.
	Settings *Settings
}

// Draw draws one frame of a scene, with the overlay on top, and shows it.
//
// Something that cannot be drawn, such as a mesh with an index out of range, is
// left out of the frame and named in an ErrLeftOut. The renderer still works after that.
func (r *Renderer) Draw(world *scene.Scene, camera scene.Camera) error {
	return r.DrawViews(View{Scene: world, Camera: camera})
}

// DrawViews is Draw for any number of views. Those with a target come first,
// and otherwise they are drawn in order. If all have one, nothing is shown.
func (r *Renderer) DrawViews(views ...View) error {
	if r.broken != nil {
		return r.broken
	}
	var err error
	if r.frame, err = r.device.Begin(); r.report(err) {
		return err
	}
	start := time.Now() // Begin may have waited for the device.
	r.begin()
	last := -1
	for i := range views {
		if views[i].Target == nil {
			last = i
		} else {
			r.drawToTexture(&views[i], i)
		}
	}
	if last >= 0 || len(views) == 0 {
		r.drawToOutput(views[:last+1])
		r.overlay.clear()
	}
	if r.broken == nil {
		r.report(r.frame.Submit())
	}
	r.stats.CPU, r.frame = time.Since(start), nil
	if err := cmp.Or(r.broken, r.device.Err()); err != nil || r.mistake == nil {
		return err
	}
	return leftOut{r.mistake}
}

// leftOut is an ErrLeftOut, in the words of its cause.
type leftOut struct{ error }

func (e leftOut) Unwrap() []error { return []error{e.error, ErrLeftOut} }

func (r *Renderer) begin() {
	r.number++
	r.stats, r.mistake = Stats{}, nil
	r.resident.Begin(r.frame.Slot())
	if r.number%16 == 0 {
		expire(r.scenes, r.number)
		expire(r.probes, r.number)
		expire(r.shadows, r.number)
	}
	if r.Settings.TimePasses {
		r.frame.StartTimer()
	}
}

// lease is embedded by state that is freed when frames stop using it.
type lease struct{ used uint64 }

func (l *lease) lastUsed() uint64 { return l.used }

func expire[K comparable, S interface {
	lastUsed() uint64
	release()
}](states map[K]S, now uint64) {
	maps.DeleteFunc(states, func(_ K, state S) bool {
		stale := state.lastUsed()+resident.Grace < now
		if stale {
			state.release()
		}
		return stale
	})
}

// execute runs the declared graph.
func (r *Renderer) execute() bool {
	if r.broken == nil && !r.report(r.graph.Execute(r.frame)) {
		return true
	}
	for _, state := range r.shadows { // What was declared for them may not have been drawn.
		state.forget()
	}
	return false
}

func (r *Renderer) drawToTexture(view *View, index int) {
	target, err := r.resident.Target(view.Target)
	if r.report(err) {
		return
	}
	desc := target.Image.Desc()
	if picture, ok := r.declareView(view, index, image.Pt(desc.Width, desc.Height), nil); ok {
		r.graph.Export(r.passes.CopyToTexture(picture, r.graph.Import(target.Image)))
		target.DrawnInto()
		r.execute()
	}
}

// drawToOutput gives each view a graph, and the last one the overlay and the window too.
func (r *Renderer) drawToOutput(views []View) {
	if !r.sizeOutput() {
		return
	}
	desc := r.output.Desc()
	all, blank := image.Rect(0, 0, desc.Width, desc.Height), true
	var output graph.Image
	for i := range views {
		view := &views[i]
		area := cmp.Or(view.Viewport, all)
		if view.Target != nil || !area.Overlaps(all) {
			continue
		}
		if output != (graph.Image{}) {
			r.execute()
		}
		var direct *gpu.Image // The first view, if it covers the frame, needs no copy.
		if blank && area == all {
			direct = r.output
		}
		picture, ok := r.declareView(view, i, area.Size(), direct)
		switch {
		case !ok:
			output = graph.Image{}
			continue
		case direct != nil:
			output = picture
		default:
			output = r.passes.Copy(picture, r.importOutput(blank), area)
		}
		blank = false
	}
	if output == (graph.Image{}) {
		r.passes.Reset()
		output = r.importOutput(blank)
	}
	r.present(r.overlay.declare(r, output))
}

func (r *Renderer) importOutput(blank bool) graph.Image {
	output := r.graph.Import(r.output)
	if blank {
		output = r.graph.AddPass("clear", nil).Color(output, graph.Write{Load: graph.Clear})
	}
	return output
}

func (r *Renderer) present(output graph.Image) {
	if r.surface != nil && r.broken == nil {
		window, err := r.frame.Acquire()
		if !r.report(err) && window != nil {
			r.passes.Present(output, r.graph.Import(window))
		}
	}
	r.execute()
}

// sizeOutput reports whether there is an output of the frame's size to draw into.
func (r *Renderer) sizeOutput() bool {
	width, height := r.Size()
	if width <= 0 || height <= 0 {
		return false
	}
	if r.output != nil && r.output.Desc().Width == width && r.output.Desc().Height == height {
		return true
	}
	r.output.Release()
	var err error
	r.output, err = r.device.NewImage(gpu.ImageDesc{
		Name: "output", Format: draw.ColorFormat, Width: width, Height: height,
		Usage: vk.ImageUsageColorAttachmentBit | vk.ImageUsageSampledBit | vk.ImageUsageTransferSrcBit,
	})
	return !r.report(err)
}

// Graphviz returns the render graph of the last view that was drawn, in the DOT
// language. Shadow maps that were kept from an earlier frame have no pass in it.
func (r *Renderer) Graphviz() (string, error) {
	if r.broken != nil {
		return "", r.broken
	}
	if r.number == 0 {
		return "", errNoFrame
	}
	return r.graph.Graphviz()
}

var errNoFrame = errors.New("no frame has been drawn yet")
