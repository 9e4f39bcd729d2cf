package graph

import (
	"cmp"
	"fmt"
	"image"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph/internal/plan"
	"github.com/relief/relief/vk"
)

// Context is what a pass records with. It is valid during Record only.
type Context struct {
	// Frame has the commands, and memory and descriptor sets for them.
	Frame *gpu.Frame
	// Target describes the pass's attachments, for its pipelines.
	Target gpu.Target
	// Width and Height are the attachments' size.
	Width, Height int

	graph    *Graph
	compiled *compiled
	step     *plan.Step
	colors   []gpu.Attachment
	depth    gpu.Attachment
	err      error
}

// Image returns the image behind a handle. If the pass did not declare it, the
// result is nil and Execute fails.
func (c *Context) Image(image Image) *gpu.Image {
	g := c.graph
	if g.owns(image) && c.action(image.index) != nil {
		return c.image(image.index)
	}
	c.err = fmt.Errorf("it asks for %q, which it did not declare", g.Desc(image).Name)
	return nil
}

func (c *Context) image(index int) *gpu.Image {
	return cmp.Or(c.graph.imports[index], c.compiled.images[index])
}

// Execute records the declared passes into a frame. A misuse in the
// declarations is reported before anything is recorded.
func (g *Graph) Execute(frame *gpu.Frame) error {
	compiled, err := g.compile()
	if err != nil {
		return err
	}
	if err := g.cache.realize(compiled); err != nil {
		return err
	}
	// A plan knows who used its memory last only when it follows itself.
	repeated := g.cache.last == compiled
	g.cache.last = nil
	c := &g.context
	for i := range compiled.plan.Steps {
		*c = Context{Frame: frame, graph: g, compiled: compiled, step: &compiled.plan.Steps[i], colors: c.colors[:0]}
		for _, action := range c.step.Actions {
			c.barrier(action, repeated)
		}
		if err := c.record(); err != nil {
			return err
		}
	}
	g.cache.last = compiled
	return nil
}

func (c *Context) barrier(action plan.Action, repeated bool) {
	use := c.graph.shape.Uses[action.Use]
	image, from, to := c.image(use.Image), action.From, use.Kind.State()
	switch {
	case !action.Barrier:
		return
	case c.graph.imports[use.Image] != nil:
		if from = image.State(); !use.Kind.Writes() && from == to {
			return
		}
	case action.First && repeated:
		from = c.compiled.plan.Lives[use.Image].After
	case action.First:
		from = gpu.State{Stages: vk.PipelineStage2AllCommandsBit, Access: vk.Access2MemoryWriteBit}
	}
	c.Frame.Commands().Barrier(image, from, to)
}

// attach gathers the step's attachments, in the order of its last pass, which is the one that may resolve.
func (c *Context) attach() {
	g, last := c.graph, c.step.Passes[len(c.step.Passes)-1]
	for _, use := range g.shape.Uses {
		switch {
		case use.Pass != last:
		case use.Kind == plan.Color:
			c.Target.Colors[len(c.colors)] = g.shape.Images[use.Image].Desc.Format
			c.colors = append(c.colors, c.attachment(use.Image))
		case use.Kind == plan.Depth:
			c.Target.Depth, c.depth = g.shape.Images[use.Image].Desc.Format, c.attachment(use.Image)
		case use.Kind == plan.Resolve:
			c.colors[len(c.colors)-1].Resolve = c.image(use.Image)
		}
	}
}

func (c *Context) attachment(index int) gpu.Attachment {
	action := c.action(index)
	write, image := c.graph.writes[action.Use], c.image(index)
	desc := image.Desc()
	c.Target.Samples, c.Width, c.Height = desc.Samples, max(desc.Width>>write.Level, 1), max(desc.Height>>write.Level, 1)
	return gpu.Attachment{Image: image, Level: write.Level, Layer: write.Layer, Load: action.Load, Store: action.Store, Clear: write.Value}
}

// action returns what the step does with an image, or nil.
func (c *Context) action(image int) *plan.Action {
	for i := range c.step.Actions {
		if action := &c.step.Actions[i]; c.graph.shape.Uses[action.Use].Image == image {
			return action
		}
	}
	return nil
}

func (c *Context) record() error {
	commands := c.Frame.Commands()
	c.attach()
	all := image.Rect(0, 0, c.Width, c.Height)
	for i, pass := range c.step.Passes {
		name := c.graph.shape.Passes[pass].Name
		var err error
		if i == 0 && !all.Empty() {
			if err = commands.BeginRendering(c.colors, c.depth); err != nil {
				return fmt.Errorf("pass %q: %w", name, err)
			}
		}
		if recorder := c.graph.recorders[pass]; recorder != nil {
			commands.BeginLabel(name)
			if !all.Empty() {
				commands.SetViewport(all, all)
			}
			err = recorder.Record(c)
			err = cmp.Or(c.err, err)
			commands.EndLabel()
		}
		if !all.Empty() && (err != nil || i == len(c.step.Passes)-1) {
			commands.EndRendering()
		}
		if err != nil {
			return fmt.Errorf("pass %q: %w", name, err)
		}
		c.Frame.Lap(name)
	}
	return nil
}
