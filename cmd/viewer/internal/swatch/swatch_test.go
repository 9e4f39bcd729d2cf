package swatch

import (
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func TestDevelop(t *testing.T) {
	light := texture.New(texture.RGBA32F, 1, 1)
	light.Set(0, 0, 0, 0, math32.RGBA(0.5, 2, 0, 1))
	stored := func(format texture.Format, texel ...byte) *texture.Texture {
		return &texture.Texture{Format: format, Width: 1, Height: 1, Levels: [][]byte{texel}}
	}
	paint := stored(texture.RGBA8SRGB, 10, 100, 200, 50)
	for name, c := range map[string]struct {
		source   *texture.Texture
		channel  Channel
		exposure float32
		want     []byte
	}{
		"all":             {paint, RGBA, 0, []byte{10, 100, 200, 50}},
		"opaque":          {paint, RGB, 0, []byte{10, 100, 200, 255}},
		"blue":            {paint, Blue, 0, []byte{200, 200, 200, 255}},
		"alpha":           {paint, Alpha, 0, []byte{50, 50, 50, 255}},
		"data as stored":  {stored(texture.RGBA8, 128, 128, 255, 255), RGBA, 0, []byte{128, 128, 255, 255}},
		"one channel":     {stored(texture.R16, 0x40, 0x40), RGBA, 0, []byte{64, 64, 64, 255}},
		"light":           {light, RGBA, 0, []byte{188, 255, 0, 255}},
		"light, darkened": {light, Green, -2, []byte{188, 188, 188, 255}},
	} {
		got, err := develop(c.source, Part{Channel: c.channel}, c.exposure)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(got.Levels[0], c.want) {
			t.Errorf("%s: %v, want %v", name, got.Levels[0], c.want)
		}
	}
}

func TestSteps(t *testing.T) {
	levels := make([][]byte, 3)
	s := New(&texture.Texture{Format: texture.R8, Width: 4, Height: 4, Cube: true, Layers: 2, Levels: levels})
	want := func(words ...string) {
		t.Helper()
		if caption := s.Caption(); !strings.HasSuffix(caption, strings.Join(words, "   ")) {
			t.Errorf("the caption is %q, want %q", caption, words)
		}
	}
	s.Step(-1, 2, 0)
	want("level 0 (0 to 2): 4×4", "layer 0 (0 to 1)", "face +Y", "rgba")
	s.Step(9, -3, -1)
	want("level 2 (0 to 2): 1×1", "layer 1 (0 to 1)", "face -Z", "a")
	s.Reload(&texture.Texture{Format: texture.R8, Width: 4, Height: 4, Depth: 8, Levels: levels[:2]})
	want("level 1 (0 to 1): 2×2", "slice 3 (0 to 3)", "a")
	if s.Select(Part{Level: 2}) == nil || s.Select(Part{Level: 1, Image: 4}) == nil || s.Select(Part{Image: 7}) != nil {
		t.Error("Select does not keep to the parts that there are")
	}
}
