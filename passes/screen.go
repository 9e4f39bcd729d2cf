package passes

import (
	"image"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/vk"
)

// screen records a pass that runs one fragment shader over its attachments. The
// shader reads either one image, or a view's inputs.
type screen struct {
	*standard
	shader    string
	constants [3]uint32
	push      [16]float32

	source  graph.Image
	sampler vk.Sampler
	inputs  draw.Inputs

	// area, if it is not empty, is the part of the attachments that is covered.
	area  image.Rectangle
	blend bool
	// depthTest is for a pass with a depth attachment.
	depthTest vk.CompareOp
}

// The depth tests of a triangle that lies on the far plane.
const (
	onBackground = vk.CompareOpGreaterOrEqual
	onSurfaces   = vk.CompareOpLess
)

// filter adds a pass whose shader reads one image.
func (s *standard) filter(name, shader string, source graph.Image) (*screen, graph.Pass) {
	recorder := s.screens.next()
	*recorder = screen{standard: s, shader: shader, source: source, sampler: s.kit.Nearest}
	pass := s.graph.AddPass(name, recorder)
	pass.Sample(source)
	return recorder, pass
}

// shade adds a pass whose shader reads a view's inputs.
func (s *standard) shade(name, shader string, in *draw.Inputs) (*screen, graph.Pass) {
	recorder := s.screens.next()
	*recorder = screen{standard: s, shader: shader, inputs: *in}
	pass := s.graph.AddPass(name, recorder)
	in.Declare(pass)
	return recorder, pass
}

func (r *screen) Record(c *graph.Context) error {
	k, commands := r.kit, c.Frame.Commands()
	pipeline, err := r.pipeline(pipelineKey{r.shader, r.constants, c.Target}, func(desc *gpu.PipelineDesc) {
		desc.Sets, desc.Blend, desc.DepthTest = []*gpu.SetLayout{k.ImageLayout}, r.blend, r.depthTest
		if r.inputs.Kit != nil {
			desc.Sets = []*gpu.SetLayout{k.ViewLayout, k.ImageLayout, k.ObjectLayout}
		}
	})
	if err != nil {
		return err
	}
	commands.BindPipeline(pipeline)
	if err := r.bindSets(c); err != nil {
		return err
	}
	if !r.area.Empty() {
		commands.SetViewport(r.area, r.area.Intersect(image.Rect(0, 0, c.Width, c.Height)))
	}
	commands.Push(draw.Bytes(&r.push))
	commands.Draw(3, 1, 0, 0)
	return nil
}

func (r *screen) bindSets(c *graph.Context) error {
	commands := c.Frame.Commands()
	if r.inputs.Kit == nil {
		set, err := c.Frame.Set(r.kit.ImageLayout, gpu.Resource{Image: c.Image(r.source), Sampler: r.sampler})
		if err == nil {
			commands.BindSet(0, set)
		}
		return err
	}
	view, err := r.inputs.ViewSet(c)
	if err != nil {
		return err
	}
	object, err := r.inputs.ObjectSet(c, gpu.Range{}, nil)
	if err != nil {
		return err
	}
	commands.BindSet(0, view)
	commands.BindSet(2, object)
	return nil
}
