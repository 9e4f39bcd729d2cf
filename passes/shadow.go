package passes

import (
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
)

// Shadow draws the depth of casters, as a light sees them, into one layer of its maps.
func (s *standard) Shadow(in draw.Inputs, casters []draw.Draw, maps graph.Image, layer int) graph.Image {
	return s.addList("shadow depth", draw.ForShadow, &in, casters).Depth(maps, graph.Write{Load: graph.Clear, Layer: layer})
}
