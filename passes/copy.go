package passes

import (
	"image"

	"github.com/relief/relief/graph"
	"github.com/relief/relief/vk"
)

// The options of shaders/copy.frag. copyBlend only keeps blending pipelines apart.
const (
	copyEncode = 1 << iota
	copyMirror
	copyStraighten
	copyBlend
)

func (s *standard) copy(name string, source, into graph.Image, options uint32, write graph.Write) (*screen, graph.Image) {
	recorder, pass := s.filter(name, "copy", source)
	recorder.constants[0], recorder.blend = options, options&copyBlend != 0
	return recorder, pass.Color(into, write)
}

// Copy replaces an image with source or, if area is not empty, lays source over that part of it.
func (s *standard) Copy(source, into graph.Image, area image.Rectangle) graph.Image {
	if area.Empty() {
		_, into = s.copy("copy", source, into, 0, graph.Write{Load: graph.Overwrite})
		return into
	}
	recorder, into := s.copy("viewport", source, into, copyBlend, graph.Write{})
	recorder.area = area
	return into
}

// CopyToTexture replaces a texture, which has straight alpha and mips, with source.
func (s *standard) CopyToTexture(source, into graph.Image) graph.Image {
	_, into = s.copy("to texture", source, into, copyStraighten, graph.Write{Load: graph.Overwrite})
	return s.Mips(into)
}

// Present replaces a window's image with source.
func (s *standard) Present(source, window graph.Image) {
	options := uint32(copyEncode)
	switch s.graph.Desc(window).Format {
	case vk.FormatB8g8r8a8Srgb, vk.FormatR8g8b8a8Srgb, vk.FormatA8b8g8r8SrgbPack32:
		options = 0
	}
	s.copy("present", source, window, options, graph.Write{Load: graph.Overwrite})
}

// Mips fills an image's smaller levels from its first.
func (s *standard) Mips(image graph.Image) graph.Image {
	recorder := s.mips.next()
	recorder.image = s.graph.AddPass("mips", recorder).CopyTo(image)
	return recorder.image
}

type mips struct{ image graph.Image }

func (m *mips) Record(c *graph.Context) error {
	c.Frame.Commands().GenerateMips(c.Image(m.image))
	return nil
}
