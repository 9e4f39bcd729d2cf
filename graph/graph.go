// Package graph is a render graph. Passes declare the images that they read and
// write; the graph culls the passes whose results go unused, places barriers,
// picks load and store operations, joins passes that draw into the same
// attachments, and overlaps transient images in memory.
//
// A graph is declared anew for each execution, which allocates nothing once it
// is warm, and is planned again only when its shape is new. Passes run in the
// order that they were added. A Graph belongs to one goroutine at a time.
//
// A game's own pass is handed the renderer's graph. It declares with Create,
// Desc and AddPass, and leaves Reset, Execute and Release to the renderer.
package graph

import (
	"fmt"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph/internal/plan"
)

// Graph holds one execution's passes, and the plans and memory of earlier ones.
type Graph struct {
	shape plan.Shape
	// These follow shape's lists, and hold what a plan does not depend on.
	imports   []*gpu.Image
	recorders []Recorder
	writes    []Write

	// generation tells the handles of this declaration from older ones.
	generation int
	err        error
	cache      cache
	context    Context
}

// Image is a handle on one version of an image. It is valid until Reset. The
// zero value is no image.
type Image struct{ generation, index, version int }

// Recorder records a pass's commands. If the pass has attachments, rendering
// has begun, with a viewport that covers them.
type Recorder interface {
	Record(c *Context) error
}

// New returns an empty graph.
func New(device *gpu.Device) *Graph {
	return &Graph{generation: 1, cache: cache{device: device}}
}

// Reset forgets the declared passes and images.
func (g *Graph) Reset() {
	clear(g.imports)
	clear(g.recorders)
	g.shape = plan.Shape{Images: g.shape.Images[:0], Passes: g.shape.Passes[:0], Uses: g.shape.Uses[:0]}
	g.imports, g.recorders, g.writes, g.err = g.imports[:0], g.recorders[:0], g.writes[:0], nil
	g.generation++
}

// Create declares an image that lasts for one execution. Its usage follows from its uses.
func (g *Graph) Create(desc gpu.ImageDesc) Image {
	if desc.Shape == gpu.Cube {
		desc.Layers = 6
	}
	return g.addImage(plan.Image{Desc: desc}, nil)
}

// Import declares an image that outlives the graph. Passes that write it are
// never culled. Import an image once.
func (g *Graph) Import(image *gpu.Image) Image {
	for _, other := range g.imports {
		if other == image {
			g.fail(fmt.Errorf("image %q is imported twice", image.Desc().Name))
		}
	}
	return g.addImage(plan.Image{Desc: image.Desc(), Imported: true}, image)
}

func (g *Graph) addImage(image plan.Image, imported *gpu.Image) Image {
	g.shape.Images, g.imports = append(g.shape.Images, image), append(g.imports, imported)
	return Image{generation: g.generation, index: len(g.imports) - 1}
}

// Desc describes an image, or returns the zero value for a handle that is not valid.
func (g *Graph) Desc(image Image) gpu.ImageDesc {
	if !g.owns(image) {
		return gpu.ImageDesc{}
	}
	return g.shape.Images[image.index].Desc
}

func (g *Graph) owns(image Image) bool {
	return image.generation == g.generation && image.index < len(g.imports)
}

// Export leaves an imported image ready for any shader to sample, without a
// declaration, once the passes so far have run.
func (g *Graph) Export(image Image) {
	pass := g.AddPass("export", nil)
	pass.Keep()
	pass.use(image, plan.Export, Write{})
}

// AddPass adds a pass. With a nil recorder it only clears and resolves.
func (g *Graph) AddPass(name string, recorder Recorder) Pass {
	g.shape.Passes, g.recorders = append(g.shape.Passes, plan.Pass{Name: name}), append(g.recorders, recorder)
	return Pass{g, len(g.recorders) - 1}
}

func (g *Graph) fail(err error) {
	if g.err == nil {
		g.err = err
	}
}

// Graphviz returns the declared passes and their plan in the DOT language.
func (g *Graph) Graphviz() (string, error) {
	compiled, err := g.compile()
	if err != nil {
		return "", err
	}
	return plan.Graphviz(&g.shape, compiled.plan), nil
}

func (g *Graph) compile() (*compiled, error) {
	if g.err != nil {
		return nil, g.err
	}
	return g.cache.find(&g.shape)
}

// Release gives up the graph's memory. The graph may be used again.
func (g *Graph) Release() { g.cache.releaseMemory() }
