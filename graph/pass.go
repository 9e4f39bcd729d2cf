package graph

import (
	"fmt"

	"github.com/relief/relief/graph/internal/plan"
)

// Pass declares what one pass uses. A write returns the image's next version,
// which later passes must use. Misuse is reported by Execute.
type Pass struct {
	graph *Graph
	index int
}

// Load says what becomes of an attachment's contents.
type Load uint8

// The loads.
const (
	Keep      Load = iota // Draw over them. An image that has none yet is cleared.
	Clear                 // Clear them.
	Overwrite             // The pass covers every pixel, so they do not matter.
)

// Write configures an attachment.
type Write struct {
	Load Load
	// Value is what clearing writes: a colour, or a depth in its first element.
	Value        [4]float32
	Level, Layer int
}

// Sample declares that the pass's fragment shaders read an image.
func (p Pass) Sample(image Image) { p.use(image, plan.Sample, Write{}) }

// Color adds a colour attachment.
func (p Pass) Color(image Image, write Write) Image { return p.use(image, plan.Color, write) }

// Depth sets the depth attachment.
func (p Pass) Depth(image Image, write Write) Image { return p.use(image, plan.Depth, write) }

// Resolve has the samples of the last colour attachment averaged into an image.
func (p Pass) Resolve(into Image) Image { return p.use(into, plan.Resolve, Write{Load: Overwrite}) }

// CopyFrom declares that the pass's transfers read an image.
func (p Pass) CopyFrom(image Image) { p.use(image, plan.CopyFrom, Write{}) }

// CopyTo declares that the pass's transfers write an image, or a part of it.
func (p Pass) CopyTo(image Image) Image { return p.use(image, plan.CopyTo, Write{}) }

// Keep stops the pass from being culled, for effects that the graph cannot see.
func (p Pass) Keep() { p.graph.shape.Passes[p.index].Kept = true }

func (p Pass) use(image Image, kind plan.Kind, write Write) Image {
	g := p.graph
	name := g.shape.Passes[p.index].Name
	if !g.owns(image) {
		g.fail(fmt.Errorf("pass %q %v an image that was not created or imported since the last Reset", name, kind))
		return Image{}
	}
	if desc := g.Desc(image); min(write.Level, write.Layer) < 0 || write.Level >= max(desc.Levels, 1) || write.Layer >= max(desc.Layers, 1) {
		g.fail(fmt.Errorf("pass %q %v %q, but that has no level %d of layer %d", name, kind, desc.Name, write.Level, write.Layer))
	}
	g.shape.Uses = append(g.shape.Uses, plan.Use{Pass: p.index, Image: image.index, Version: image.version, Kind: kind, Load: plan.Load(write.Load)})
	g.writes = append(g.writes, write)
	if kind.Writes() {
		image.version++
	}
	return image
}
