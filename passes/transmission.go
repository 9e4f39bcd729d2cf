package passes

import (
	"image"
	"math/bits"

	"github.com/relief/relief/graph"
)

// behind returns a copy of the picture so far, with mips for rough glass to blur it by.
func (s *standard) behind(p *Picture) graph.Image {
	g := s.graph
	source, desc := p.Color, g.Desc(p.Color)
	multisampled := desc.Samples > 1
	desc.Name, desc.Samples = "opaque", 1
	if multisampled {
		source = s.Resolve(p, g.Create(desc))
	}
	desc.Name, desc.Levels = "behind glass", bits.Len(uint(max(desc.Width, desc.Height)))
	return s.Mips(s.Copy(source, g.Create(desc), image.Rectangle{}))
}
