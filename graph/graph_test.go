package graph_test

import (
	"strings"
	"testing"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/fault"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/shaders/spirv"
	"github.com/relief/relief/vk"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// brighten adds 10 to the red of what it reads.
type brighten struct {
	layout   *gpu.SetLayout
	pipeline *gpu.Pipeline
	source   graph.Image
}

func (b *brighten) Record(c *graph.Context) error {
	source := c.Image(b.source)
	if source == nil {
		return nil
	}
	set, err := c.Frame.Set(b.layout, gpu.Resource{Image: source, Sampler: must(c.Frame.Device().Sampler(gpu.SamplerDesc{}))})
	if err == nil {
		c.Frame.Commands().BindPipeline(b.pipeline)
		c.Frame.Commands().BindSet(0, set)
		c.Frame.Commands().Draw(3, 1, 0, 0)
	}
	return err
}

func TestAChainSharesMemoryAndIsPlannedOnce(t *testing.T) {
	const size, links = 1024, 8
	device := gputest.Device(t)
	desc := gpu.ImageDesc{Name: "link", Format: vk.FormatR8g8b8a8Unorm, Width: size, Height: size}
	layout := must(device.NewSetLayout(gpu.Binding{Type: vk.DescriptorTypeCombinedImageSampler}))
	pipeline := must(device.NewPipeline(gpu.PipelineDesc{
		Vertex: spirv.Get("screen.vert"), Sets: []*gpu.SetLayout{layout}, Topology: vk.PrimitiveTopologyTriangleList,
		Target: gpu.Target{Colors: [4]vk.Format{desc.Format}},
		Fragment: gputest.Compile(t, "frag", `layout(location = 0) in vec2 uv; layout(binding = 0) uniform sampler2D s; layout(location = 0) out vec4 c;
			void main() { c = texture(s, uv) + vec4(10.0 / 255.0, 0, 0, 0); }`),
	}))
	output := must(device.NewImage(gpu.ImageDesc{Format: desc.Format, Width: 1, Height: 1, Usage: vk.ImageUsageColorAttachmentBit | vk.ImageUsageTransferSrcBit}))

	g, recorders := graph.New(device), [links]brighten{}
	run := func(start float32, declare bool) error {
		g.Reset()
		last := g.AddPass("start", nil).Color(g.Create(desc), graph.Write{Load: graph.Clear, Value: [4]float32{start / 255}})
		for i := range recorders {
			recorders[i] = brighten{layout, pipeline, last}
			pass, into := g.AddPass("brighten", &recorders[i]), g.Create(desc)
			if declare {
				pass.Sample(last)
			}
			if i == links-1 {
				into = g.Import(output)
			}
			last = pass.Color(into, graph.Write{Load: graph.Overwrite})
		}
		frame := must(device.Begin())
		err := g.Execute(frame)
		if err := frame.Submit(); err != nil {
			t.Fatal(err)
		}
		return err
	}
	for i, start := range []float32{1, 5} {
		stop := fault.Inject(func(call string) error {
			if i > 0 && call == "vkCreateImage" {
				t.Error("a new clear value made new images")
			}
			return nil
		})
		err := run(start, true)
		stop()
		var pixel [4]byte
		if read := device.Read(output, pixel[:]); err != nil || read != nil || pixel[0] != byte(start)+10*links {
			t.Errorf("got %v, %v, %v, want red %g", pixel, err, read, start+10*links)
		}
	}
	if used := device.Usage().Bytes; used > links/2*4*size*size {
		t.Errorf("%d images take %d bytes, though only two are needed at once", links, used)
	}
	if err := run(0, false); err == nil || !strings.Contains(err.Error(), `pass "brighten": it asks for "link"`) {
		t.Errorf("got %v for an undeclared image", err)
	}
}

func TestHandlesEndWithReset(t *testing.T) {
	g := graph.New(nil)
	old := g.Create(gpu.ImageDesc{Name: "old"})
	g.Reset()
	g.Create(gpu.ImageDesc{Name: "new"})
	g.AddPass("late", nil).Sample(old)
	if _, err := g.Graphviz(); err == nil || !strings.Contains(err.Error(), `pass "late"`) {
		t.Errorf("got %v", err)
	}
}
