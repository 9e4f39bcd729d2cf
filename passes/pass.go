package passes

import (
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/math32"
)

// Pass is a game's own step in a frame. Effect is a ready-made one.
type Pass interface {
	// AddTo declares passes in the picture's graph, and puts the versions that
	// they write back into the picture. It is called for each view of each frame.
	AddTo(picture *Picture)
}

// Stage is a place in a frame where a Pass can go.
type Stage uint8

// The stages.
const (
	// InScene comes after the surfaces. Color holds radiance, and it and Depth may be multisampled.
	InScene Stage = iota
	// BeforeToneMap has radiance in Color, with one sample a pixel.
	BeforeToneMap
	// AfterToneMap has colours from 0 to 1 in Color. Shaders see them as linear light.
	AfterToneMap
)

// Picture is one view of a frame, while it is being declared.
type Picture struct {
	Graph         *graph.Graph
	Width, Height int
	// Index is the view's place among the arguments of DrawViews.
	Index int
	// Color is premultiplied, and already scaled by Exposure. After InScene,
	// a pass may replace it with another image of its size.
	Color graph.Image
	// Depth is 1 at the near plane and 0 at the far one.
	Depth graph.Image
	// Distance, after InScene, has in red how far each pixel's surface is along
	// the line of sight, and at most 1e30. It costs nothing unless it is read.
	Distance graph.Image
	// View and Projection are those of the view's scene.Camera.
	View, Projection math32.Matrix4
	// Exposure is the factor from radiance to what Color holds.
	Exposure float32
	// Texture returns a texture as an image for a pass to sample. One that cannot
	// be drawn is named in the frame's error.
	Texture func(*texture.Texture) graph.Image
}

// DrawInto makes a pass draw over the picture's colour and depth, at InScene.
func (p *Picture) DrawInto(pass graph.Pass) {
	p.Color, p.Depth = pass.Color(p.Color, graph.Write{}), pass.Depth(p.Depth, graph.Write{})
}
