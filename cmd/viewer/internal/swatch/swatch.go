// Package swatch shows a texture flat: one level of one of its images, whole or by channel.
package swatch

import (
	"fmt"
	"image"
	"math"
	"strings"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/cmd/viewer/internal/rig"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// Channel says which of a texture's channels are shown.
type Channel uint8

// The channels. One alone is shown in grey.
const (
	RGBA Channel = iota
	RGB
	Red
	Green
	Blue
	Alpha
)

// ChannelNames are in the order of the channels.
var ChannelNames = []string{"rgba", "rgb", "r", "g", "b", "a"}

// Part is a part of a texture.
type Part struct {
	Level int
	// Image counts through layers, then faces, then slices.
	Image   int
	Channel Channel
}

// Swatch is an open texture. In its rig's space, a texel of level 0 is one unit wide.
type Swatch struct {
	Rig rig.Rig

	source *texture.Texture
	part   Part
	// shown is the part as it is drawn, at shownExposure. It is nil until then.
	shown         *texture.Texture
	shownExposure float32
	checker       *texture.Texture
}

// New shows all channels of t's first image, as large as fits.
func New(t *texture.Texture) *Swatch {
	s := &Swatch{source: t, Rig: rig.Rig{Flat: true}}
	s.Fit()
	return s
}

// Reload shows another version of the texture, from the same place if it has the same size.
func (s *Swatch) Reload(t *texture.Texture) {
	resized := t.Width != s.source.Width || t.Height != s.source.Height
	s.source = t
	s.Step(0, 0, 0)
	if resized {
		s.Fit()
	}
}

// Fit makes the texture as large as fits.
func (s *Swatch) Fit() { s.Rig.SetHome(rig.Facing(s.extent(), 1)) }

// SetZoom centres the texture, with so many pixels to a texel of level 0.
func (s *Swatch) SetZoom(pixels float32) {
	s.Rig.SetHome(func(size image.Point) scene.Camera {
		return scene.Camera{Eye: math32.Vec3(0, 0, s.extent().X), Height: float32(size.Y) / pixels}
	})
}

func (s *Swatch) extent() math32.Vector2 {
	width, height := float32(s.source.Width), float32(s.source.Height)
	if height == 1 {
		height = max(1, width/8) // A ramp would be a hairline.
	}
	return math32.Vec2(width, height)
}

// Select shows a part, if the texture has it.
func (s *Swatch) Select(p Part) error {
	if levels := len(s.source.Levels); p.Level >= levels {
		return fmt.Errorf("it has no level %d: the last is %d", p.Level, levels-1)
	}
	if images := s.source.ImageCount(p.Level); p.Image >= images {
		return fmt.Errorf("level %d has no image %d: the last is %d", p.Level, p.Image, images-1)
	}
	s.part, s.shown = p, nil
	return nil
}

// Step moves through the levels, which end, and through the images and channels, which go round.
func (s *Swatch) Step(levels, images, channels int) {
	round := func(i, n int) int { return (i%n + n) % n }
	p := &s.part
	p.Level = min(max(p.Level+levels, 0), len(s.source.Levels)-1)
	count := s.source.ImageCount(p.Level)
	p.Image = round(min(p.Image, count-1)+images, count)
	p.Channel, s.shown = Channel(round(int(p.Channel)+channels, len(ChannelNames))), nil
}

// Caption says what is shown.
func (s *Swatch) Caption() string {
	t, p := s.source, s.part
	width, height, depth := t.LevelSize(p.Level)
	words := []string{t.Format.String(), fmt.Sprintf("level %d (0 to %d): %d×%d", p.Level, len(t.Levels)-1, width, height)}
	if t.Layers > 0 {
		words = append(words, fmt.Sprintf("layer %d (0 to %d)", p.Image/(t.ImageCount(p.Level)/t.Layers), t.Layers-1))
	}
	if t.Cube {
		words = append(words, "face "+[...]string{"+X", "-X", "+Y", "-Y", "+Z", "-Z"}[p.Image%6])
	}
	if t.Depth > 0 {
		words = append(words, fmt.Sprintf("slice %d (0 to %d)", p.Image%depth, depth-1))
	}
	return strings.Join(append(words, ChannelNames[p.Channel]), "   ")
}

// Draw puts the texture on an overlay of some size. Behind it is the background,
// or if that is nil, dark grey with a checkerboard under the texture.
func (s *Swatch) Draw(o *engine.Overlay, size image.Point, exposure float32, background *math32.Color4) (err error) {
	if s.shown == nil || s.shownExposure != exposure {
		if s.shown, err = develop(s.source, s.part, exposure); err != nil {
			return err
		}
		s.shownExposure = exposure
	}
	s.Rig.Resize(size)
	all, area := image.Rectangle{Max: size}, s.area(size)
	if background != nil {
		o.Fill(all, *background)
	} else {
		o.Fill(all, math32.RGBA(0.015, 0.015, 0.017, 1))
		s.drawChecker(o, area.Intersect(all), size)
	}
	o.Image(s.shown, area, engine.ImageStyle{Nearest: true})
	return nil
}

// area returns the pixels that the texture covers.
func (s *Swatch) area(size image.Point) image.Rectangle {
	c := s.Rig.Camera()
	scale, half := float32(size.Y)/c.Height, s.extent().Scale(0.5)
	pixel := func(along float32, side int) int {
		return int(math.Floor(float64(along*scale) + float64(side)/2 + 0.5))
	}
	return image.Rect(pixel(-half.X-c.Target.X, size.X), pixel(c.Target.Y-half.Y, size.Y), pixel(half.X-c.Target.X, size.X), pixel(c.Target.Y+half.Y, size.Y))
}

func (s *Swatch) drawChecker(o *engine.Overlay, area image.Rectangle, size image.Point) {
	const square = 12 // Pixels.
	if most := size.Div(square).Add(image.Pt(1, 1)); s.checker == nil || s.checker.Width < most.X || s.checker.Height < most.Y {
		s.checker = texture.New(texture.RGBA8SRGB, most.X, most.Y)
		for i := range most.X * most.Y {
			grey := [...]byte{110, 160}[(i%most.X+i/most.X)%2]
			copy(s.checker.Levels[0][4*i:], []byte{grey, grey, grey, 255})
		}
	}
	squares := image.Rect(0, 0, max(area.Dx()/square, 1), max(area.Dy()/square, 1))
	o.Image(s.checker, area, engine.ImageStyle{Source: squares, Nearest: true})
}
