package draw

import (
	"image"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/math32"
)

// Passes is how engine reaches the standard passes, which games cannot. Package
// passes has a file for each, and its Picture stands for the type parameter.
type Passes[Picture any] interface {
	Reset()

	Shadow(in Inputs, casters []Draw, maps graph.Image, layer int) graph.Image
	Occlusion(in *Inputs, opaque []Draw)
	Geometry(p Picture, in *Inputs, opaque []Draw, background math32.Color4)
	Environment(p Picture, in *Inputs, discs uint32)
	Translucent(p Picture, in *Inputs, draws []Draw, glass bool)
	Lines(p Picture, in *Inputs, ends []LineEnd)
	Resolve(p Picture, into graph.Image) graph.Image
	Distance(p Picture)
	ToneMap(radiance, into graph.Image, curve Curve) graph.Image
	Overlay(into graph.Image, quads []Quad, textures []gpu.Resource) graph.Image

	ProbeFace(source, cube graph.Image, face int) graph.Image
	Prefilter(sharp, into graph.Image) graph.Image

	Copy(source, into graph.Image, area image.Rectangle) graph.Image
	CopyToTexture(source, into graph.Image) graph.Image
	Mips(image graph.Image) graph.Image
	Present(source, window graph.Image)
}

// makePasses holds a func(*Kit, *graph.Graph) Passes[*passes.Picture], a type that cannot be named from here.
// Were package passes to export it, all of this package would be part of the API.
var makePasses any

// ProvidePasses is called by package passes as it starts.
func ProvidePasses[Picture any](constructor func(*Kit, *graph.Graph) Passes[Picture]) {
	makePasses = constructor
}

// NewPasses returns the standard passes for a graph.
func NewPasses[Picture any](kit *Kit, g *graph.Graph) Passes[Picture] {
	return makePasses.(func(*Kit, *graph.Graph) Passes[Picture])(kit, g)
}
