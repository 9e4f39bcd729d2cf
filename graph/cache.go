package graph

import (
	"slices"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph/internal/plan"
	"github.com/relief/relief/vk"
)

// A few shapes tend to take turns: views of several sizes, with and without a
// shadow to redraw. Their plans are kept, and share the same heaps.
const (
	maxPlans = 32
	// planLife is how many executions a plan outlasts without being used.
	planLife = 4096
)

// compiled is a shape with its plan and, once it has run, its transient images.
type compiled struct {
	shape    plan.Shape
	plan     *plan.Plan
	needs    map[uint32]vk.MemoryRequirements
	images   []*gpu.Image
	lastUsed int
}

type heap struct {
	*gpu.Heap
	size, alignment vk.DeviceSize
}

type cache struct {
	device *gpu.Device
	plans  []*compiled
	heaps  map[uint32]heap
	clock  int
	// last is the plan that used the heaps last.
	last *compiled
}

// find returns the plan for a shape, making it if need be.
func (c *cache) find(shape *plan.Shape) (*compiled, error) {
	c.clock++
	for _, known := range c.plans {
		if known.shape.Equal(shape) {
			known.lastUsed = c.clock
			c.evict()
			return known, nil
		}
	}
	made := &compiled{shape: shape.Clone(), lastUsed: c.clock}
	var err error
	if made.plan, err = plan.New(shape); err != nil {
		return nil, err
	}
	for i, image := range shape.Images {
		if life := &made.plan.Lives[i]; life.Usage != 0 && !image.Imported {
			if life.Need, err = c.device.Requirements(made.desc(i)); err != nil {
				return nil, err
			}
		}
	}
	made.needs = made.plan.Place()
	c.plans = append(c.plans, made)
	c.evict()
	return made, nil
}

func (p *compiled) desc(image int) gpu.ImageDesc {
	desc := p.shape.Images[image].Desc
	desc.Usage |= p.plan.Lives[image].Usage
	return desc
}

// evict drops the stalest plan if it is due, and then heaps that are far too large.
func (c *cache) evict() {
	stalest := slices.MinFunc(c.plans, func(a, b *compiled) int { return a.lastUsed - b.lastUsed })
	if len(c.plans) <= maxPlans && c.clock-stalest.lastUsed < planLife {
		return
	}
	stalest.releaseImages()
	c.plans = slices.DeleteFunc(c.plans, func(p *compiled) bool { return p == stalest })
	for types, h := range c.heaps {
		if c.need(types).Size < h.size/2 {
			c.releaseMemory()
			return
		}
	}
}

// need returns what a heap must be to serve every plan.
func (c *cache) need(types uint32) vk.MemoryRequirements {
	need := vk.MemoryRequirements{MemoryTypeBits: types}
	for _, p := range c.plans {
		need.Size, need.Alignment = max(need.Size, p.needs[types].Size), max(need.Alignment, p.needs[types].Alignment)
	}
	return need
}

// realize makes sure that a plan's transient images exist.
func (c *cache) realize(p *compiled) error {
	if p.images != nil {
		return nil
	}
	for types, need := range p.needs {
		if h, ok := c.heaps[types]; ok && (h.size < need.Size || h.alignment < need.Alignment) {
			c.releaseMemory()
		}
	}
	if c.heaps == nil {
		c.heaps = map[uint32]heap{}
	}
	for types := range p.needs {
		if _, ok := c.heaps[types]; !ok {
			need := c.need(types)
			memory, err := c.device.NewHeap(need)
			if err != nil {
				return err
			}
			c.heaps[types] = heap{memory, need.Size, need.Alignment}
		}
	}
	p.images = make([]*gpu.Image, len(p.plan.Lives))
	for i, life := range p.plan.Lives {
		if life.Need.Size == 0 {
			continue
		}
		var err error
		if p.images[i], err = c.heaps[life.Need.MemoryTypeBits].NewImage(p.desc(i), life.Offset); err != nil {
			p.releaseImages()
			return err
		}
	}
	return nil
}

func (p *compiled) releaseImages() {
	for _, image := range p.images {
		image.Release()
	}
	p.images = nil
}

func (c *cache) releaseMemory() {
	for _, p := range c.plans {
		p.releaseImages()
	}
	for _, h := range c.heaps {
		h.Release()
	}
	c.heaps, c.last = nil, nil
}
