package passes

import (
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/math32"
)

// ProbeFace stores a picture, taken from inside a cube, as one of its faces.
func (s *standard) ProbeFace(source, cube graph.Image, face int) graph.Image {
	_, cube = s.copy("probe face", source, cube, copyMirror, graph.Write{Load: graph.Overwrite, Layer: face})
	return cube
}

// Prefilter fills each level of a cube from a sharp one with mips, blurred for
// the same roughness as that level of an env.Environment.
func (s *standard) Prefilter(sharp, into graph.Image) graph.Image {
	levels := s.graph.Desc(into).Levels
	for level := range levels {
		roughness, samples := 1-math32.Sqrt(1-float32(level)/float32(levels-1)), float32(min(1<<(4*level), 64))
		for face := range 6 {
			recorder, pass := s.filter("prefilter", "prefilter", sharp)
			center := texture.CubeDirection(face, math32.Vec2(0.5, 0.5))
			toward := func(u, v float32) math32.Vector4 { // From the centre to the middle of an edge.
				return texture.CubeDirection(face, math32.Vec2(u, v)).Scale(math32.Sqrt(2)).Sub(center).Extend(0)
			}
			*(*[4]math32.Vector4)(draw.Cast[math32.Vector4](recorder.push[:])) = [4]math32.Vector4{
				center.Extend(0), toward(1, 0.5), toward(0.5, 1), {X: roughness, Y: samples},
			}
			recorder.sampler = s.kit.Linear
			into = pass.Color(into, graph.Write{Load: graph.Overwrite, Level: level, Layer: face})
		}
	}
	return into
}
